"""The texture slots of material files, for label_roles.py. These patterns share nothing with lintex's readers."""
import base64
import json
import re
import struct
from urllib.parse import unquote

# Slots in lower case, without "_" and without the words "texture", "tex", "map" and "file".
SLOTS = {
    "color": "main base basecolor basecolour albedo detailalbedo diffuse udiffuse diff color kd decal cubeskin skin "
             "emission emissive emissivecolor emissioncolor glow illum ke night diffusecolor specularglossiness "
             "colormetal lit ualbedo",
    "normal": "normal unormal norm detailnormal detailbump normalheight clearcoatnormal kn normalgloss",
    "bump": "bump",
    "data": "metallic metalness metal roughness rough metallicgloss metallicroughness glossiness occlusion ao orm "
            "ambientocclusion parallax height depth displacement disp mask detailmask opacity alpha d ns pr pm "
            "physical clearcoat clearcoatroughness transmission thickness sheenroughness metalnessemissiveroughness "
            "metalnessemissiveroughnesssubsurface adds ext alphamask tintmask blendmask pbr splat gloss uroughness "
            "umetallic uao",
    "open": "specular spec ks specgloss specularcolor selfillummask translucency",
}
ROLE_OF = {slot: role for role, slots in SLOTS.items() for slot in slots.split()}


def plain(slot):
    return re.sub(r"texture|tex|map|file|[_.]", "", slot.lower())


def find(pattern, text):
    return re.findall(pattern, text, re.M | re.I)


def read_text(path):
    return path.read_text(encoding="utf-8-sig", errors="replace")


# Each reader takes a file's text and gives pairs of a slot and a reference.

def unity(text):
    return find(r"(?:name: |- )(_\w+):?\s+(?:second:\s+)?m_Texture: \{fileID: \d+, guid: (\w+)", text)


def keys(text):
    """A slot and a file on one line, as in Torque, Source 2 and many small engines."""
    return find(r'^\s*"?([\w.]+)(?:\[\d\])?"?[ \t]*[:= \t][ \t]*"?([^"\n;]*[^"\s;,])', text)


def unity_or_keys(text):
    return unity(text) if text.startswith("%YAML") else [pair for pair in keys(text) if names_texture(*pair)]


def names_texture(slot, reference):
    """Many things have a color or a height, so the key or the value must say that this is a texture."""
    return re.search("map|tex", slot, re.I) or re.search(r"/|\.(png|jpe?g|tga|dds|tiff?)$", reference, re.I)


def godot(text):
    paths = {key: path for line in find(r"^\[ext_resource .*", text)
             for path in find(r'path="res://(.*?)"', line) for key in find(r' id="?(\w+)', line)}
    # Outside a shader, texture_normal is a button at rest.
    slots = find(r'^(?!texture_normal )(?:shader_param\w*/)?(\w*texture\w*) = ExtResource\( ?"?(\w+)', text)
    return [(slot, paths[key]) for slot, key in slots if key in paths]


def mtl(text):
    """MTL has no slot for normals, so disp is as open as bump is. Cocos Creator has JSON under this extension."""
    if text.startswith("{"):
        return find(r'"(\w+)": \{\s*"__uuid__": "([\w-]+)', text)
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
    """Urho3D, Atomic, Horde3D, 0 A.D., SDFormat, Space Engineers and SuperTuxKart.

    Urho3D's PBR techniques read roughness from "specular".
    """
    pairs = (find(r'<texture unit="(\w+)" name="(.*?)"', text) + find(r'<Sampler name="(\w+)" map="(.*?)"', text) +
             [(slot, path) for path, slot in find(r'<texture file="(.*?)" name="(\w+)"', text)] +
             find(r"<(\w+_map|diffuse|normal)>(?:\w+://)?([^<]+\.\w{3})<", text) +
             find(r'<Parameter Name="(\w+Texture)">([^<]+)<', text) +
             find(r"<(ColorMetal|NormalGloss|Ext)(?:XZnY|Y|Texture)\w*>([^<]+)<", text) +
             [("splat" if '"splatting"' in rest else "diffuse", path) for path, rest in
              find(r'<material name="([^"]+\.(?:png|jpg))"([^>]*)', text)] +
             find(r' (normal|gloss)-map="(.+?)"', text))
    return [("metallicRoughness" if slot == "specular" and "MetallicRough" in text else slot, path)
            for slot, path in pairs]


