"""The textures that are tried in each engine, and their cooking."""
import concurrent.futures
import dataclasses
import enum
import itertools
import json
import os
import pathlib
import subprocess
from collections.abc import Iterator

from engines import Engine
from sources import CUBES, FLAT, Source

SOURCES = {source.name: source for source in FLAT + CUBES}
PRESETS = ("none", "desktop", "mobile", "web", "gles3")

# Options that spoil a texture which still loads. The comparison must tell it from its source.
SPOILED = (("even_albedo", "--flip-y"), ("even_albedo", "--swizzle bgra"), ("even_albedo", "--gamma 1.2"),
           ("even_normal", "--flip-green"), ("even_leaf_albedo", "--swizzle rgb1"),
           ("even_albedo", "--mips none --preset desktop"))

# Sources, and formats that can hold them. No software renderer has HDR ASTC.
NAMED_FORMATS = (
    ("even_albedo odd_albedo cube_albedo", "srgb8 bgra8 u16 f16 rgb10a2 bc1 bc7 etc2 astc4x4 astc5x5 astc6x6 etc1s uastc"),
    ("even_leaf_albedo", "bc1a bc2 bc3 etc2 etc2a1"),
    ("even_normal odd_normal", "u8 bc1 bc3 bc5 bc5s bc7 etc2 eac-rg11 astc4x4"),
    ("even_roughness odd_roughness even_ao", "u8 u16 f16 f32 bc4 eac-r11"),
    ("even_emissive odd_emissive cube_emissive", "f16 f32 r11g11b10 rgb9e5 bc6h"),
)


class Expect(enum.Enum):
    RIGHT = enum.auto()
    RIGHT_OR_TOLD = enum.auto()  # lintex may refuse it, or warn that the engine will misread it.
    REFUSED = enum.auto()
    WRONG = enum.auto()


@dataclasses.dataclass(frozen=True)
class Case:
    source: Source
    options: str
    expect: Expect


@dataclasses.dataclass(frozen=True)
class Cooked:
    file: pathlib.Path | None = None  # None if lintex refused.
    complaint: str = ""  # Its error, or its warning about the engine.
    format: str = ""
    width: int = 0
    height: int = 0

    def size(self, level: int) -> tuple[int, int]:
        return max(self.width >> level, 1), max(self.height >> level, 1)


def cases_of(engine: Engine, presets_only: bool) -> Iterator[Case]:
    named = f"--engine {engine.name}"
    # These come first: if one of them stops the engine, all the others fail.
    for name, options in engine.unfit:
        yield Case(SOURCES[name], options, Expect.WRONG)
    for name, options in SPOILED:
        yield Case(SOURCES[name], f"{named} {options}", Expect.WRONG)
    for preset in PRESETS:
        for source in SOURCES.values():
            expect = Expect.RIGHT if source.faces == 1 or engine.has_cubes else Expect.REFUSED
            yield Case(source, f"{named} --preset {preset}", expect)
    for names, formats in () if presets_only else NAMED_FORMATS:
        for container, texel_format, name in itertools.product(engine.containers, formats.split(), names.split()):
            yield Case(SOURCES[name], f"{named} --container {container} --format {texel_format}", Expect.RIGHT_OR_TOLD)


def cook(lintex: pathlib.Path, case: Case, sources: pathlib.Path, folder: pathlib.Path) -> Cooked:
    """Writes below `folder`, and names the file from the parent of that."""
    command = [str(lintex), "convert", str(sources / case.source.name), "-o", f"{folder.name}/", *case.options.split()]
    run = subprocess.run([*command, "--threads", "1", "--report", "-"], cwd=folder.parent, capture_output=True, text=True)
    if run.returncode in (1, 2):
        return Cooked(complaint=run.stderr.partition("\n")[0])
    run.check_returncode()
    (report,) = json.loads(run.stdout)["files"]
    warnings = [finding["message"] for finding in report["findings"] if finding["code"] == "misread-by-engine"]
    return Cooked(pathlib.Path(report["output"]), "; ".join(warnings), report["format"], report["width"], report["height"])


def cook_all(lintex: pathlib.Path, cases: list[Case], sources: pathlib.Path, folder: pathlib.Path) -> list[Cooked]:
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda number: cook(lintex, cases[number], sources, folder / f"cooked{number}"), range(len(cases))))
