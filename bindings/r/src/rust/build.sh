#!/bin/sh
# Usage: build.sh TARGET_FOLDER. Builds the static library, offline if the crates came with the package.
set -eu
target=$1
PATH="$PATH:$HOME/.cargo/bin"
cd "$(dirname "$0")"

# The core's manifests go by another name, so that cargo finds each crate only once in the repository.
cp core/Cargo.toml.in core/Cargo.toml
cp core/bindings/bridge/Cargo.toml.in core/bindings/bridge/Cargo.toml

set --
if [ -f vendor.tar.xz ]; then
    trap 'rm -rf vendor cargo-home' EXIT
    tar -xJf vendor.tar.xz
    # Nothing is then written to the user's home.
    CARGO_HOME=$(pwd)/cargo-home
    export CARGO_HOME
    set -- --offline --config 'source.crates-io.replace-with="vendored"' --config 'source.vendored.directory="vendor"'
fi
cargo build --release --locked --jobs 2 --target-dir "$target" "$@"
