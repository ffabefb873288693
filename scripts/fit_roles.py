#!/usr/bin/env python3
"""Fits src/usage/pixel_rules.inc and clue_weights.inc to folders of labelled textures (see role_sets.py).

The pixel rules are boosted first. The clues' weights are then fitted by logistic regression, on top of pixel scores
that come from rules which never saw the file's tree. Real trees use few suffixes that lintex does not know, so the
clues are also fitted to copies of the trees in which known suffixes are replaced by random letters.

role_trees.tsv lists the public sets behind the present weights, and label_roles.py labels them.
"""
import argparse
import multiprocessing
import os
import pickle
import random
import re
import subprocess
import tempfile
from collections import Counter, defaultdict, namedtuple
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np

from role_sets import read_labels

ROOT = Path(__file__).parents[1]
KINDS = BASE, GLOW, NORMAL, DATA = range(4)  # The members of Scores.
ROLES = ("color", "normal", "data")
FOLDS = 5

RULES = 900
RULE_STEP = 0.18  # The part of its best fit that a rule keeps; less needs more rules and generalizes better.
RULE_DAMPING = 4.0  # In files' worth of curvature. It keeps rules from describing a handful of files.
VARIATION_WEIGHT = 0.25  # Of a variation that role_evidence makes, against 1 for a real file.
MOST_AGAINST = 8.0  # The most that pixels count against a role, in nats.
MOST_AGAINST_GRAY = 3.0  # Likewise against base color or data, if the image is gray.
LEAST_HUED = 0.004  # As in pixel_stats.h.
# The part of its siblings' evidence with which a file enters the boosting. Without it, the rules would learn from a
# pack of flat maps, which their sets give away, that every flat swatch is data.
HEAD_START = 0.5
COPY_WEIGHT = 0.15  # Of a file in a renamed copy.
PRIOR_STRENGTH = 1.0  # How hard a clue's weights are pulled to the values below.

# What the trade knows of pixels and the trees show too seldom to fit. The boosting starts from these.
PRIOR_RULES = [
    ([("DeepGray", True, 0.5)], (0, 0, 0, 4)),
    ([("OneChannel", True, 0.5)], (0, 0, 0, 1)),
    ([("AboveWhite", True, 0.001), ("Unit", False, 0.8)], (4, 0, 0, 0)),
    ([("BlueAtEnds", True, 0.95), ("BlueDeviation", True, 0.1), ("MostCorrelation", False, 0.6)], (0, 0, 0, 3)),
    ([("RestUnit", True, 0.9), ("RestTilt", False, 0.04), ("Hued", True, 0.05)], (0, 0, 4, 0)),
]

