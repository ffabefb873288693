#!/usr/bin/env python3
"""Writes the small DDS and KTX2 files in testdata/fuzz/, one for each path through the readers."""

import hashlib
import struct
import zlib
from pathlib import Path

FUZZ = Path(__file__).resolve().parents[2] / "testdata" / "fuzz"


def noise(size):
    return hashlib.shake_128(b"lintex").digest(size)


def level_sizes(size, levels, block):
    """The bytes of each level of one face. `block` is (width, height, bytes)."""
    width, height, depth = (max(side, 1) for side in size)
    return [
        -(-max(width >> n, 1) // block[0]) * -(-max(height >> n, 1) // block[1]) * max(depth >> n, 1) * block[2]
        for n in range(levels)
    ]


def dds(block, size=(5, 6, 0), levels=1, cube=False, layers=1, dxgi=0, code=b"", flags=4, masks=(0, 0, 0, 0),
        reserved=b"", palette=b""):
    caps2 = 0xFE00 if cube else 0x200000 if size[2] else 0
    bits = 0 if flags & 4 else 8 * block[2]
    out = struct.pack("<4s7I44s2I4s10I", b"DDS ", 124, 0x21007, size[1], size[0], 0, size[2], levels, reserved,
                      32, flags, b"DX10" if dxgi else code, bits, *masks, 0x1000, caps2, 0, 0, 0)
    if dxgi:
        out += struct.pack("<5I", dxgi, 4 if size[2] else 3, 4 if cube else 0, layers, 0)
    return out + palette + noise(sum(level_sizes(size, levels, block)) * layers * (6 if cube else 1))


def zstd_frame(data):
    """A Zstandard frame of one uncompressed block (RFC 8878)."""
    return struct.pack("<IBI", 0xFD2FB528, 0xA0, len(data)) + (len(data) << 3 | 1).to_bytes(3, "little") + data


def ktx2(vk_format, block, size=(5, 6, 0), levels=1, faces=1, layers=0, scheme=0, transfer=1, keys=None):
    # The readers take only the color word from the descriptor, so it has no samples.
    descriptor = struct.pack("<2I2H4B12x", 28, 0, 2, 24, 1, 1, transfer, 0)
    pairs = b""
    for key, value in (keys or {}).items():
        entry = f"{key}\0{value}\0".encode()
        pairs += struct.pack("<I", len(entry)) + entry + bytes(-len(entry) % 4)
    start = 80 + 24 * levels
    header = b"\xabKTX 20\xbb\r\n\x1a\n" + struct.pack(
        "<13I16x", vk_format, 1, *size, layers, faces, levels, scheme, start, 28, start + 28, len(pairs))
    index, body = b"", descriptor + pairs
    for face_bytes in reversed(level_sizes(size, levels, block)):
        texels = noise(face_bytes * faces * max(layers, 1))
        stored = {0: bytes, 2: zstd_frame, 3: zlib.compress}[scheme](texels)
        index = struct.pack("<3Q", start + len(body), len(stored), len(texels)) + index
        body += stored
    return header + index + body


SMALL_BLOCK, LARGE_BLOCK = (4, 4, 8), (4, 4, 16)

SEEDS = {
    "dds/bc1_mips.dds": dds(SMALL_BLOCK, code=b"DXT1", levels=3),
    "dds/bc2.dds": dds(LARGE_BLOCK, code=b"DXT2"),
    "dds/bc3_normal.dds": dds(LARGE_BLOCK, code=b"DXT5", flags=0x80000004),
    "dds/bc3_ycocg.dds": dds(LARGE_BLOCK, code=b"DXT5", reserved=b"GIMP-DDS\0\0\0\0YCG2"),
    "dds/bc5_signed.dds": dds(LARGE_BLOCK, code=b"BC5S"),
    "dds/bc6h_cube.dds": dds(LARGE_BLOCK, dxgi=96, size=(4, 4, 0), cube=True, levels=2),
    "dds/bc7_array.dds": dds(LARGE_BLOCK, dxgi=99, layers=3),
    "dds/half_volume.dds": dds((1, 1, 8), dxgi=10, size=(3, 2, 4), levels=3),
    "dds/luminance.dds": dds((1, 1, 2), flags=0x20001, masks=(0xFF, 0, 0, 0xFF00)),
    "dds/masks_cube.dds": dds((1, 1, 2), size=(2, 2, 0), cube=True, flags=0x40, masks=(0xF800, 0x7E0, 0x1F, 0)),
    "dds/palette.dds": dds((1, 1, 1), flags=0x20, palette=noise(1024)),
    "dds/tagged.dds": dds((1, 1, 4), dxgi=24, reserved=struct.pack("<4s3B9xd", b"LNTX", 255, 1, 2, 2.2)),
    "ktx2/astc.ktx2": ktx2(166, (6, 6, 16), size=(7, 7, 0), transfer=2),
    "ktx2/bc4_array.ktx2": ktx2(139, SMALL_BLOCK, layers=2, keys={"KTXswizzle": "000r"}),
    "ktx2/bc7_cube.ktx2": ktx2(146, LARGE_BLOCK, size=(4, 4, 0), faces=6, levels=2, transfer=2),
    "ktx2/gamma_1d.ktx2": ktx2(91, (1, 1, 8), size=(4, 0, 0), transfer=0, keys={"lintexGamma": "2.2"}),
    "ktx2/pq_zlib.ktx2": ktx2(64, (1, 1, 4), scheme=3, transfer=10, keys={"lintexPaperWhite": "100"}),
    "ktx2/rgb9e5_zstd.ktx2": ktx2(123, (1, 1, 4), scheme=2, levels=3),
    "ktx2/snorm_volume.ktx2": ktx2(17, (1, 1, 2), size=(3, 2, 4), levels=3, keys={"KTXorientation": "luo"}),
}

if __name__ == "__main__":
    for name, content in SEEDS.items():
        (FUZZ / name).parent.mkdir(parents=True, exist_ok=True)
        (FUZZ / name).write_bytes(content)
