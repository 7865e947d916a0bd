#!/bin/sh
# Usage: build-r-package.sh FOLDER. Builds there an R tarball that carries the core and its crates, and so
# installs offline. It copies the sources themselves, so the checkout's symbolic links need not work.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
out=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

package=$work/rsstilt
mkdir "$package"
(cd "$root/bindings/r" && tar -cf - --exclude=./src/rust/core --exclude=./src/rust/target .) | tar -xf - -C "$package"
cd "$package/src/rust"
mkdir -p core/bindings/bridge
for crate in . bindings/bridge; do
    cp -R "$root/$crate/src" "core/$crate/"
    cp "$root/$crate/Cargo.toml" "core/$crate/Cargo.toml.in"
    cp "$root/$crate/Cargo.toml" "core/$crate/Cargo.toml"
done

cargo vendor --locked --quiet --versioned-dirs vendor > /dev/null
{
    echo "The data of penguin_survey are from the R package modeldata: copyright 2019 Max Kuhn, RStudio (MIT licence)."
    echo
    echo "The package carries these Rust crates in src/rust/vendor.tar.xz, with whatever licence texts they come with."
    # shellcheck disable=SC2016 # The dollars are R's.
    cargo metadata --locked --format-version 1 | Rscript -e '
        crates <- jsonlite::fromJSON(file("stdin"))$packages
        crates <- crates[!is.na(crates$source), ]
        authors <- vapply(crates$authors, function(names) toString(sub(" *<.*", "", names)), "")
        authors <- ifelse(nzchar(authors), authors, paste("The authors of", crates$name))
        cat(sprintf("\n%s %s (%s)\n  %s\n", crates$name, crates$version, crates$license, authors), sep = "")'
} > "$package/inst/COPYRIGHTS"
tar -cJf vendor.tar.xz vendor
echo "Copyright: The rsstilt contributors, and those named in inst/COPYRIGHTS." >> "$package/DESCRIPTION"

cd "$out"
R CMD build "$package"
