#!/usr/bin/env python3
"""Measures `lintex check` on a folder of labelled textures: as they are, damaged, and converted.

DIR/labels.tsv has the columns `path` (below DIR) and `role`; its PNG and JPEG files are used. Damaged copies
are written here, with Pillow and NumPy and not by lintex. They keep their names, but have no material file.
"""
import argparse
import csv
import io
import json
import random
import shutil
import struct
import subprocess
import sys
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

import numpy as np
from PIL import Image, PngImagePlugin

LEVELS = ("note", "warning", "error")
MOST_ERRORS = 0.02
LEAST_CAUGHT = 0.95


def decode(values):
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def encode(light):
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)


def to_codes(values):
    return np.rint(np.clip(values, 0, 1) * 255).astype(np.uint8)


CODES = np.arange(256, dtype=np.float32) / 255


def load(path):
    """8-bit RGBA."""
    image = Image.open(path)
    if image.mode.startswith("I"):
        image = Image.fromarray(to_codes(np.asarray(image) / 65535))
    return np.asarray(image.convert("RGBA"))


def through(texels, curve):
    return np.dstack([to_codes(curve(CODES))[texels[..., :3]], texels[..., 3]])


def png(texels, chunk=None):
    info = PngImagePlugin.PngInfo()
    if chunk:
        info.add(*chunk)
    file = io.BytesIO()
    Image.fromarray(texels).save(file, "PNG", compress_level=0, pnginfo=info)
    return ".png", file.getvalue()


def ktx2(levels, srgb):
    height, width = levels[0].shape[:2]
    channels = (0, 1, 2, 0x1F if srgb else 0x0F)
    descriptor = struct.pack("<IIHH4B4x8B", 92, 0, 2, 88, 1, 1, 2 if srgb else 1, 0, 4, *[0] * 7)
    descriptor += b"".join(struct.pack("<HBB4xII", 8 * i, 7, kind, 0, 255) for i, kind in enumerate(channels))
    start = 80 + 24 * len(levels)
    file = b"\xabKTX 20\xbb\r\n\x1a\n" + struct.pack(
        "<13I2Q", 43 if srgb else 37, 1, width, height, 0, 0, 1, len(levels), 0, start, 92, 0, 0, 0, 0)
    for index, level in enumerate(levels):
        offset = start + 92 + sum(smaller.size for smaller in levels[index + 1:])
        file += struct.pack("<3Q", offset, level.size, level.size)
    return ".ktx2", file + descriptor + b"".join(level.tobytes() for level in reversed(levels))


def dds(levels, srgb):
    height, width = levels[0].shape[:2]
    header = struct.pack("<4s7I44x2I4s20xI16x5I", b"DDS ", 124, 0x2100F, height, width, 4 * width, 0, len(levels),
                         32, 4, b"DX10", 0x401008, 29 if srgb else 28, 3, 0, 1, 0)
    return ".dds", header + b"".join(level.tobytes() for level in levels)


def cook(levels, srgb, dice):
    return dice.choice((ktx2, dds))(levels, srgb)


