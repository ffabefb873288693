#!/usr/bin/env python3
"""Measures lintex beside its peers and prints Markdown tables. Run it through bench.sh, on an idle machine."""
import argparse
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy
from PIL import Image

from bench_chart import bar_chart
from bench_timing import Stopwatch

SCRIPTS = Path(__file__).resolve().parent
OCIO_CONFIG = """ocio_profile_version: 2
roles: {default: linear, scene_linear: linear}
displays: {any: [!<View> {name: raw, colorspace: linear}]}
colorspaces:
  - !<ColorSpace> {name: linear}
  - !<ColorSpace>
    name: sRGB
    to_scene_reference: !<ExponentWithLinearTransform> {gamma: 2.4, offset: 0.055}
"""


def ms(seconds):
    return f"{1000 * seconds:.{1 if seconds < 0.1 else 0}f} ms"


def row(job, ours, other, value, target, unit="x"):
    """`target` is ("at least" or "at most", a number)."""
    side, bound = target
    is_met = value >= bound if side == "at least" else value <= bound
    print(f"| {job} | {ours} | {other} | {value:.2f}{unit} | {side} {bound}{unit} | {'met' if is_met else '**missed**'} |",
          flush=True)


class Benchmark:
    def __init__(self, arguments, work):
        self.arguments = arguments
        self.work = work
        self.lintex = arguments.programs / "lintex"
        self.textures = arguments.data / "bench"
        self.watch = Stopwatch(work / "out", arguments.runs)
        self.ocio = work / "config.ocio"
        self.ocio.write_text(OCIO_CONFIG)
        report = subprocess.run([self.lintex, "inspect", "--json", self.textures], capture_output=True, check=True)
        self.files = json.loads(report.stdout)["files"]
        self.colors = [Path(file["input"]) for file in self.files if file["role"] == "color"]

    def convert(self, source, output="o.ktx2", *flags):
        return [self.lintex, "convert", source, "-o", output, *flags]

    def faster(self, job, times, ours, peer, bound):
        row(job, ms(times[ours]), f"{peer}: {ms(times[peer])}", times[peer] / times[ours], ("at least", bound))

    def slower(self, job, times, ours, other, bound):
        row(job, ms(times[ours]), f"{other}: {ms(times[other])}", times[ours] / times[other], ("at most", bound))

    def beside_floors(self, file):
        size = self.watch.written_bytes(self.convert(file))
        floors = {f"{kind} floor": [self.arguments.programs / "floor", kind, file, "o.bin", size] for kind in ("plain", "tuned")}
        return {**floors, "lintex": self.convert(file)}

    def one_file(self):
        # Apart from the peers: whatever runs after those is slowed by the memory that they gave back, and the floor,
        # being shortest, would suffer most.
        near = self.watch.over_files(self.colors, self.beside_floors, 3 * self.arguments.runs)
        for floor in ("plain floor", "tuned floor"):
            self.slower("FP16 with mips, time over", near, "lintex", floor, 1.35)
        times = self.watch.over_files(self.colors, lambda file: {
            "lintex, FP16": self.convert(file),
            "lintex, srgb8": self.convert(file, "o.ktx2", "--format", "srgb8"),
            "Kaiser": self.convert(file, "o.ktx2", "--filter", "kaiser"),
            "libvips": ["vips", "colourspace", file, "o.tif", "scrgb"],
            "nvcompress": ["nvcompress", "-nocuda", "-rgb", "-color", file, "o.dds"],
            "maketx": ["maketx", "--colorconfig", self.ocio, "--colorconvert", "sRGB", "linear", "-d", "half",
                       "--compression", "none", file, "-o", "o.exr"],
        })
        self.faster("FP16 with mips, speed over", times, "lintex, FP16", "libvips", 3)
        self.faster("FP16 with mips, speed over", times, "lintex, FP16", "maketx", 15)
        self.faster("srgb8 with mips, speed over", times, "lintex, srgb8", "nvcompress", 10)
        times["box"] = times["lintex, FP16"]
        self.slower("Kaiser chain, time over", times, "Kaiser", "box", 2)
        if self.arguments.chart:
            labels = {"libvips": "libvips (FP32, no mips)", "nvcompress": "nvcompress (8 bits)", "maketx": "maketx (FP16)"}
            shown = {labels.get(name, name): value for name, value in times.items() if name not in ("Kaiser", "box")}
            shown.update({name: near[name] for name in ("plain floor", "tuned floor")})
            self.arguments.chart.write_text(bar_chart("One color texture with mips, whole process", shown, "lintex"))

    def folder(self):
        listing = self.work / "inputs"
        listing.write_text("".join(f"{file['input']}\0{index}.tif\0scrgb\0" for index, file in enumerate(self.files)))
        times = self.watch.medians({
            "two threads": self.convert(self.textures, "o", "--threads", 2),
            "one thread": self.convert(self.textures, "o", "--threads", 1),
            "libvips": ["sh", "-c", f"xargs -0 -P2 -n3 vips colourspace < {shlex.quote(str(listing))}"],
        })
        self.faster("whole folder, speed over", times, "two threads", "libvips", 3)
        self.faster("whole folder, speed over", times, "two threads", "one thread", 1.8)

    def outputs(self):
        for job, name, depth in (("16-bit PNG", "o.png", "uint16"), ("half EXR", "o.exr", "half")):
            def commands(file):
                return {"lintex": self.convert(file, name),
                        "oiiotool": ["oiiotool", "--colorconfig", self.ocio, "--no-autopremult", file,
                                     "--colorconvert", "sRGB", "linear", "-d", depth, "-o", name]}

            self.faster(f"{job}, speed over", self.watch.over_files(self.colors, commands, 3), "lintex", "oiiotool", 3)
            sizes = [[self.watch.written_bytes(command) for command in commands(file).values()] for file in self.colors]
            print("  size ratios:", *(f"{ours / theirs:.3f}" for ours, theirs in sizes), file=sys.stderr)
            ours, theirs = (statistics.geometric_mean(column) for column in zip(*sizes))
            row(f"{job}, size over", f"{ours / 1e6:.1f} MB", f"oiiotool: {theirs / 1e6:.1f} MB", ours / theirs, ("at most", 1.1))

    def edits(self):
        """Resizing and packing 2048x2048 maps: to PNG, and to uncompressed files, which leaves the encoders out."""
        files = [file for file in self.colors if Image.open(file).size == (2048, 2048)]
        parts = [self.work / f"part{index}.png" for index in range(3)]
        for part, channel in zip(parts, Image.open(files[0]).convert("RGB").split()):
            channel.save(part)
        for kind, ours, theirs in (("PNG", "o.png", "o.png"), ("uncompressed", "o.ktx2", "o.tif")):
            plain = ["--compression", "none"] if theirs == "o.tif" else []
            times = self.watch.over_files(files, lambda file: {
                "lintex": self.convert(file, ours, "--size", "1500x1500", "--filter", "lanczos", "--format", "srgb8", "--mips", "none"),
                "oiiotool": ["oiiotool", "--colorconfig", self.ocio, file, "--colorconvert", "sRGB", "linear",
                             "--resize:filter=lanczos3", "1500x1500", "--colorconvert", "linear", "sRGB", "-d", "uint8", *plain, "-o", theirs],
                "libvips": ["vips", "thumbnail", file, theirs, 1500, "--linear"],
            }, 3)
            self.faster(f"resize to 1500x1500, {kind}, speed over", times, "lintex", "oiiotool", 3)
            self.faster(f"resize to 1500x1500, {kind}, speed over", times, "lintex", "libvips", 1)
            times = self.watch.medians({
                "lintex": [self.lintex, "pack", "--red", parts[0], "--green", parts[1], "--blue", parts[2], "--mips", "none", "-o", ours],
                "oiiotool": ["oiiotool", *parts, "--chappend", "--chappend", "--chnames", "R,G,B", *plain, "-o", theirs],
                "libvips": ["vips", "bandjoin", " ".join(map(str, parts)), theirs],
            })
            self.faster(f"pack three maps, {kind}, speed over", times, "lintex", "oiiotool", 3)
            self.faster(f"pack three maps, {kind}, speed over", times, "lintex", "libvips", 1)

    def baseline(self):
        """The same jobs beside another build of lintex."""
        if not self.arguments.baseline:
            return
        tiny = self.work / "lone" / "tiny_albedo.png"
        tiny.parent.mkdir(exist_ok=True)
        Image.new("RGB", (4, 4), (200, 120, 60)).save(tiny)

        def both(*arguments):
            return {"lintex": self.convert(*arguments), "baseline": [self.arguments.baseline, *self.convert(*arguments)[1:]]}

        runs = 3 * self.arguments.runs
        for job, times in (
                ("FP16 with mips", self.watch.over_files(self.colors, both, runs)),
                ("srgb8 with mips", self.watch.over_files(self.colors, lambda file: both(file, "o.ktx2", "--format", "srgb8"), runs)),
                ("whole folder", self.watch.medians(both(self.textures, "o"), runs)),
                ("2,000 small files", self.watch.medians(both(self.small_files(2000), "o"))),
                ("a 4x4 PNG", self.watch.medians(both(tiny), 101))):
            self.slower(f"{job}, time over", times, "lintex", "baseline", 1.05)

    def tiled(self, side):
        """An RGBA PNG that repeats a 1024x1024 piece of the first color file, too far apart for deflate to see."""
        path = self.work / f"tiled{side}_albedo.png"
        if not path.exists():
            piece = numpy.asarray(Image.open(self.colors[0]).convert("RGBA").resize((1024, 1024)))
            strip = numpy.hstack([numpy.roll(piece, 61 * i, axis=0) for i in range(side // 1024)])
            Image.fromarray(numpy.tile(strip, (side // 1024, 1, 1))).save(path, compress_level=1)
        return path

    def memory(self):
        large = [f["input"] for f in self.files if f["width"] == f["height"] == 4096 and Image.open(f["input"]).mode == "RGBA"]
        peak = max(self.watch.peak_bytes(self.convert(file)) for file in large + [self.tiled(4096)])
        row("peak memory, 4096x4096 RGBA", f"{peak / 1e6:.0f} MB", "", peak / 1e6, ("at most", 128), " MB")
        for mebibytes, flags in ((128, []), (512, ["--container", "exr"])):
            peak = self.watch.peak_bytes(self.convert(self.textures, "o", "--memory", f"{mebibytes}M", "--threads", 8, *flags))
            row(f"peak memory, folder to {'EXR' if flags else 'KTX2'} on 8 threads, over", f"{peak / 2**20:.0f} MiB",
                f"`--memory`: {mebibytes} MiB", peak / 2**20 / mebibytes, ("at most", 1))

    def small_files(self, count):
        """Folders of 100 32x32 PNG files."""
        root = self.work / f"small{count}"
        if not root.exists():
            source = Image.open(self.colors[0]).convert("RGB").resize((1024, 1024))
            for index in range(count):
                (root / str(index // 100)).mkdir(parents=True, exist_ok=True)
                x, y = index % 992, index // 992 * 32
                source.crop((x, y, x + 32, y + 32)).save(root / str(index // 100) / f"t{index}_albedo.png")
        return root

    def growth(self):
        times = self.watch.medians({side: self.convert(self.tiled(side)) for side in (4096, 16384)}, 3)
        ours, other = (1e9 * times[side] / side**2 for side in (16384, 4096))
        row("a texel at 16384x16384, time over", f"{ours:.2f} ns", f"4096x4096: {other:.2f} ns", ours / other, ("at most", 1.3))
        # Nothing is deleted between these runs: ext4 is slow to find a free inode among those just freed.
        roots = {count: self.small_files(count) for count in (2000, 10000, 20000)}
        self.watch.once(["true"])
        times = {count: [] for count in (2000, 20000)}
        for run in range(3):
            for count, values in times.items():
                values.append(self.watch.once(self.convert(roots[count], f"o{count}-{run}"), keep=True))
        ours, other = (1e6 * statistics.median(times[count]) / count for count in (20000, 2000))
        row("a file among 20,000, time over", f"{ours:.0f} µs", f"among 2,000: {other:.0f} µs", ours / other, ("at most", 1.3))
        again = [self.watch.once(self.convert(roots[10000], "o"), keep=True) for _ in range(6)]
        seconds = statistics.median(again[1:])
        row("nothing to do, 10,000 textures", ms(seconds), "", seconds, ("at most", 1), " s")

    def start(self):
        path = self.work / "tiny_albedo.png"
        Image.new("RGB", (4, 4), (200, 120, 60)).save(path)
        seconds = self.watch.medians({"lintex": self.convert(path)}, 101)["lintex"]
        row("a 4x4 PNG", ms(seconds), "", 1000 * seconds, ("at most", 10), " ms")

    def kernels(self):
        command = [self.arguments.programs / "kernel_bench", "--benchmark_format=json", "--benchmark_min_time=0.3"]
        results = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["benchmarks"]
        speed = {tuple(result["name"].split("/")): result["bytes_per_second"] / 1e9 for result in results}
        copy, plain = speed["memcpy", "plain"], speed["pow", "plain"]
        print(f"\nmemcpy moves {copy:.1f} GB/s, and a plain loop of `pow` {plain:.1f} GB/s.\n")
        print("| Kernel | GB/s | Of memcpy (target 0.5) | Scalar target, GB/s | Times `pow` |\n|---|---|---|---|---|")
        for (name, variant), value in speed.items():
            if variant == "simd":
                mark = "" if value >= copy / 2 else ", **missed**"
                print(f"| {name} | {value:.1f} | {value / copy:.2f}{mark} | {speed[name, 'scalar']:.1f} | {value / plain:.0f} |")

    def blocks(self):
        print(flush=True)
        subprocess.run([sys.executable, SCRIPTS / "bench_blocks.py", "--lintex", self.lintex, "--data", self.arguments.data],
                       check=True)


SECTIONS = ("one_file", "folder", "outputs", "edits", "baseline", "memory", "growth", "start", "kernels", "blocks")


def main():
    def absolute(text):
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--programs", type=absolute, required=True, help="the folder of lintex, floor and kernel_bench")
    parser.add_argument("--data", type=absolute, default=SCRIPTS.parent.parent / "shared" / "data",
                        help="a folder with PNG and JPEG textures in bench/, and HDR files in formats/")
    parser.add_argument("--baseline", type=absolute, help="another build of lintex, to time beside this one")
    parser.add_argument("--runs", type=int, default=5, help="of each command; the median counts")
    parser.add_argument("--chart", type=absolute, help="write the chart to this SVG file")
    arguments = parser.parse_args()
    if set(arguments.sections) - set(SECTIONS):
        parser.error(f"the sections are {', '.join(SECTIONS)}")
    if not (arguments.data / "bench").is_dir():
        parser.error(f"{arguments.data / 'bench'} is not a folder; name your textures with --data")

    version = subprocess.run([arguments.programs / "lintex", "--version"], capture_output=True, text=True, check=True)
    print(f"{version.stdout.strip()} on {len(os.sched_getaffinity(0))} cores\n")
    print("| Job | lintex | Beside | Result | Target | |\n|---|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory(prefix="lintex-bench-") as work:
        benchmark = Benchmark(arguments, Path(work))
        for section in SECTIONS:
            if section in (arguments.sections or SECTIONS):
                getattr(benchmark, section)()


if __name__ == "__main__":
    main()
