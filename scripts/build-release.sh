#!/bin/sh
# Usage: build-release.sh FOLDER. Builds there this machine's archive and abi3 wheel, with their checksums, and
# tries the binary with no Rust on the path, beside the paper and in an empty folder. It publishes nothing.
set -eu
cd "$(dirname "$0")/.."
mkdir -p "$1"
out=$(cd "$1" && pwd)
work=$(mktemp -d)
wheel_credits=$(pwd)/bindings/python/LICENSE-CRATES
trap 'rm -rf "$work" "$wheel_credits"' EXIT

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
if [ -n "${RELEASE_TAG:-}" ] && [ "$RELEASE_TAG" != "v$version" ]; then
    echo "the tag $RELEASE_TAG is not the version, v$version" >&2
    exit 1
fi
host=$(rustc -vV | sed -n 's/^host: //p')
name=rsstilt-$version-$host
case $host in
    *windows*) binary=rsstilt.exe python=python scripts=Scripts ;;
    *) binary=rsstilt python=python3 scripts=bin ;;
esac

cargo build --release --locked
mkdir "$work/$name" "$work/empty" "$work/built"
cp "${CARGO_TARGET_DIR:-target}/release/$binary" "$work/$name"
# From git, so that the lamb records can never be among them.
git archive HEAD LICENSE README.md data docs paper \
    Makefile scripts/fetch-lambs.sh benches/speed/ear_cell.R tests/data/unbalanced.csv | tar -xf - -C "$work/$name"
sh scripts/credit-crates.sh Cargo.toml > "$work/$name/LICENSE-CRATES"
(
    cd "$work/$name"
    PATH="$work/empty" "./$binary" verify
    cd "$work/empty"
    PATH="$work/empty" "$work/$name/$binary" paper --replicates 20 --resamples 60
    printf 'rank,value\n1,7\n1,9.5\n2,11\n2,17.6\n' | PATH="$work/empty" "$work/$name/$binary" estimate -
)
tar -czf "$work/built/$name.tar.gz" -C "$work" "$name"

sh scripts/credit-crates.sh bindings/python/Cargo.toml > "$wheel_credits"
"$python" -m venv "$work/venv"
"$work/venv/$scripts/python" -m pip install --quiet 'maturin>=1.16,<2'
"$work/venv/$scripts/maturin" build --release --manifest-path bindings/python/Cargo.toml --out "$work/built" \
    --target-dir "${CARGO_TARGET_DIR:-$(pwd)/target}/bindings"

cd "$work/built"
if command -v sha256sum > /dev/null; then sums=$(sha256sum ./*); else sums=$(shasum -a 256 ./*); fi
echo "$sums" > "$out/$name.sha256"
cp ./* "$out"