# What each clue is expected to mean, in nats for base color, glow, normal and data. A clue that the trees show often
# moves far from this; one that they never show keeps it.
PRIORS = {
    "ColorSuffix": (8, 8, 0, 0), "ColorInside": (4, 4, 0, 0), "ColorWord": (4, 2, 0, 0), "ColorLetter": (2, 0, 0, 0),
    "GlowWord": (3, 6, 0, 0), "GlowLetter": (1, 4, 0, 0),
    "NormalSuffix": (0, 0, 8, 0), "NormalInside": (0, 0, 5, 0), "NormalWord": (0, 0, 4, 0),
    "DataSuffix": (0, 0, 0, 7), "DataInside": (0, 0, 0, 3), "DataWord": (0, 0, 0, 4), "DataLetter": (0, 0, 0, 4.5),
    "ThingWord": (0, 0, 0, 2), "OpacityWord": (0, 0, 0, 3), "TableWord": (0, 0, 0, 3), "BumpWord": (0, -2, 4, 4),
    "SpecularWord": (0, -4, 0, 2.5), "LabPbrLetter": (0, 0, 0, 10),
    "Variant": (0.5, 0, 0, 0), "State": (8, 0, 0, 0), "MapsNamedAfter": (6, 0, 0, 0),
    "OthersNamedAfter": (2, 0, 0, 0), "ColorNamedAfter": (0, 0, 0, 0),
    "MapBesideColor": (-4, 0, 0, 0), "MapAmongMaps": (-2, 0, 0, 0), "SecondColor": (0, 1, 1, 7), "ColorOfSet": (3, 0, 0, 0),
    "UnknownBesideColor": (-3, 0, 0, 0), "UnknownBesidePlainAndMaps": (-2, 0, 0, 0), "OnlyUnknownOfSet": (1, 0, 0, 0),
    "NameBesideColor": (-1, 0, 0, 0),
    "FirstNumber": (3, 0, 0, 0), "SecondNumber": (0, 0, 0, 3), "SecondNumberRecurs": (0, 0, 0, 4),
    "MapSuffixRecurs": (-2, 0, 0, 0), "NormalSuffixRecurs": (0, 0, 4, 0), "RecursBesideColor": (-2, 0, 0, 0),
    "RecursAsColor": (2, 0, 0, 0),
    "ColorFolder": (4, 4, 0, 0), "NormalFolder": (0, 0, 4, 0), "DataFolder": (0, 0, 0, 5.5), "MaskFolder": (0, 0, 0, 4.5),
    "PictureFolder": (2, 0, 0, 0), "OthersHaveRoleWords": (1, 0, 0, 0),
    "SetColor": (12, 12, 0, 0), "SetNormal": (0, 0, 15, 0), "SetData": (0, 0, 0, 18), "SetNotColor": (0, 0, 13, 15),
    "HintColor": (8, 8, 0, 0), "HintNormal": (0, 0, 8, 0), "HintData": (0, 0, 0, 8), "HintNotColor": (0, 0, 7, 7),
    "HintSpecular": (0, -2, -2, 2), "DefaultHint": (0.5, 0.5, 0, 0), "SpecularLetterRecurs": (0, 0, 0, 1),
}
# Clues that keep their prior: the trees' authors leave specular maps unlabelled, or disagree on them. A letter of a
# series says nothing of a role, whatever the few series in the trees happen to be. The trees have no numbered sets.
FIXED = {"SpecularWord", "SpecularLetterRecurs", "HintSpecular", "Variant", "FirstNumber", "SecondNumber", "SecondNumberRecurs"}

Case = namedtuple("Case", "copy texture clues weight")


def ask(tool, mode, roles_and_paths):
    lines = "".join(f"{role}\t{path}\n" for role, path in roles_and_paths)
    run = subprocess.run([tool, mode], input=lines, stdout=subprocess.PIPE, encoding="utf-8", check=True)
    return [line.split("\t") for line in run.stdout.split("\n")[:-1]]


def kinds_of(texture):
    """Which of KINDS a label allows. Without a slot, color may be either of the two."""
    if texture.role != "color":
        return [kind == (NORMAL if texture.role == "normal" else DATA) for kind in KINDS]
    glows = [bool(re.search("emiss|glow", slot, re.I)) for slot in (texture.slot or "glow,base").split(",")]
    return [not all(glows), any(glows), False, False]


def softmax(scores):
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def slope_and_curvature(scores, allowed, weights):
    """Of the weighted log likelihood of the labels, by each score."""
    odds = softmax(scores)
    wanted = softmax(np.where(allowed, scores, -1e3))
    return (wanted - odds) * weights[:, None], odds * (1 - odds) * weights[:, None]


def cut_points(column):
    """Round values that part a feature into at most 32 ranges."""
    quantiles = np.quantile(column, [0.003, 0.01, *np.linspace(0.03, 0.97, 25), 0.99, 0.997])
    return np.unique(np.float32([float(f"{q:.2g}" if abs(q) < 0.9 else f"{q:.3g}") for q in quantiles.round(4)]))


def best_test(bins, slope, curvature):
    """The gain, column, cut and side of the test that picks the files which one change of scores helps most."""
    columns = bins.shape[1]
    cells = (bins + 32 * np.arange(columns)).ravel()
    sums = np.stack([np.bincount(cells, np.repeat(values, columns), 32 * columns).reshape(columns, 32).cumsum(axis=1)
                     for values in (*slope.T, *curvature.T)])
    sides = np.stack([sums, sums[:, :, -1:] - sums])
    gains = (sides[:, :4] ** 2 / (sides[:, 4:] + RULE_DAMPING)).sum(axis=1)
    is_over, column, cut = np.unravel_index(gains.argmax(), gains.shape)
    return gains.max(), column, cut, is_over


