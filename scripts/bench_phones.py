#!/usr/bin/python3
"""Prints Markdown tables of the error and speed of ETC2 and of HDR ASTC, beside etc2comp and astcenc.

The peers are taken from the PATH, as EtcTool and astcenc, and left out where they are absent. Each picture is cut to
its middle 512x512 texels. Times are the CPU time of one whole process on one thread. lintex decodes every result.
"""
import argparse
import shutil
import statistics
import struct
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from bench_rdo import ROOT, SIDE, cpu_seconds, read_peer_results, write_crops, write_peer_results

QUALITIES = ("fast", "default", "best")
DDS_HEADER_BYTES = 148
LEAST_ETC_SPEED = 30  # The targets: times the speed of etc2comp at no less PSNR, and dB under astcenc on any picture.
MOST_HDR_LOSS = 0.5

Texels = NDArray[np.float64]


class Point(NamedTuple):
    psnr: float
    seconds: float


def psnr(source: Texels, decoded: Texels) -> float:
    return float(-10 * np.log10(max(np.mean((source - decoded) ** 2), 1e-10)))


def multi_exposure_psnr(source: Texels, decoded: Texels) -> float:
    """What astcenc prints as mPSNR: over 21 exposures a stop apart, each clipped at white and under a gamma of 2.2."""
    pair = np.stack([source, decoded]) ** (1 / 2.2)
    squares = [np.mean(np.diff(np.minimum(pair * 2 ** (stop / 2.2), 1), axis=0) ** 2) for stop in range(-10, 11)]
    return float(-10 * np.log10(max(np.mean(squares), 1e-10)))


class Contest(NamedTuple):
    format: str
    role: str
    measure: Callable[[Texels, Texels], float]
    peer: str  # Its command, with {source} and {output}. The blocks end the output.
    peer_name: str
    peer_suffix: str


ETC2 = Contest("etc2", "data", psnr, "EtcTool {source} -format RGB8 -errormetric numeric -effort 40 -j 1 -output {output}",
               "etc2comp, effort 40", ".ktx")
HDR = [Contest(f"astc{size}-hdr", "color", multi_exposure_psnr, f"astcenc -ch {{source}} {{output}} {size} -medium -j 1",
               "astcenc `-medium`", ".astc") for size in ("4x4", "6x6")]


