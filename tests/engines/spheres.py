"""Has an engine light spheres with its own filtering of a sky and with `lintex envmap`'s, and compares the pictures.

A driver, `spheres_ENGINE.js`, runs in a folder with `sky.hdr`, and with what lintex made of it in `right` and of its mirror
image in `mirrored`. It writes `own.rgba`, `right.rgba` and `mirrored.rgba`, as four floats a pixel. Each has a row of metal
spheres, one for each roughness, and then a matte one, which lintex lights with its harmonics.
"""
import os
import pathlib
import subprocess

import numpy as np
from numpy.typing import NDArray

HERE = pathlib.Path(__file__).resolve().parent
# Babylon.js filters with 4,096 samples a texel, which is slow in software.
ENGINES = {"three": 256, "babylon": 128}  # The side of the cube.
SPHERES = ("0.2", "0.4", "0.6", "0.8", "1", "matte")
PIXELS = 40  # Across each sphere's square.
MOST_ERROR = 0.05


def write_sky(path: pathlib.Path, width: int) -> None:
    """A sky over a dark ground, with a sun and a blue lamp, so that no turn or mirror image is like it."""
    down, around = np.meshgrid((np.arange(width // 2) + 0.5) * 2 * np.pi / width, (np.arange(width) + 0.5) * 2 * np.pi / width,
                               indexing="ij")
    directions = np.stack([np.sin(around) * np.sin(down), np.cos(down), np.cos(around) * np.sin(down)], -1)
    light = np.where(directions[..., 1:2] > 0, [0.5, 0.7, 1], [0.3, 0.2, 0.1])
    light[directions @ [0.48, 0.64, 0.6] > np.cos(0.15)] = [60, 50, 30]
    light[directions @ [-0.8, 0, 0.6] > np.cos(0.25)] = [1, 2, 12]
    exponent = np.frexp(light.max(axis=2, keepdims=True))[1]
    texels = np.concatenate([np.ldexp(light, 8 - exponent), exponent + 128], 2).astype(np.uint8)
    path.write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n" % (width // 2, width) + texels.tobytes())


def errors(folder: pathlib.Path, name: str) -> NDArray[np.float64]:
    """For each sphere, the mean difference from the engine's own picture, over the mean of that picture."""
    own, other = (np.fromfile(folder / f"{each}.rgba", "<f4").reshape(PIXELS, len(SPHERES), PIXELS, 4)[..., :3]
                  for each in ("own", name))
    shares: NDArray[np.float64] = abs(other - own).sum(axis=(0, 2, 3)) / own.sum(axis=(0, 2, 3))
    return shares


def passes(engine: str, lintex: pathlib.Path, folder: pathlib.Path) -> bool:
    folder.mkdir()
    side = ENGINES[engine]
    write_sky(folder / "sky.hdr", 4 * side)
    for output, flip in (("right", "--no-flip-x"), ("mirrored", "--flip-x")):
        subprocess.run([str(lintex), "envmap", "sky.hdr", "-o", output, "--engine", engine, "--size", f"{side}x{side}", "-q",
                        flip], cwd=folder, check=True)
    homes = {f"XDG_{name}_HOME": str(folder / "home") for name in ("DATA", "CONFIG", "CACHE")}
    run = subprocess.run(["node", str(HERE.parent / "web/browse.mjs"), f"../engines/spheres_{engine}.js", str(side), str(PIXELS),
                          *SPHERES], cwd=folder, env=os.environ | homes, check=False)
    if run.returncode != 0:
        print(f"  FAILED: {engine} drew no spheres")
        return False
    right, mirrored = errors(folder, "right"), errors(folder, "mirrored")
    is_close = bool((right <= MOST_ERROR).all() and (mirrored > 2 * MOST_ERROR).all())
    print(f"{engine}, spheres under lintex envmap:" if is_close else f"  FAILED: {engine}, spheres under lintex envmap:",
          ", ".join(f"{name} off by {error:.1%}" for name, error in zip(SPHERES, right)),
          f"(at least {mirrored.min():.0%} under a mirrored sky)", flush=True)
    return is_close
