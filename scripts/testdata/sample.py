#!/usr/bin/env python3
"""Generates testdata/sample, a small material set, and the seeds of the PNG fuzzer."""
import math
import pathlib
import random
import struct
import sys
import zlib

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts"))
import pngfile

SIDE = 128


def save(name, data):
    path = ROOT / "testdata" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def height(x, y):
    """0 in the mortar, rising to 1 on a brick."""
    across = (x + 16 * (y % SIDE // 16 % 2)) % 32
    return min(1, max(0, min(across, 31 - across, y % 16, 15 - y % 16) - 0.5) / 2.5)


def albedo(x, y):
    tone = random.Random((x + 16 * (y // 16 % 2)) % SIDE // 32 + 4 * (y // 16)).uniform(0.8, 1.1)
    return [mortar + (brick * tone - mortar) * height(x, y) for mortar, brick in [(0.7, 0.66), (0.68, 0.3), (0.62, 0.21)]]


def normal(x, y):
    vector = [height(x - 1, y) - height(x + 1, y), height(x, y + 1) - height(x, y - 1), 1]
    return [part / math.hypot(*vector) / 2 + 0.5 for part in vector]


def leaf(x, y):
    along, across = y / SIDE, abs(x / SIDE - 0.5)
    vein = abs(math.sin(20 * (along + across))) < 0.2 or across < 0.01
    return [0.35 if vein else 0.15, 0.6 if vein else 0.45, 0.12, 0.5 + 60 * (0.35 * math.sin(math.pi * along) - across)]


def fuzz_seeds():
    noise = random.Random(1)
    chunk = pngfile.chunk

    def rows(size, count):
        return [bytes([y % 5]) + bytes(noise.randrange(4) for _ in range(size)) for y in range(count)]

    tags = chunk(b"gAMA", struct.pack(">I", 50000)) + chunk(b"tEXt", b"lintex\0alpha=premultiplied paper-white=100")
    tags += chunk(b"cHRM", struct.pack(">8I", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000))
    exif = chunk(b"eXIf", b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0")
    palette = chunk(b"PLTE", bytes(range(12))) + chunk(b"tRNS", b"\x80")
    profile = chunk(b"iCCP", b"p\0\0" + zlib.compress(bytes(200))) + chunk(b"tRNS", b"\0\1")
    adam7 = [row for size, count in [(1, 1), (1, 1), (2, 1), (2, 2), (4, 2), (4, 4), (8, 4)] for row in rows(size, count)]
    yield "wide", pngfile.from_rows(170, 17, 2, rows(510, 17), chunks=tags)
    yield "deep", pngfile.from_rows(3, 5, 6, rows(24, 5), depth=16, chunks=exif + chunk(b"cICP", bytes([9, 16, 0, 1])))
    yield "palette", pngfile.from_rows(7, 5, 3, rows(2, 5), depth=2, chunks=palette)
    yield "interlaced", pngfile.from_rows(8, 8, 0, adam7, interlaced=True, chunks=profile)


for name, texel in {
    "brick/brick_albedo": albedo,
    "brick/brick_normal": normal,
    "brick/brick_orm": lambda x, y: [0.55 + 0.45 * height(x, y), 0.95 - 0.3 * height(x, y), 0],
    "brick/brick_height": lambda x, y: [height(x, y)],
    "foliage/leaf_albedo": leaf,
}.items():
    save(f"sample/{name}.png", pngfile.from_function(SIDE, SIDE, texel))
for name, data in fuzz_seeds():
    save(f"fuzz/png/{name}.png", data)
