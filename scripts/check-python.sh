#!/bin/sh
# Lints the Python package, builds its wheel, and tests that wheel outside the checkout.
# Run it through `make check-python`, which builds the command line that the tests compare with.
set -eu

root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m venv "$work/venv"
PATH="$work/venv/bin:$PATH"
pip install --quiet 'maturin>=1.16,<2' mypy ruff

for crate in bridge python; do
    cargo clippy --locked --all-targets --manifest-path "bindings/$crate/Cargo.toml" -- -D warnings
done
cargo test --release --locked --manifest-path bindings/bridge/Cargo.toml
cd bindings/python
ruff check --no-cache
ruff format --no-cache --check
mypy --cache-dir "$work/mypy"
maturin build --release --out "$work/wheels"

cd "$work"
cp -r "$root/bindings/python/tests" .
set -- wheels/*-abi3-*.whl
cmp "$root/LICENSE" "$root/bindings/python/LICENSE"
pip install --quiet "$1[test]"
python -c '
from importlib.metadata import distribution
wheel = distribution("rsstilt")
assert "MIT License" in wheel.read_text("licenses/LICENSE") and "ranked set" in wheel.metadata["Description"]'
pytest --quiet tests
if [ -n "${BENCH:-}" ]; then
    pip install --quiet scipy
    python "$root/bindings/python/benches/welch.py"
fi

pip uninstall --quiet --yes rsstilt
pip install --quiet "git+file://$(echo "$root" | sed 's/ /%20/g')#subdirectory=bindings/python"
python -c 'import doctest, rsstilt; assert doctest.testmod(rsstilt) == (0, 3)'
