#!/bin/sh
# Builds the wheel, installs it in a new environment, and runs it outside the checkout.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$1" -m build --wheel --outdir "$scratch/dist" . >/dev/null
"$1" -m venv "$scratch/env"
"$scratch/env/bin/python" -m pip install --quiet "$scratch"/dist/*.whl
cd "$scratch"
env/bin/gearforge list
env/bin/gearforge bevel -m 2 -z 25:50 -b 14 --bore 12:20 --bore-shape keyway -f stl -f step
env/bin/gearforge spur -m 2 -z 36:30 --profile hcr --torque 2 --speed 1385 --material pom -f 3mf -f dxf -f html
env/bin/python -c "import gearforge, pathlib; assert pathlib.Path(gearforge.__file__).with_name('py.typed').exists()"
test -s output/bevel-m2-z25-50-wheel.step
env/bin/python -c "import gearforge, pathlib; assert (pathlib.Path(gearforge.__file__).parent / 'ui/viewer.js').exists()"
env/bin/gearforge ui --no-browser 2>&1 | grep -q 'needs the extra ui'
