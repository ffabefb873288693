"""The source images, each made by a formula, and what a level of a texture that is cooked from one should hold.

Every picture is a gradient, so that a flip or an exchange of channels shows, under a ripple that the lower level
averages away, so that the wrong level shows.
"""
import dataclasses
import enum
import functools
import pathlib
import sys

import numpy as np
import numpy.typing as npt

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "scripts"))
import pngfile  # noqa: E402

Texels = npt.NDArray[np.float64]  # By row, column and channel. The faces of a cube lie one below the other.

FACES = ("posx", "negx", "posy", "negy", "posz", "negz")
FACE_TINTS = np.array([(1, 0, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (0, 0, 1), (1, 1, 0)])
RIPPLES = 16
LOWER_LEVEL = 3


class Kind(enum.Enum):
    """The value ends the name of the file, from which lintex takes the role."""
    COLOR = "albedo"
    CUTOUT = "leaf_albedo"
    NORMAL = "normal"
    ROUGHNESS = "roughness"
    METALNESS = "metallic"
    OCCLUSION = "ao"
    HDR = "emissive"


@dataclasses.dataclass(frozen=True)
class Source:
    shape: str
    kind: Kind
    width: int
    height: int
    faces: int = 1

    @property
    def name(self) -> str:
        return f"{self.shape}_{self.kind.value}"

    @property
    def is_srgb(self) -> bool:
        return self.kind in (Kind.COLOR, Kind.CUTOUT)

    @property
    def files(self) -> list[str]:
        suffix = ".pfm" if self.kind is Kind.HDR else ".png"
        return [self.name + suffix] if self.faces == 1 else [f"{self.name}/{face}_{self.kind.value}{suffix}" for face in FACES]


FLAT = [Source("even", kind, 128, 64) for kind in Kind] + [
    Source("odd", kind, 99, 57) for kind in (Kind.COLOR, Kind.CUTOUT, Kind.NORMAL, Kind.ROUGHNESS, Kind.HDR)]
CUBES = [Source("cube", kind, 64, 64, len(FACES)) for kind in (Kind.COLOR, Kind.HDR)]


def srgb_to_linear(encoded: Texels) -> Texels:
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def linear_to_srgb(light: Texels) -> Texels:
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * np.maximum(light, 0) ** (1 / 2.4) - 0.055)


def unit(vectors: Texels) -> Texels:
    result: Texels = vectors / np.linalg.norm(vectors, axis=2, keepdims=True)
    return result


@functools.cache
def stored(source: Source, face: int) -> Texels:
    """The values in the source's file."""
    u, v = np.meshgrid((np.arange(source.width) + 0.5) / source.width, (np.arange(source.height) + 0.5) / source.height)
    ripple = 0.15 * np.sin(2 * np.pi * RIPPLES * u + 1)
    color = np.dstack([0.55 + 0.25 * u, 0.35 + 0.2 * v, 0.25 + 0.1 * u])
    if source.faces > 1:
        color = 0.1 + 0.6 * color + 0.2 * FACE_TINTS[face]
    color += ripple[..., None]
    if source.kind is Kind.HDR:
        return np.asarray(np.exp2(8 * color - 3))  # From about 0.2 to 24.
    if source.kind is Kind.COLOR:
        values = color
    elif source.kind is Kind.CUTOUT:
        values = np.dstack([color, np.hypot(u - 0.35, v - 0.6) < 0.45])
    elif source.kind is Kind.NORMAL:
        values = unit(np.dstack([0.5 * u - 0.1 + 2.5 * ripple, 0.6 * v - 0.4, np.ones_like(u)])) / 2 + 0.5
    else:
        values = np.dstack([0.2 + 0.35 * u + 0.25 * v + ripple])
    rounded: Texels = np.round(255 * values) / 255
    return rounded


def write(source: Source, folder: pathlib.Path) -> None:
    """Writes the source into a folder of its own. A rule there joins the faces of a cube."""
    for face, name in enumerate(source.files):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        values = stored(source, face)
        if source.kind is Kind.HDR:
            path.write_bytes(f"PF\n{source.width} {source.height}\n-1.0\n".encode() + values[::-1].astype("<f4").tobytes())
        else:
            rows = (b"\0" + row.tobytes() for row in np.round(255 * values).astype(np.uint8))
            color_type = {1: 0, 3: 2, 4: 6}[values.shape[2]]
            path.write_bytes(pngfile.from_rows(source.width, source.height, color_type, rows))  # type: ignore[no-untyped-call]
    if source.faces > 1:
        (folder / "lintex.toml").write_text(f'[[cube]]\nmatch = "{source.name}/"\n')


def box_weights(count: int, source_count: int) -> Texels:
    """For each of `count` texels, the share of it that each texel of the source covers."""
    edges = np.arange(count + 1)[:, None] * source_count / count
    starts = np.arange(source_count)
    overlaps = np.minimum(edges[1:], starts + 1) - np.maximum(edges[:-1], starts)
    return np.asarray(np.maximum(overlaps, 0) * count / source_count, np.float64)


def expected_face(source: Source, face: int, width: int, height: int) -> Texels:
    def shrink(values: Texels) -> Texels:
        rows, columns = box_weights(height, source.height), box_weights(width, source.width)
        return np.dstack([rows @ values[..., channel] @ columns.T for channel in range(values.shape[2])])

    values = stored(source, face)
    if source.kind is Kind.CUTOUT:
        alpha = shrink(values[..., 3:])
        return np.dstack([shrink(srgb_to_linear(values[..., :3]) * values[..., 3:]) / np.maximum(alpha, 1e-9), alpha])
    return shrink(srgb_to_linear(values) if source.is_srgb else values)


@functools.cache
def expected(source: Source, width: int, height: int) -> Texels:
    """What a shader should read from a level of this size: the mean of the source under each texel, color in linear light."""
    return np.vstack([expected_face(source, face, width, height) for face in range(source.faces)])
