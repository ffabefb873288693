"""Cooks textures for each engine, has the engine draw them, and compares. scripts/test-engines.sh starts it.

A driver runs in a folder with `drawings.tsv`. Each line of that has a name, a file, whether it is color (1 or 0), its
count of faces, a level, and that level's width and height. The driver loads the file and draws the level, a texel to a
pixel. It writes `NAME.rgba`: four floats a pixel, from the top row down, face after face. If the engine refuses the
file, it writes the reason to `NAME.error`.
"""
import argparse
import collections
import os
import pathlib
import re
import shutil
import subprocess
import sys

import numpy as np

import compare
import sources
import spheres
from cases import SOURCES, Case, Cooked, Expect, cases_of, cook_all
from engines import ENGINES, Engine

HERE = pathlib.Path(__file__).resolve().parent


def levels_to_draw(engine: Engine, case: Case, cooked: Cooked) -> list[int]:
    if not cooked.file:
        return []
    has_lower = cooked.file.suffix != ".astc" and (case.source.faces == 1 or engine.draws_cube_mips)
    return [0, sources.LOWER_LEVEL] if has_lower else [0]


def draw(engine: Engine, textures: list[tuple[Case, Cooked]], folder: pathlib.Path) -> None:
    with open(folder / "drawings.tsv", "w") as drawings:
        for case, cooked in textures:
            for level in levels_to_draw(engine, case, cooked):
                print(f"{cooked.file}.{level}", cooked.file, int(case.source.is_srgb), case.source.faces, level,
                      *cooked.size(level), sep="\t", file=drawings)
    driver = HERE / engine.driver
    if driver.suffix == ".js":
        command = ["node", str(HERE.parent / "web/browse.mjs"), f"../engines/{driver.name}"]
    else:
        shutil.copytree(driver.parent, folder, dirs_exist_ok=True)
        command = ["xvfb-run", "--auto-servernum", "timeout", "300", *engine.program]
    # The engines keep their settings and caches in the folder too.
    homes = {f"XDG_{name}_HOME": str(folder / "home") for name in ("DATA", "CONFIG", "CACHE")}
    with open(folder / "log.txt", "w") as log:
        subprocess.run(command, cwd=folder, env=os.environ | homes | {"LIBGL_ALWAYS_SOFTWARE": "1"},
                       stdin=subprocess.DEVNULL, stdout=log, stderr=log)


def fault(engine: Engine, case: Case, cooked: Cooked, folder: pathlib.Path) -> str | None:
    """Why the engine did not show the source, or None if it did."""
    source = case.source
    if not (source.width / 2 < cooked.width < source.width * 2 and source.height / 2 < cooked.height < source.height * 2):
        return "the size is far from the source's"
    for level in levels_to_draw(engine, case, cooked):
        if (refusal := folder / f"{cooked.file}.{level}.error").exists():
            return refusal.read_text().strip()
        if not (pixels := folder / f"{cooked.file}.{level}.rgba").exists():
            return f"the engine stopped; see {folder / 'log.txt'}"
        width, height = cooked.size(level)
        drawn = np.fromfile(pixels, "<f4").astype(np.float64).reshape(height * source.faces, width, 4)
        if found := compare.fault(engine, source, cooked.format, level, drawn):
            return f"level {level}: {found}"
    return None


def verdict(engine: Engine, case: Case, cooked: Cooked, folder: pathlib.Path) -> tuple[str, str]:
    if case.expect is Expect.REFUSED and cooked.file:
        return "FAILED", "lintex wrote what the engine has no loader for"
    if not cooked.file:
        return "refused" if case.expect in (Expect.REFUSED, Expect.RIGHT_OR_TOLD) else "FAILED", cooked.complaint
    found = fault(engine, case, cooked, folder)
    if case.expect is Expect.WRONG:
        return ("caught", found) if found else ("FAILED", "it should not have passed")
    if cooked.complaint:
        return "warned" if case.expect is Expect.RIGHT_OR_TOLD else "FAILED", cooked.complaint
    return ("FAILED", found) if found else ("right", "")


def passes(engine: Engine, textures: list[tuple[Case, Cooked]], folder: pathlib.Path, verbose: bool) -> bool:
    counts: collections.Counter[str] = collections.Counter()
    for case, cooked in textures:
        word, reason = verdict(engine, case, cooked, folder)
        counts[word] += 1
        if verbose or word == "FAILED":
            stored = f"{cooked.file}, {cooked.format}, {cooked.width}x{cooked.height}" if cooked.file else case.source.name
            print(f"  {word}: {case.options} ({stored}) {reason}")
    print(f"{engine.name}: {counts['right']} drawn right, {counts['caught']} wrong ones caught, {counts['FAILED']} failed; "
          f"lintex refused {counts['refused']} and warned of {counts['warned']}", flush=True)
    return not counts["FAILED"]


def manual_shows_driver(engine: Engine) -> bool:
    """Whether the lines that the manual gives for loading a texture are lines of the driver."""
    manual = (HERE.parents[1] / "docs/engines.md").read_text()
    section = next((section for section in manual.split("\n### ")[1:] if f"--engine {engine.name} " in section), "")
    blocks = re.findall(r"```(?:js|lua|gdscript)\n(.*?)```", section, re.DOTALL)
    shown = {line.strip() for block in blocks for line in block.splitlines()}
    others = shown - {line.strip() for line in (HERE / engine.driver).read_text().splitlines()}
    if others or not shown:
        print(f"  FAILED: docs/engines.md must show lines of {engine.driver}, and no others", *others, sep="\n    ")
    return bool(shown) and not others


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/test-engines.sh")
    parser.add_argument("engines", nargs="*", metavar="ENGINE", help=f"of {', '.join(ENGINES)}; all by default")
    parser.add_argument("--presets-only", action="store_true", help="leave out the formats that are named one by one")
    parser.add_argument("--verbose", action="store_true", help="print a line for each texture")
    parser.add_argument("--lintex", type=pathlib.Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--work", type=pathlib.Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.engines if name not in ENGINES]:
        parser.error(f"{unknown[0]} is not among the engines that can be run: {', '.join(ENGINES)}")

    work = arguments.work.resolve()
    shutil.rmtree(work / "sources", ignore_errors=True)
    for source in SOURCES.values():
        sources.write(source, work / "sources" / source.name)
    passed = True
    for name in arguments.engines or ENGINES:
        engine, folder = ENGINES[name], work / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        cases = list(cases_of(engine, arguments.presets_only))
        textures = list(zip(cases, cook_all(arguments.lintex.resolve(), cases, work / "sources", folder)))
        draw(engine, textures, folder)
        passed &= manual_shows_driver(engine) & passes(engine, textures, folder, arguments.verbose)
        if name in spheres.ENGINES:
            passed &= spheres.passes(name, arguments.lintex.resolve(), folder / "spheres")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
