#!/bin/sh
# Usage: credit-crates.sh MANIFEST. Prints each crate that is built into it on this machine, with its licence
# and the texts of that which the crate carries.
set -eu
manifest=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo vendor --manifest-path "$manifest" --locked --quiet --versioned-dirs "$work/vendor" > /dev/null
cargo tree --manifest-path "$manifest" --locked --edges normal,no-proc-macro --prefix none --no-dedupe \
    --format '{p} {l}' > "$work/tree"
echo "rsstilt is built with these crates."
grep -v '^rsstilt' "$work/tree" | sort -u | while read -r name version licence; do
    printf '\n==== %s %s (%s)\n' "$name" "$version" "$licence"
    find "$work/vendor/$name-${version#v}" -type f ! -name '*.rs' \
        \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) | sort | while read -r file; do
        echo
        cat "$file"
    done
done
