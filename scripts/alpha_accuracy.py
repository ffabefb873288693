#!/usr/bin/env python3
"""Measures what lintex makes of the alpha of a folder of labelled textures (see alpha_sets.py), with images alone.

It counts the color maps whose alpha changes their mips by over 20 codes: some texel of some level differs by so much between
box filters in linear light with and without weights. Pillow and NumPy work that out, with no help from lintex.
"""
import argparse
import json
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from alpha_sets import Texture, read_labels

LEAST_CHANGE = 20
WARNINGS = ("alpha-guessed", "zero-alpha")


class Answer(NamedTuple):
    texture: Texture
    is_right: bool
    is_warned: bool
    reason: str


def to_codes(light: NDArray[Any]) -> NDArray[Any]:
    return 255 * np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def alpha_changes_mips(path: Path) -> bool:
    with Image.open(path) as image:
        texels = np.asarray(image.convert("RGBA"))
    values = np.arange(256, dtype=np.float32) / 255
    light = np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)[texels[..., :3]]
    alpha = values[texels[..., 3:]]
    planes = [light, light * alpha, alpha]
    levels = []
    while min(planes[0].shape[:2]) > 1:
        height, width = (side // 2 * 2 for side in planes[0].shape[:2])
        planes = [(p[:height:2, :width:2] + p[:height:2, 1:width:2] + p[1:height:2, :width:2] + p[1:height:2, 1:width:2]) / 4
                  for p in planes]
        levels.append(planes)
    for plain, weighted, weight in reversed(levels):
        by_weight = np.where(weight > 0, weighted / np.maximum(weight, 1e-12), plain)
        if np.abs(to_codes(by_weight) - to_codes(plain)).max() > LEAST_CHANGE:
            return True
    return False


def inspect(lintex: Path, textures: list[Texture]) -> list[Answer]:
    """Leaves out what Pillow cannot read. A texture that lintex takes for data has its alpha as a channel."""
    kept = []
    for texture in textures:
        try:
            kept += [texture] if alpha_changes_mips(texture.path) else []
        except (OSError, NotImplementedError) as error:
            print(f"left out: {texture.path}: {error}")
    report = subprocess.run([lintex, "inspect", "--json", "--keep-extension", "--no-materials", "--files-from", "-"],
                            input="\n".join(str(texture.path) for texture in kept), capture_output=True, encoding="utf-8").stdout
    files = {Path(file["input"]): file for file in json.loads(report)["files"]}
    answers = []
    for texture in kept:
        file = files[texture.path]
        alpha = file["alpha"] or {"value": "opacity" if file["role"] in ("color", "ui") else "channel", "reason": file["reason"]}
        is_right = file["status"] != "failed" and (alpha["value"] == "opacity") == (texture.alpha == "opacity")
        codes = WARNINGS if file["role"] == "color" else ("role-guessed",)
        answers.append(Answer(texture, is_right, any(finding["code"] in codes for finding in file["findings"]), alpha["reason"]))
    return answers


def summarize(title: str, answers: list[Answer]) -> None:
    def share(count: int) -> str:
        return f"{count} ({count / max(len(answers), 1):.1%})"

    print(f"{title}: {len(answers)} files in {len({a.texture.tree for a in answers})} trees; "
          f"{share(sum(a.is_right for a in answers))} right, "
          f"{share(sum(not a.is_right and not a.is_warned for a in answers))} wrong with no warning, "
          f"{share(sum(a.is_warned for a in answers))} warned of")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--lintex", type=Path, default=Path(__file__).parents[1] / "build/bin/lintex")
    parser.add_argument("--misses", action="store_true", help="list the files that are wrong")
    arguments = parser.parse_args()
    answers = inspect(arguments.lintex.resolve(), read_labels(arguments.dir))
    summarize("opacity or channel", [answer for answer in answers if answer.texture.alpha != "unread"])
    for label in ("opacity", "channel", "unread"):
        summarize(f"  {label}", [answer for answer in answers if answer.texture.alpha == label])
    for answer in answers:
        if arguments.misses and not answer.is_right:
            print(f"{answer.texture.path}: {answer.texture.alpha}{', warned' if answer.is_warned else ''}: {answer.reason}")


if __name__ == "__main__":
    main()
