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


def table(title, *headings):
    print(f"\n### {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def compared(job, times, others, ours="lintex"):
    """A row of our time, and of each other time with how many times ours that is."""
    row(job, ms(times[ours]), *(f"{ms(times[name])} ({times[name] / times[ours]:.1f}x)" for name in others))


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
        return [self.lintex, "convert", source, "-o", output, "--simd", self.arguments.simd, *flags]

    def beside_floors(self, file):
        size = self.watch.written_bytes(self.convert(file))
        floors = {f"{kind} floor": [self.arguments.programs / "floor", kind, file, "o.bin", size] for kind in ("plain", "tuned")}
        return {**floors, "lintex": self.convert(file),
                "lintex, srgb8": self.convert(file, "o.ktx2", "--format", "srgb8")}

    def one_file(self):
        # Apart from the peers: whatever runs after those is slowed by the memory that they gave back, and the floor,
        # being shortest, would suffer most.
        near = self.watch.over_files(self.colors, self.beside_floors, 3 * self.arguments.runs)
        times = self.watch.over_files(self.colors, lambda file: {
            "libvips": ["vips", "colourspace", file, "o.tif", "scrgb"],
            "nvcompress": ["nvcompress", "-nocuda", "-rgb", "-color", file, "o.dds"],
            "maketx": ["maketx", "--colorconfig", self.ocio, "--colorconvert", "sRGB", "linear", "-d", "half",
                       "--compression", "none", file, "-o", "o.exr"],
        })
        shown = {"lintex, FP16": near["lintex"], "lintex, srgb8": near["lintex, srgb8"],
                 "plain floor": near["plain floor"], "tuned floor": near["tuned floor"], "libvips (FP32, no mips)": times["libvips"],
                 "nvcompress (8 bits)": times["nvcompress"], "maketx (FP16)": times["maketx"]}
        table("One color texture", "Program", "Time", "Over lintex's FP16")
        for name, seconds in shown.items():
            row(name, ms(seconds), f"{seconds / near['lintex']:.2f}x")
        if self.arguments.chart:
            self.arguments.chart.write_text(bar_chart("One color texture with mips, whole process", shown, "lintex"))

    def folder(self):
        listing = self.work / "inputs"
        listing.write_text("".join(f"{file['input']}\0{index}.tif\0scrgb\0" for index, file in enumerate(self.files)))
        times = self.watch.medians({
            "two threads": self.convert(self.textures, "o", "--threads", 2),
            "one thread": self.convert(self.textures, "o", "--threads", 1),
            "libvips": ["sh", "-c", f"xargs -0 -P2 -n3 vips colourspace < {shlex.quote(str(listing))}"],
        })
        table("A folder", "Job", "lintex", "lintex on one thread", "libvips")
        compared("all files to FP16", times, ["one thread", "libvips"], "two threads")
        for preset in ("desktop", "mobile"):
            row(f"`--preset {preset}`", f"{self.watch.once(self.convert(self.textures, 'o', '--preset', preset)):.1f} s", "", "")

    def outputs(self):
        table("Other outputs", "Output", "lintex", "oiiotool", "Size, lintex", "Size, oiiotool")
        for job, name, depth in (("16-bit PNG", "o.png", "uint16"), ("half EXR", "o.exr", "half")):
            def commands(file):
                return {"lintex": self.convert(file, name),
                        "oiiotool": ["oiiotool", "--colorconfig", self.ocio, "--no-autopremult", file,
                                     "--colorconvert", "sRGB", "linear", "-d", depth, "-o", name]}

            times = self.watch.over_files(self.colors, commands, 1)
            sizes = [[self.watch.written_bytes(command) for command in commands(file).values()] for file in self.colors]
            ours, theirs = (statistics.geometric_mean(column) for column in zip(*sizes))
            row(job, ms(times["lintex"]), ms(times["oiiotool"]), f"{ours / 1e6:.1f} MB", f"{theirs / 1e6:.1f} MB")

    def edits(self):
        """Resizing and packing 2048x2048 maps: to PNG, and to uncompressed files, which leaves the encoders out."""
        files = [file for file in self.colors if Image.open(file).size == (2048, 2048)]
        parts = [self.work / f"part{index}.png" for index in range(3)]
        for part, channel in zip(parts, Image.open(files[0]).convert("RGB").split()):
            channel.save(part)
        table("Resizing and packing", "Job", "lintex", "oiiotool", "libvips")
        for kind, ours, theirs in (("PNG", "o.png", "o.png"), ("uncompressed", "o.ktx2", "o.tif")):
            plain = ["--compression", "none"] if theirs == "o.tif" else []
            times = self.watch.over_files(files, lambda file: {
                "lintex": self.convert(file, ours, "--size", "1500x1500", "--filter", "lanczos", "--format", "srgb8", "--mips", "none"),
                "oiiotool": ["oiiotool", "--colorconfig", self.ocio, file, "--colorconvert", "sRGB", "linear",
                             "--resize:filter=lanczos3", "1500x1500", "--colorconvert", "linear", "sRGB", "-d", "uint8", *plain, "-o", theirs],
                "libvips": ["vips", "thumbnail", file, theirs, 1500, "--linear"],
            }, 3)
            compared(f"resize to 1500x1500, {kind}", times, ["oiiotool", "libvips"])
            times = self.watch.medians({
                "lintex": [self.lintex, "pack", "--red", parts[0], "--green", parts[1], "--blue", parts[2], "--mips", "none", "-o", ours],
                "oiiotool": ["oiiotool", *parts, "--chappend", "--chappend", "--chnames", "R,G,B", *plain, "-o", theirs],
                "libvips": ["vips", "bandjoin", " ".join(map(str, parts)), theirs],
            })
            compared(f"pack three maps, {kind}", times, ["oiiotool", "libvips"])

    def baseline(self):
        """The same jobs beside another build of lintex."""
        if not self.arguments.baseline:
            return
        tiny = self.work / "lone" / "tiny_albedo.png"
        tiny.parent.mkdir(exist_ok=True)
        Image.new("RGB", (4, 4), (200, 120, 60)).save(tiny)

        def both(*arguments):
            return {"lintex": self.convert(*arguments), "baseline": [self.arguments.baseline, *self.convert(*arguments)[1:]]}

        table("Beside the baseline", "Job", "lintex", "Baseline")
        runs = 3 * self.arguments.runs
        for job, times in (
                ("FP16 with mips", self.watch.over_files(self.colors, both, runs)),
                ("srgb8 with mips", self.watch.over_files(self.colors, lambda file: both(file, "o.ktx2", "--format", "srgb8"), runs)),
                ("whole folder", self.watch.medians(both(self.textures, "o"), runs)),
                ("`--preset desktop`", self.watch.medians(both(self.textures, "o", "--preset", "desktop"))),
                ("2,000 small files", self.watch.medians(both(self.small_files(2000), "o"))),
                ("a 4x4 PNG", self.watch.medians(both(tiny), 101))):
            row(job, ms(times["lintex"]), ms(times["baseline"]))

    def tiled(self, side):
        """An RGBA PNG that repeats a 1024x1024 piece of the first color file, too far apart for deflate to see."""
        path = self.work / f"tiled{side}_albedo.png"
        if not path.exists():
            piece = numpy.asarray(Image.open(self.colors[0]).convert("RGBA").resize((1024, 1024)))
            strip = numpy.hstack([numpy.roll(piece, 61 * i, axis=0) for i in range(side // 1024)])
            Image.fromarray(numpy.tile(strip, (side // 1024, 1, 1))).save(path, compress_level=1)
        return path

    def memory(self):
        table("Peak memory", "Job", "MB")
        huge = self.tiled(8192)
        for job, command in (
                ("an 8192x8192 RGBA PNG to FP16", self.convert(huge)),
                ("the same to BC7", self.convert(huge, "o.ktx2", "--format", "bc7")),
                ("`preview` of it", [self.lintex, "preview", huge, "-o", "o.html"]),
                ("the folder on 8 threads, under `--memory 128M`", self.convert(self.textures, "o", "--memory", "128M", "--threads", 8))):
            row(job, f"{self.watch.peak_bytes(command) / 1e6:.0f}")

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
        table("Growth", "Time of", "Small", "Large")
        times = self.watch.medians({side: self.convert(self.tiled(side)) for side in (4096, 16384)}, 3)
        ours, other = (1e9 * times[side] / side**2 for side in (16384, 4096))
        row("one texel", f"{other:.1f} ns at 4096x4096", f"{ours:.1f} ns at 16384x16384")
        # Nothing is deleted between these runs: ext4 is slow to find a free inode among those just freed.
        roots = {count: self.small_files(count) for count in (2000, 10000, 20000)}
        self.watch.once(["true"])
        times = {count: [] for count in (2000, 20000)}
        for run in range(3):
            for count, values in times.items():
                values.append(self.watch.once(self.convert(roots[count], f"o{count}-{run}"), keep=True))
        ours, other = (1e6 * statistics.median(times[count]) / count for count in (20000, 2000))
        row("one 32x32 file", f"{other:.0f} µs among 2,000", f"{ours:.0f} µs among 20,000")
        again = [self.watch.once(self.convert(roots[10000], "o"), keep=True) for _ in range(6)]
        seconds = statistics.median(again[1:])
        print(f"\nA run over 10,000 textures that has nothing to do takes {ms(seconds)}.")

    def start(self):
        path = self.work / "tiny_albedo.png"
        Image.new("RGB", (4, 4), (200, 120, 60)).save(path)
        seconds = self.watch.medians({"lintex": self.convert(path)}, 101)["lintex"]
        print(f"\nA whole run on a 4x4 PNG takes {ms(seconds)}.")

    def kernels(self):
        command = [self.arguments.programs / "kernel_bench", "--benchmark_format=json", "--benchmark_min_time=0.3"]
        results = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["benchmarks"]
        speed = {tuple(result["name"].split("/")): result["bytes_per_second"] / 1e9 for result in results}
        copy, plain = speed["memcpy", "plain"], speed["pow", "plain"]
        print(f"\nmemcpy moves {copy:.1f} GB/s, and a plain loop of `pow` {plain:.1f} GB/s.\n")
        print("| Kernel | GB/s | Of memcpy | Scalar target, GB/s | Times `pow` |\n|---|---|---|---|---|")
        for (name, variant), value in speed.items():
            if variant == "simd":
                print(f"| {name} | {value:.1f} | {value / copy:.2f} | {speed[name, 'scalar']:.1f} | {value / plain:.0f} |")

    def blocks(self):
        print(flush=True)
        subprocess.run([sys.executable, SCRIPTS / "bench_blocks.py", "--lintex", self.lintex, "--data", self.arguments.data,
                        "--simd", self.arguments.simd, "--runs", "3"], check=True)

    def rdo(self):
        print(flush=True)
        subprocess.run([sys.executable, SCRIPTS / "bench_rdo.py", "--lintex", self.lintex, "--data", self.arguments.data],
                       check=True)

    def phones(self):
        print(flush=True)
        for script in ("bench_astc.py", "bench_phones.py"):
            subprocess.run([sys.executable, SCRIPTS / script, "--lintex", self.lintex, "--data", self.arguments.data,
                            "--simd", self.arguments.simd], check=True)


SECTIONS = ("one_file", "folder", "outputs", "edits", "baseline", "memory", "growth", "start", "kernels", "blocks", "rdo",
            "phones")


def main():
    def absolute(text):
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--programs", type=absolute, required=True, help="the folder of lintex, floor and kernel_bench")
    parser.add_argument("--data", type=absolute, default=SCRIPTS.parent.parent / "shared" / "data",
                        help="a folder with PNG and JPEG textures in bench/, and HDR files in formats/")
    parser.add_argument("--baseline", type=absolute, help="another build of lintex, to time beside this one")
    parser.add_argument("--simd", default="auto", help="as lintex takes it")
    parser.add_argument("--runs", type=int, default=5, help="of each command; the median counts")
    parser.add_argument("--chart", type=absolute, help="write the chart to this SVG file")
    arguments = parser.parse_args()
    if set(arguments.sections) - set(SECTIONS):
        parser.error(f"the sections are {', '.join(SECTIONS)}")
    if not (arguments.data / "bench").is_dir():
        parser.error(f"{arguments.data / 'bench'} is not a folder; name your textures with --data")

    version = subprocess.run([arguments.programs / "lintex", "--version"], capture_output=True, text=True, check=True)
    print(f"{version.stdout.strip()} on {len(os.sched_getaffinity(0))} cores", flush=True)
    with tempfile.TemporaryDirectory(prefix="lintex-bench-") as work:
        benchmark = Benchmark(arguments, Path(work))
        for section in SECTIONS:
            if section in (arguments.sections or SECTIONS):
                getattr(benchmark, section)()


if __name__ == "__main__":
    main()
