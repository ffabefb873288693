#!/usr/bin/env python3
"""Measures the roles that lintex gives, with no flags, to a folder of labelled textures (see role_sets.py).

Each file is inspected with its tree's materials, as an image alone, and under neutral names with no siblings.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

from role_sets import read_labels

RUNS = ("materials", "images", "nameless")
NEUTRAL_WORDS = ("apple", "harbor", "violin", "meadow", "falcon", "lantern", "pebble")

Answer = namedtuple("Answer", "texture role is_high reason")


def run(lintex, *arguments, **options):
    result = subprocess.run([lintex, *arguments], capture_output=True, encoding="utf-8", **options)
    if result.returncode not in (0, 1):
        sys.exit(f"lintex exited with {result.returncode}: {result.stderr}")
    return result


def inspect(lintex, textures, paths, *flags):
    """An Answer for each texture, which is found at its path of `paths`. A file that fails has the role "failed"."""
    report = run(lintex, "inspect", "--json", "--keep-extension", "--files-from", "-", *flags,
                 input="\n".join(map(str, paths))).stdout
    files = {Path(file["input"]): file for file in json.loads(report)["files"]}
    return [Answer(texture, file["role"] or "failed", file["confidence"] == "high", file["reason"] or file["error"])
            for texture, file in zip(textures, map(files.get, paths))]


def inspect_nameless(lintex, textures, name_of):
    """Inspects links that lie in one folder and are called `name_of(index)`."""
    with tempfile.TemporaryDirectory() as scratch:
        links = [Path(scratch, name_of(index) + texture.path.suffix) for index, texture in enumerate(textures)]
        for link, texture in zip(links, textures):
            link.symlink_to(texture.path)
        return inspect(lintex, textures, links, "--no-materials")


def count_warnings(lintex, tree):
    """The lines that `convert` prints about a whole tree, apart from its summary, and the files that it reads."""
    with tempfile.TemporaryDirectory() as scratch:
        result = run(lintex, "convert", tree, "-o", scratch, "--report", "-")
    lines = [line for line in result.stderr.splitlines()[:-1] if not line.startswith("error")]
    return len(lines), len(json.loads(result.stdout)["files"])


def wrong(answers):
    return [answer for answer in answers if answer.role != answer.texture.role]


def share_right(answers):
    return 1 - len(wrong(answers)) / len(answers)


def by_tree(answers):
    trees = {}
    for answer in answers:
        trees.setdefault(answer.texture.tree, []).append(answer)
    return trees


def mean(values):
    values = list(values)
    return sum(values) / len(values)


def summarize(answers):
    high = [answer for answer in answers if answer.is_high]
    trees = by_tree(answers).values()
    return {
        "files": len(answers),
        "right": share_right(answers),
        "right_by_tree": mean(map(share_right, trees)),
        "high": len(high),
        "wrong_at_high": len(wrong(high)),
        "wrong_at_high_by_tree": mean(1 - share_right(tree) for tree in by_tree(high).values()) if high else 0,
        "normals": sum(answer.texture.role == "normal" for answer in answers),
        "normals_as_color": sum(answer.texture.role == "normal" and answer.role == "color" for answer in answers),
    }


def print_report(runs, warnings, list_misses):
    print(f"{'tree':44} files" + "".join(f"{title:>11}" for title in runs) + ("  warning lines" if warnings else ""))
    columns = [by_tree(answers) for answers in runs.values()]
    for tree, answers in columns[0].items():
        print(f"{tree[:44]:44} {len(answers):5}" + "".join(f"{share_right(column[tree]):11.1%}" for column in columns) +
              ("  {} for {} files".format(*warnings[tree]) if warnings else ""))
    for title, answers in runs.items():
        print("\n{}: {right_by_tree:.1%} right as a mean over trees, {right:.1%} of {files} files; {wrong_at_high} of "
              "{high} high answers wrong ({wrong_at_high_by_tree:.2%} as a mean); {normals_as_color} of {normals} "
              "normal maps taken for color".format(title, **summarize(answers)))
        for (label, role), count in Counter((a.texture.role, a.role) for a in wrong(answers)).most_common():
            print(f"  {count} {label} taken for {role}")
        for answer in wrong(answers) if list_misses else []:
            print(f"  {answer.texture.path}: {answer.texture.role} taken for {answer.role} "
                  f"({'high' if answer.is_high else 'low'}): {answer.reason}")
    if warnings:
        print(f"\n{mean(100 * lines / files for lines, files in warnings.values()):.1f} warning lines for each 100 files")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--lintex", type=Path, default=Path(__file__).parents[1] / "build/bin/lintex")
    parser.add_argument("--runs", nargs="+", choices=RUNS, default=RUNS)
    parser.add_argument("--all-names", action="store_true", help="fail unless imageN, assetN and words give one answer")
    parser.add_argument("--warnings", action="store_true", help="also convert each tree, and count its warning lines")
    parser.add_argument("--undoubted", action="store_true", help="leave out the labels that are marked with a doubt")
    parser.add_argument("--misses", action="store_true", help="list the files that are wrong")
    parser.add_argument("--json", action="store_true", help="print the figures of each run as JSON")
    arguments = parser.parse_args()
    lintex, textures = arguments.lintex.resolve(), read_labels(arguments.dir.resolve())
    textures = [texture for texture in textures if not (arguments.undoubted and texture.doubt)]
    paths = [texture.path for texture in textures]

    measure = {
        "materials": lambda: inspect(lintex, textures, paths),
        "images": lambda: inspect(lintex, textures, paths, "--no-materials"),
        "nameless": lambda: inspect_nameless(lintex, textures, "image{}".format),
    }
    runs = {title: measure[title]() for title in arguments.runs}
    if arguments.all_names:
        expected = runs.get("nameless") or measure["nameless"]()
        for name_of in ("asset{}".format, lambda index: f"{NEUTRAL_WORDS[index % len(NEUTRAL_WORDS)]}_{index}"):
            if inspect_nameless(lintex, textures, name_of) != expected:
                sys.exit(f"names such as {name_of(0)} give other answers than image0")
    trees = dict.fromkeys(texture.tree for texture in textures) if arguments.warnings else {}
    warnings = {tree: count_warnings(lintex, arguments.dir / tree) for tree in trees}
    if arguments.json:
        print(json.dumps({"warnings": warnings, **{title: summarize(answers) for title, answers in runs.items()}}))
    else:
        print_report(runs, warnings, arguments.misses)


if __name__ == "__main__":
    main()
