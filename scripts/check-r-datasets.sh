#!/bin/sh
# Reads every numeric column of R's datasets and MASS as a population, and fails if one loses a row.
# Run it through `make check-datasets`, which builds the command line.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

Rscript "$(dirname "$0")/check-r-datasets.R" "${RSSTILT_BINARY:?names the rsstilt binary}" "$work"
