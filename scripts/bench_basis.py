#!/usr/bin/python3
"""Prints Markdown tables of lintex's UASTC and ETC1S beside basisu's: error, size and CPU time.

DIR/bench holds textures and a labels.tsv with the columns `path`, `role` and `uses_alpha`. Both programs get
the same PNG, and make one level on one thread; basisu has its defaults, and -linear for all but color. The
transcoder of three.js gives the texels, so `npm install` must have run in tests/. basisu must be on PATH.
As basisu is slow at UASTC, that takes a mosaic of 4x4 squares that are spread evenly over each texture.
"""
import argparse
import csv
import struct
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from bench_blocks import ROOT, print_table, read_rgba, run

# The flags of lintex, and those of basisu.
CODECS = {
    "uastc": (["--format", "uastc", "--zstd"], ["-uastc"]),
    "rdo": (["--format", "uastc", "--rdo", "1"], ["-uastc", "-uastc_rdo_l", "1.0"]),
    "etc1s": (["--format", "etc1s"], []),
}
VULKAN_FORMATS = {"bc7": 145, "astc": 157, "etc1": 147, "etc2": 151, "bc1": 131}
LUMA = np.array([0.2126, 0.7152, 0.0722], np.float32)


def decibels(miss):
    return 10 * np.log10(255**2 / max(np.mean(miss * miss, dtype=np.float64), 1e-10))


def mosaic(texels, side):
    def picks(length):
        return np.concatenate([np.arange(side // 4) + (length * (2 * i + 1) - side) // 32 * 4 for i in range(4)])

    return texels[picks(texels.shape[0])][:, picks(texels.shape[1])]


def wrap_blocks(blocks, vulkan_format, width, height):
    """A KTX2 file with no descriptor, which is enough for lintex to decode."""
    header = struct.pack("<9I32x3Q", vulkan_format, 1, width, height, 0, 0, 1, 1, 0, 104, len(blocks), len(blocks))
    return b"\xabKTX 20\xbb\r\n\x1a\n" + header + blocks


class Bench:
    def __init__(self, arguments, scratch):
        self.arguments, self.scratch = arguments, scratch
        self.cache = arguments.cache or scratch
        self.cache.mkdir(exist_ok=True)

    def sources(self, codec):
        """Each texture without alpha, and then again with any alpha that it uses."""
        with open(self.arguments.data / "bench/labels.tsv", encoding="utf-8-sig", newline="") as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if self.arguments.only in row["path"]]
        for row, mode in [(row, "RGB") for row in rows] + [(row, "RGBA") for row in rows if row["uses_alpha"] == "1"]:
            is_whole = mode == "RGB" and (codec == "etc1s" or self.arguments.whole)
            name = Path(row["path"]).stem + ", alpha" * (mode == "RGBA") + ", mosaic" * (not is_whole)
            side = "whole" if is_whole else self.arguments.mosaic
            path = self.cache / f"{Path(row['path']).stem}-{side}-{mode}.png"
            if not path.exists():
                with Image.open(self.arguments.data / "bench" / row["path"]) as image:
                    texels = np.asarray(image.convert(mode))
                Image.fromarray(texels if is_whole else mosaic(texels, side)).save(path, compress_level=1)
            yield name, path, row["role"], len(mode)

    def theirs(self, path, role, codec):
        out = self.cache / f"{path.stem}-{codec}.ktx2"
        clock = out.with_suffix(".txt")
        if not clock.exists():
            flags = CODECS[codec][1] + ["-linear"] * (role != "color")
            clock.write_text(str(run("basisu", "-no_multithreading", *flags, path, "-output_file", out).cpu))
        return out, float(clock.read_text())

    def ours(self, path, role, codec):
        out = self.scratch / "ours.ktx2"
        flags = [*CODECS[codec][0], "--role", role, "--input-alpha", "channel", "--mips", "none", "--threads", "1"]
        return out, run(self.arguments.lintex, "convert", path, "-o", out, *flags, "--quiet").cpu

    def errors(self, file, source, channels):
        """PSNR in dB: as RGBA, of its luma, and after transcoding to each GPU format."""
        height, width = source.shape[:2]
        targets = ["bc7", "astc", "etc2" if channels == 4 else "etc1", "bc1"]
        jobs = [word for target in ["rgba", *targets] for word in (target, file, self.scratch / target)]
        run("node", ROOT / "tests/web/transcode.mjs", *jobs)
        miss = np.fromfile(self.scratch / "rgba", np.uint8).reshape(source.shape) - source
        figures = [decibels(miss[..., :channels]), decibels(miss[..., :3] @ LUMA)]
        # Rows of blocks that are spread evenly, to about a million texels, stand for the whole.
        step = max(1, width * height >> 20)
        source = source.reshape(height // 4, 4, width, 4)[::step].reshape(-1, width, 4)
        for target in targets:
            blocks, texels = self.scratch / "blocks.ktx2", self.scratch / "texels.ktx2"
            rows = np.fromfile(self.scratch / target, np.uint8).reshape(height // 4, -1)[::step]
            blocks.write_bytes(wrap_blocks(rows.tobytes(), VULKAN_FORMATS[target], width, len(source)))
            run(self.arguments.lintex, "convert", blocks, "-o", texels, "--role", "ui", "--format", "u8",
                "--input-alpha", "channel", "--mips", "none", "--quiet")
            decoded = np.fromfile(texels, np.uint8)[-source.size:].reshape(source.shape)
            figures.append(decibels((decoded - source)[..., :3 if target == "bc1" else channels]))
        return figures

    def table(self, codec):
        rows = []
        for name, path, role, channels in self.sources(codec):
            theirs, their_seconds = self.theirs(path, role, codec)
            if self.arguments.lintex is None:
                continue
            ours, seconds = self.ours(path, role, codec)
            source = read_rgba(path).astype(np.float32)
            figures = self.errors(ours, source, channels)
            gains = [a - b for a, b in zip(figures, self.errors(theirs, source, channels))]
            size = ours.stat().st_size
            rows.append([name, f"{figures[0]:.2f}", *(f"{gain:+.2f}" for gain in gains), f"{size:,}",
                         f"{size / theirs.stat().st_size - 1:+.0%}", f"{seconds:.2f}", f"{their_seconds / seconds:.1f}"])
            print(*rows[-1], file=sys.stderr)
        headings = ["Texture", "dB", "Gain", "Luma", "BC7", "ASTC", "ETC", "BC1", "Bytes", "Size", "Seconds", "Speedup"]
        print_table(" ".join(CODECS[codec][0]), headings, rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lintex", type=Path, nargs="?", help="without it, only the cache is filled")
    parser.add_argument("--data", type=Path, metavar="DIR", default=ROOT.parent / "shared/data")
    parser.add_argument("--codecs", nargs="+", choices=CODECS, default=list(CODECS))
    parser.add_argument("--only", default="", metavar="TEXT", help="take only the files whose names hold this")
    parser.add_argument("--mosaic", type=int, default=512, metavar="SIDE", help="a multiple of 16")
    parser.add_argument("--whole", action="store_true", help="take whole textures for UASTC too")
    parser.add_argument("--cache", type=Path, help="a folder that keeps basisu's files and times for the next run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch))
        for codec in arguments.codecs:
            bench.table(codec)


if __name__ == "__main__":
    main()
