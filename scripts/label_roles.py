#!/usr/bin/env python3
"""Labels the textures of game trees by the material slots that their authors used them in (see role_sets.py).

Each folder in DIR is a tree, named OWNER+REPOSITORY. A file gets no label if its slots disagree, if one of them
leaves the role open, as a specular map's does, or if the same bytes already have one. A label that the file itself
speaks against is kept, and marked with the doubt.
"""
import argparse
import hashlib
from collections import defaultdict
from pathlib import Path

from PIL import Image

from role_sets import read_labels
from role_slots import READERS, ROLE_OF, find, plain, read_models, read_text

IMAGES = {".png", ".jpg", ".jpeg", ".tga", ".dds", ".tif", ".tiff", ".psd", ".webp", ".bmp"}
WRONG_SLOTS = Path(__file__).with_name("role_wrong_slots.tsv")  # Model-labelled; docs/roles.md says how.
LEAST_IN_TREE = 10
MOST_IN_TREE = 150  # Chosen by their digests. More would only slow the fit, since a tree's files are alike.


def slots_in_tree(tree):
    files = sorted(path for path in tree.rglob("*") if path.is_file())
    by_stem, by_guid, slots = defaultdict(list), {}, defaultdict(set)
    for path in files:
        if path.suffix.lower() in IMAGES:
            by_stem[path.stem.lower()].append(path)
            meta = path.with_name(path.name + ".meta")
            by_guid.update({guid: path for guid in
                            find(r'^(?:guid: |  "uuid": ")([\w-]+)', read_text(meta) if meta.exists() else "")})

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
    return {**slots_in_lab_pbr(tree), **slots}


def slots_in_lab_pbr(tree):
    """A Minecraft pack that declares LabPBR has no materials. That standard finds a block's maps by their suffixes."""
    if not any(find(r"lab[ -]?pbr", read_text(path)) for path in tree.glob("*.*") if path.suffix in (".md", ".mcmeta")):
        return {}
    return {path: {{"_n": "normal", "_s": "pbr"}.get(path.stem[-2:], "diffuse")}
            for path in sorted(tree.glob("**/textures/block/*.png")) if not path.stem.endswith("_e")}


def slot_in_name(path):
    """The full name of a slot, if one ends the file's name."""
    slots = "base_?color|albedo|diffuse|emissive|normal|roughness|metal(?:lic|ness)|occlusion|ao|height|displacement"
    return next(iter(find(rf"[ _-]({slots})$", path.stem)), None)


def slots_in_names(tree):
    """For trees whose materials cannot be read."""
    return {path: {slot_in_name(path)} for path in sorted(tree.rglob("*.*"))
            if path.suffix.lower() in IMAGES and slot_in_name(path)}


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


def doubt_of(path, role):
    """Why the author seems to have put the file in the wrong slot, or nothing."""
    named = ROLE_OF[plain(slot_in_name(path))] if slot_in_name(path) else role
    if role != "normal" and named in (role, "color"):
        return ""
    with Image.open(path) as image:
        texels = list(image.resize((64, 64), Image.NEAREST).convert("RGBA").convert("RGB").getdata())
    is_gray = all(max(texel) - min(texel) <= 4 for texel in texels)
    is_blue = sum(blue > max(red, green) + 64 for red, green, blue in texels) > len(texels) / 2
    if role == "normal":
        return "gray, so it holds no vectors" if is_gray else ""
    return f"named and colored as {named}" if (is_blue if named == "normal" else is_gray) else ""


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
    looked_at = dict(line.split("\t") for line in read_text(WRONG_SLOTS).splitlines())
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
                doubt = looked_at.get(path.relative_to(top).as_posix()) or doubt_of(path, role)
            except (OSError, NotImplementedError):  # Git LFS leaves a line of text in place of an image.
                continue
            if role:
                seen.add(key)
                labelled.append(f"{path.relative_to(top).as_posix()}\t{role}\t{','.join(sorted(slots[path]))}\t{doubt}\n")
        if len(labelled) >= LEAST_IN_TREE:
            rows += sorted(labelled)
    (top / "labels.tsv").write_text("path\trole\tslot\tdoubt\n" + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
