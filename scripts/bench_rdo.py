#!/usr/bin/python3
"""Prints Markdown tables of what --rdo saves in BC7 and BC1, beside bc7enc_rdo.

The pictures are the middle 512x512 texels of each texture in DIR/bench, without alpha; one of a single color is left out.
Sizes are of the blocks after `zstd -19`. Pillow decodes every result. Times are the CPU time of whole processes on one
thread, from PNG to DDS. bc7enc, which no package offers, is used if it is on the PATH.
"""
import argparse
import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple, Sequence, Union

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
SIDE = 512
LAMBDAS = (0, 0.25, 0.5, 1, 2, 4, 8, 16, 32)
PEER_LAMBDAS = ("0.5", "1")
LOSSES = (1, 3)  # dB


class Form(NamedTuple):
    name: str
    block_bytes: int
    peer_flags: tuple[str, ...]
    least_gain: float  # The targets: dB at the peer's size, and times its speed.
    least_speed: float


FORMS = (Form("bc7", 16, ("-u1",), 1, 10), Form("bc1", 8, ("-1", "-L10", "-b"), 0.2, 5))


class Point(NamedTuple):
    psnr: float
    size: float
    seconds: float


def read_peer_results(file: Path | None) -> dict[str, list[float]]:
    kept: dict[str, list[float]] = json.loads(file.read_text()) if file and file.exists() else {}
    return kept


def write_peer_results(file: Path | None, kept: dict[str, list[float]]) -> None:
    if file:
        file.write_text(json.dumps(kept, indent=1))


def cpu_seconds(command: Sequence[Union[str, Path]]) -> float:
    def so_far() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = so_far()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env={**os.environ, "OMP_NUM_THREADS": "1"})
    return so_far() - start


def measure(command: Sequence[Union[str, Path]], form: Form, source: Path, output: Path) -> Point:
    output.unlink(missing_ok=True)  # Or lintex would find nothing to do.
    seconds = cpu_seconds(command)
    with Image.open(source) as before, Image.open(output) as after:
        miss = np.asarray(before, float) - np.asarray(after.convert("RGB"), float)
    blocks = output.read_bytes()[-(SIDE // 4) ** 2 * form.block_bytes:]
    deflated = subprocess.run(["zstd", "-19", f"--stream-size={len(blocks)}"], input=blocks, capture_output=True, check=True)
    return Point(float(10 * np.log10(255**2 / max(np.mean(miss * miss), 1e-6))), len(deflated.stdout), seconds)


def write_crops(data: Path, scratch: Path) -> list[Path]:
    crops = []
    for path in sorted((data / "bench").iterdir()):
        if path.suffix not in (".png", ".jpg", ".jpeg"):
            continue
        with Image.open(path) as image:
            left, top = (image.width - SIDE) // 2, (image.height - SIDE) // 2
            texels = np.asarray(image.crop((left, top, left + SIDE, top + SIDE)).convert("RGB"))
        if texels.std(axis=(0, 1)).max() > 1:
            crops.append(scratch / f"{path.stem}.png")
            Image.fromarray(texels).save(crops[-1])
    return crops


def our_curve(lintex: Path, form: Form, crop: Path) -> list[Point]:
    output = crop.with_suffix(".dds")
    # Pillow reads BC1 by FourCC only.
    flags = f"--quiet --threads 1 --role data --mips none --format {form.name}".split() + ["--dds-legacy"] * (form.name == "bc1")
    return [measure([lintex, "convert", crop, "-o", output, *flags, "--rdo", str(rdo)], form, crop, output) for rdo in LAMBDAS]


def peer_points(kept: dict[str, list[float]], form: Form, strength: str, crops: list[Path]) -> list[Point]:
    """Empty if the peer is absent, and `kept` lacks one of its results."""
    points = []
    for crop in crops:
        key, output = f"{form.name} {strength} {crop.stem}", crop.with_suffix(".dds")
        if key not in kept:
            if shutil.which("bc7enc") is None:
                return []
            flags = [*form.peer_flags, f"-z{strength}", "-zc256", "-g", "-q"]
            kept[key] = list(measure(["bc7enc", *flags, crop, output], form, crop, output))
        points.append(Point(*kept[key]))
    return points


def psnr_at(curve: list[Point], size: float) -> float:
    """The best that any point, or a straight line between two, reaches within that size."""
    points = sorted(curve, key=lambda point: point.size)
    best = np.maximum.accumulate([point.psnr for point in points])
    return float(np.interp(size, [point.size for point in points], best, left=np.nan))


def mean_point(points: Sequence[Point]) -> Point:
    psnrs, sizes, seconds = zip(*points)
    return Point(statistics.mean(psnrs), statistics.geometric_mean(sizes), statistics.geometric_mean(seconds))


def print_form(form: Form, curves: list[list[Point]], peers: dict[str, list[Point]]) -> bool:
    """Returns whether the targets are met."""
    means = [mean_point(points) for points in zip(*curves)]
    rows = [(f"`--rdo {rdo}`", mean, "") for rdo, mean in zip(LAMBDAS, means)]
    is_met = True
    for strength, points in peers.items():
        peer = mean_point(points)
        gain = statistics.mean(psnr_at(curve, point.size) - point.psnr for curve, point in zip(curves, points))
        speed = peer.seconds / max(mean.seconds for mean in means)
        is_met &= gain >= form.least_gain and speed >= form.least_speed
        name = f"`bc7enc {' '.join(form.peer_flags)} -z{strength} -zc256`"
        rows.append((name, peer, f"{gain:+.2f} dB, {speed:.0f} times as fast"))
    print(f"### {form.name.upper()}, on {len(curves)} pictures\n\n| | PSNR | Size | CPU time | lintex at that size |")
    print("|---|---|---|---|---|")
    for name, point, verdict in rows:
        print(f"| {name} | {point.psnr:.2f} dB | {point.size / means[0].size:.2f} | {point.seconds:.2f} s | {verdict} |")
    losses, shares = [means[0].psnr - mean.psnr for mean in means], [mean.size / means[0].size for mean in means]
    savings = (f"{1 - np.interp(loss, losses[1:], shares[1:], right=np.nan):.0%} for a loss of {loss} dB" for loss in LOSSES)
    print(f"\nIt saves {', and '.join(savings)}.\n", flush=True)
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, metavar="DIR")
    parser.add_argument("--lintex", type=Path, default=ROOT / "build/bin/lintex")
    parser.add_argument("--peer-results", type=Path, metavar="FILE", help="keep the slow peer's results here, and reuse them")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a target against the peer is missed")
    arguments = parser.parse_args()
    kept = read_peer_results(arguments.peer_results)
    is_met = True
    with tempfile.TemporaryDirectory() as scratch:
        crops = write_crops(arguments.data, Path(scratch))
        for form in FORMS:
            peers = {strength: points for strength in PEER_LAMBDAS if (points := peer_points(kept, form, strength, crops))}
            write_peer_results(arguments.peer_results, kept)
            curves = [our_curve(arguments.lintex.resolve(), form, crop) for crop in crops]
            is_met &= print_form(form, curves, peers) and bool(peers)
    return 1 if arguments.check and not is_met else 0


if __name__ == "__main__":
    sys.exit(main())