def passes(features, tests):
    held = np.ones(len(features), bool)
    for feature, is_over, limit in tests:
        held &= (features[:, feature] > limit) == is_over
    return held


def sum_rules(rules, features):
    return sum(np.outer(passes(features, tests), change) for tests, change in rules)


def fit_pixel_rules(names, features, allowed, weights, head_start):
    """A list of (tests, scores) to add to `head_start`. Each is grown on a random part of the files and features."""
    generator = np.random.RandomState(1)
    cuts = [cut_points(column) for column in features.T]
    bins = np.stack([np.searchsorted(c, column) for c, column in zip(cuts, features.T)], axis=1)
    rules = [([], np.log(weights @ (allowed / allowed.sum(axis=1, keepdims=True))))]
    rules += [([(names.index(name), *rest) for name, *rest in tests], change) for tests, change in PRIOR_RULES]
    scores = head_start + sum_rules(rules, features)
    for _ in range(RULES):
        slope, curvature = slope_and_curvature(scores, allowed, weights)
        rows = np.flatnonzero(generator.rand(len(features)) < 0.6)
        tests, best = [], 0
        while len(tests) < 3:
            columns = np.flatnonzero(generator.rand(len(cuts)) < 0.4)
            gain, column, cut, is_over = best_test(bins[rows][:, columns], slope[rows], curvature[rows])
            if gain <= 1.05 * best or cut >= len(cuts[columns[column]]):
                break
            tests.append((columns[column], bool(is_over), cuts[columns[column]][cut]))
            best, rows = gain, rows[passes(features[rows], tests[-1:])]
        held = passes(features, tests)
        change = (RULE_STEP * slope[held].sum(axis=0) / (curvature[held].sum(axis=0) + RULE_DAMPING)).clip(-2, 2)
        rules.append((tests, change.round(2)))
        scores[held] += rules[-1][1]
    return rules


def score_pixels(rules, names, features):
    scores = sum_rules(rules, features)
    is_gray = features[:, [names.index("Hued")]] < LEAST_HUED
    most = np.where(is_gray & np.isin(KINDS, (BASE, DATA)), MOST_AGAINST_GRAY, MOST_AGAINST)
    scores = np.maximum(scores - scores.max(axis=1, keepdims=True), -most)
    return np.where(is_gray & np.equal(KINDS, NORMAL), -MOST_AGAINST, scores)


def priors_of(names):
    return np.array([PRIORS.get(name, (0, 0, 0, 0)) for name in names], float)


def fit_clue_weights(names, clues, pixel_scores, allowed, weights):
    """Newton's method, on one kind at a time. `clues` has a row for each case and a column for each clue."""
    prior = priors_of(names)
    strength = np.array([1e6 if name in FIXED else PRIOR_STRENGTH for name in names])
    patterns, pattern_of = np.unique(clues, axis=0, return_inverse=True)
    fitted = prior.copy()
    for kind in list(KINDS) * 40:
        slope, curvature = (np.bincount(pattern_of.ravel(), values[:, kind]) for values in slope_and_curvature(
            pixel_scores + (patterns @ fitted)[pattern_of.ravel()], allowed, weights))
        hessian = patterns.T @ (patterns * curvature[:, None]) + np.diag(strength)
        step = np.linalg.solve(hessian, patterns.T @ slope - strength * (fitted - prior)[:, kind])
        fitted[:, kind] += step.clip(-1, 1)
    return fitted


