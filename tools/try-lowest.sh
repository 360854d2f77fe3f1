#!/bin/sh
# Installs gearforge in a new environment with the lowest versions that pyproject.toml allows, and tries every kind there.
set -eu
checkout=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$1" -m tools.lowest_versions >"$scratch/lowest.txt"
"$1" -m venv "$scratch/env"
python="$scratch/env/bin/python"
"$python" -m pip install --quiet --no-compile --requirement "$scratch/lowest.txt"
"$python" -m pip install --quiet --no-deps --no-build-isolation .
sh tools/system-libraries.sh "$python"
cd "$scratch"
env -u PYTHONPATH "$python" "$checkout/tools/every_kind.py"
echo "Every kind builds with" $(cat lowest.txt)
