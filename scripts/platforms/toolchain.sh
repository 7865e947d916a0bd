# shellcheck shell=sh
# Sourced from the checkout's root. Unpacks Debian's Rust under target/, and puts it first on the path.
# It builds the standard library of any target from source, and leaves the user's own Rust alone.

platforms=$(pwd)/target/platforms
toolchain=$platforms/toolchain
if [ ! -d "$toolchain" ]; then
    rm -rf "$platforms/download"
    mkdir -p "$platforms/download"
    apt-cache show rustc-web > /dev/null 2>&1 || $([ "$(id -u)" = 0 ] || echo sudo) apt-get update -qq
    runtime=$(apt-cache depends libstd-rust-web-dev | grep -o -m 1 'libstd-rust-web-[0-9][0-9.]*')
    # Installed for the libraries that the compiler needs; it has no commands.
    sh scripts/install-packages.sh "$runtime"
    (cd "$platforms/download" && apt-get download -qq rustc-web rust-web-clippy rust-web-src libstd-rust-web-dev "$runtime")
    for package in "$platforms"/download/*.deb; do
        dpkg-deb -x "$package" "$platforms/download/root"
    done
    mv "$platforms/download/root" "$toolchain"
fi

# The user's cargo drives it, by its real path, since rustup's would put its own libraries first.
cargo=$(rustup which cargo 2> /dev/null || command -v cargo)
export cargo
export PATH="$toolchain/usr/bin:$PATH"
export RUSTC="$toolchain/usr/bin/rustc"
export LD_LIBRARY_PATH="$toolchain/usr/lib:$toolchain/usr/lib/x86_64-linux-gnu"
export RUSTC_BOOTSTRAP=1
export CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
export CARGO_TARGET_DIR="$platforms/build"

# Usage: lint_for TARGET [FLAG...]
lint_for() {
    CARGO=$cargo cargo-clippy clippy --locked --all-targets --target "$@" -- -D warnings
}
