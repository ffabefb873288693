#!/usr/bin/env python3
"""Usage: release.py LINTEX NAME. Records what a released lintex takes and writes, in testdata/release-NAME.

tests/compat holds later versions to it. Run this once for a release, with a build of that release, after adding what
is new in it to the tables here. Command lines that an earlier release has on record are left out.
"""
import json
import pathlib
import re
import shutil
import struct
import subprocess
import sys
import tempfile

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
import pngfile  # noqa: E402

LINTEX = pathlib.Path(sys.argv[1]).resolve()

# The least that each command needs.
COMMANDS = {
    "convert": "art/wall_albedo.png -o out",
    "inspect": "art/wall_albedo.png",
    "check": "art/wall_albedo.png",
    "preview": "art/wall_albedo.png -o page.html",
    "pack": "--red art/wall_roughness.png -o pack.ktx2",
    "extract": "art/wall_albedo.png -o faces",
    "init": "art -o -",
    "fingerprint": "art/wall_albedo.png -o prints",
    "merge": "reports/shard-1.json reports/shard-2.json -o merged.json",
    "ramp make": "-o made.csv",
    "ramp convert": "ramps/gamma.gdi -o made.csv",
    "ramp check": "ramps/gamma.gdi",
    "ramp plot": "ramps/gamma.gdi -o plot.svg",
    "ramp apply": "ramps/gamma.gdi art/wall_albedo.png -o seen.png",
}

# Values for the flags, beside the words that --help lists.
VALUES = {
    "--files-from": ["list.txt"], "--root": ["."], "--rules": ["rules.toml"], "--paper-white": ["100"], "--mips": ["2"],
    "--max-size": ["4"], "--alpha-coverage": ["0", "0.5"], "--roughness-from": ["art/{base}_normal{ext}"],
    "--brightness": ["-0.1"], "--contrast": ["1.1"], "--gamma": ["1.2"], "--dither-roles": ["color,data"],
    "--report": ["report.json", "-"], "--threads": ["1"], "--memory": ["512M", "1G"], "--limit-side": ["64"],
    "--limit-texels": ["4096"], "--shard": ["1/2"], "--depfile": ["out.d"], "--depfile-target": ["stamp --depfile out.d"],
    "--gain": ["1,0.9,0.8"], "--lift": ["0.1"], "--tint": ["ff3000:0.3"], "--frames": ["2 --invert"], "--matched-gray": ["186"],
    "--display": ["srgb", "linear", "gamma:2.2", "bt1886"], "--target": ["srgb", "linear", "gamma:2.2", "bt1886"],
    "--base": ["ramps/gamma.icc"], "--entries": ["17"], "--bits": ["8", "10", "12", "14", "16"], "--scale": ["0.9"],
    "--offset": ["0.01"], "--split": ["0.5"], "--exclude": ["*.tga"], "--like": ["art/wall_albedo.png"], "--rdo": ["0", "1"],
    "--input-colorspace": ["acescg", "srgb_displayp3"], "--output-colorspace": ["acescg"], "--swizzle": ["bgr1"],
    "--invert": ["g"], "--size": ["4x4"], "--round-size": ["12"], "--height-to-normal": ["2"],
    "--green": ["art/wall_albedo.png:g"], "--blue": ["0.5"], "--alpha": ["1"],
    "--ignore": ["""alpha-dropped,ambiguous-dds-masks,bad-material,bad-metadata,block-size,broken-icc-profile,
        channel-dropped,channels-dropped,clipped,cmyk,color-as-normal,color-tag-on-data,color-tagged-linear,curve-on-float,
        depth-narrowed,doubtful-gamma-tag,encoded-twice,exr-data-window,first-picture-only,fp16-overflow,gamma-mips,
        gray-packed-map,hdr-exposure,infinity,jpeg-normal-map,jpeg-stray-bytes,lab,legacy-dds-srgb,linear-banding,
        linearized-twice,log-encoded,missing-image,nan,no-srgb-format,normal-as-color,normal-gamma,normal-inward,
        normal-length,odd-dds-header,option-unused,orientation-applied,orphaned-output,out-of-gamut,pruned-output,
        remote-image,role-guessed,state-not-saved,unknown-transfer,unreadable-material,unused-alpha,
        zero-alpha""".replace("\n        ", ""), """alpha-cutoffs-differ,authored-mips,color-tag-ignored,emission-dropped,
        face-order-unknown,heights-diluted,illegal-blocks,integer-format,normal-layout-guessed,output-replaced,passed-over,
        premultiplied-guessed,roughness-unknown,unknown-color-space""".replace("\n        ", "")],
}