class Bench:
    def __init__(self, lintex: Path, simd: str, scratch: Path, kept: dict[str, list[float]]) -> None:
        self.lintex, self.simd, self.scratch, self.kept = lintex, simd, scratch, kept

    def convert(self, source: Path, output: Path, role: str, *flags: str) -> float:
        output.unlink(missing_ok=True)  # Or lintex would find nothing to do.
        fixed = f"--quiet --threads 1 --mips none --min-psnr 0 --output-alpha none --role {role} --simd {self.simd}"
        return cpu_seconds([self.lintex, "convert", source, "-o", output, *fixed.split(), *flags])

    def texels(self, source: Path, role: str) -> Texels:
        output = self.scratch / "floats.dds"
        self.convert(source, output, role, "--format", "f32")
        data = output.read_bytes()
        height, width = struct.unpack_from("<2I", data, 12)
        return np.frombuffer(data, "<f4", offset=DDS_HEADER_BYTES).reshape(height, width, -1)[..., :3].astype(np.float64)

    def crop_light(self, picture: Path) -> Path:
        """As halves in a DDS file, with their twin in an EXR file for the peer."""
        texels = np.nan_to_num(self.texels(picture, "color")).clip(0, 65504)
        top, left = (max(side - SIDE, 0) // 2 for side in texels.shape[:2])
        texels = texels[top:top + SIDE, left:left + SIDE]
        floats, crop = self.scratch / "crop.pfm", self.scratch / f"{picture.stem}.dds"
        floats.write_bytes(b"PF\n%d %d\n-1.0\n" % texels.shape[1::-1] + texels[::-1].astype("<f4").tobytes())
        for output in (crop, crop.with_suffix(".exr")):
            self.convert(floats, output, "color", "--format", "f16")
        return crop

    def peer_point(self, contest: Contest, crop: Path, source: Texels, ours: Path) -> Optional[Point]:
        """Its blocks are decoded in the place of those of `ours`, which they replace."""
        key, output = f"{contest.format} {crop.stem}", self.scratch / f"peer{contest.peer_suffix}"
        if key not in self.kept:
            twin = crop.with_suffix(".exr") if crop.suffix == ".dds" else crop
            command = [word.format(source=twin, output=output) for word in contest.peer.split()]
            if shutil.which(command[0]) is None:
                return None
            seconds, file = cpu_seconds(command), ours.read_bytes()
            size = struct.unpack_from("<Q", file, 88)[0]
            ours.write_bytes(file[:-size] + output.read_bytes()[-size:])
            self.kept[key] = [contest.measure(source, self.texels(ours, contest.role)), seconds]
        return Point(*self.kept[key])

    def points(self, contest: Contest, crop: Path) -> list[Point]:
        """At each quality, and then of the peer if there is one."""
        source, ours, points = self.texels(crop, contest.role), self.scratch / "ours.ktx2", []
        for quality in QUALITIES:
            seconds = self.convert(crop, ours, contest.role, "--format", contest.format, "--quality", quality)
            points.append(Point(contest.measure(source, self.texels(ours, contest.role)), seconds))
        peer = self.peer_point(contest, crop, source, ours)
        return points + [peer] if peer else points

    def run(self, contest: Contest, crops: Sequence[Path]) -> Optional[tuple[list[float], float]]:
        """Prints the table. Returns what the default gains on the peer in each picture, and how many times as fast it is."""
        rows = [self.points(contest, crop) for crop in crops]
        means = [Point(statistics.mean(point.psnr for point in column),
                       statistics.geometric_mean(point.seconds for point in column)) for column in zip(*rows)]
        headings = ["Picture", *(f"`{quality}`" for quality in QUALITIES), contest.peer_name][:1 + len(means)]
        print(f"### {contest.format}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
        for name, row in [*zip((crop.stem for crop in crops), rows), ("mean", means)]:
            print(f"| {name} | " + " | ".join(f"{point.psnr:.2f} dB, {point.seconds:.3f} s" for point in row) + " |")
        print(flush=True)
        if len(means) == len(QUALITIES):
            return None
        return [row[1].psnr - row[-1].psnr for row in rows], means[-1].seconds / means[1].seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help="DIR/bench holds the textures for ETC2")
    parser.add_argument("--hdr", type=Path, nargs="+", metavar="FILE", help="the HDR pictures; else DIR/formats/hdr/hdr-*")
    parser.add_argument("--only", choices=("etc2", "hdr"))
    parser.add_argument("--lintex", type=Path, default=ROOT / "build/bin/lintex")
    parser.add_argument("--simd", default="auto", help="as lintex takes it")
    parser.add_argument("--peer-results", type=Path, metavar="FILE", help="keep the slow peers' results here, and reuse them")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a target against a peer is missed")
    arguments = parser.parse_args()
    kept = read_peer_results(arguments.peer_results)
    is_met = True
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.lintex.resolve(), arguments.simd, Path(scratch), kept)
        if arguments.only != "hdr":
            result = bench.run(ETC2, write_crops(arguments.data, Path(scratch)))
            is_met &= result is not None and statistics.mean(result[0]) >= 0 and result[1] >= LEAST_ETC_SPEED
        if arguments.only != "etc2":
            crops = [bench.crop_light(path) for path in arguments.hdr or sorted(arguments.data.glob("formats/hdr/hdr-*"))]
            for contest in HDR:
                result = bench.run(contest, crops)
                is_met &= result is not None and min(result[0]) >= -MOST_HDR_LOSS
    write_peer_results(arguments.peer_results, kept)
    return 1 if arguments.check and not is_met else 0


if __name__ == "__main__":
    sys.exit(main())