def mip_chain(texels, in_light, dice):
    """Each level is made from the rounded one above it, as simple tools do."""
    kernel = dice.choice((Image.BOX, Image.BILINEAR, Image.LANCZOS))
    levels = [texels]
    while max(levels[-1].shape[:2]) > 1:
        size = tuple(max(side // 2, 1) for side in levels[-1].shape[1::-1])
        planes = []
        for channel in range(4):
            has_curve = in_light and channel < 3
            plane = (decode(CODES) if has_curve else CODES)[levels[-1][..., channel]]
            plane = np.clip(np.asarray(Image.fromarray(plane).resize(size, kernel)), 0, 1)
            planes.append(to_codes(encode(plane) if has_curve else plane))
        levels.append(np.dstack(planes))
    return levels


def bend(texels, dice):
    return png(through(texels, dice.choice((encode, decode, lambda v: v ** 2.2, lambda v: v ** (1 / 2.2)))))


def spoil_vectors(texels, dice, factors):
    """Scales X, Y and Z in a band of 5% to 100% of the rows."""
    spoiled = texels.copy()
    rows = max(1, round(len(texels) * dice.choice((0.05, 0.25, 1))))
    first = (len(texels) - rows) // 2
    band = spoiled[first:first + rows, :, :3]
    band[...] = to_codes((CODES[band] - 0.5) * np.float32(factors) + 0.5)
    return png(spoiled)


# `damage` takes texels and a random generator. The damage is caught if `code` is found at `level` or above,
# with a higher count than in the file as it was. `stem` makes the copy's name, and `flags` go to lintex.
Trial = namedtuple("Trial", "way title roles code level damage stem flags", defaults=("{stem}", ()))


def as_it_is(texels, _):
    return png(texels)


TRIALS = (
    Trial(1, "normal or data, cooked as sRGB", ("normal", "data"), "color-tag-on-data", "warning",
          lambda texels, dice: cook([texels], True, dice)),
    Trial(1, "normal or data, with an sRGB chunk", ("normal", "data"), "color-tag-on-data", "note",
          lambda texels, _: png(texels, (b"sRGB", b"\0"))),
    Trial(2, "color, cooked as UNORM", ("color",), "color-tagged-linear", "warning",
          lambda texels, dice: cook([texels], False, dice)),
    Trial(2, "color, with gAMA 1.0", ("color",), "color-tagged-linear", "warning",
          lambda texels, _: png(texels, (b"gAMA", struct.pack(">I", 100000)))),
    Trial(3, "normals through sRGB or 2.2, either way", ("normal",), "normal-gamma", "error", bend),
    Trial(4, "normals shortened", ("normal",), "normal-length", "warning",
          lambda texels, dice: spoil_vectors(texels, dice, [dice.uniform(0.5, 0.85)] * 3)),
    Trial(4, "normals turned inward", ("normal",), "normal-inward", "warning",
          lambda texels, dice: spoil_vectors(texels, dice, [1, 1, -1])),
    Trial(5, "color named as normals", ("color",), "color-as-normal", "warning", as_it_is, "map{index}_normal"),
    Trial(5, "color used as normals", ("color",), "color-as-normal", "warning", as_it_is, flags=("--role", "normal")),
    Trial(5, "normals named as color", ("normal",), "normal-as-color", "warning", as_it_is, "map{index}_albedo"),
    Trial(5, "normals used as color", ("normal",), "normal-as-color", "warning", as_it_is, flags=("--role", "color")),
    Trial(6, "mips averaged in gamma space", ("color",), "gamma-mips", "note",
          lambda texels, dice: cook(mip_chain(texels, False, dice), True, dice)),
)
# These have no target.
EXTRAS = (
    Trial(7, "color encoded twice", ("color",), "encoded-twice", "warning",
          lambda texels, _: png(through(texels, encode))),
    Trial(7, "color linearized", ("color",), "linearized-twice", "warning",
          lambda texels, _: png(through(texels, decode))),
)
# Here a catch is a false alarm.
CONTROL = Trial(0, "mips averaged in linear light", ("color",), "gamma-mips", "note",
                lambda texels, dice: cook(mip_chain(texels, True, dice), True, dice))


class Bench:
    def __init__(self, arguments, scratch):
        self.lintex, self.folder, self.scratch = arguments.lintex.resolve(), arguments.dir.resolve(), scratch
        self.sample, self.seed, self.lists_misses = arguments.sample, arguments.seed, arguments.misses
        with open(self.folder / "labels.tsv", encoding="utf-8-sig", newline="") as table:
            self.labels = {row["path"]: row["role"] for row in csv.DictReader(table, delimiter="\t")
                           if row["path"].lower().endswith((".png", ".jpg", ".jpeg"))}
        self.originals = dict(zip(self.labels, self.run("check", self.folder, self.labels)))

    def run(self, command, folder, paths, *flags):
        """The report of each of `paths`, in their order."""
        run = subprocess.run([self.lintex, command, "--report", "-", "--files-from", "-", *flags], cwd=folder,
                             input="\n".join(paths), capture_output=True, encoding="utf-8")
        if run.returncode not in (0, 1):
            sys.exit(f"lintex exited with {run.returncode}: {run.stderr}")
        files = {file["input"]: file for file in json.loads(run.stdout)["files"]}
        return [files[path] for path in paths]

    def choose(self, paths, salt):
        if self.sample is None or self.sample >= len(paths):
            return paths
        return random.Random(f"{self.seed} {salt}").sample(paths, self.sample)

    def damage(self, trial):
        """The reports of the files that were caught, and of those that were missed."""
        paths = self.choose([path for path, role in self.labels.items() if role in trial.roles], trial.title)
        folder, copies = self.scratch / "damaged", {}
        for index, path in enumerate(paths):
            texels = load(self.folder / path)
            # Every way of averaging gives one color the same mips, so there is no damage to find.
            if trial.code == "gamma-mips" and (texels[..., :3] == texels[0, 0, :3]).all():
                continue
            extension, data = trial.damage(texels, random.Random(f"{self.seed} {trial.title} {path}"))
            copy = Path(path).with_name(trial.stem.format(stem=Path(path).stem, index=index) + extension)
            while copy.as_posix() in copies:
                copy = copy.parent / "twin" / copy.name
            (folder / copy).parent.mkdir(parents=True, exist_ok=True)
            (folder / copy).write_bytes(data)
            copies[copy.as_posix()] = path
        reports = dict(zip(copies.values(), self.run("check", folder, copies, *trial.flags)))
        shutil.rmtree(folder)
        caught = {path: report for path, report in reports.items() if self.is_caught(trial, path, report)}
        return caught, {path: report for path, report in reports.items() if path not in caught}

    def is_caught(self, trial, path, report):
        before = sum(found["count"] for found in self.originals[path]["findings"] if found["code"] == trial.code)
        return any(found["code"] == trial.code and LEVELS.index(found["level"]) >= LEVELS.index(trial.level)
                   and (trial.way != 4 or found["count"] > before) for found in report["findings"])

    def convert(self, flags):
        """The reports on what convert makes of the sources that have no error."""
        paths = self.choose([path for path, report in self.originals.items() if not errors(report)], flags)
        folder = self.scratch / "converted"
        reports = self.run("convert", self.folder, paths, "--root", ".", "-o", folder, *flags)
        outputs = {path: report["output"] for path, report in zip(paths, reports) if report["status"] != "failed"}
        checked = dict(zip(outputs, self.run("check", folder, list(outputs.values()))))
        shutil.rmtree(folder)
        return checked

    def list(self, reports):
        for path, report in reports.items() if self.lists_misses else ():
            found = ", ".join(f"{found['level']} {found['code']}" for found in report["findings"])
            print(f"      {path}: {report['role']} ({report['reason'] or report['error']}): {found}")


def errors(report):
    return report["status"] == "failed" or any(found["level"] == "error" for found in report["findings"])


def print_findings(reports):
    counts = Counter((found["level"], found["code"]) for report in reports.values() for found in report["findings"])
    for (level, code), count in sorted(counts.items()):
        print(f"  {count:4} {level} {code}")


def measure_originals(bench):
    failing = {path: report for path, report in bench.originals.items() if errors(report)}
    share = len(failing) / len(bench.originals)
    print(f"As they are: {len(failing)} of {len(bench.originals)} have an error ({share:.1%})")
    print_findings(bench.originals)
    bench.list(failing)
    if share >= MOST_ERRORS:
        yield f"{MOST_ERRORS:.0%} or more of the files have an error"


def measure_damage(bench):
    print("Damaged:")
    all_caught = all_tried = 0
    for trial in TRIALS:
        caught, missed = bench.damage(trial)
        tried = len(caught) + len(missed)
        print(f"  {trial.way}. {trial.title}: {len(caught)} of {tried} caught ({len(caught) / tried:.1%})")
        bench.list(missed)
        all_caught, all_tried = all_caught + len(caught), all_tried + tried
    print(f"  In all: {all_caught} of {all_tried} caught ({all_caught / all_tried:.1%})")
    if all_caught < LEAST_CAUGHT * all_tried:
        yield f"under {LEAST_CAUGHT:.0%} of the damage is caught"
    for trial in EXTRAS if bench.sample is None else ():
        caught, missed = bench.damage(trial)
        print(f"Apart from those, {trial.title}: {len(caught)} of {len(caught) + len(missed)} caught")
    alarms, quiet = bench.damage(CONTROL)
    print(f"Not damaged, {CONTROL.title}: {len(alarms)} false alarms in {len(alarms) + len(quiet)}")
    bench.list(alarms)
    if len(alarms) > MOST_ERRORS * len(quiet):
        yield "sound mips are taken for damaged"


def measure_converted(bench):
    for flags in ((), ("--preset", "desktop", "--container", "dds", "--quality", "fast"),
                  ("--preset", "mobile", "--quality", "fast")):
        reports = bench.convert(flags)
        failing = {path: report for path, report in reports.items()
                   if errors(report) or any(found["code"] == "gamma-mips" for found in report["findings"])}
        title = " ".join(("convert", *flags))
        print(f"After {title}: {len(failing)} of {len(reports)} have an error or gamma-mips")
        print_findings(reports)
        bench.list(failing)
        if failing:
            yield f"the output of {title} does not pass"


PARTS = {"originals": measure_originals, "damage": measure_damage, "converted": measure_converted}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--lintex", type=Path, default=Path(__file__).parents[1] / "build/bin/lintex")
    parser.add_argument("--only", choices=PARTS, help="measure one part")
    parser.add_argument("--sample", type=int, metavar="N", help="damage or convert only N files for each trial")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--misses", action="store_true", help="list the files that go wrong")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a sound file gets an error, or too little damage is caught")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch))
        missed = [miss for name, part in PARTS.items() if arguments.only in (None, name) for miss in part(bench)]
    if arguments.check and missed:
        sys.exit("\n".join(missed))


if __name__ == "__main__":
    main()
