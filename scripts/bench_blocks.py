#!/usr/bin/python3
"""Prints Markdown tables of the block encoders' error and speed, beside other encoders.

DIR/bench holds PNG textures and a labels.tsv with the columns `path` and `role`; DIR/formats/exr and
DIR/formats/hdr hold HDR pictures. Times are of whole processes, from PNG to DDS without mips. Pillow decodes
every 8-bit result. bc7enc, which no package offers, is used if it is on the PATH; the rest is the bench group of
packages.txt.
"""
import argparse
import csv
import ctypes
import ctypes.util
import resource
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
ALLOWED_LOSS = 0.5  # In dB, against bc7enc.
DX10_HEADER_BYTES = 148

Timing = namedtuple("Timing", "wall cpu")
Result = namedtuple("Result", "psnr seconds")


def run(*command):
    def cpu():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = Timing(time.perf_counter(), cpu())
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        sys.exit(f"{command[0]} exited with {done.returncode}: {done.stdout}{done.stderr}")
    return Timing(time.perf_counter() - start.wall, cpu() - start.cpu)


def load_library(name):
    path = ctypes.util.find_library(name)
    return ctypes.CDLL(path) if path else sys.exit(f"lib{name} is not installed: see scripts/packages.txt")


def read_rgba(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGBA"))


def psnr(source, decoded, channels):
    """Alpha counts only where the source has any that is not opaque."""
    if source[..., 3].min() == 255:
        channels = min(channels, 3)
    miss = source[..., :channels].astype(np.int32) - decoded[..., :channels]
    return 10 * np.log10(255**2 / np.mean(miss * miss))


def decode_blocks(blocks, four_cc, height, width, scratch):
    header = struct.pack("<4s4I56x2I4s40x", b"DDS ", 124, 0x1007, height, width, 32, 4, four_cc)
    path = scratch / "blocks.dds"
    path.write_bytes(header + blocks)
    return read_rgba(path)


def encode_with_stb(rgba, channels):
    stb = load_library("stb")
    height, width = rgba.shape[:2]
    texels = rgba if channels == 3 else rgba[..., :2]
    blocks = np.ascontiguousarray(texels.reshape(height // 4, 4, width // 4, 4, -1).swapaxes(1, 2))
    size, source_size = (8, 64) if channels == 3 else (16, 32)
    out = np.empty((height * width // 16, size), np.uint8)
    encode = stb.stb_compress_dxt_block if channels == 3 else stb.stb_compress_bc5_block
    options = (0, 2) if channels == 3 else ()  # No alpha, and STB_DXT_HIGHQUAL.
    to, source = out.ctypes.data, blocks.ctypes.data
    for i in range(len(out)):
        encode(ctypes.c_void_p(to + i * size), ctypes.c_void_p(source + i * source_size), *options)
    return out.tobytes()


def encode_with_squish(rgba):
    height, width = rgba.shape[:2]
    opaque = rgba.copy()
    opaque[..., 3] = 255
    out = np.empty(height * width // 2, np.uint8)
    compress_image = load_library("squish")._ZN6squish13CompressImageEPKhiiPviPf
    compress_image(opaque.ctypes, width, height, out.ctypes, 1, None)  # DXT1, by its default cluster fit.
    return out.tobytes()


def print_table(title, headings, rows):
    print(f"### {title}\n")
    for row in (headings, ["---"] * len(headings), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


class Bench:
    def __init__(self, arguments, scratch):
        self.lintex, self.data, self.runs = arguments.lintex, arguments.data, arguments.runs
        self.simd = arguments.simd
        self.clock = "cpu" if arguments.cpu_time else "wall"
        self.scratch, self.out = scratch, scratch / "out.dds"
        self.missed = []

    def textures(self, role):
        with open(self.data / "bench/labels.tsv", encoding="utf-8-sig", newline="") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        for row in rows:
            if row["role"] == role and row["path"].endswith(".png"):
                path = self.data / "bench" / row["path"]
                rgba = read_rgba(path)
                yield path, rgba, f"{path.stem} ({rgba.shape[1]})"

    def seconds(self, *command):
        times = []
        for _ in range(self.runs):
            self.out.unlink(missing_ok=True)  # Or lintex would find nothing to do.
            times.append(getattr(run(*command), self.clock))
        return min(times)

    def measure(self, rgba, channels, *command):
        seconds = self.seconds(*command)
        return Result(psnr(rgba, read_rgba(self.out), channels), seconds)

    def convert(self, source, out, *flags):
        return (self.lintex, "convert", source, "-o", out, "--mips", "none", "--quiet", "--simd", self.simd, *flags)

    def ours(self, path, rgba, channels, role, form, quality):
        # The stored codes are the reference, whatever profile the file has. Pillow reads BC1 by FourCC only.
        flags = ["--role", role, "--format", form, "--quality", quality]
        flags += ["--input-transfer", "srgb"] * (role == "color") + ["--dds-legacy"] * (form != "bc7")
        return self.measure(rgba, channels, *self.convert(path, self.out, *flags))

    def bc7(self):
        bc7enc, rows = shutil.which("bc7enc"), []
        for path, rgba, name in self.textures("color"):
            fast, default, best = (self.ours(path, rgba, 4, "color", "bc7", q) for q in ("fast", "default", "best"))
            if not bc7enc:
                rows.append([name, cell(fast), cell(default), "not run", cell(best), "not run"])
                continue
            u1, u3 = (self.measure(rgba, 4, bc7enc, level, "-g", "-q", path, self.out) for level in ("-u1", "-u3"))
            rows.append([name, *map(cell, (fast, default, u1, best, u3))])
            if default.psnr < u1.psnr - ALLOWED_LOSS or best.psnr < u3.psnr - ALLOWED_LOSS:
                self.missed.append(f"{name}: BC7 is over {ALLOWED_LOSS} dB below bc7enc")
            if default.seconds > u1.seconds:
                self.missed.append(f"{name}: default BC7 is slower than bc7enc -u1")
        print_table("BC7", ["Texture", "`fast`", "`default`", "`bc7enc -u1`", "`best`", "`bc7enc -u3`"], rows)

    def beside_nvcompress(self, form, role, channels, four_cc, libraries):
        rows = []
        for path, rgba, name in self.textures(role):
            results = [self.ours(path, rgba, channels, role, form, q) for q in ("fast", "default", "best")]
            results.append(self.measure(rgba, channels, "nvcompress", "-nomips", "-nocuda", f"-{form}", path, self.out))
            rows.append([name, *map(cell, results)])
            for encode in libraries.values():
                decoded = decode_blocks(encode(rgba), four_cc, *rgba.shape[:2], self.scratch)
                rows[-1].append(f"{psnr(rgba, decoded, channels):.2f} dB")
        print_table(form.upper(), ["Texture", "`fast`", "`default`", "`best`", "nvcompress", *libraries], rows)

    def bc1(self):
        libraries = {"stb_dxt": lambda rgba: encode_with_stb(rgba, 3), "libsquish": encode_with_squish}
        self.beside_nvcompress("bc1", "color", 3, b"DXT1", libraries)

    def bc5(self):
        self.beside_nvcompress("bc5", "normal", 2, b"ATI2", {"stb_dxt": lambda rgba: encode_with_stb(rgba, 2)})

    def light(self, path):
        """As the halves that BC6H is given: finite and not negative."""
        out = self.scratch / "light.dds"
        run(*self.convert(path, out, "--role", "color", "--format", "f16", "--output-alpha", "none"))
        return np.fromfile(out, "<f2", offset=DX10_HEADER_BYTES).reshape(-1, 4)[:, :3].astype(np.float64).clip(0)

    def bc6h(self):
        rows = []
        for path in sorted([*self.data.glob("formats/exr/*.exr"), *self.data.glob("formats/hdr/*.hdr")]):
            source, row = self.light(path), [path.name]
            for quality in ("fast", "default", "best"):
                run(*self.convert(path, self.out, "--role", "color", "--format", "bc6h", "--quality", quality))
                row.append(hdr_cell(source, self.light(self.out)))
            rows.append(row)
        print_table("BC6H", ["Picture", "`fast`", "`default`", "`best`"], rows)


def cell(result):
    return f"{result.psnr:.2f} dB, {result.seconds:.2f} s"


def hdr_cell(source, decoded):
    """The PSNR of x / (1 + x), and the mean miss as a share of the texel's brightest channel."""
    squared = np.mean((source / (1 + source) - decoded / (1 + decoded)) ** 2)
    relative = np.abs(source - decoded) / np.maximum(source.max(axis=1, keepdims=True), 2**-10)
    return f"{-10 * np.log10(squared):.1f} dB, {relative.mean():.2%}" if squared > 0 else "exact"


def main():
    tables = ("bc7", "bc1", "bc5", "bc6h")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, metavar="DIR")
    parser.add_argument("--lintex", type=Path, default=ROOT / "build/bin/lintex")
    parser.add_argument("--only", choices=tables, action="append", help="print this table alone; may be repeated")
    parser.add_argument("--runs", type=int, default=1, help="report the fastest of this many runs")
    parser.add_argument("--simd", default="auto", help="as lintex takes it")
    parser.add_argument("--cpu-time", action="store_true", help="report CPU time, for a machine that is busy")
    parser.add_argument("--check", action="store_true", help="exit with 1 if BC7 misses a target")
    arguments = parser.parse_args()
    arguments.lintex, arguments.data = arguments.lintex.resolve(), arguments.data.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch))
        for table in arguments.only or tables:
            getattr(bench, table)()
    for miss in bench.missed:
        print(f"Target missed. {miss}.")
    sys.exit(1 if arguments.check and bench.missed else 0)


if __name__ == "__main__":
    main()
