"""make_pages.py LINTEX: writes textures, their previews, and in expected.json what convert's files hold.

The files are read here from the KTX 2.0 specification, and their blocks are decoded by Pillow.
"""
import json
import os
import struct
import subprocess
import sys

import numpy as np
from PIL import Image

ODD_NAME = "<img src=x onerror=\"window.ran=1\"><!--<script>&amp;'_albedo.png"
RULES = {
    "props/*": 'format = "bc7"\ninput-alpha = "straight"',
    "leaf*": 'format = "srgb8"\ninput-alpha = "straight"\nalpha-coverage = 0.25',
    "ground*": 'format = "u16"',
    "sky*": 'format = "f16"\nrole = "color"',
    "lamp*": 'format = "f32"\nrole = "color"',
    "deep*": 'format = "rgb10a2"',
    "wall*": 'format = "bc5"\nrole = "normal"',
    "shrunk*": 'format = "srgb8"\nmax-size = 40',
    "smooth*": 'format = "bc7"\nsmallest = 30',
    "raised*": 'preset = "desktop"\nmin-psnr = 60',
    "padded*": 'format = "srgb8"\nround-size = "pow2-up"\npad = true',
}
PLAIN_FORMATS = {9: ("u1", 1), 16: ("u1", 2), 37: ("u1", 4), 43: ("u1", 4), 70: ("<u2", 1), 91: ("<u2", 4), 76: ("<f2", 1),
                 97: ("<f2", 4), 109: ("<f4", 4)}
random = np.random.default_rng(28)
sources = {}


def noise(width, height, channels):
    return random.integers(0, 256, (height, width, channels), dtype=np.uint8)


def save(name, texels):
    os.makedirs(os.path.dirname(name), exist_ok=True)
    sources[name] = texels
    if texels.dtype == np.float32:
        with open(name, "wb") as file:
            file.write(b"PF\n%d %d\n-1.0\n" % texels.shape[1::-1] + texels[::-1].astype("<f4").tobytes())
    elif texels.dtype == np.uint16:
        Image.frombytes("I;16", texels.shape[1::-1], texels.astype("<u2").tobytes()).save(name)
    else:
        Image.fromarray(texels).save(name)


def decode(data, vk_format, width, height):
    if vk_format in (141, 146):
        mode, number = ("RGB", 5) if vk_format == 141 else ("RGBA", 7)
        texels = np.asarray(Image.frombytes(mode, (width, height), data, "bcn", number))
        return texels[:, :, :2] if number == 5 else texels
    if vk_format == 64:
        words = np.frombuffer(data, "<u4").reshape(height, width)
        return np.dstack([words & 1023, words >> 10 & 1023, words >> 20 & 1023, words >> 30])
    sample, channels = PLAIN_FORMATS[vk_format]
    return np.frombuffer(data, sample).reshape(height, width, channels)


def flat(texels):
    return {"width": texels.shape[1], "height": texels.shape[0], "channels": texels.shape[2], "samples": texels.ravel().tolist()}


def read_ktx2(path):
    data = open(path, "rb").read()
    vk_format, _, width, height, depth, layers, faces, count = struct.unpack_from("<8I", data, 12)
    levels = []
    for level in range(count):
        offset, length = struct.unpack_from("<2Q", data, 80 + 24 * level)
        size = length // (max(layers, 1) * faces * max(depth >> level, 1))
        levels.append([flat(decode(data[at:at + size], vk_format, max(width >> level, 1), max(height >> level, 1)))
                       for at in range(offset, offset + length, size)])
    return {"vkFormat": vk_format, "bytes": len(data), "levels": levels}


def lintex(*words, exit_code=0):
    run = subprocess.run([sys.argv[1], *words, "--threads", "1"], capture_output=True, text=True)
    assert run.returncode == exit_code, run.stderr
    return run.stdout


