#!/usr/bin/env python3
"""Writes the seeds of the materials fuzzer, one for each format, and those of the gltf fuzzer, into testdata/fuzz."""
import json
import struct
from pathlib import Path

GLTF = {
    "asset": {"version": "2.0"},
    "buffers": [{"uri": "data:application/octet-stream;base64,AAECAw==", "byteLength": 4}],
    "bufferViews": [{"buffer": 0, "byteOffset": 1, "byteLength": 2}],
    "images": [
        {"uri": "maps/a%20b.png"},
        {"uri": "data:image/png;base64,iVBORw==", "name": "n"},
        {"bufferView": 0, "mimeType": "image/jpeg"},
    ],
    "samplers": [{"wrapS": 33071, "wrapT": 33071}],
    "textures": [{"source": 0, "sampler": 0}, {"source": 1}, {"extensions": {"EXT_texture_webp": {"source": 2}}}],
    "materials": [{
        "name": "Leaf",
        "alphaMode": "MASK",
        "alphaCutoff": 0.4,
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
        "normalTexture": {"index": 1},
        "extensions": {"KHR_materials_sheen": {"sheenRoughnessTexture": {"index": 2}}},
    }],
}

MTL = """\
newmtl Leaf
Kd 1 1 1
map_Kd -clamp on -s 2 2 maps\\a b.png
map_d -imfchan m "a.png" # cut out
bump n.png -bm 0.5
"""

MTLX = """\
<?xml version="1.0"?>
<materialx version="1.38" fileprefix="maps/">
<nodegraph name="g">
<input name="f" type="filename" value="a.png" colorspace="srgb_texture"/>
<image name="a" type="color3"><input name="file" type="filename" interfacename="f"/></image>
<output name="o" type="color3" nodename="a"/>
</nodegraph>
<image name="n" type="vector3"><input name="file" type="filename" value="n.&lt;UDIM>.png"/>
<input name="uaddressmode" type="string" value="mirror"/></image>
<normalmap name="m" type="vector3"><input name="in" type="vector3" nodename="n"/></normalmap>
<image name="r" type="color4"><input name="file" type="filename" value="r.png"/></image>
<extract name="e" type="float"><input name="in" type="color4" nodename="r"/><input name="index" value="3"/></extract>
<standard_surface name="s" type="surfaceshader">
<input name="base_color" type="color3" nodegraph="g" output="o"/>
<input name="normal" type="vector3" nodename="m"/>
<input name="metalness" type="float" nodename="e"/>
</standard_surface>
</materialx>
"""


def compact(document):
    return json.dumps(document, separators=(",", ":")).encode()


def glb():
    text = compact({**GLTF, "buffers": [{"byteLength": 4}]})
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", 4, b"BIN") + bytes(range(4))
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def main():
    folder = Path(__file__).resolve().parents[2] / "testdata/fuzz/materials"
    folder.mkdir(parents=True, exist_ok=True)
    seeds = {"gltf": compact(GLTF), "glb": glb(), "mtl": MTL.encode(), "mtlx": MTLX.encode()}
    for extension, content in seeds.items():
        (folder / f"scene.{extension}").write_bytes(content)
    (folder / "../gltf").mkdir(exist_ok=True)
    for extension in ("gltf", "glb"):
        (folder / f"../gltf/scene.{extension}").write_bytes(seeds[extension])


if __name__ == "__main__":
    main()
