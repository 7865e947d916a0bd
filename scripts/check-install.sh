#!/bin/sh
# Installs the last commit from a git URL and from the packaged crate, and runs each binary in an
# empty folder after its sources are gone.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The dependencies are built once and kept. The folder is not the checkout's own, where cargo would
# take the binary it has already built for the one to be installed.
target=$checkout/target/install-check

install_afresh() {
    cargo clean --quiet --release --package rsstilt --manifest-path "$checkout/Cargo.toml" --target-dir "$target"
    cargo install --locked --target-dir "$target" "$@"
}

# A new repository and not a clone, since cargo cannot fetch from a shallow checkout's clone.
git init --quiet "$work/clone"
git -C "$checkout" archive HEAD | tar -xf - -C "$work/clone"
git -C "$work/clone" add --all
git -C "$work/clone" -c user.name=check -c user.email=check@example.invalid commit --quiet --message check
cd "$work"
install_afresh --git "file://$work/clone" --root "$work/from-git" rsstilt

(cd clone && cargo package --locked --no-verify --target-dir "$work/packaged")
mkdir unpacked
tar -xzf packaged/package/rsstilt-*.crate -C unpacked --strip-components 1
install_afresh --path unpacked --root "$work/from-crate"
rm -rf clone unpacked

for source in from-git from-crate; do
    mkdir "$work/$source-run"
    cd "$work/$source-run"
    rsstilt="$work/$source/bin/rsstilt"
    "$rsstilt" paper
    for file in results/size-power.csv results/guidance.csv figures/figure1.png tables/synthetic-table6.tex; do
        cmp "paper/$file" "$checkout/paper/$file"
    done
    "$rsstilt" test - --mu0 17 < "$checkout/tests/data/unbalanced.csv" > answer.txt
    grep '^Recommended' answer.txt
done
echo "Both installs work."