def renamed_copy(tool, textures, suffixes, roles, kept, generator):
    """The clues of a copy that has a share `kept` of the files, and random letters for the suffixes of `roles`."""
    uses = Counter((texture.tree, word, texture.role) for texture, (_, word) in zip(textures, suffixes))
    codes, paths = defaultdict(dict), {}
    with tempfile.TemporaryDirectory() as scratch:
        for index, (texture, (suffix, word)) in enumerate(zip(textures, suffixes)):
            stem = texture.path.stem
            if suffix and any(uses[texture.tree, word, role] > 0 for role in roles):
                free = [c for c in "fgijkpquvwxyz" if c not in codes[texture.tree].values()] or "q"
                letters = generator.choice(free) + "".join(generator.choices("qxz", k=min(len(word), 4) - 1))
                stem = stem[:-len(suffix)] + "_" + codes[texture.tree].setdefault(word, letters)
            if generator.random() < kept:
                paths[index] = Path(scratch, *texture.path.parent.parts[1:], stem + texture.path.suffix)
                paths[index].parent.mkdir(parents=True, exist_ok=True)
                paths[index].touch()
        return dict(zip(paths, ask(tool, "clues", (("", path) for path in paths.values()))))


def gather_cases(tool, textures, is_model, names):
    """Each texture as it is, with its materials, in the renamed copies and, if from a model, with no name."""
    asked = [("", texture.path) for texture in textures]
    plain = ask(tool, "clues", asked)
    named = {str(number) for number, name in enumerate(names) if re.fullmatch(r"\w+(Suffix|Word|Letter)", name)}
    suffixes = [(suffix if named & set(clues.split()) else "", word) for suffix, word, clues in plain]
    copies = [("as they are", 1, dict(enumerate(plain))),
              ("with materials", 0.3, dict(enumerate(ask(tool, "materials", asked))))]
    generator = random.Random(1)
    for roles in (("data",), ("data", "normal"), ROLES):
        for kept in (1, 0.7):
            title = f"{', '.join(roles)} renamed" + ("" if kept == 1 else ", some missing")
            copies.append((title, COPY_WEIGHT, renamed_copy(tool, textures, suffixes, roles, kept, generator)))
    copies.append(("models, no names", 1, {index: ("", "", "0") for index in np.flatnonzero(is_model)}))
    return [Case(title, index, [int(clue) for clue in row[2].split()], weight)
            for title, weight, rows in copies for index, row in rows.items() if row[2]]


def report(title, textures, scores, list_misses):
    """Means over trees. It leaves out the names that lintex reads off without weighing, so it errs low."""
    odds = softmax(scores)
    odds = np.stack([odds[:, BASE] + odds[:, GLOW], odds[:, NORMAL], odds[:, DATA]], axis=1)
    labels = np.array([ROLES.index(texture.role) for texture in textures])
    trees = np.array([texture.tree for texture in textures])
    right = odds.argmax(axis=1) == labels
    sure = odds.max(axis=1) >= 0.97
    large = [tree for tree, count in Counter(trees).items() if count >= 20]
    print(f"{title:42} {np.mean([right[trees == tree].mean() for tree in large]):6.1%} a tree, {right.mean():6.1%} of "
          f"{len(right):4} files; {sure.mean():4.0%} sure, {1 - right[sure].mean():5.2%} of those wrong")
    if list_misses:
        for texture, row in zip(np.array(textures, object)[~right], odds[~right]):
            print(f"  {texture[0]}: {texture[2]}, {row.round(2)}")


def write_tables(rules, features, clue_names, clue_weights):
    head = "// Generated by scripts/fit_roles.py. Scores are for base color, glow, normal and data.\n"

    def braces(scores):
        return "{" + ", ".join(f"{round(100 * score):4}" for score in scores) + "}"

    def test(feature, is_over, limit):
        return f"{'Over' if is_over else 'UpTo'}(k{features[feature]}, {float(f'{limit:.6g}')}F)"

    rows = [f"    {{{braces(scores)}, {{{', '.join(test(*t) for t in tests)}}}}},\n" for tests, scores in rules]
    (ROOT / "src/usage/pixel_rules.inc").write_text(
        f"{head}constexpr int kMostAgainst = {round(100 * MOST_AGAINST)};\n"
        f"constexpr int kMostAgainstGray = {round(100 * MOST_AGAINST_GRAY)};\n"
        f"constexpr PixelRule kPixelRules[] = {{\n{''.join(rows)}}};\n", encoding="utf-8")
    (ROOT / "src/usage/clue_weights.inc").write_text(head + "".join(
        f"{braces(row - row.min())},  // k{name}\n" for name, row in zip(clue_names, clue_weights)), encoding="utf-8")


