#!/usr/bin/env python3
"""Usage: mip_pictures.py LINTEX FOLDER. Draws the pictures of docs/mips.md. Needs NumPy and Pillow.

"Naive" averages the stored 8-bit values, channel by channel. The lintex side is read from the program's output.
"""
import random
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy
from PIL import Image, ImageDraw, ImageFont

SIDE = 256
SKY = (190, 220, 250)


def to_light(codes):
    value = numpy.asarray(codes) / 255
    return numpy.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)


def to_codes(light):
    value = numpy.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)
    return numpy.round(255 * value).astype(numpy.uint8)


def naive_level(image, level):
    return Image.merge("RGBA", [band.reduce(2**level) for band in image.convert("RGBA").split()])


def lintex_level(image, level, *flags):
    with tempfile.TemporaryDirectory() as folder:
        image.save(f"{folder}/in.png")
        subprocess.run([sys.argv[1], "convert", f"{folder}/in.png", "-o", f"{folder}/out.ktx2", "--quiet", "--role", "color",
                        "--format", "u8", *flags], check=True)
        file = Path(folder, "out.ktx2").read_bytes()
    offset, size = struct.unpack_from("<QQ", file, 80 + 24 * level)
    return Image.frombytes("RGBA", (image.width >> level, image.height >> level), file[offset:offset + size])


def shown(image, cutoff=None):
    """As a GPU would draw it over the sky: bilinear and in linear light, blended or alpha-tested."""
    texels = numpy.asarray(image.convert("RGBA"))
    planes = [*numpy.moveaxis(to_light(texels[..., :3]), 2, 0), texels[..., 3] / 255]
    *color, alpha = (numpy.asarray(Image.fromarray(plane.astype(numpy.float32)).resize((SIDE, SIDE), Image.BILINEAR))
                     for plane in planes)
    alpha = (alpha if cutoff is None else alpha >= cutoff)[..., None]
    return Image.fromarray(to_codes(numpy.dstack(color) * alpha + to_light(SKY) * (1 - alpha)))


def save(name, panels):
    sheet = Image.new("RGB", (len(panels) * (SIDE + 12) + 12, SIDE + 46), "white")
    for index, (label, panel) in enumerate(panels.items()):
        left = 12 + index * (SIDE + 12)
        sheet.paste(panel, (left, 36))
        text = Image.new("RGB", (SIDE // 2, 12), "white")
        ImageDraw.Draw(text).text((0, 0), label, "black", ImageFont.load_default())
        sheet.paste(text.resize((SIDE, 24), Image.NEAREST), (left, 6))
    sheet.save(Path(sys.argv[2], name), optimize=True)


def darkening():
    y, x = numpy.mgrid[:SIDE, :SIDE]
    pairs = numpy.array([[(255, 255, 255), (0, 0, 0)], [(255, 0, 0), (0, 255, 0)],
                         [(255, 200, 0), (0, 0, 160)], [(0, 255, 255), (200, 0, 0)]], numpy.uint8)
    image = Image.fromarray(pairs[2 * (2 * y // SIDE) + 2 * x // SIDE, y // 2 % 2])
    save("mips-darkening.png", {"level 0": image, "naive, level 2": shown(naive_level(image, 2)),
                                "lintex, level 2": shown(lintex_level(image, 2))})


def fringes():
    image = Image.new("RGBA", (SIDE, SIDE))
    for x, y, radius, color in ((80, 85, 58, "white"), (180, 110, 48, "#ffe14d"), (115, 190, 44, "#ffb3c7")):
        ImageDraw.Draw(image).ellipse((x - radius, y - radius, x + radius, y + radius), color)
    save("mips-fringes.png", {"level 0": shown(image), "naive, level 3": shown(naive_level(image, 3)),
                              "lintex --bleed": shown(lintex_level(image, 3, "--bleed"))})


def foliage():
    chance = random.Random(1)
    alpha = Image.new("L", (4 * SIDE, 4 * SIDE))
    for _ in range(75):
        x, lean, height = chance.uniform(40, 984), chance.uniform(-140, 140), chance.uniform(450, 980)
        ImageDraw.Draw(alpha).polygon([(x - 4, 1024), (x + 4, 1024), (x + lean, 1024 - height)], 255)
    image = Image.new("RGB", (2 * SIDE, 2 * SIDE), (40, 110, 30))
    image.putalpha(alpha.reduce(2))
    save("mips-foliage.png", {"level 0": shown(image, 0.5), "naive, level 4": shown(naive_level(image, 4), 0.5),
                              "--alpha-coverage 0.5": shown(lintex_level(image, 4, "--alpha-coverage", "0.5"), 0.5)})


def banding():
    y, x = numpy.mgrid[:SIDE, :SIDE]
    image = Image.fromarray(numpy.clip(72 - numpy.hypot(x - 128, y - 128) / 2, 0, 255).astype(numpy.uint8)).convert("RGB")
    naive = to_codes(numpy.round(255 * to_light(image)) / 255)
    save("mips-banding.png", {"source": image, "naive: linear 8 bits": Image.fromarray(naive),
                              "lintex --format u8": lintex_level(image, 0).convert("RGB")})


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    for draw in (darkening, fringes, foliage, banding):
        draw()
