#!/usr/bin/env bash
# Draws the ramp plot and the calibration pattern in docs/images.
set -euo pipefail
source "$(dirname "$0")/common.sh"
lintex=${LINTEX:-$root/scripts/run.sh}
ramps=$(mktemp -d)
trap 'rm -r "$ramps"' EXIT

"$lintex" ramp make --gamma 1.6 -o "$ramps/brighter.gdi"
"$lintex" ramp make --contrast 1.5 -o "$ramps/contrast.cal"
"$lintex" ramp make --tint ff3000:0.3 -o "$ramps/flash.dxgi"
"$lintex" ramp plot "$ramps"/{brighter.gdi,contrast.cal,flash.dxgi} -o "$root/docs/images/ramp-plot.png"
"$lintex" pattern all --size 720x480 -o "$root/docs/images/pattern-all.png"
