#!/usr/bin/python3
"""Labels the alpha of color maps by what their authors' materials do with it. It shares nothing with lintex's readers.

Each folder in DIR is a tree. DIR/labels.tsv gets a row for each color map whose alpha is not opaque, with a label:
  opacity  a material blends or cuts out by it
  channel  a material reads something else there: gloss, a team color, a glow mask
  unread   its materials are all opaque. Authors also leave cutouts in such materials by mistake.
A map that one material takes for opacity and another for data gets no row, nor do bytes that have one already.
The images inside glTF models are written out beside them.
"""
import argparse
import base64
import hashlib
import json
import re
import struct
from collections import defaultdict
from pathlib import Path
from typing import Any, Callable, Iterator
from urllib.parse import unquote

from PIL import Image

IMAGES = {".png", ".tga", ".dds", ".tif", ".tiff", ".psd", ".webp"}
Use = tuple[str, str, str]  # A reference, a label and the setting that gave it.

# The file IDs of Unity's built-in shaders, by what they do with the alpha of _MainTex.
UNITY_BUILT_IN = {
    "opacity": [*range(30, 37), *range(50, 55), 200, 203, 207, 208, 10511, 10512, 10601, 10606, 10720, 10721, 10750,
                10751, 10753, 10770, 10800],
    "channel": [3, 4, 9, 12, 13, 16, *range(20, 29), 43, 44, 10705, 10706],
    "unread": [1, 2, 5, 7, 8, 41, 42, 10703, 10704, 10752],
}
URP_SHADERS = {"933532a4fcc9baf4fa0491de14d08ed7", "8d2bb70cbf9db8d4da26e15b26e74248", "650dd9526735d5b46b79224bc6e94025"}
HDRP_LIT = "6e4ae4064600d784cac1e41a9e6f2e59"