# What a flag or a value needs beside it.
NEEDS = {"xr-bias": "--container dds", "--dds-legacy": "--container dds", "--keep-fallback": "--models"}

# These need other arguments than their command's usual ones, or a certain processor.
SPECIAL_FLAGS = {"--help", "--output", "--cubemap", "--array", "--input-format", "--caps", "--input-caps", "--simd",
                 "--volume", "--ocio", "--red"}
FACES = " ".join(["art/wall_albedo.png"] * 6)
OTHER_LINES = [
    "--version", "--help", "ramp", "paint", "convert", "convert art", "convert art -o out --mips many",
    "convert art -o out --no-such-flag", "convert art --output out", "convert art -o out -q", "convert art -o out -v",
    "convert absent.png -o out", "convert list.txt -o out", "convert art -o out --rules list.txt",
    "convert art -o art --container png", "convert art/wall_albedo.png -o one.ktx2 --prune", "inspect absent.png",
    "inspect art --output out --prune", "check absent.png", "check art --json --sarif", "check art -q", "check art -v",
    "preview art -o page.txt", "preview art --output page.htm", "merge reports/shard-1.json -o merged.json",
    "merge reports/shard-1.json reports/shard-2.json --output -", "ramp check list.txt", "ramp make -o made.unknown",
    "ramp make --output made.dxgi --caps caps.json", "ramp make -o made.csv --base ramps/gamma.dxgi --input-format dxgi",
    "ramp make -o made.csv --base ramps/device.dxgi --input-caps caps.json",
    "ramp convert ramps/gamma.gdi --output made.dxgi --caps caps.json",
    "ramp convert ramps/device.dxgi -o made.csv --input-caps caps.json", "ramp check ramps/device.dxgi --caps caps.json",
    "ramp plot ramps/device.dxgi --caps caps.json --input-format dxgi --output plot.png",
    "ramp apply ramps/device.dxgi art/wall_albedo.png --caps caps.json --input-format dxgi --output seen.png",
    "ramp convert ramps/gamma.gdi -o ramps/gamma.gdi", "pattern all --output pattern.png --size 64x64",
    *(f"pattern {kind} -o pattern.png --size 128x64" for kind in "gamma steps blacks whites gradient".split()),
    *(f"generate {kind}" for kind in "man bash zsh fish".split()),
    *(f"{command} {FACES} {output} {flags}" for flags in ("--cubemap", "--array", "--cubemap --array")
      for command, output in (("convert", "-o sky.ktx2"), ("inspect", "-o sky.dds"), ("preview", "-o page.html"))),
    *(f"{command} {COMMANDS[command]} --simd {word}" for command in ("convert", "inspect", "check", "preview")
      for word in ("auto", "scalar")),
    f"convert {FACES} -o slices.ktx2 --volume", "convert tree -o site", "convert tree -o site --models --prune",
    "convert tree -o site --models --keep-fallback", "convert tree/crate.gltf -o small.glb",
    "convert tree/crate.gltf -o small.gltf --keep-fallback", "convert tree/crate.gltf -o small.glb --no-materials",
    "convert art -o out --keep-fallback", "inspect tree", "check tree", "preview tree -o page.html", "fingerprint tree -o prints",
]

RAMP_FORMATS = "gdi d3d9 legacy8 dxgi icc mhc2 cal cube drm xrandr csv json".split()

# Each file of reports/ is what this prints.
REPORTS = {
    "convert": "convert art -o out --preset desktop --dither-roles color --zstd --flip-green --report -",
    "inspect": "inspect art --json",
    "rules": "inspect art --rules rules.toml --json",
    "check": "check art --json",
    "sarif": "check art --sarif",
    "shard-1": "convert art -o out --shard 1/2 --report -",
    "shard-2": "convert art -o out --shard 2/2 --report -",
    "merge": "merge reports/shard-1.json reports/shard-2.json -o -",
    "tree": "inspect tree --json",
    "models": "convert tree -o site --models --report -",
    "stored": "inspect outputs/crate.0.ktx2 --json",
    "ramp": "ramp check ramps/gamma.gdi ramps/gamma.icc --json",
}

