"""Folders of labelled textures, as role_accuracy.py and fit_roles.py read them.

DIR/labels.tsv has the columns `path` (below DIR) and `role`, and may have `slot` and `doubt`. The first folder of a
path names its tree.
"""
import csv
from collections import namedtuple
from pathlib import Path

Texture = namedtuple("Texture", "path tree role slot doubt")


def read_labels(folder):
    with open(Path(folder, "labels.tsv"), encoding="utf-8-sig", newline="") as table:
        return [Texture(Path(folder, row["path"]).absolute(), row["path"].split("/")[0], row["role"], row.get("slot"),
                        row.get("doubt")) for row in csv.DictReader(table, delimiter="\t")]
