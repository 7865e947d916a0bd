#!/bin/sh
# Usage: credit-crates.sh MANIFEST. Prints each crate that is built into it on this machine, with its licence,
# its authors and any licence texts that it carries.
set -eu
manifest=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo vendor --manifest-path "$manifest" --locked --quiet --versioned-dirs "$work/vendor" > /dev/null
cargo tree --manifest-path "$manifest" --locked --edges normal,no-proc-macro --prefix none --no-dedupe \
    --format '{p} ({l}) {r}' > "$work/tree"
echo "rsstilt is built with these crates."
grep -v '^rsstilt' "$work/tree" | sort -u | while read -r name version rest; do
    crate=$work/vendor/$name-${version#v}
    printf '\n==== %s %s %s\n' "$name" "$version" "$rest"
    awk '/^authors = / { shows = 1 } shows { print } /\]$/ { shows = 0 }' "$crate/Cargo.toml"
    # A file of a few bytes is a link that was packaged as text.
    find "$crate" -type f -size +30c ! -name '*.rs' \
        \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) | sort | while read -r file; do
        echo
        cat "$file"
    done
    # These crates are packaged without the notice of their repository.
    case $name in
        plotters | plotters-*) echo && cat "$(dirname "$0")/notices/plotters.txt" ;;
    esac
done
