#!/bin/sh
# Usage: check-rounding.sh BINARY. On Linux, verifies the committed paper at full scale while the system's
# exp, log and the like are one place out, as another system's may be.
set -eu
binary=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

rough=$work/rough-libm.so
cc -O2 -Wall -Wextra -Werror -shared -fPIC scripts/platforms/rough-libm.c -lm -o "$rough"

# Usage: symbols FLAG FILE
symbols() {
    nm --dynamic --just-symbols --without-symbol-versions "$@" | sort -u
}
symbols --undefined-only "$binary" > "$work/called"
symbols --defined-only "$(cc -print-file-name=libm.so.6)" > "$work/mathematics"
symbols --defined-only "$rough" > "$work/rough"
# Those that are named here have only one right result.
if comm -12 "$work/called" "$work/mathematics" | comm -23 - "$work/rough" |
    grep -vxE '(ceil|floor|fma|fmod|round|sqrt|trunc)f?'; then
    echo "The binary calls the functions above, which rough-libm.c lacks." >&2
    exit 1
fi

MOVED_FILE=$work/moved LD_PRELOAD=$rough "$binary" verify
test "$(cat "$work/moved")" -gt 0
echo "That was with $(cat "$work/moved") results of the system's mathematics moved."