def measure_pixels(tool, names, textures, cache):
    """For each image and variation: the texture's index, whether it is the real image, and the features."""
    key = [str(texture.path) for texture in textures], names
    asked = [("glow" if kinds_of(t) == [False, True, False, False] else t.role, t.path) for t in textures]
    cached = pickle.loads(cache.read_bytes()) if cache and cache.exists() else (None, None)
    rows = cached[1] if cached[0] == key else ask(tool, "pixels", asked)
    if cache:
        cache.write_bytes(pickle.dumps((key, rows)))
    return (np.array([int(row[0]) for row in rows]), np.array([not row[1] for row in rows]),
            np.float32([row[2].split() for row in rows]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", type=Path, nargs="+", help="folders of game trees")
    parser.add_argument("--models", type=Path, nargs="*", default=[], help="folders of images out of models")
    parser.add_argument("--named", type=Path, nargs="*", default=[], help="folders labelled by names, for pixels only")
    parser.add_argument("--tool", type=Path, default=ROOT / "build/bin/role_evidence")
    parser.add_argument("--cache", type=Path, help="keep the pixels' features in this file between runs")
    parser.add_argument("--misses", metavar="COPY", nargs="*", default=[], help="list what is wrong in these copies")
    arguments = parser.parse_args()
    of_models = [texture for folder in arguments.models for texture in read_labels(folder)]
    textures = of_models + [texture for folder in arguments.trees for texture in read_labels(folder) if not texture.doubt]
    by_slots = len(textures)
    textures += [texture for folder in arguments.named for texture in read_labels(folder)]
    # A large tree teaches little more than a small one, since its files are alike.
    sizes = Counter(texture.tree for texture in textures)
    weights = np.array([min(1, (40 / sizes[texture.tree]) ** 0.5) for texture in textures])
    fold_of = {tree: rank % FOLDS for rank, (tree, _) in enumerate(sizes.most_common())}
    folds = np.array([fold_of[texture.tree] for texture in textures])
    allowed = np.array([kinds_of(texture) for texture in textures])

    feature_names, names, _ = ask(arguments.tool, "names", [])
    cases = gather_cases(arguments.tool, textures[:by_slots], np.arange(by_slots) < len(of_models), names)
    head_start = np.zeros((len(textures), len(KINDS)))
    for case in cases:
        if case.copy == f"{', '.join(ROLES)} renamed" and case.texture >= len(of_models):
            head_start[case.texture] = HEAD_START * priors_of(names)[case.clues].sum(axis=0)

    source, is_real, features = measure_pixels(arguments.tool, feature_names, textures, arguments.cache)
    images = features, allowed[source], weights[source] * np.where(is_real, 1, VARIATION_WEIGHT), head_start[source]
    with multiprocessing.Pool() as pool:  # No tree is in the last fold, so its rules are those of all the trees.
        rules = pool.starmap(fit_pixel_rules, ([feature_names, *(part[folds[source] != fold] for part in images)]
                                               for fold in range(FOLDS + 1)), chunksize=1)
    unseen = np.full((len(textures), len(KINDS)), np.nan)
    for fold in range(FOLDS):
        out = (folds[source] == fold) & is_real
        unseen[source[out]] = score_pixels(rules[fold], feature_names, features[out])

    cases = [case for case in cases if not np.isnan(unseen[case.texture, 0])]
    index = np.array([case.texture for case in cases])
    clues = np.array([np.bincount(case.clues, minlength=len(names)) for case in cases], float)
    evidence = clues, unseen[index], allowed[index], weights[index] * [case.weight for case in cases]
    scores = unseen[index]
    for fold in range(FOLDS):
        out = folds[index] == fold
        scores[out] += clues[out] @ fit_clue_weights(names, *(part[~out] for part in evidence))
    print("On trees left out of the fit:")
    for copy in dict.fromkeys(case.copy for case in cases):
        rows = [row for row, case in enumerate(cases) if case.copy == copy]
        report(copy, [textures[i] for i in index[rows]], scores[rows], copy in arguments.misses)
    write_tables(rules[FOLDS], feature_names, names, fit_clue_weights(names, *evidence))


if __name__ == "__main__":
    main()
