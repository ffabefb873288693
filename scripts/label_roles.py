#!/usr/bin/env python3
"""Labels the textures of game trees by the material slots that their authors used them in (see role_sets.py).

Each folder in DIR is a tree. The slots are read here by patterns that share nothing with lintex's readers. A file
gets no label if its slots disagree, if one of them leaves the role open, as a specular map's does, or if the same
bytes already have one.
"""
import argparse
import base64
import hashlib
import json
import re
import struct
from collections import defaultdict
from pathlib import Path
from urllib.parse import unquote

from PIL import Image

from role_sets import read_labels

IMAGES = {".png", ".jpg", ".jpeg", ".tga", ".dds", ".tif", ".tiff", ".psd", ".webp", ".bmp"}
MOST_IN_TREE = 150  # Chosen by their digests. More would only slow the fit, since a tree's files are alike.

# Slots in lower case, without "_" and without the words "texture", "tex", "map" and "file".
SLOTS = {
    "color": "main base basecolor basecolour albedo detailalbedo diffuse udiffuse diff color kd decal cubeskin skin "
             "emission emissive emissivecolor emissioncolor glow illum ke night diffusecolor specularglossiness",
    "normal": "normal unormal norm detailnormal detailbump normalheight clearcoatnormal kn",
    "bump": "bump",
    "data": "metallic metalness metal roughness rough metallicgloss metallicroughness glossiness occlusion ao orm "
            "ambientocclusion parallax height depth displacement disp mask detailmask opacity alpha d ns pr pm "
            "physical clearcoat clearcoatroughness transmission thickness sheenroughness metalnessemissiveroughness "
            "metalnessemissiveroughnesssubsurface",
    "open": "specular spec ks specgloss specularcolor",
}
ROLE_OF = {slot: role for role, slots in SLOTS.items() for slot in slots.split()}


def plain(slot):
    return re.sub("texture|tex|map|file|_", "", slot.lower())


def find(pattern, text):
    return re.findall(pattern, text, re.M | re.I)


def read_text(path):
    return path.read_text(encoding="utf-8-sig", errors="replace")


# Each reader takes a file's text and gives pairs of a slot and a reference.

def unity(text):
    return find(r"(?:name: |- )(_\w+):?\s+(?:second:\s+)?m_Texture: \{fileID: \d+, guid: (\w+)", text)


def godot(text):
    paths = {key: path for line in find(r"^\[ext_resource .*", text)
             for path in find(r'path="res://(.*?)"', line) for key in find(r' id="?(\w+)', line)}
    # Outside a shader, texture_normal is a button at rest.
    slots = find(r'^(?!texture_normal )(?:shader_param\w*/)?(\w*texture\w*) = ExtResource\( ?"?(\w+)', text)
    return [(slot, paths[key]) for slot, key in slots if key in paths]


def mtl(text):
    """MTL has no slot for normals, so disp is as open as bump is."""
    return [("bump" if slot.lower().endswith("disp") else slot, rest.strip()) for slot, rest in
            find(r"^\s*(map_\w+|bump|norm|disp)[ \t]+(?:-\w+(?: [-\d.]+)+ )*(.+)", text)]


def id_tech(text):
    return find(r"^\s*(\w+map)[ \t]+(\S+)\s*$", text)


def cube(text):
    letters = {"0": "diffuse", "c": "diffuse", "n": "normal", "g": "glow", "z": "height", "s": "specular"}
    name = r'"?(?:<.*?>)*([^"\s]+\.\w{3})"?'
    return ([(letters[key], path) for key, path in find(rf"^texture ([0cngzs]) {name}", text)] +
            [("normal", path) for path in find(rf"^\w+bumpmap \S+ {name}", text)] +
            [("skin", path) for path in find(rf"^\w+skin \S+ {name}", text)] +
            [("mask", path) for path in find(rf"^\w+skin \S+ \S+ {name}", text)])


def xml(text):
    """Urho3D, Atomic, Horde3D, 0 A.D. and SDFormat. Urho3D's PBR techniques read roughness from "specular"."""
    pairs = (find(r'<texture unit="(\w+)" name="(.*?)"', text) + find(r'<Sampler name="(\w+)" map="(.*?)"', text) +
             [(slot, path) for path, slot in find(r'<texture file="(.*?)" name="(\w+)"', text)] +
             find(r"<(\w+_map|diffuse|normal)>(?:\w+://)?([^<]+\.\w{3})<", text))
    return [("metallicRoughness" if slot == "specular" and "MetallicRough" in text else slot, path)
            for slot, path in pairs]