RULES = """naming = "unreal"

[[rule]]
match = "**"
naming = "unity"
no-materials = true
container = "ktx2"
format = "u16"
quality = "fast"
preset = "none"
dds-legacy = false
zstd = true
filter = "kaiser"
wrap = "repeat"
ignore = ["block-size"]

[[rule]]
match = ["art/*_{albedo,diffuse}.[p]n?", "ui/"]
role = "color"
color-format = "rgb10a2"
input-transfer = "gamma:2.2"
output-transfer = "pq"
paper-white = 100
primaries = "bt2020"
input-alpha = "straight"
output-alpha = "none"
alpha-coverage = 0
bleed = true
brightness = 0.1
contrast = 1.1
gamma = 1.2
dither = true
mips = "none"

[[rule]]
match = "ART\\*_normal.png"
normal-format = "f16"
normal-range = "signed"
flip-green = true
normalize = true
max-size = 4

[[rule]]
match = "**/*_roughness.png"
role = "auto"
data-format = "bc4"
roughness-from = "{base}_normal{ext}"
roughness-channel = "r"
dither-roles = ["data"]
mips = 2
"""

TREE_RULES = """models = ["crate.gltf"]

[[rule]]
match = "*_{ao,gloss}.png"
skip = true

[[rule]]
match = "crate_albedo.png"
color-format = "uastc"
rdo = 1
round-size = "pow2"
keep-extension = false

[[pack]]
match = "*_ao.*"
output = "{base}_orm"
red = "{base}_ao{ext}"
green = "{base}_gloss{ext}:r"
blue = 0
invert = "g"
size = "4x4"

[[cube]]
match = "sky/"
format = "srgb8"
"""

CAPS = """{"ScaleAndOffsetSupported": false, "MinConvertedValue": 0, "MaxConvertedValue": 1,
 "NumGammaControlPoints": 4, "ControlPointPositions": [0, 0.1, 0.5, 1]}
"""


def run(folder, line, check=True):
    return subprocess.run([LINTEX, *line.split()], cwd=folder, capture_output=True, text=True, check=check)


def flat(*codes):
    return pngfile.from_function(8, 8, lambda x, y: [code / 255 for code in codes])


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data if isinstance(data, bytes) else data.encode())


def write_sources(folder):
    write(folder / "art/wall_albedo.png", flat(200, 90, 40, 255))
    write(folder / "art/wall_normal.png", flat(128, 128, 255))
    write(folder / "art/wall_roughness.png", flat(90))
    write(folder / "list.txt", "art/wall_normal.png\n")
    write(folder / "rules.toml", RULES)
    write(folder / "caps.json", CAPS)


def write_tree(folder):
    """A model, a pack and a cube."""
    write(folder / "lintex.toml", TREE_RULES)
    write(folder / "crate_albedo.png", flat(200, 90, 40))
    write(folder / "crate_normal.png", flat(128, 128, 255))
    write(folder / "wall_ao.png", flat(220))
    write(folder / "wall_gloss.png", flat(60))
    for number, face in enumerate("posx negx posy negy posz negz".split()):
        write(folder / f"sky/{face}.png", flat(40 * number, 120, 220))
    write(folder / "crate.bin", struct.pack("<9f", 0, 0, 0, 1, 0, 0, 0, 1, 0))
    write(folder / "crate.gltf", json.dumps({
        "asset": {"version": "2.0"}, "buffers": [{"uri": "crate.bin", "byteLength": 36}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "images": [{"uri": "crate_albedo.png"}, {"uri": "crate_normal.png"}],
        "textures": [{"source": 0}, {"source": 1}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "normalTexture": {"index": 1}}]}))


