#!/bin/sh
# CadQuery needs libGL, which slim Linux systems lack. Installs it where that needs no password, or says how.
set -eu
"$1" -c "import OCP" 2>/dev/null && exit 0
packages="libgl1 libx11-6 libxrender1 libexpat1"
if command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $packages >/dev/null
fi
"$1" -c "import OCP" && exit 0
echo "CadQuery does not load. On Debian or Ubuntu: sudo apt-get install $packages" >&2
exit 1
