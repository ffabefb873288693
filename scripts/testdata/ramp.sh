#!/usr/bin/env bash
# Writes testdata/fuzz/ramp: a small seed for each reader of tests/fuzz/ramp.cc. And testdata/fuzz/cube, of 3D tables.
set -euo pipefail
source "$(dirname "$0")/../common.sh"
lintex=${LINTEX:-$root/scripts/run.sh}
mkdir -p "$root/testdata/fuzz/ramp" "$root/testdata/fuzz/cube"
cd "$root/testdata/fuzz/ramp"

make_seed() { "$lintex" ramp make --gamma 1.2,1,0.9 "$@"; }

for format in gdi legacy8 drm; do make_seed -o "seed.$format"; done
for format in dxgi icc cal cube csv json; do make_seed --entries 5 -o "seed.$format"; done
for format in ktx2 dds png; do make_seed --entries 3 --force -o "seed.$format"; done
make_seed --entries 5 --luminance 0.2,80 -o seed.mhc2
make_seed --entries 512 -o seed.xrandr
for format in icc csv json; do make_seed --entries 3 --bits 8 -o "codes.$format"; done

printf 'TITLE "Wide"\nLUT_1D_SIZE 2\nDOMAIN_MIN 0 -1 0\nDOMAIN_MAX 1 2 16\n0 0 0\n1 2 3\n' >adobe.cube
printf '# Wide\nLUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 16\n0 0 0\n1 2 3\n' >resolve.cube
corners() { printf '%s\n' '0 0 0' '1 0 0' '0 1 0' '1 1 0' '0 0 1' '1 0 1' '0 1 1' '1 1 0.5'; }
{ printf 'TITLE "Wide"\nLUT_3D_SIZE 2\nDOMAIN_MIN 0 -1 0\nDOMAIN_MAX 1 2 16\n' && corners; } >../cube/adobe.cube
{ printf '# Shaped\nLUT_1D_SIZE 2\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 2\n0 0 0\n2 2 1\n' && corners; } >../cube/resolve.cube
printf 'Title;;\r\n"B";"G";"R"\r\n0;0;0\r\n0,5;0,4;0,3\r\n1;1;1\r\n' | iconv -t UTF-16LE >spreadsheet.csv
cat >caps.json <<'END'
{"ScaleAndOffsetSupported": false, "MinConvertedValue": 0, "MaxConvertedValue": 1.25,
 "NumGammaControlPoints": 4, "ControlPointPositions": [0, 0.1, 0.5, 1]} // Uneven.
END

python3 - <<'END'
import struct

with open("caps.bin", "wb") as caps:
    caps.write(struct.pack("<IffI4f", 1, 1.25, 0, 4, 0, 0.1, 0.5, 1).ljust(4116, b"\0"))


def write_profile(name, signature, tag):
    """The least that is read as a profile."""
    header = struct.pack(">I8x8s16x4s88x", 144 + len(tag), b"mntrRGB ", b"acsp")
    with open(name, "wb") as profile:
        profile.write(header + struct.pack(">I4sII", 1, signature, 144, len(tag)) + tag)


def write_wcs(name, kind, curve):
    curves = "".join(f"<{color}TRC{curve}</{color}TRC>" for color in ("Red", "Green", "Blue"))
    adapter = f"<AdapterGammaConfiguration><{kind}>{curves}</{kind}></AdapterGammaConfiguration>"
    xml = f"<Model><Calibration>{adapter}</Calibration></Model>".encode()
    write_profile(name, b"MS00", b"MS10" + struct.pack(">III16x", 0, 32, len(xml)) + xml)


write_profile("formula.icc", b"vcgt", b"vcgt" + struct.pack(">II9i", 0, 1, *(0x8000, 0, 0x10000) * 3))
write_wcs("wcs_formula.icc", "ParameterizedCurves", ' Gamma="0.9" Gain="1">')
write_wcs("wcs_table.icc", "HDRToneResponseCurves", "><Input>0 1</Input><Output>0 0.9</Output>")
END