def script(text):
    """Ogre and gameplay. An Ogre material with one texture and no shader shows it, unless it is named for a map."""
    passes = [find(r"^\s*texture (\S+)", part) for part in re.split(r"\bmaterial\s", text)
              if "program_ref" not in part and not re.match(r"\S*(spec|norm|bump)", part, re.I)]
    return ([("diffuse", names[0]) for names in passes if len(names) == 1] + find(r"set \$(\w+) (\S+)", text) +
            find(r"lighting_stage (normal_map) (\S+)", text) + find(r"sampler (\w+)\s*\{\s*path = (\S+)", text) +
            xml(text) + unity_or_keys(text))


def jmonkey(text):
    return find(r'^\s*(\w+Map)(?:_\d+)? *: *(?:\w+ +)*"?([^"\n]+\.\w{3})', text)


def json_keys(text):
    """Piccolo, BeamNG and Minecraft's texture sets."""
    return find(r'"(\w+)"\s*:\s*"([^"]+)"', text) if re.search('texture_set|_texture_file|"Stages"', text) else []


def torque(text):
    return unity_or_keys(text) if re.search(r"(singleton|new) Material\(", text) else []


def laya(text):
    return find(r'"name":\s*"(\w+)",\s*"constructParams"[^}]*\}\s*,\s*"path":\s*"(.*?)"', text) + find(
        r'"name":\s*"(\w+)",\s*"path":\s*"(.*?)"', text)


def x_plane(text):
    return [(slot or "diffuse", path) for slot, path in re.findall(r"^TEXTURE(?:_(NORMAL|LIT))?[ \t]+(.*\S)", text, re.M)]


def ac3d(text):
    return [("diffuse", path) for path in find(r'^texture "(.*?)"', text)]


def flightgear(text):
    """Only the standard effect for models says what its numbered textures are."""
    return [("normal", path) for path in find(r'<texture n="2">\s*<image>(.*?)<', text) if "model-combined" in text]


def x3d(text):
    """X3D and Webots."""
    return (find(r'(\w+Texture|\w+Map) +(?:DEF \w+ )?ImageTexture\s*\{\s*url \[?\s*"(.*?)"', text) +
            [("diffuse", path) for path in find(r'Appearance\s*\{\s*texture ImageTexture\s*\{\s*url \[?\s*"(.*?)"', text)])


def usd(text):
    files = {part.split('"')[0]: path for part in text.split('def Shader "')
             for path in find(r"inputs:file = @(.*?)@", part)[:1]}
    return [(slot, files[node]) for slot, node, output in find(r"inputs:(\w+)\.connect = <.*/(\w+)\.outputs:(\w+)", text)
            if node in files and output != "a" and text.count(f'def Shader "{node}"') == 1]


def celestia(text):
    return [("diffuse" if slot == "Texture" else slot, path) for slot, path in find(r'^\s*(\w+)\s+"(.*?)\.\*"', text)]


READERS = {".mat": unity_or_keys, ".tres": godot, ".tscn": godot, ".mtl": mtl, ".shader": id_tech, ".mtr": id_tech,
           ".cfg": cube, ".xml": xml, ".sdf": xml, ".material": script, ".j3m": jmonkey, ".json": json_keys,
           ".x3dv": x3d, ".usda": usd, ".ssc": celestia, ".vmat": unity_or_keys, ".sbc": xml, ".cs": torque,
           ".lmat": laya, ".obj": x_plane, ".ac": ac3d, ".eff": flightgear, ".proto": x3d, ".wbt": x3d}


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
