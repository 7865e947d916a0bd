#!/bin/sh
# Lints the core for a target without AVX2, where other code is compiled.
set -eu
# shellcheck source=scripts/platforms/toolchain.sh
. scripts/platforms/toolchain.sh
lint_for aarch64-unknown-linux-gnu --no-default-features
