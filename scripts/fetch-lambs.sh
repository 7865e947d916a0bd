#!/bin/sh
# Usage: fetch-lambs.sh URL SHA256 FILE. FILE appears only once its checksum is right.
set -eu
url=$1 expected=$2 file=$3
part="$file.part"
trap 'rm -f "$part"' EXIT

command -v curl > /dev/null || { echo "error: fetching the lamb records needs curl" >&2; exit 1; }
curl --fail --silent --show-error --location --output "$part" "$url" ||
    { echo "error: cannot fetch $url; with a local copy, use make paper LAMBS=path" >&2; exit 1; }

if command -v sha256sum > /dev/null; then sum=$(sha256sum < "$part"); else sum=$(shasum -a 256 < "$part"); fi
if [ "${sum%% *}" != "$expected" ]; then
    echo "error: $url has sha256 ${sum%% *}, not $expected" >&2
    exit 1
fi
mv "$part" "$file"
echo "Saved $file. It has no licence, so git ignores it."
