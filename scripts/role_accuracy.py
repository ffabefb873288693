#!/usr/bin/env python3
"""Prints confusion matrices of the roles that `lintex inspect` gives to a folder of labelled textures.

DIR/labels.tsv has the columns `path` (below DIR) and `role`. The files are inspected three times: by name
and pixels, with materials too, and with every name hidden.
"""
import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

ROLES = ("color", "normal", "data")
MATERIALS = (".gltf", ".glb", ".mtl", ".mtlx")

Answer = namedtuple("Answer", "path label role confidence reason")


def inspect(lintex, folder, labels, *flags):
    """An Answer for each path in `labels`. A file that fails has the role "failed"."""
    command = [lintex, "inspect", "--json", "--files-from", "-", *flags]
    run = subprocess.run(command, cwd=folder, input="\n".join(labels), capture_output=True, encoding="utf-8")
    if run.returncode not in (0, 1):
        sys.exit(f"lintex exited with {run.returncode}: {run.stderr}")
    files = {file["input"]: file for file in json.loads(run.stdout)["files"]}
    return [
        Answer(path, label, files[path]["role"] or "failed", files[path]["confidence"],
               files[path]["reason"] or files[path]["error"])
        for path, label in labels.items()
    ]


def inspect_hidden(lintex, folder, labels):
    """Inspects links called image0.png, image1.jpg and so on."""
    with tempfile.TemporaryDirectory() as scratch:
        names = {}
        for index, (path, label) in enumerate(labels.items()):
            name = f"image{index}{Path(path).suffix}"
            Path(scratch, name).symlink_to(folder / path)
            names[name] = label
        answers = inspect(lintex, scratch, names, "--no-materials")
    return [answer._replace(path=path) for answer, path in zip(answers, labels)]


def wrong(answers):
    return [answer for answer in answers if answer.role != answer.label]


def sure(answers):
    return [answer for answer in answers if answer.confidence == "high"]


def print_matrix(title, answers, list_misses):
    right = len(answers) - len(wrong(answers))
    print(f"{title}: {right} of {len(answers)} right ({right / len(answers):.1%}); "
          f"{len(wrong(sure(answers)))} of {len(sure(answers))} high answers wrong")
    counts = Counter((answer.label, answer.role) for answer in answers)
    columns = (*ROLES, "failed")
    print(f"{'label':>10}" + "".join(f"{role:>8}" for role in columns))
    for label in ROLES:
        print(f"{label:>10}" + "".join(f"{counts[label, role]:>8}" for role in columns))
    if list_misses:
        for answer in wrong(answers):
            print(f"  {answer.path}: {answer.label} taken for {answer.role} ({answer.confidence}): {answer.reason}")
    print()


def missed_targets(title, answers, least_right):
    if len(wrong(answers)) > (1 - least_right) * len(answers):
        yield f"{title}: under {least_right:.0%} are right"
    if len(wrong(sure(answers))) >= 0.01 * len(sure(answers)):
        yield f"{title}: 1% or more of the high answers are wrong"
    if any(answer.label == "normal" and answer.role == "color" for answer in answers):
        yield f"{title}: a normal map is taken for color"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--lintex", type=Path, default=Path(__file__).parents[1] / "build/bin/lintex")
    parser.add_argument("--misses", action="store_true", help="list the files that are wrong")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a target in docs/roles.md is missed")
    arguments = parser.parse_args()
    lintex, folder = arguments.lintex.resolve(), arguments.dir.resolve()
    with open(folder / "labels.tsv", encoding="utf-8-sig", newline="") as table:
        labels = {row["path"]: row["role"] for row in csv.DictReader(table, delimiter="\t")}

    with_materials = inspect(lintex, folder, labels)
    runs = [
        ("Names and pixels", inspect(lintex, folder, labels, "--no-materials"), 0.97),
        ("With materials", with_materials, 0.97),
        ("Names hidden", inspect_hidden(lintex, folder, labels), 0.90),
    ]
    by_material = [answer for answer in with_materials if answer.reason.split(";")[0].endswith(MATERIALS)]
    if by_material:
        runs.append(("Settled by a material", by_material, 1.0))

    missed = []
    for title, answers, least_right in runs:
        print_matrix(title, answers, arguments.misses)
        missed += missed_targets(title, answers, least_right)
    if arguments.check and missed:
        sys.exit("\n".join(missed))


if __name__ == "__main__":
    main()