def write_textures(folder):
    """Named textures/N.EXT, so that only its label can tell a file's role. index.txt says what each was made from."""
    cases = [(role, extension, "") for role in ("color", "normal", "data", "ui")
             for extension in "ktx2 dds exr png tiff hdr tga".split()]
    cases += [("color", "ktx2", flags) for flags in (
        "--format srgb8 --zstd", "--format bc7", "--format astc6x6", "--format u16 --output-transfer pq --paper-white 100")]
    cases += [("color", "dds", flags) for flags in ("--format bc1 --dds-legacy", "--format u8 --output-transfer gamma:1.8")]
    cases += [("color", extension, flags) for extension in "ktx2 dds exr png tiff".split()
              for flags in ("--primaries p3", "--output-alpha premultiplied")]
    cases += [(role, "tx", "") for role in ("color", "normal", "data")]
    cases += [("color", "ktx2", f"--format {name}") for name in ("uastc", "etc1s", "bc1a", "bc2", "bgra8")]
    index = ""
    with tempfile.TemporaryDirectory() as temp:
        for number, (role, extension, flags) in enumerate(cases):
            texel = (128, 128, 255, 255) if role == "normal" else (200, 90, 40, 128 if "premultiplied" in flags else 255)
            write(pathlib.Path(temp) / "source.png", flat(*texel))
            run(folder, f"convert {temp}/source.png -o textures/{number}.{extension} --role {role} {flags}")
            index += f"{number}.{extension} {role} {' '.join(map(str, texel))} {flags}".strip() + "\n"
    write(folder / "textures/index.txt", index)


def write_states(folder):
    """One output folder apart from its sources, one that is their folder too, and one with a model."""
    run(folder, "convert art -o cooked")
    write(folder / "together/sign_albedo.png", flat(200, 90, 40))
    run(folder, "convert together -o together --container tga")
    run(folder, "convert tree -o shipped --models --keep-fallback")
    for lock in folder.glob("*/.lintex/lock"):
        lock.unlink()


def lines_for_flags(command):
    """A command line for each flag that --help lists, with each of its values."""
    text = run(".", f"{command} --help").stdout
    for flag, value_name, description in re.findall(r"^  (?:-\w,)?(--[\w-]+)( [A-Z]\S*)?(.*)", text, re.MULTILINE):
        if flag in SPECIAL_FLAGS:
            continue
        listed = re.search(r": ((?:[\w:-]+, )+[\w:-]+)$", description)
        values = (listed[1].replace(":G", ":2.2").split(", ") if listed else []) + VALUES.get(flag, [])
        assert values or not value_name, flag
        for value in (values if value_name else []) or [""]:
            yield " ".join(filter(None, [command, COMMANDS[command], flag, value, NEEDS.get(value or flag)]))


def in_copy(folder, line):
    with tempfile.TemporaryDirectory() as temp:
        return run(shutil.copytree(folder, pathlib.Path(temp) / "copy"), line, check=False)


def main():
    folder = pathlib.Path(__file__).resolve().parents[2] / f"testdata/release-{sys.argv[2]}"
    shutil.rmtree(folder, ignore_errors=True)
    earlier = {line for path in folder.parent.glob("release-*/exit-codes.txt") for line in path.read_text().splitlines()}
    write_sources(folder)
    write_tree(folder / "tree")
    for name in ("crate.gltf", "crate.glb"):
        run(folder, f"convert tree/crate.gltf -o outputs/{name}")
    for name in RAMP_FORMATS:
        run(folder, f"ramp make --gamma 1.2 -o ramps/gamma.{name}")
    run(folder, "ramp make -o ramps/device.dxgi --caps caps.json")
    for name, line in REPORTS.items():
        write(folder / f"reports/{name}.json", in_copy(folder, line).stdout)
    write(folder / "reports/index.txt", "".join(f"{name}.json {line}\n" for name, line in REPORTS.items()))

    lines = [line for command in COMMANDS for line in lines_for_flags(command)] + OTHER_LINES
    lines += [f"ramp check ramps/gamma.{name} --input-format {name}" for name in RAMP_FORMATS]
    results = [f"{in_copy(folder, line).returncode} {line}" for line in lines]
    write(folder / "exit-codes.txt", "".join(f"{result}\n" for result in results if result not in earlier))
    write_textures(folder)
    write_states(folder)


if __name__ == "__main__":
    main()
