#!/usr/bin/env python3
"""Compares the PSNR of each block format and quality, on real textures, with testdata/pinned/psnr.txt.

Pillow decodes BC1 to BC5 and BC7. It cannot keep BC6H's range or read the other formats, so lintex decodes those.
The figure in lintex's own report must agree. To add a case, add a line with 0 for its PSNR and run with --update.
"""
import argparse
import json
import pathlib
import subprocess
import sys
import tempfile

import numpy as np
from PIL import Image

ROOT = pathlib.Path(__file__).resolve().parent.parent
RECORDS = ROOT / "testdata/pinned/psnr.txt"
DATA = ROOT.parent / "shared/data"
ALLOWED_DROP = 0.1  # dB
TILE = 40
DDS_HEADER_BYTES = 148
CHANNELS = {"bc1": 3, "bc4": 1, "bc5": 2, "eac-r11": 1, "eac-rg11": 2}  # The other formats hold all of a texture's.


def mosaic(texels):
    """Nine tiles from all over a texture: as varied as the whole, and quick to compress."""
    height, width = texels.shape[:2]
    starts = [[side * i // 4 // 4 * 4 for i in (1, 2, 3)] for side in (height, width)]
    return np.vstack([np.hstack([texels[y:y + TILE, x:x + TILE] for x in starts[1]]) for y in starts[0]])


def psnr(a, b):
    """Where there is alpha, color is weighted by it."""
    weights = np.ones_like(a)
    if a.shape[2] == 4:
        weights[..., :3] = a[..., 3:]
    return -10 * np.log10(np.average((a - b) ** 2, axis=(0, 1), weights=weights).mean())


class Meter:
    def __init__(self, lintex, folder):
        self.lintex = lintex
        self.folder = folder
        self.crops = {}

    def convert(self, source, name, *arguments):
        output = self.folder / name
        output.unlink(missing_ok=True)
        command = [self.lintex, "convert", source, "-o", output, "--mips", "none", "--report", "-", "-q", *arguments]
        return output, json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)["files"][0]

    def floats(self, source, role="color"):
        output, report = self.convert(source, "floats.dds", "--role", role, "--format", "f32")
        values = np.fromfile(output, "<f4", offset=DDS_HEADER_BYTES)
        return values.reshape(report["height"], report["width"], -1)[..., :3]

    def crop(self, texture):
        """The file to compress, and its texels."""
        if texture not in self.crops:
            path = self.folder / f"crop{len(self.crops)}"
            if texture.endswith(".hdr"):
                texels, path = mosaic(self.floats(DATA / texture)), path.with_suffix(".pfm")
                path.write_bytes(b"PF\n%d %d\n-1.0\n" % texels.shape[1::-1] + texels[::-1].tobytes())
            else:
                texels, path = mosaic(np.asarray(Image.open(DATA / texture))), path.with_suffix(".png")
                Image.fromarray(texels).save(path)
            self.crops[texture] = path, texels
        return self.crops[texture]

    def measure(self, block_format, quality, role, texture):
        """The PSNR as measured, and as reported."""
        source, texels = self.crop(texture)
        # Pillow knows BC1 to BC4 only by their legacy headers.
        is_bcn = block_format.startswith("bc")
        output = ["blocks.dds", "--dds-legacy"] if is_bcn else ["blocks.ktx2"]
        flags = ["--format", block_format, "--quality", quality, "--role", role]
        flags += ["--input-alpha", "straight"] * (texels.shape[2] == 4)
        blocks, report = self.convert(source, *output, *flags)
        if texture.endswith(".hdr"):
            decoded = self.floats(blocks)
            return psnr(texels / (1 + texels), decoded / (1 + decoded)), report["psnr"]
        channels = CHANNELS.get(block_format, texels.shape[2])
        if block_format.startswith("eac"):  # It decodes to more than 8 bits.
            return psnr(texels[..., :channels] / 255, self.floats(blocks, role)[..., :channels]), report["psnr"]
        if not is_bcn:
            blocks, _ = self.convert(blocks, "decoded.png", "--format", "u8", "--role", role)
        with Image.open(blocks) as image:
            decoded = np.asarray(image.convert("RGBA"))
        return psnr(texels[..., :channels] / 255, decoded[..., :channels] / 255), report["psnr"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--update", action="store_true", help="record what this lintex gives")
    parser.add_argument("--formats", default="", metavar="PREFIX", help="take only the formats that start so")
    parser.add_argument("lintex", help="the program")
    options = parser.parse_args()

    lines = RECORDS.read_text().splitlines()
    cases, faults = 0, 0
    with tempfile.TemporaryDirectory() as temp:
        meter = Meter(options.lintex, pathlib.Path(temp))
        for number, line in enumerate(lines):
            if not line or line.startswith("#"):
                continue
            recorded, case = line.split(" ", 1)
            if not case.startswith(options.formats):
                continue
            measured, reported = meter.measure(*case.split())
            cases += 1
            lines[number] = f"{measured:.2f} {case}"
            if measured <= float(recorded) - ALLOWED_DROP or abs(reported - measured) >= ALLOWED_DROP:
                faults += 1
                print(f"{case}: {recorded} dB on record, {measured:.2f} measured, {reported:.2f} reported")
    print(f"{faults} of {cases} cases fall short")
    if options.update:
        RECORDS.write_text("\n".join(lines) + "\n")
    return 0 if cases > 0 and faults == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