def script(text):
    """Ogre and gameplay. An Ogre material with one texture and no shader shows it, unless it is named for a map."""
    passes = [find(r"^\s*texture (\S+)", part) for part in re.split(r"\bmaterial\s", text)
              if "program_ref" not in part and not re.match(r"\S*(spec|norm|bump)", part, re.I)]
    return ([("diffuse", names[0]) for names in passes if len(names) == 1] + find(r"set \$(\w+) (\S+)", text) +
            find(r"lighting_stage (normal_map) (\S+)", text) + find(r"sampler (\w+)\s*\{\s*path = (\S+)", text) +
            xml(text))


def jmonkey(text):
    return find(r'^\s*(\w+Map)(?:_\d+)? *: *(?:\w+ +)*"?([^"\n]+\.\w{3})', text)


def json_keys(text):
    """Piccolo and Minecraft's texture sets."""
    return find(r'"(\w+)"\s*:\s*"([^"]+)"', text) if re.search("texture_set|_texture_file", text) else []


def x3d(text):
    return (find(r'(\w+Texture|normalMap) +(?:DEF \w+ )?ImageTexture\s*\{\s*url \[?\s*"(.*?)"', text) +
            [("diffuse", path) for path in find(r'Appearance\s*\{\s*texture ImageTexture\s*\{\s*url \[?\s*"(.*?)"', text)])


def usd(text):
    files = {part.split('"')[0]: path for part in text.split('def Shader "')
             for path in find(r"inputs:file = @(.*?)@", part)[:1]}
    return [(slot, files[node]) for slot, node, output in find(r"inputs:(\w+)\.connect = <.*/(\w+)\.outputs:(\w+)", text)
            if node in files and output != "a" and text.count(f'def Shader "{node}"') == 1]


def celestia(text):
    return [("diffuse" if slot == "Texture" else slot, path) for slot, path in find(r'^\s*(\w+)\s+"(.*?)\.\*"', text)]


READERS = {".mat": unity, ".tres": godot, ".tscn": godot, ".mtl": mtl, ".shader": id_tech, ".mtr": id_tech,
           ".cfg": cube, ".xml": xml, ".sdf": xml, ".material": script, ".j3m": jmonkey, ".json": json_keys,
           ".x3dv": x3d, ".usda": usd, ".ssc": celestia}


def gltf_images(path):
    """For each image that a material uses: its slot, and its URI or its bytes."""
    data = path.read_bytes()
    is_binary = data.startswith(b"glTF")
    size = struct.unpack_from("<I", data, 12)[0] if is_binary else 0
    model = json.loads(data[20:20 + size] if is_binary else data)

    def load(uri):
        return base64.b64decode(uri.split(",")[1]) if uri.startswith("data:") else unquote(uri)

    def content(image):
        if "uri" in image:
            return load(image["uri"])
        view = model["bufferViews"][image["bufferView"]]
        uri = model["buffers"][view["buffer"]].get("uri")
        buffer = load(uri) if uri else data[28 + size:]
        buffer = buffer if isinstance(buffer, bytes) else (path.parent / buffer).read_bytes()
        return buffer[view.get("byteOffset", 0):][:view["byteLength"]]

    def walk(node):
        for key, value in node.items():
            if isinstance(value, dict) and key.endswith("Texture"):
                texture = model["textures"][value["index"]]
                source = texture.get("extensions", {}).get("EXT_texture_webp", texture).get("source")
                if source is not None:
                    yield key, content(model["images"][source])
            elif isinstance(value, dict):
                yield from walk(value)

    return [pair for material in model.get("materials", []) if isinstance(material, dict) for pair in walk(material)]


def read_models(files):
    for path in files:
        try:
            for slot, image in gltf_images(path) if path.suffix in (".gltf", ".glb") else []:
                yield path, slot, image
        except (ValueError, LookupError, OSError):
            print(f"{path} cannot be read")


