"""Writes PNG files with the standard library alone, for the scripts that generate images."""
import struct
import zlib


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def from_rows(width, height, color_type, rows, depth=8, interlaced=False, chunks=b"", level=9):
    """`rows` yields each row as stored, its filter byte first."""
    compressor = zlib.compressobj(level)
    stream = b"".join([compressor.compress(row) for row in rows] + [compressor.flush()])
    header = struct.pack(">IIBBBBB", width, height, depth, color_type, 0, 0, interlaced)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunks + chunk(b"IDAT", stream) + chunk(b"IEND", b"")


def from_function(width, height, texel):
    """`texel(x, y)` gives one to four values in 0..1."""
    def row(y):
        return b"\0" + bytes(round(255 * min(max(value, 0), 1)) for x in range(width) for value in texel(x, y))

    return from_rows(width, height, [0, 4, 2, 6][len(texel(0, 0)) - 1], map(row, range(height)))
