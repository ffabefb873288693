#!/usr/bin/python3
"""Prints a Markdown table of the error and speed of ASTC at each --quality, beside astcenc's efforts.

astcenc is taken from the PATH; Arm's own build with AVX2 is the one to beat. Each picture is cut to its middle. Times
are the CPU time of one whole process on one thread. All four channels count alike, and lintex decodes every result.
"""
import argparse
import shutil
import statistics
import struct
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from bench_rdo import ROOT, cpu_seconds, read_peer_results, write_peer_results

# Beside those in DIR/bench, which has none.
CUTOUTS = ("roles/3d-demo-data/low-poly-jungle-scene/Material_25_diffuse.png",
           "roles/3d-demo-data/pigman/Pig_fur_baseColor.png")


class Level(NamedTuple):
    quality: str
    effort: str  # astcenc's.
    # The targets.
    least_mean_gain: float
    least_gain: float
    least_speed: float


LEVELS = (Level("fast", "-fast", 0, -100, 2), Level("default", "-medium", -0.1, -0.5, 3),
          Level("best", "-thorough", -0.1, -100, 0))


class Point(NamedTuple):
    psnr: float
    seconds: float


def write_crop(picture: Path, side: int, scratch: Path) -> list[Path]:
    """Nothing for a middle that is nearly flat."""
    with Image.open(picture) as image:
        left, top = (max(length - side, 0) // 2 for length in image.size)
        texels = np.asarray(image.convert("RGBA"))[top:top + side, left:left + side]
    if texels.std(axis=(0, 1)).max() <= 1:
        return []
    crop = scratch / f"{picture.stem}.png"
    Image.fromarray(texels if texels[..., 3].min() < 255 else texels[..., :3]).save(crop)
    return [crop]


class Bench:
    def __init__(self, lintex: Path, simd: str, peer: str, kept: dict[str, list[float]]) -> None:
        self.lintex, self.simd, self.peer, self.kept = lintex, simd, peer, kept

    def convert(self, source: Path, output: Path, *flags: str) -> float:
        output.unlink(missing_ok=True)  # Or lintex would find nothing to do.
        fixed = f"--quiet --threads 1 --mips none --min-psnr 0 --role data --simd {self.simd}"
        return cpu_seconds([self.lintex, "convert", source, "-o", output, *fixed.split(), *flags])

    def psnr(self, crop: Path, blocks: Path) -> float:
        plain = crop.with_suffix(".dds")
        self.convert(blocks, plain, "--format", "bgra8")
        with Image.open(crop) as image:
            source = np.asarray(image, float)
        decoded = np.frombuffer(plain.read_bytes()[-4 * source[..., 0].size:], np.uint8).reshape(*source.shape[:2], 4)
        miss = source - decoded[..., [2, 1, 0, 3][:source.shape[2]]]
        return float(10 * np.log10(255**2 / max(np.mean(miss * miss), 1e-3)))

    def points(self, crop: Path, size: str, level: Level) -> tuple[Point, Point]:
        """lintex's, and the peer's. Its blocks are decoded in the place of lintex's."""
        ours, theirs = crop.with_suffix(".ktx2"), crop.with_suffix(".astc")
        seconds = self.convert(crop, ours, "--format", f"astc{size}", "--quality", level.quality)
        point, key = Point(self.psnr(crop, ours), seconds), f"{crop.stem} {size} {level.effort}"
        if key not in self.kept:
            seconds, file = cpu_seconds([self.peer, "-cl", crop, theirs, size, level.effort, "-j", "1"]), ours.read_bytes()
            length = struct.unpack_from("<Q", file, 88)[0]
            ours.write_bytes(file[:-length] + theirs.read_bytes()[-length:])
            self.kept[key] = [self.psnr(crop, ours), seconds]
        return point, Point(*self.kept[key])

    def row(self, crops: list[Path], size: str, level: Level, shows_each: bool) -> bool:
        """Prints it. Returns whether it meets the targets."""
        pairs = [self.points(crop, size, level) for crop in crops]
        for crop, (ours, theirs) in zip(crops, pairs) if shows_each else ():
            print(f"| {crop.stem} | | {ours.psnr:.2f} dB, {ours.seconds:.3f} s | {theirs.psnr:.2f} dB, {theirs.seconds:.3f} s |")
        ours, theirs = (Point(statistics.mean(point.psnr for point in column),
                              statistics.geometric_mean(point.seconds for point in column)) for column in zip(*pairs))
        least, speed = min(a.psnr - b.psnr for a, b in pairs), theirs.seconds / ours.seconds
        print(f"| {size} | `{level.quality}`, `{level.effort}` | {ours.psnr:.2f} dB, {ours.seconds:.3f} s "
              f"| {theirs.psnr:.2f} dB, {theirs.seconds:.3f} s | {least:+.2f} dB | {speed:.1f} |", flush=True)
        return ours.psnr - theirs.psnr >= level.least_mean_gain and least >= level.least_gain and speed >= level.least_speed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help="DIR/bench holds the textures")
    parser.add_argument("--lintex", type=Path, default=ROOT / "build/bin/lintex")
    parser.add_argument("--simd", default="auto", help="as lintex takes it")
    parser.add_argument("--side", type=int, default=1024, help="of the middle that is taken")
    parser.add_argument("--sizes", nargs="+", default=["4x4", "6x6", "8x8"], metavar="WxH", help="of blocks")
    parser.add_argument("--quality", nargs="+", choices=[level.quality for level in LEVELS], help="take only these")
    parser.add_argument("--each", action="store_true", help="also print a row for each picture")
    parser.add_argument("--peer-results", type=Path, metavar="FILE", help="keep astcenc's results here, and reuse them")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a target is missed")
    arguments = parser.parse_args()
    peer = shutil.which("astcenc-avx2") or shutil.which("astcenc") or sys.exit("astcenc is not on the PATH")
    kept = read_peer_results(arguments.peer_results)
    pictures = sorted(path for path in (arguments.data / "bench").iterdir() if path.suffix in (".png", ".jpg", ".jpeg"))
    pictures += [arguments.data / name for name in CUTOUTS if (arguments.data / name).exists()]
    bench = Bench(arguments.lintex.resolve(), arguments.simd, peer, kept)
    with tempfile.TemporaryDirectory() as scratch:
        crops = [crop for picture in pictures for crop in write_crop(picture, arguments.side, Path(scratch))]
        print(f"### ASTC, {len(crops)} pictures\n\n| Block | Effort | lintex | astcenc | Least gain | Times as fast |")
        print("|---" * 6 + "|")
        are_met = [bench.row(crops, size, level, arguments.each) for size in arguments.sizes for level in LEVELS
                   if level.quality in (arguments.quality or [level.quality])]
    write_peer_results(arguments.peer_results, kept)
    return 1 if arguments.check and not all(are_met) else 0


if __name__ == "__main__":
    sys.exit(main())
