#!/usr/bin/env python3
"""Writes the PSD, BMP, TGA, HDR, PNM, Exif and rules seeds in testdata/fuzz/, one for each path through a reader."""

import hashlib
import struct
from pathlib import Path

FUZZ = Path(__file__).resolve().parents[2] / "testdata" / "fuzz"


def noise(size):
    return hashlib.shake_128(b"lintex").digest(size)


def exif(order):
    """Orientation 6, and the chain of directories that marks Adobe RGB."""
    def directory(*entries):
        return struct.pack(order + "H", len(entries)) + b"".join(entries) + bytes(4)

    def short(tag, value):
        return struct.pack(order + "HHIHH", tag, 3, 1, value, 0)

    def pointer(tag, offset):
        return struct.pack(order + "HHII", tag, 4, 1, offset)

    return ((b"II" if order == "<" else b"MM") + struct.pack(order + "HI", 42, 8)
            + directory(short(0x112, 6), pointer(0x8769, 38))
            + directory(short(0xA001, 0xFFFF), pointer(0xA005, 68))
            + directory(struct.pack(order + "HHI4s", 1, 2, 4, b"R03")))


def psd(mode, channels, bits, version=1, packed=False, mode_data=b"", resources=None, layers=b""):
    width, height = 3, 2
    blocks = b"".join(b"8BIM" + struct.pack(">HHI", key, 0, len(data)) + data + bytes(len(data) % 2)
                      for key, data in (resources or {}).items())
    out = struct.pack(">4sH6xHIIHH", b"8BPS", version, channels, height, width, bits, mode)
    out += struct.pack(">I", len(mode_data)) + mode_data + struct.pack(">I", len(blocks)) + blocks
    out += struct.pack(">Q" if version == 2 else ">I", len(layers)) + layers + struct.pack(">H", packed)
    row_bytes, rows = -(-width * bits // 8), height * channels
    if not packed:
        return out + noise(row_bytes * rows)
    row = bytes([0, 9, 257 - (row_bytes - 1), 200])  # One literal, then a run.
    return out + struct.pack(">I" if version == 2 else ">H", len(row)) * rows + row * rows


def bmp(bits, compression=0, info_size=40, extra=b"", body=None, height=2):
    """`extra` is the rest of a longer header, the masks or the palette."""
    info = struct.pack("<IHHHH", 12, 4, height, 1, bits) if info_size == 12 else struct.pack(
        "<IiiHHI20x", info_size, 4, height, 1, bits, compression)
    body = body or noise(-(-4 * bits // 32) * 4 * abs(height))
    return struct.pack("<2s8xI", b"BM", 14 + len(info) + len(extra)) + info + extra + body


def tga(kind, bits, body, descriptor=0, palette=b"", label=None):
    out = struct.pack("<3BHHB4H2B", 0, bool(palette), kind, 0, len(palette) // 3, 24, 0, 0, 2, 2, bits, descriptor)
    out += palette + body
    if label is None:
        return out
    extension = struct.pack("<H41x324s59x41s11xHH12xB", 495, label, b"lintex", 22, 10, 4)
    return out + extension + struct.pack("<II", len(out), 0) + b"TRUEVISION-XFILE.\0"


CODED_LINE = bytes([2, 2, 0, 8, 136, 128, 8]) + noise(8) + bytes([136, 7, 132, 129, 132, 130])
MASKS = struct.pack("<4I", 0xFF0000, 0xFF00, 0xFF, 0xFF000000)
SPOT_THEN_ALPHA = struct.pack(">I", 1) + bytes(12) + b"\2" + bytes(12) + b"\1"

SEEDS = {
    "exif/big.exif": exif(">"),
    "exif/little.exif": b"Exif\0\0" + exif("<"),
    "exif/bigtiff.exif": struct.pack("<2sHHHQQHHQQQ", b"II", 43, 8, 0, 16, 1, 0x112, 3, 1, 8, 0),
    "psd/bitmap.psd": psd(0, 1, 1),
    "psd/cmyk.psd": psd(4, 5, 8, packed=True),
    "psd/float.psb": psd(3, 4, 32, version=2, packed=True, layers=bytes(12) + b"8BIMMt32" + bytes(8)),
    "psd/indexed.psd": psd(2, 1, 8, mode_data=noise(768), resources={1047: b"\0\7"}),
    "psd/lab.psd": psd(9, 4, 16, layers=b"\0\0\0\2\xff\xff", resources={1058: exif(">")}),
    "psd/spot.psd": psd(3, 5, 8, resources={1077: SPOT_THEN_ALPHA, 1057: b"\0\0\0\1\1"}),
    "bmp/core.bmp": bmp(1, info_size=12, extra=noise(6)),
    "bmp/masks.bmp": bmp(16, 3, extra=struct.pack("<3I", 0xF800, 0x7E0, 0x1F)),
    "bmp/plain.bmp": bmp(24, height=-2),
    "bmp/profile.bmp": bmp(32, 3, 124, MASKS + b"DEBM" + bytes(52) + struct.pack("<3I", 124, 8, 0)),
    "bmp/runs4.bmp": bmp(4, 2, extra=noise(12), body=bytes([0, 3, 0x21, 0x20, 0, 0, 0, 2, 1, 0, 3, 0x12, 0, 1])),
    "bmp/runs8.bmp": bmp(8, 1, extra=noise(12), body=bytes([4, 1, 0, 0, 0, 3, 0, 1, 2, 0, 0, 1])),
    "tga/555.tga": tga(2, 16, noise(8), 0x11),
    "tga/gray.tga": tga(11, 8, b"\x83\x40"),
    "tga/indexed.tga": tga(1, 8, bytes([0, 1, 2, 1]), 0x20, noise(9)),
    "tga/labelled.tga": tga(10, 32, b"\1" + noise(8) + b"\x81" + noise(4), 8,
                            label=b"lintex alpha=premultiplied transfer=srgb primaries=p3"),
    "hdr/coded.hdr": b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=2\n\n-Y 2 +X 8\n" + CODED_LINE * 2,
    "hdr/labelled.hdr": b"#?RGBE\nSOFTWARE=lintex alpha=none transfer=linear primaries=bt709\n"
                        b"PRIMARIES=0.64 0.33 0.3 0.6 0.15 0.06 0.3127 0.329\n\n+X 2 +Y 3\n" + noise(24),
    "hdr/xyz.hdr": b"#?RADIANCE\r\nFORMAT=32-bit_rle_xyze\r\n\r\n+Y 1 -X 2\n" + noise(8),
    "pnm/bits.pbm": b"P4 9 2\n" + noise(4),
    "pnm/deep.pgm": b"P5 2 1 1023\n\3\xff\0\1",
    "pnm/float.pfm": b"PF\n1 2\n-1.0\n" + struct.pack("<6f", 0, 0.5, 1, 2, 3, 4),
    "pnm/plain.ppm": b"P6 2 1 255\n" + noise(6),
    "pnm/text.pbm": b"P1 3 1 101",
    "pnm/text.ppm": b"P3\r\n# note\r\n1 2\r\n15\r\n0 5 15 1 2 3\r\n",
    "rules/plain.toml": b"""naming = "unreal"

[[rule]]
match = "foliage/**/*_albedo.*"
role = "color"
alpha-coverage = 0.5
input-transfer = "gamma:2.2"

[[rule]]
match = ["ui/", "**/*_{icon,logo}[0-9]?.png"]  # A comment.
mips = "none"
dither = true
max-size = 1024
ignore = ["block-size"]
""",
    "rules/accent_in_key.toml": "[[rule]]\nm\u00e4tch = '*'\n".encode(),
    "rules/continued.toml": '[[rule]]\nmatch = """\\\n  \u00e4/*"""\n'.encode(),
    "rules/stray_bracket.toml": b"[[rule]]\nmatch = ['a', }\n",
    "rules/no_key.toml": b"[[*.png]]\n",
    "rules/inline.toml": "\ufeffrule = [{match = '\u00e4/*', format = 'bc7'}]\r\n".encode("utf-16-le"),
}

if __name__ == "__main__":
    for name, content in SEEDS.items():
        (FUZZ / name).parent.mkdir(parents=True, exist_ok=True)
        (FUZZ / name).write_bytes(content)
