#!/bin/sh
# Lints the R package, checks its tarball offline and outside the checkout, and installs it from a git URL.
# Run it through `make check-r`, which builds the command line that the tests compare with.
set -eu

root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cd "$work"
# An empty repository of packages, so that R does not look for one on the network.
mkdir -p repository/src/contrib
: > repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" > profile.R
export R_PROFILE_USER="$work/profile.R"

# From a copy without symbolic links, like a checkout on Windows.
mkdir plain
(cd "$root" && git ls-files -z | tar --null -cf - -T -) | tar -xf - -C plain
find plain -type l -delete
sh plain/scripts/build-r-package.sh .
tar -xzf rsstilt_*.tar.gz
grep -q '^rayon ' rsstilt/inst/COPYRIGHTS

# A Rust that is absent or old is named as the cause.
mkdir old
printf '#!/bin/sh\necho cargo 1.63.0\n' > old/cargo
chmod +x old/cargo
(cd rsstilt && PATH="$work/old:$PATH" ./configure 2>&1) | grep -q 'too old'
printf '#!/bin/sh\nexit 127\n' > old/cargo
(cd rsstilt && PATH="$work/old:$PATH" ./configure 2>&1) | grep -q 'cargo was not found'

CARGO_NET_OFFLINE=true R CMD check --no-manual rsstilt_*.tar.gz || { cat rsstilt.Rcheck/00install.out; exit 1; }
if grep -E '^Status:.*(ERROR|WARNING)' rsstilt.Rcheck/00check.log; then
    exit 1
fi

sources=rsstilt.Rcheck/00_pkg_src/rsstilt/src
grep -q 'using rustc' rsstilt.Rcheck/00install.out
test ! -e "$sources/rust/vendor"
for crate in core core/bindings/bridge; do
    cp "$sources/rust/$crate/Cargo.toml.in" "$sources/rust/$crate/Cargo.toml"
done
R_INCLUDE_DIR=$(Rscript -e 'cat(R.home("include"))')
export R_INCLUDE_DIR
cargo clippy --locked --all-targets --manifest-path "$sources/rust/Cargo.toml" -- -D warnings
cc -fsyntax-only -Wall -Wextra -Wpedantic -Werror -Wno-cast-function-type -isystem "$R_INCLUDE_DIR" "$sources/init.c"
R_LIBS=rsstilt.Rcheck Rscript -e '
    lints <- lintr::lint_package(commandArgs(TRUE))
    print(lints)
    quit(status = length(lints) > 0)' "$root/bindings/r"
if [ -n "${BENCH:-}" ]; then
    R_LIBS=rsstilt.Rcheck Rscript "$root/bindings/r/inst/benches/welch.R"
fi

mkdir library
R_LIBS=library Rscript -e '
    remotes::install_git(paste0("file://", commandArgs(TRUE)), subdir = "bindings/r", git = "external", upgrade = "never")
    example("rss_test", package = "rsstilt", lib.loc = "library")' "$root"
