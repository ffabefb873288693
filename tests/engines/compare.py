"""Judges what an engine drew against the formula of the source."""
import re

import numpy as np

from engines import Engine
from sources import Kind, Source, Texels, expected, linear_to_srgb, unit

# Errors are shares of the full range: of the sRGB curve for color, and of eight stops for HDR.
EXACT_ERROR = 1.5 / 255  # Root mean square, where a texel was only rounded.
LOSSY_ERROR = 10 ** (-27 / 20)  # The default of --min-psnr, where a texel was compressed or resampled.
BIAS = 0.025  # The mean error of one channel in one quarter of a picture, where noise cancels out.
HDR_STOPS = 8

EXACT_FORMATS = ("srgb8", "u8", "bgra8", "u16", "f16", "f32", "rgb10a2", "rgb9e5")
TWO_CHANNEL_FORMATS = ("bc5", "bc5s", "eac-rg11")


def with_z(xy: Texels) -> Texels:
    return np.dstack([xy, np.sqrt(np.maximum(1 - np.sum((2 * xy - 1) ** 2, axis=2), 0)) / 2 + 0.5])


def as_material_reads(engine: Engine, source: Source, texel_format: str, drawn: Texels) -> Texels:
    if source.kind is Kind.NORMAL:
        if texel_format == "bc5s":
            drawn = drawn / 2 + 0.5
        if engine.takes_bc3_as_dxt5nm and texel_format == "bc3":
            return with_z(drawn[..., [3, 1]])
        if engine.rebuilds_z and texel_format in TWO_CHANNEL_FORMATS:
            return with_z(drawn[..., :2])
        return drawn[..., :3]
    if source.kind in engine.channels:
        return drawn[..., ["rgba".index(engine.channels[source.kind])]]
    return drawn


def errors(source: Source, drawn: Texels, wanted: Texels) -> Texels:
    """The error of each value. It is not a number where there is nothing to judge."""
    if source.kind is not Kind.HDR and not source.is_srgb:
        return drawn - wanted
    if source.kind is Kind.HDR:
        color = np.log2(np.maximum(drawn[..., :3], 1e-6) / wanted) / HDR_STOPS
    else:
        color = linear_to_srgb(drawn[..., :3]) - linear_to_srgb(wanted[..., :3])
    alpha = wanted[..., 3] if source.kind is Kind.CUTOUT else np.ones(wanted.shape[:2])
    # Clear texels have no color. On a cutout's edge, alpha is scaled to keep its coverage.
    is_opaque, is_clear = alpha > 0.999, alpha < 0.001
    return np.dstack([np.where(is_opaque[..., None], color, np.nan),
                      np.where(is_opaque | is_clear, drawn[..., 3] - alpha, np.nan)])


def parts_for_bias(face: Texels, texel_format: str) -> list[Texels]:
    """Its quarters. Errors within one block go together and do not cancel, so an ASTC level of up to four is taken whole."""
    footprint = re.fullmatch(r"astc(\d+)x(\d+)", texel_format)
    if footprint and face.shape[0] * face.shape[1] <= 4 * int(footprint[1]) * int(footprint[2]):
        return [face]
    return [quarter for half in np.array_split(face, 2) for quarter in np.array_split(half, 2, axis=1)]


def fault(engine: Engine, source: Source, texel_format: str, level: int, drawn: Texels) -> str | None:
    """What is wrong with one level, or None."""
    if not np.isfinite(drawn).all():
        return "some texels are not numbers"
    width, height = drawn.shape[1], drawn.shape[0] // source.faces
    is_exact = texel_format in EXACT_FORMATS and (width << level, height << level) == (source.width, source.height)
    wanted = expected(source, width, height)
    if source.kind is Kind.NORMAL and not (engine.remakes_plain_mips and texel_format in EXACT_FORMATS):
        wanted = unit(2 * wanted - 1) / 2 + 0.5
    error = errors(source, as_material_reads(engine, source, texel_format, drawn), wanted)
    limit = EXACT_ERROR if is_exact else LOSSY_ERROR
    for face in np.split(error, source.faces):
        if (worst := np.sqrt(np.nanmean(face ** 2, axis=(0, 1))).max()) > limit:
            return f"a channel's error is {worst:.3f}, over {limit:.3f}"
        for quarter in parts_for_bias(face, texel_format):
            # Over the whole area, so that a few texels at a cutout's edge do not count as a quarter.
            if (worst := np.abs(np.nan_to_num(quarter).mean(axis=(0, 1))).max()) > BIAS:
                return f"a channel is off by {worst:.3f} in a quarter of the picture"
    return None
