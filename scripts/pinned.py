#!/usr/bin/env python3
"""Compares lintex's outputs for generated inputs with the hashes in testdata/pinned/hashes.txt.

The hashes show that nothing changed by accident, here or on another system. They do not show that an output is
right. To add a case, add a line with 0 for its hash and run with --update. Change a hash only for a corrected result.
"""
import argparse
import json
import math
import pathlib
import re
import struct
import subprocess
import sys
import tempfile

import pngfile

HASHES = pathlib.Path(__file__).resolve().parent.parent / "testdata/pinned/hashes.txt"


# The inputs are made with integer arithmetic alone, so that they are the same on every system.
def noise(x, y, seed):
    """16 bits that look random."""
    n = (x * 374761393 + y * 668265263 + seed * 2246822519) & 0xFFFFFFFF
    n = (n ^ n >> 13) * 1274126177 & 0xFFFFFFFF
    return (n ^ n >> 16) & 0xFFFF


def shade(x, y, seed):
    """16 bits: a slope with hard edges where it wraps, and some grain."""
    return (x * (900 + 170 * seed) + y * (2300 - 130 * seed) + noise(x, y, seed) // 12) & 0xFFFF


def shades(count, first_seed=0, shift=8):
    return lambda x, y: [shade(x, y, first_seed + c) >> shift for c in range(count)]


def leaf(x, y):
    """Alpha runs from opaque in the middle to 0 in the corners."""
    alpha = 400 - 2 * ((x - 18) ** 2 + (y - 11) ** 2) - noise(x, y, 9) // 512
    return shades(3)(x, y) + [min(max(alpha, 0), 255)]


def normal(x, y):
    nx, ny = ((shade(x, y, seed) >> 9) - 64 for seed in (4, 5))
    return [128 + nx, 128 + ny, 128 + math.isqrt(127 * 127 - nx * nx - ny * ny)]


def png(width, height, texel, depth=8):
    def row(y):
        return b"\0" + b"".join(code.to_bytes(depth // 8, "big") for x in range(width) for code in texel(x, y))

    return pngfile.from_rows(width, height, [0, 4, 2, 6][len(texel(0, 0)) - 1], map(row, range(height)), depth)


def large_png(width, height, channels):
    """Each row is a part of one of 61 longer ones, since Python would take long over millions of texels."""
    texel = shades(channels)
    rows = [bytes(code for x in range(width + 64) for code in texel(x, y)) for y in range(61)]
    starts = (noise(y // 61, 0, 7) % 64 * channels for y in range(height))
    parts = (b"\0" + rows[y % 61][start:start + width * channels] for y, start in enumerate(starts))
    return pngfile.from_rows(width, height, [0, 4, 2, 6][channels - 1], parts, level=1)


def model():
    return json.dumps({
        "asset": {"version": "2.0"}, "images": [{"uri": "rgba.png"}, {"uri": "xyz.png"}],
        "textures": [{"source": 0}, {"source": 1}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "alphaMode": "BLEND",
                       "normalTexture": {"index": 1}}]}).encode()


def pfm(width, height):
    """Light from 0 to 16, in values that a float holds exactly."""
    values = [code / 4096 for y in range(height) for x in range(width) for code in shades(3, shift=0)(x, y)]
    return b"PF\n%d %d\n-1.0\n" % (width, height) + struct.pack(f"<{len(values)}f", *values)


def write_inputs(folder):
    inputs = {
        "rgb.png": png(37, 23, shades(3)),
        "rgba.png": png(37, 23, leaf),
        "gray.png": png(37, 23, shades(1)),
        "deep.png": png(37, 23, shades(3, shift=0), depth=16),
        "xyz.png": png(37, 23, normal),
        "light.pfm": pfm(37, 23),
        "sky.pfm": pfm(134, 67),
        "tall.png": png(64, 1024, shades(4)),  # Even sides, and several bands of rows.
        "streamed.png": large_png(1030, 1024, 3),  # From 2^20 texels on, a PNG is converted while it is decoded.
        "streamed_alpha.png": large_png(1024, 1024, 4),  # Its recipe rests on what the passing rows show of alpha.
        "strips.png": large_png(2052, 2050, 1),  # Over 2048x2048, blocks are made in strips.
        "model/m.gltf": model(),
        "model/rgba.png": png(36, 24, leaf),
        "model/xyz.png": png(36, 24, normal),
    }
    inputs.update({f"side{i}.png": png(16, 16, shades(3, i)) for i in range(6)})
    (folder / "model").mkdir(parents=True)
    for name, data in inputs.items():
        (folder / name).write_bytes(data)


def fnv1a(data):
    value = 0xCBF29CE484222325
    for byte in data:
        value = (value ^ byte) * 0x100000001B3 & 0xFFFFFFFFFFFFFFFF
    return f"{value:016x}"


def hash_of_output(lintex, arguments, folder):
    words = arguments.split()
    command = words if words[0] == "envmap" else ["convert", *words]
    run = subprocess.run([*lintex, *command], cwd=folder, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{arguments}: exit code {run.returncode}: {run.stderr}")
    output = folder / words[words.index("-o") + 1]
    # KTX2, tx and glTF name their writer. A version of another length would move all that follows, and need new hashes.
    files = sorted(output.glob("[!.]*")) if output.is_dir() else [output]
    data = re.sub(rb"lintex \d+\.\d+\.\d+", b"lintex 0.1.0", b"".join(file.read_bytes() for file in files))
    for file in files:
        file.unlink()
    return fnv1a(data)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--update", action="store_true", help="write the hashes that this lintex gives")
    parser.add_argument("--section", action="append", help="take only the cases under this [heading]; may be repeated")
    parser.add_argument("lintex", nargs="+", help="the program's absolute path, after its emulator if it needs one")
    options = parser.parse_args()

    lines = HASHES.read_text().splitlines()
    section, cases, changed = "", 0, 0
    with tempfile.TemporaryDirectory() as temp:
        folder = pathlib.Path(temp) / "inputs"
        write_inputs(folder)
        for number, line in enumerate(lines):
            if line.startswith("["):
                section = line.strip("[]")
            elif line and not line.startswith("#") and section in (options.section or [section]):
                pinned, arguments = line.split(" ", 1)
                found = hash_of_output(options.lintex, arguments, folder)
                cases += 1
                if found != pinned:
                    changed += 1
                    lines[number] = f"{found} {arguments}"
                    print(f"changed: {arguments}")
    print(f"{changed} of {cases} outputs changed")
    if options.update:
        HASHES.write_text("\n".join(lines) + "\n")
        if changed > 0:
            print("If a released result changed, raise kOutputRevision in src/base/version.cc.")
    return 0 if cases > 0 and (options.update or changed == 0) else 1


if __name__ == "__main__":
    sys.exit(main())
