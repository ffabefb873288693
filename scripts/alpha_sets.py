"""Folders of textures whose alpha is labelled, as label_alpha.py writes them.

DIR/labels.tsv has the columns `path` (below DIR) and `alpha`, which is opacity, channel or unread. The first folder of a
path names its tree.
"""
import csv
from pathlib import Path
from typing import NamedTuple


class Texture(NamedTuple):
    path: Path
    tree: str
    alpha: str


def read_labels(folder: Path) -> list[Texture]:
    with open(folder / "labels.tsv", encoding="utf-8-sig", newline="") as table:
        return [Texture((folder / row["path"]).absolute(), row["path"].split("/")[0], row["alpha"])
                for row in csv.DictReader(table, delimiter="\t")]