def slots_in_tree(tree):
    files = sorted(path for path in tree.rglob("*") if path.is_file())
    by_stem, by_guid, slots = defaultdict(list), {}, defaultdict(set)
    for path in files:
        if path.suffix.lower() in IMAGES:
            by_stem[path.stem.lower()].append(path)
            meta = path.with_name(path.name + ".meta")
            by_guid.update({guid: path for guid in find(r"^guid: (\w+)", read_text(meta) if meta.exists() else "")})

    def resolve(material, reference):
        if reference in by_guid:
            return by_guid[reference]
        name = Path(reference.replace("\\", "/"))
        name = name.with_suffix("") if name.suffix.lower() in IMAGES else name
        candidates = by_stem[name.name.lower()]
        beside = [path for path in candidates if path.parent == (material.parent / name).resolve().parent]
        ending = [path for path in candidates if str(path.with_suffix("")).lower().endswith(f"/{name}".lower())]
        return next((found[0] for found in (beside, ending, candidates) if len(found) == 1), None)

    uses = [(path, *pair) for path in files if path.suffix in READERS for pair in READERS[path.suffix](read_text(path))]
    for material, slot, reference in uses + [use for use in read_models(files) if isinstance(use[2], str)]:
        if plain(slot) in ROLE_OF and (path := resolve(material, reference)):
            slots[path].add(slot)
    return slots


def slots_in_names(tree):
    """For trees whose materials cannot be read: the full name of a slot at the end of a file's name."""
    pattern = r"[ _-](base_?color|albedo|diffuse|emissive|normal|roughness|metal(?:lic|ness)|occlusion|ao|height|displacement)$"
    return {path: {slot} for path in sorted(tree.rglob("*.*")) if path.suffix.lower() in IMAGES
            for slot in find(pattern, path.stem)}


def extract_from_models(tree, folder):
    """Writes the PNG, JPEG and WebP images of a tree's glTF models, named by their digests."""
    slots = defaultdict(set)
    folder.mkdir(parents=True, exist_ok=True)
    for model, slot, image in read_models(sorted(tree.rglob("*.gl*"))):
        if isinstance(image, str):
            image = (model.parent / image).read_bytes() if (model.parent / image).is_file() else b""
        suffix = {b"\x89P": ".png", b"\xff\xd8": ".jpg", b"RI": ".webp"}.get(image[:2])
        if suffix and plain(slot) in ROLE_OF:
            path = folder / (str(int(hashlib.sha256(image).hexdigest()[:12], 16)) + suffix)
            path.write_bytes(image)
            slots[path].add(slot)
    return slots


def role_of(path, slots):
    roles = {ROLE_OF[plain(slot)] for slot in slots}
    meta = path.with_name(path.name + ".meta")
    if "bump" in roles and meta.exists():
        # Unity's _BumpMap takes normals, unless the importer is to make them from heights.
        roles = roles - {"bump"} | {"data" if "convertToNormalMap: 1" in read_text(meta) else "normal"}
    elif "bump" in roles and any(slot.lower().startswith("map_") or slot == "bump" for slot in slots):
        roles = roles - {"bump"} | {"open"}  # In MTL, it is heights, normals or the color map again.
    elif "bump" in roles:
        roles = roles - {"bump"} | {"normal"}
    return roles.pop() if len(roles) == 1 and roles != {"open"} else None


def digest(path):
    return hashlib.sha256(path.read_bytes()).digest()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--models-to", type=Path, metavar="OUT", help="take the images out of the trees' glTF models")
    parser.add_argument("--by-name", action="store_true", help="label by names, which serves to fit the pixels only")
    parser.add_argument("--not-in", type=Path, nargs="*", default=[], metavar="SET", help="leave these sets' files out")
    arguments = parser.parse_args()
    top = (arguments.models_to or arguments.dir).resolve()
    seen = {digest(texture.path) for folder in arguments.not_in for texture in read_labels(folder)}
    rows = []
    for tree in sorted(path for path in arguments.dir.resolve().iterdir() if path.is_dir()):
        if arguments.models_to:
            slots = extract_from_models(tree, top / tree.name)
        else:
            slots = slots_in_names(tree) if arguments.by_name else slots_in_tree(tree)
        labelled = []
        for key, path in sorted((digest(path), path) for path in slots):
            if len(labelled) == MOST_IN_TREE or key in seen:
                continue
            try:
                Image.open(path).close()
                role = role_of(path, slots[path])
            except (OSError, NotImplementedError):  # Git LFS leaves a line of text in place of an image.
                continue
            if role:
                seen.add(key)
                labelled.append(f"{path.relative_to(top).as_posix()}\t{role}\t{','.join(sorted(slots[path]))}\n")
        rows += sorted(labelled)
    (top / "labels.tsv").write_text("path\trole\tslot\n" + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
