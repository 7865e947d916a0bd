#!/bin/sh
# Usage: keep-precise.sh PRECISE_FOLDER PAPER_FOLDER. Copies the summaries of the precise run, and of
# the runs at seeds 2 to 5 inside its folder, into data/precise/.
set -eu

for stem in audit-totals audit-left-over claims discrepancies guidance-scores theory-slopes audit-ladder audit-misses; do
    cp "$1/results/$stem.csv" data/precise/
done
cp "$1/manifest.json" data/precise/

for stem in audit-ladder claims headlines; do
    {
        sed '1s/^/seed,/; 2,$s/^/1,/' "$2/results/$stem.csv"
        for seed in 2 3 4 5; do
            sed "1d; s/^/$seed,/" "$1/seed-$seed/results/$stem.csv"
        done
    } > "data/precise/seeds-$stem.csv"
done

# When one of these ordinary results changes, the report says that the summaries are stale.
(cd "$2" && for stem in size-power imperfect-ranking readings head-to-head discrepancies guidance-scores theory-slopes \
    variances audit-ladder claims headlines; do
    sha256sum "results/$stem.csv"
done) > data/precise/beside.sha256