def read_text(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace")


def unity(path: Path) -> Iterator[Use]:
    text = read_text(path)
    shader = re.search(r"m_Shader: \{fileID: (-?\d+), guid: (\w+)", text)
    if not shader:
        return
    maps = dict(re.findall(r"(?:name: |- )(_\w+):?\s+(?:second:\s+)?m_Texture: \{fileID: \d+, guid: (\w+)", text))
    on = {name for name, value in re.findall(r"(?:name: |- )(_\w+):?\s+(?:second: )?([\d.]+)\s", text) if float(value)}
    built_in = int(shader[1]) if shader[2].startswith("0" * 16) else None
    is_gloss = "_SmoothnessTextureChannel" in on
    if built_in in (45, 46):
        label = "channel" if is_gloss else "opacity" if "_Mode" in on else "unread"
        found = [("_MainTex", label)] + [("_SpecGlossMap", "channel")] * (built_in == 45 and not is_gloss)
    elif shader[2] in URP_SHADERS:
        found = [("_BaseMap", "channel" if is_gloss and "_Surface" not in on else
                  "opacity" if on & {"_Surface", "_AlphaClip"} else "unread")]
    elif shader[2] == HDRP_LIT:
        found = [("_BaseColorMap", "opacity" if on & {"_SurfaceType", "_AlphaCutoffEnable"} else "unread")]
    else:
        found = [("_MainTex", label) for label, ids in UNITY_BUILT_IN.items() if built_in in ids]
    for slot, label in found:
        if slot in maps:
            yield maps[slot], label, f"Unity {built_in or shader[2][:6]} {slot}"


def godot(path: Path) -> Iterator[Use]:
    text = read_text(path)
    paths = {key: name for line in re.findall(r"^\[ext_resource .*", text, re.M)
             for name in re.findall(r'path="res://(.*?)"', line) for key in re.findall(r' id="?(\w+)', line)}
    for section in re.split(r"^\[", text, flags=re.M):
        albedo = re.search(r'^albedo_texture = ExtResource\( ?"?(\w+)', section, re.M)
        if albedo and albedo[1] in paths:
            blends = re.search(r"^(transparency = [1-4]|flags_transparent = true|params_use_alpha_scissor = true)", section, re.M)
            yield paths[albedo[1]], "opacity" if blends else "unread", "Godot albedo_texture"


def zero_ad(path: Path) -> Iterator[Use]:
    """An actor of 0 A.D. names its material: player_* and objectcolor_* tint by alpha, and basic_trans* cut out."""
    text = read_text(path)
    material = re.search(r"<material>\s*(player|objectcolor|basic_trans|blend)", text)
    if material:
        label = "channel" if material[1] in ("player", "objectcolor") else "opacity"
        for element in re.findall(r'<texture [^>]*name="baseTex"[^>]*>', text):
            for name in re.findall(r'file="(.*?)"', element):
                yield name, label, f"0 A.D. {material[1]}"


def spring(path: Path) -> Iterator[Use]:
    """The first texture of an S3O model has the team color's mask in its alpha."""
    data = path.read_bytes()
    if data.startswith(b"Spring unit"):
        start = struct.unpack_from("<I", data, 44)[0]
        yield "unittextures/" + data[start:data.index(b"\0", start)].decode("latin-1"), "channel", "Spring texture 1"


def kerbal(path: Path) -> Iterator[Use]:
    """A model of Kerbal Space Program ends in its materials and its textures' names, each string after its length."""
    data = path.read_bytes()[-8192:]
    names = [found[2].decode() for found in re.finditer(rb"\0([^\0])([ -~]+)\.(?:png|tga|dds|mbm|psd|tif|jpg)", data)]
    materials = re.findall(rb"(?s)KSP/([ -~]+)(?:(?!KSP/).)*?\x08_MainTex\x04\0\0\0(.)\0\0\0", data)
    # Older files number their shaders. Only their first material is read.
    for number, index in re.findall(rb"(?s)\n\0\0\0[^\0]\0\0\0[^\0][ -~]+([\x01-\x0c])\0\0\0(.)\0\0\0", data)[:1]:
        materials.append((b"Alpha" if number[0] >= 8 else b"Specular" if number[0] in (2, 4, 6, 7) else b"", index))
    for shader, index in materials:
        label = "opacity" if re.search(b"Alpha|Particles", shader) else "channel" if b"Specular" in shader else None
        if label and b"Mapped" not in shader:
            yield names[index[0]] + ".*", label, f"KSP {shader.decode()}"


def torque(path: Path) -> Iterator[Use]:
    for block in re.findall(r"(?:singleton|new) Material\(.*?\};", read_text(path), re.S):
        diffuse = re.search(r'diffuseMap\[0\] = "(.+?)"', block)
        if diffuse and re.search(r'(translucent|alphaTest) = "?(1|true)', block):
            yield diffuse[1], "opacity", "Torque diffuseMap"


def gltf(path: Path) -> Iterator[Use]:
    data = path.read_bytes()
    size = struct.unpack_from("<I", data, 12)[0] if data.startswith(b"glTF") else 0
    model = json.loads(data[20:20 + size] if size else data)

    def file_of(info: Any) -> str:
        index = model["textures"][info["index"]].get("source")
        if index is None:
            return "none"
        image = model["images"][index]
        if not image.get("uri", "data:").startswith("data:"):
            return unquote(image["uri"])
        if "uri" in image:
            content = base64.b64decode(image["uri"].split(",")[1])
        else:
            view = model["bufferViews"][image["bufferView"]]
            start = 28 + size + view.get("byteOffset", 0)
            content = data[start:start + view["byteLength"]] if size else b""
        name = re.sub(r"[^\w-]|\.png$", "_", image.get("name") or f"image{index}")[:80].strip("_")
        if content.startswith(b"\x89PNG"):
            (path.parent / f"{path.stem}.images").mkdir(exist_ok=True)
            (path.parent / f"{path.stem}.images" / f"{name}.png").write_bytes(content)
        return f"{path.stem}.images/{name}.png"

    for material in model.get("materials", []):
        mode = material.get("alphaMode", "OPAQUE")
        old = material.get("extensions", {}).get("KHR_materials_pbrSpecularGlossiness", {})
        info = old.get("diffuseTexture") or material.get("pbrMetallicRoughness", {}).get("baseColorTexture")
        if info:
            yield file_of(info), "unread" if mode == "OPAQUE" else "opacity", f"glTF {mode}"
        if "specularGlossinessTexture" in old:
            yield file_of(old["specularGlossinessTexture"]), "channel", "glTF specularGlossinessTexture"


READERS: dict[str, Callable[[Path], Iterator[Use]]] = {
    ".mat": unity, ".tres": godot, ".tscn": godot, ".xml": zero_ad, ".s3o": spring, ".mu": kerbal, ".cs": torque,
    ".gltf": gltf, ".glb": gltf}


def uses_in_tree(tree: Path) -> dict[Path, set[tuple[str, str]]]:
    """For each image, its labels with their settings."""
    uses = []
    for path in sorted(tree.rglob("*")):
        try:
            uses += [(path, *use) for use in READERS[path.suffix](path)] if path.suffix in READERS else []
        except (ValueError, LookupError, OSError, struct.error):
            print(f"{path} cannot be read")
    by_stem, by_guid, found = defaultdict(list), {}, defaultdict(set)
    for path in sorted(tree.rglob("*")):
        if path.suffix.lower() in IMAGES:
            by_stem[path.stem.lower()].append(path)
            meta = path.with_name(path.name + ".meta")
            by_guid.update({guid: path for guid in re.findall(r"^guid: (\w+)", read_text(meta) if meta.exists() else "", re.M)})
    for material, reference, label, setting in uses:
        name = Path(reference.replace("\\", "/"))
        ending = [path for path in by_stem[name.stem.lower()] if f"/{name}".lower() in str(path).lower()]
        beside = material.parent / name
        if name.suffix == ".*":
            ending = [path for path in by_stem[name.stem.lower()] if path.parent == material.parent]
        image = by_guid.get(reference) or (beside if beside.is_file() else ending[0] if len(ending) == 1 else None)
        if image:
            found[image.resolve()].add((label, setting))
    return found


def has_alpha(path: Path) -> bool:
    try:
        with Image.open(path) as image:
            if "A" not in image.getbands() and "transparency" not in image.info:
                return False
            return any(image.convert("RGBA").getchannel("A").histogram()[:255])
    except (OSError, NotImplementedError, ValueError):  # Git LFS leaves a line of text in place of an image.
        return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dirs", type=Path, nargs="+", metavar="DIR", help="a later one gets no file that an earlier has")
    seen = set()
    for top in (folder.resolve() for folder in parser.parse_args().dirs):
        rows = ["path\ttree\talpha\tsetting\n"]
        for tree in sorted(path for path in top.iterdir() if path.is_dir()):
            for path, uses in sorted(uses_in_tree(tree).items()):
                labels = {label for label, _ in uses}
                digest = hashlib.sha256(path.read_bytes()).digest()
                if digest in seen or {"opacity", "channel"} <= labels or not has_alpha(path):
                    continue
                seen.add(digest)
                label = next(label for label in ("opacity", "channel", "unread") if label in labels)
                setting = min(setting for its, setting in uses if its == label)
                rows.append(f"{path.relative_to(top).as_posix()}\t{tree.name}\t{label}\t{setting}\n")
        (top / "labels.tsv").write_text("".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