def make_art():
    # Wider than a tile. Its worst place is the last corner, since the worse noise on the left is under clear texels.
    helmet = np.dstack([noise(1060, 76, 1) // 16 + base for base in (150, 90, 40)] + [np.full((76, 1060), 255, np.uint8)])
    helmet[:, :200] = noise(200, 76, 4) * np.uint8([1, 1, 1, 0])
    helmet[-8:, -12:, :3] = noise(12, 8, 3)
    save("art/props/helmet_albedo.png", helmet)
    leaf = noise(16, 16, 4)
    leaf[:, :, 3] = np.arange(16) * 17
    save("art/leaf_albedo.png", leaf)
    save("art/ground_height.png", random.integers(20000, 21000, (20, 24, 1), dtype=np.uint16))
    save("art/sky.pfm", (2 ** random.uniform(-8, 10, (12, 16, 3))).astype(np.float32))
    save("art/lamp.pfm", (2 ** random.uniform(-8, 20, (8, 8, 3))).astype(np.float32))
    save("art/deep_albedo.png", noise(8, 8, 3))
    # Its quarters lean to the left, to the right, up and down.
    save("art/wall_normal.png", np.uint8([[(51, 128, 230), (204, 128, 230)], [(128, 204, 230), (128, 51, 230)]]).repeat(8, 0).repeat(8, 1))
    save("art/shrunk_albedo.png", noise(160, 160, 3))
    save("art/smooth_albedo.png", np.dstack([np.tile(np.arange(64, dtype=np.uint8) + base, (64, 1)) for base in (150, 90, 40)]))
    save("art/raised_albedo.png", noise(16, 16, 3))
    save("art/padded_albedo.png", noise(12, 10, 3))
    save("art/" + ODD_NAME, noise(4, 4, 3))
    save("art/other/thing.png", noise(16, 16, 1).repeat(3, 2) // 2 + 60)
    for extension in ("png", "tga"):
        save(f"art/other/twice_albedo.{extension}", noise(4, 4, 3))
    with open("art/z.png", "w") as file:
        file.write("not a picture")
    with open("art/lintex.toml", "w") as file:
        file.write("".join(f'[[rule]]\nmatch = "{match}"\n{settings}\n' for match, settings in RULES.items()))


make_art()
expected = {}
for entry in json.loads(lintex("convert", "art", "-o", "out", "--report", "-", exit_code=1))["files"]:
    name = entry["input"]
    expected[name[4:]] = {"report": entry, "sourceBytes": os.path.getsize(name)}
    if entry["status"] == "converted":
        expected[name[4:]].update(read_ktx2(entry["output"]), source=flat(sources[name]))
for output in ("site/", "page.html"):
    lintex("preview", "art", "-o", output, exit_code=1)

parts = [f"parts/{number}_albedo.png" for number in range(12)]
for part in parts:
    save(part, noise(4, 4, 3))
for name, flags in (("cubes", ["--cubemap", "--array"]), ("volume", ["--volume"])):
    lintex("convert", *parts, *flags, "--format", "srgb8", "-o", f"{name}.ktx2")
    lintex("preview", *parts, *flags, "--format", "srgb8", "-o", f"{name}.html")
    expected[name] = read_ktx2(f"{name}.ktx2")
for name in ("packed/a_ao.png", "packed/a_rough.png"):
    save(name, noise(8, 8, 1)[:, :, 0])
with open("packed/lintex.toml", "w") as file:
    file.write('[target.loose]\n[target.tight]\nformat = "bc4"\nbudget = "1"\n'
               '[[pack]]\nmatch = "a_ao.png"\noutput = "a_both"\nred = "a_ao.png"\ngreen = "a_rough.png"\n')
lintex("preview", "packed", "--target", "all", "-o", "packed.html", exit_code=1)
expected["packed"] = {"sourceBytes": os.path.getsize("packed/a_ao.png") + os.path.getsize("packed/a_rough.png")}
with open("expected.json", "w") as file:
    json.dump(expected, file)
