#!/usr/bin/env python3
"""Writes the small DDS, KTX and .astc files in testdata/fuzz/, one for each path through the readers."""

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


def basis_lz(pictures):
    """Global data with four endpoints and four selectors, under which any bits are a slice."""
    def number(value, bits):
        return f"{value:0{bits}b}"[::-1]

    def table(lengths):
        # Each of the 21 symbols for lengths has a code of 5 bits, which is its number.
        return number(len(lengths), 14) + number(21, 5) + number(5, 3) * 21 + "".join(f"{n:05b}" for n in lengths)

    def section(bits):
        return int(bits[::-1], 2).to_bytes(len(bits) // 8 + 1, "little") + noise(16)

    # Both predictions take each endpoint from a delta. The selectors have 3 slots of history, and runs.
    sections = [section(table([5] * 32) * 3 + table([3] * 8) + "0"), section("000" + table([8] * 256)),
                section(table([0] * 255 + [1, 1]) + table([2] * 4) + table([3] * 8) + table([1, 1]) + number(3, 13))]
    entries = struct.pack("<5I", 0, 0, 8, 8, 8) * pictures
    return struct.pack("<2H4I", 4, 4, *map(len, sections), 0) + entries + b"".join(sections)


def ktx2(vk_format, block, size=(5, 6, 0), levels=1, faces=1, layers=0, scheme=0, transfer=1, keys=None, model=1,
         channels=()):
    # The readers take only the color word from the descriptor, and for Basis Universal its channels.
    length = 28 + 16 * len(channels)
    descriptor = struct.pack("<2I2H4B12x", length, 0, 2, length - 4, model, 1, transfer, 0)
    descriptor += b"".join(struct.pack("<3xB12x", channel) for channel in channels)
    global_data = basis_lz(levels * faces * max(layers, 1)) if scheme == 1 else b""
    pairs = b""
    for key, value in (keys or {}).items():
        entry = f"{key}\0{value}\0".encode()
        pairs += struct.pack("<I", len(entry)) + entry + bytes(-len(entry) % 4)
    start = 80 + 24 * levels
    header = b"\xabKTX 20\xbb\r\n\x1a\n" + struct.pack(
        "<13I2Q", vk_format, 1, *size, layers, faces, levels, scheme, start, length, start + length, len(pairs),
        start + length + len(pairs) if global_data else 0, len(global_data))
    index, body = b"", descriptor + pairs + global_data
    for face_bytes in reversed(level_sizes(size, levels, block)):
        texels = noise(face_bytes * faces * max(layers, 1))
        stored = {0: bytes, 1: lambda _: bytes([0, 7, 49, 3, 9, 5, 1, 2] * 2), 2: zstd_frame, 3: zlib.compress}[scheme](texels)
        index = struct.pack("<3Q", start + len(body), len(stored), len(texels)) + index
        body += stored
    return header + index + body


def ktx(internal, block, kind=0, channels=0, size=(5, 6, 0), levels=1, faces=1, layers=0, keys=None, order="<", align=4):
    pairs = b""
    for key, value in (keys or {}).items():
        entry = f"{key}\0{value}\0".encode()
        pairs += struct.pack(order + "I", len(entry)) + entry + bytes(-len(entry) % 4)
    out = b"\xabKTX 11\xbb\r\n\x1a\n" + struct.pack(
        order + "13I", 0x04030201, kind, 1, channels, internal, channels, *size, layers, faces, levels, len(pairs)) + pairs
    for level, face_bytes in enumerate(level_sizes(size, levels, block)):
        row = -(-max(size[0] >> level, 1) // block[0]) * block[2]
        padded = face_bytes // row * (row + -row % align)
        whole = padded * faces * max(layers, 1)
        out += struct.pack(order + "I", whole if layers else padded) + noise(whole)
    return out


def astc(block, size, blocks=None):
    header = b"\x13\xab\xa1\x5c" + bytes([*block, 1]) + b"".join(side.to_bytes(3, "little") for side in size)
    return header + (blocks or noise(level_sizes(size, 1, (*block, 16))[0]))


SMALL_BLOCK, LARGE_BLOCK = (4, 4, 8), (4, 4, 16)

SEEDS = {
    "astc/flat_hdr.astc": astc((6, 5), (3, 2, 1), struct.pack("<Q4H", 2**64 - 4, 0x4400, 0x3800, 0, 0x3C00)),
    "astc/flat_ldr.astc": astc((4, 4), (4, 4, 1), struct.pack("<Q4H", 2**64 - 0x204, 1, 2, 3, 4)),
    "astc/volume.astc": astc((12, 10), (30, 25, 2)),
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
    "ktx/astc.ktx": ktx(0x93B4, (6, 6, 16), size=(13, 7, 0), levels=2),
    "ktx/bc1_cube_array.ktx": ktx(0x8C4D, SMALL_BLOCK, size=(4, 4, 0), faces=6, layers=2, levels=3),
    "ktx/big_endian_volume.ktx": ktx(0x822A, (1, 1, 2), 0x1403, 0x1903, size=(3, 2, 4), levels=3, order=">",
                                     keys={"KTXorientation": "S=l,T=u,R=o"}),
    "ktx/etc1.ktx": ktx(0x8D64, SMALL_BLOCK, levels=3),
    "ktx/filament_cube.ktx": ktx(0x8C3A, (1, 1, 4), 0x8C3A, 0x1907, size=(2, 2, 0), faces=6, levels=2),
    "ktx/labelled_1d.ktx": ktx(0x8056, (1, 1, 2), 0x8033, 0x1908, size=(5, 0, 0),
                               keys={"lintexLabel": "lintex alpha=straight transfer=pq paper-white=100 primaries=bt2020"}),
    "ktx/luminance_alpha.ktx": ktx(0x190A, (1, 1, 2), 0x1401, 0x190A, keys={"KTXswizzle": "a0r1"}),
    "ktx/tight_rgb.ktx": ktx(0x8C41, (1, 1, 3), 0x1401, 0x1907, levels=3, align=1),
    "ktx2/astc.ktx2": ktx2(166, (6, 6, 16), size=(7, 7, 0), transfer=2),
    "ktx2/bc4_array.ktx2": ktx2(139, SMALL_BLOCK, layers=2, keys={"KTXswizzle": "000r"}),
    "ktx2/bc7_cube.ktx2": ktx2(146, LARGE_BLOCK, size=(4, 4, 0), faces=6, levels=2, transfer=2),
    "ktx2/eac_signed.ktx2": ktx2(156, LARGE_BLOCK),
    "ktx2/etc1s_alpha.ktx2": ktx2(0, LARGE_BLOCK, levels=2, layers=2, scheme=1, model=163, channels=(0, 15)),
    "ktx2/etc2_cutout.ktx2": ktx2(149, SMALL_BLOCK, size=(24, 24, 0)),
    "ktx2/etc2_rgba.ktx2": ktx2(152, LARGE_BLOCK, size=(16, 16, 0)),
    "ktx2/gamma_1d.ktx2": ktx2(91, (1, 1, 8), size=(4, 0, 0), transfer=0, keys={"lintexGamma": "2.2"}),
    "ktx2/pq_zlib.ktx2": ktx2(64, (1, 1, 4), scheme=3, transfer=10, keys={"lintexPaperWhite": "100"}),
    "ktx2/rgb9e5_zstd.ktx2": ktx2(123, (1, 1, 4), scheme=2, levels=3),
    "ktx2/snorm_volume.ktx2": ktx2(17, (1, 1, 2), size=(3, 2, 4), levels=3, keys={"KTXorientation": "luo"}),
    "ktx2/uastc.ktx2": ktx2(0, LARGE_BLOCK, size=(32, 32, 0), model=166, channels=(3,)),
}

if __name__ == "__main__":
    for name, content in SEEDS.items():
        (FUZZ / name).parent.mkdir(parents=True, exist_ok=True)
        (FUZZ / name).write_bytes(content)
