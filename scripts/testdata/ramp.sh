#!/usr/bin/env bash
# Writes testdata/fuzz/ramp: a small seed for each reader of tests/fuzz/ramp.cc.
set -euo pipefail
source "$(dirname "$0")/../common.sh"
lintex=${LINTEX:-$root/scripts/run.sh}
mkdir -p "$root/testdata/fuzz/ramp"
cd "$root/testdata/fuzz/ramp"

make_seed() { "$lintex" ramp make --gamma 1.2,1,0.9 "$@"; }

for format in gdi legacy8 drm; do make_seed -o "seed.$format"; done
for format in dxgi icc mhc2 cal cube csv json; do make_seed --entries 5 -o "seed.$format"; done
make_seed --entries 512 -o seed.xrandr
for format in icc csv json; do make_seed --entries 3 --bits 8 -o "codes.$format"; done

printf 'TITLE "Wide"\nLUT_1D_SIZE 2\nDOMAIN_MIN 0 -1 0\nDOMAIN_MAX 1 2 16\n0 0 0\n1 2 3\n' >adobe.cube
printf '# Wide\nLUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 16\n0 0 0\n1 2 3\n' >resolve.cube
printf 'Title;;\r\n"B";"G";"R"\r\n0;0;0\r\n0,5;0,4;0,3\r\n1;1;1\r\n' | iconv -t UTF-16LE >spreadsheet.csv
cat >caps.json <<'END'
{"ScaleAndOffsetSupported": false, "MinConvertedValue": 0, "MaxConvertedValue": 1.25,
 "NumGammaControlPoints": 4, "ControlPointPositions": [0, 0.1, 0.5, 1]} // Uneven.
END

python3 - <<'END'
import struct

with open("caps.bin", "wb") as caps:
    caps.write(struct.pack("<IffI4f", 1, 1.25, 0, 4, 0, 0.1, 0.5, 1).ljust(4116, b"\0"))

# The least that is read as a profile, with a vcgt formula.
tag = b"vcgt" + struct.pack(">II9i", 0, 1, *(0x8000, 0, 0x10000) * 3)
header = struct.pack(">I8x8s16x4s88x", 144 + len(tag), b"mntrRGB ", b"acsp")
with open("formula.icc", "wb") as profile:
    profile.write(header + struct.pack(">I4sII", 1, b"vcgt", 144, len(tag)) + tag)
END
