"""Usage: sample_ktx.py FILE...

Hands each little-endian KTX 1 file to Mesa's OpenGL as a loader does, with the numbers of its header as they are. Writes
its texels to FILE.rgba, as floats, level after level. A flat texture is sampled, so sRGB gives linear light. The others
are read back, which applies no curve, and which Mesa cannot do for ETC2 or ASTC.
"""
import ctypes as c
import os
import struct
import sys

os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", EGL_PLATFORM="surfaceless")
egl = c.CDLL("libEGL.so.1")
egl.eglGetDisplay.restype = egl.eglCreateContext.restype = egl.eglGetProcAddress.restype = c.c_void_p
display = c.c_void_p(egl.eglGetDisplay(None))
egl.eglInitialize(display, None, None)
egl.eglBindAPI(0x30A2)  # OpenGL, whose default profile still has the old formats.
context = c.c_void_p(egl.eglCreateContext(display, None, None, None))
if not egl.eglMakeCurrent(display, None, None, context):
    sys.exit("no OpenGL")


def gl(name, *arguments):
    result = c.CFUNCTYPE(c.c_uint)(egl.eglGetProcAddress(b"gl" + name.encode()))(*arguments)
    error = c.CFUNCTYPE(c.c_uint)(egl.eglGetProcAddress(b"glGetError"))()
    if error:
        sys.exit(f"{path}: gl{name} gives the error {error:#x}")
    return result


def new(kind):
    name = c.c_uint()
    gl("Gen" + kind, 1, c.byref(name))
    return name


TEXTURE_2D, TEXTURE_3D, ARRAY, CUBE, FIRST_FACE, CUBE_ARRAY = 0x0DE1, 0x806F, 0x8C1A, 0x8513, 0x8515, 0x9009
RGBA, FLOAT, RGBA32F, FRAMEBUFFER, RENDERBUFFER, ATTACHMENT = 0x1908, 0x1406, 0x8814, 0x8D40, 0x8D41, 0x8CE0
FRAGMENT_SHADER, MAX_LEVEL = 0x8B30, 0x813D
SHADER = b"""#version 130
uniform sampler2D map;
uniform int level;
void main() { gl_FragColor = texelFetch(map, ivec2(gl_FragCoord.xy), level); }"""

path = "setting up"
program = gl("CreateShaderProgramv", FRAGMENT_SHADER, 1, c.byref(c.c_char_p(SHADER)))
gl("UseProgram", program)
picture = new("Renderbuffers")
gl("BindRenderbuffer", RENDERBUFFER, picture)
gl("RenderbufferStorage", RENDERBUFFER, RGBA32F, 64, 64)
gl("BindFramebuffer", FRAMEBUFFER, new("Framebuffers"))
gl("FramebufferRenderbuffer", FRAMEBUFFER, ATTACHMENT, RENDERBUFFER, picture)
gl("Viewport", 0, 0, 64, 64)

for path in sys.argv[1:]:
    with open(path, "rb") as file:
        data = file.read()
    kind, _, channels, internal, _, width, height, depth, layers, faces, levels, at = struct.unpack_from("<12I", data, 16)
    at += 64
    target = TEXTURE_3D if depth else (CUBE_ARRAY if layers else CUBE) if faces == 6 else ARRAY if layers else TEXTURE_2D
    gl("BindTexture", target, new("Textures"))
    gl("TexParameteri", target, MAX_LEVEL, levels - 1)
    images = []
    for level in range(levels):
        size, = struct.unpack_from("<I", data, at)
        at += 4
        sides = [max(width >> level, 1), max(height >> level, 1)]
        if depth or layers:
            sides.append(max(depth >> level, 1) if depth else layers * faces)
        for part in range(FIRST_FACE, FIRST_FACE + 6) if target == CUBE else [target]:
            start = (part, level, internal, *sides, 0)
            if kind:
                gl(f"TexImage{len(sides)}D", *start, channels, kind, data[at:at + size])
            else:
                gl(f"CompressedTexImage{len(sides)}D", *start, size, data[at:at + size])
            at += size + -size % 4
            images.append((part, level, (sides + [1])[:3]))
    if at != len(data):
        sys.exit(f"{path}: its levels end at {at}, and it has {len(data)} bytes")
    with open(path + ".rgba", "wb") as out:
        for part, level, (columns, rows, slices) in images:
            values = c.create_string_buffer(16 * columns * rows * slices)
            if target == TEXTURE_2D:
                gl("Uniform1i", gl("GetUniformLocation", program, b"level"), level)
                gl("Recti", -1, -1, 1, 1)
                gl("ReadPixels", 0, 0, columns, rows, RGBA, FLOAT, values)
            else:
                gl("GetTexImage", part, level, RGBA, FLOAT, values)
            out.write(values.raw)
