#!/bin/sh
# Lints the core for a target without AVX2, where other code is compiled.
set -eu
# shellcheck source=scripts/platforms/toolchain.sh
. scripts/platforms/toolchain.sh
CARGO=$cargo cargo-clippy clippy --locked --all-targets --no-default-features --target aarch64-unknown-linux-gnu -- -D warnings
