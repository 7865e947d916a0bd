#!/bin/sh
# Checks the workflows against GitHub's schema, and that every job has a time limit.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet check-jsonschema
"$work/venv/bin/check-jsonschema" --builtin-schema vendor.github-workflows .github/workflows/*.yml
"$work/venv/bin/check-jsonschema" --builtin-schema custom.github-workflows-require-timeout .github/workflows/*.yml
