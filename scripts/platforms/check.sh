#!/bin/sh
# Usage: check.sh NATIVE_BINARY. On x86-64 Debian, builds for ARM Linux and for Windows, runs tests under
# qemu and Wine, and compares a reduced paper from each with the native one, byte for byte. For macOS it
# can only lint.
set -eu
native=$(realpath "$1")
# shellcheck source=scripts/platforms/toolchain.sh
. scripts/platforms/toolchain.sh
sh scripts/install-packages.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user gcc-mingw-w64-x86-64 wine wine64

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Usage: paper_in FOLDER COMMAND...
paper_in() (
    mkdir "$work/$1"
    cd "$work/$1"
    shift
    "$@" paper --replicates 40 --resamples 100
)

# Usage: same_paper TARGET BINARY RUNNER
same_paper() {
    paper_in "$1" "$3" "$CARGO_TARGET_DIR/$1/release/$2"
    diff -r "$work/native" "$work/$1"
    echo "$1 wrote the same $(find "$work/$1" -type f | wc -l) files."
}

check_arm() {
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    arm_tests() { "$cargo" test --release --locked --no-fail-fast --target aarch64-unknown-linux-gnu "$@"; }
    arm_tests --lib --test released --test released_second
    # Emulation is too slow for the suite's simulations, so these are its answers on given data.
    RSSTILT_TEST_RUNNER=qemu-aarch64 arm_tests --test suite -- commands:: field:: misread:: non_detects:: survey::
    same_paper aarch64-unknown-linux-gnu rsstilt qemu-aarch64
}

check_windows() {
    lint_for x86_64-pc-windows-gnu
    # With random addresses, about one start in several thousand fails inside Wine.
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER="setarch --addr-no-randomize wine"
    export WINEPREFIX="$platforms/wine" WINEDEBUG=-all
    wineboot --init
    x86_64-w64-mingw32-gcc -Wall -Wextra -Werror -shared scripts/platforms/bcryptprimitives.c -ladvapi32 \
        -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
    # All but the tests of generated files, whose thousands of processes Wine is slow to start.
    "$cargo" test --release --locked --no-fail-fast --target x86_64-pc-windows-gnu --tests -- \
        --skip clean_files:: --skip summary_files:: --skip forms::
    same_paper x86_64-pc-windows-gnu rsstilt.exe wine
}

check_macos() {
    # Nothing is linked, so a dependency's assembly, which needs Apple's tools, can be left unbuilt.
    export CC_aarch64_apple_darwin=true AR_aarch64_apple_darwin=true
    lint_for aarch64-apple-darwin
}

paper_in native "$native"
for platform in ${PLATFORMS:-arm windows macos}; do
    "check_$platform"
done
