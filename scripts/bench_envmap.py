#!/usr/bin/python3
"""Prints a Markdown table of the time and the error of `lintex envmap`, beside cmft.

The sky is a 4096x2048 panorama with a sun 5,000 times as bright, and the cubes have faces of 256 and six levels. Times are
the CPU time of whole processes on one thread. Each tool is judged by its own lobe: GGX for lintex, and Phong's for cmft.
cmft, which no package offers, is used if it is on the PATH.
"""
import argparse
import shutil
import statistics
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.typing import NDArray

from bench_rdo import cpu_seconds

Floats = NDArray[np.float64]
Lobe = Callable[[Floats], Floats]

WIDTH, SIDE, LEVELS = 4096, 256, 6
SUN = np.array([0.48, 0.64, 0.6])
PROBES = 96  # Of each level: half at random, and half where the sun makes it steep or bright.


def panorama_directions() -> tuple[Floats, Floats]:
    """Each texel's direction and solid angle."""
    step = 2 * np.pi / WIDTH
    down, around = np.meshgrid((np.arange(WIDTH // 2) + 0.5) * step, (np.arange(WIDTH) + 0.5) * step - np.pi,
                               indexing="ij", sparse=True)
    directions = np.stack(np.broadcast_arrays(np.sin(around) * np.sin(down), np.cos(down), np.cos(around) * np.sin(down)), -1)
    return directions, 2 * np.sin(down) * np.sin(step / 2) * step * np.ones_like(around)


def write_sky(path: Path, directions: Floats, sun_degrees: float) -> Floats:
    """Writes a gray Radiance file, and returns the values that it holds."""
    x, y, z = directions.transpose(2, 0, 1)
    light = np.where(y > 0, 1 + 0.4 * np.sin(9 * x) * np.sin(7 * z), 0.25)
    light[directions @ SUN > np.cos(np.radians(sun_degrees / 2))] = 5000
    mantissa, exponent = np.frexp(light)
    codes = (mantissa * 256).astype(np.uint8)
    planes = np.stack([codes, codes, codes, (exponent + 128).astype(np.uint8)], 1).reshape(WIDTH // 2, -1, 128)
    runs = np.insert(planes, 0, 128, axis=2).reshape(WIDTH // 2, -1)
    rows = b"".join(bytes([2, 2, WIDTH >> 8, WIDTH & 255]) + row.tobytes() for row in runs)
    path.write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n" % (WIDTH // 2, WIDTH) + rows)
    held: Floats = np.ldexp(codes / 256.0, exponent)
    return held


def read_cube(path: Path, side: int, levels: int) -> list[Floats]:
    """The red of each level of a DDS file of four floats a texel."""
    ends = np.cumsum([(side >> level) ** 2 for level in range(levels)])
    faces = np.frombuffer(path.read_bytes()[-6 * 16 * ends[-1]:], "<f4").reshape(6, -1, 4)[..., 0]
    return [level.astype(np.float64).ravel() for level in np.split(faces, ends[:-1], axis=1)]


def cube_directions(side: int) -> tuple[Floats, Floats]:
    """Each texel's direction and solid angle."""
    s, t = np.meshgrid(*[(np.arange(side) + 0.5) * 2 / side - 1] * 2)
    one = np.ones_like(s)
    faces = [(one, -t, -s), (-one, -t, s), (s, one, t), (s, -one, -t), (s, -t, one), (-s, -t, -one)]
    rays = np.concatenate([np.stack(face, -1).reshape(-1, 3) for face in faces])
    lengths = np.linalg.norm(rays, axis=1)
    angles = lengths**-3
    return rays / lengths[:, None], angles * 4 * np.pi / angles.sum()


class Integral:
    """Sums every texel of the sun. The rest of the sky is summed in blocks of 8x8, which are 0.7 degrees wide."""

    def __init__(self, directions: Floats, angles: Floats, light: Floats) -> None:
        def in_blocks(values: Floats) -> Floats:
            sums: Floats = values.reshape(WIDTH // 16, 8, WIDTH // 8, 8, -1).sum(axis=(1, 3)).reshape(WIDTH**2 // 128, -1)
            return sums

        sun = light > 100
        middles = in_blocks(directions)
        self.directions = np.concatenate([middles / np.linalg.norm(middles, axis=1, keepdims=True), directions[sun]])
        self.energies = np.concatenate([in_blocks(angles * light * ~sun).ravel(), (angles * light)[sun]])
        self.angles = np.concatenate([in_blocks(angles * ~sun).ravel(), angles[sun]])

    def errors(self, level: Floats, lobe: Lobe) -> str:
        """The largest and the mean error of the probes, and that of the level's energy."""
        normals, angles = cube_directions(round((len(level) / 6) ** 0.5))
        random = np.random.default_rng(1)
        by_sun = [np.argsort(-normals @ SUN)[:len(level) // 20], np.argsort(abs(normals @ SUN))[:len(level) // 20]]
        probes = np.concatenate([random.choice(len(level), PROBES // 2), *(random.choice(near, PROBES // 4) for near in by_sun)])
        weights = lobe(np.maximum(normals[probes] @ self.directions.T, 0))
        errors = abs(level[probes] / (weights @ self.energies / (weights @ self.angles)) - 1)
        return f"{errors.max():.2%} | {errors.mean():.2%} | {level @ angles / self.energies.sum() - 1:+.2%}"


def ggx(roughness: float) -> Lobe:
    return lambda cosine: cosine / ((1 + cosine) / 2 * (roughness**4 - 1) + 1) ** 2


def phong(power: float) -> Lobe:
    return lambda cosine: cosine**power


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lintex", type=Path)
    parser.add_argument("--sun", type=float, default=2, help="its width in degrees (default 2)")
    parser.add_argument("--runs", type=int, default=3, help="of which the median time counts (default 3)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sky = folder / "sky.hdr"
        directions, angles = panorama_directions()
        integral = Integral(directions, angles, write_sky(sky, directions, arguments.sun))

        def seconds(*command: object) -> str:
            return f"{statistics.median(cpu_seconds([str(word) for word in command]) for _ in range(arguments.runs)):.2f} s"

        print("| Tool | Time | Level | Largest error | Mean error | Energy |\n|---|---|---|---|---|---|")
        time = seconds(arguments.lintex.resolve(), "envmap", sky, "-o", folder / "out", "--format", "f32", "--container", "dds",
                       "--threads", 1, "--force", "--no-cache", "-q")
        for index, level in list(enumerate(read_cube(folder / "out/sky_specular.dds", SIDE, LEVELS)))[1:]:
            roughness = index / (LEVELS - 1)
            print(f"| lintex | {time} | roughness {roughness:g} | {integral.errors(level, ggx(roughness))} |")
        print(f"| lintex | {time} | diffuse | {integral.errors(read_cube(folder / 'out/sky_diffuse.dds', 32, 1)[0], phong(1))} |")
        if not shutil.which("cmft"):
            return
        time = seconds("cmft", "--input", sky, "--filter", "radiance", "--srcFaceSize", SIDE, "--dstFaceSize", SIDE,
                       "--mipCount", LEVELS, "--excludeBase", "true", "--glossScale", 10, "--glossBias", 1,
                       "--lightingModel", "phong", "--numCpuProcessingThreads", 1, "--useOpenCL", "false",
                       "--outputNum", 1, "--output0", folder / "peer", "--output0params", "dds,rgba32f,cubemap")
        for index, level in list(enumerate(read_cube(folder / "peer.dds", SIDE, LEVELS)))[1:]:
            power = 2 ** (11 - 10 * index / (LEVELS - 1))
            print(f"| cmft | {time} | power {power:g} | {integral.errors(level, phong(power))} |")


if __name__ == "__main__":
    main()
