// What the names of the other images in a folder say about one of them.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "base/folder.h"
#include "base/once_map.h"
#include "usage/name_hint.h"

namespace lintex {

// What a suffix is used for by at least three files of a folder, and by most of those that have it.
enum class SuffixUse {
  kUnclear,
  kShared,       // They have it, but their sets do not tell what for.
  kBesideColor,  // In sets that have their base color, and a name with a role word.
  kBesidePlain,  // Beside a file named as the set, which may only be another variant: "flag", "flag_back".
  kAsColor,      // In sets that have other maps and no base color, or with maps named after the whole name.
};

// Some engines number the maps of a set: tank_1 is the color, tank_2 is packed data, and tank_normals serves
// both. Two colors may share a normal map as well, so one such set is no proof.
enum class NumberUse {
  kNone,
  kFirst,
  kSecond,
  kSecondByHabit,  // At least three sets of the folder are numbered so.
};

// A set is the files whose names differ only in the last word, or in having none: wall, wall_n, wall_spec.
// The strings are words of siblings, and empty if there is no such sibling.
struct Siblings {
  // Of the set that is named after the whole of this file's name, as "wall_n" is after "wall":
  std::string derived_color;
  std::string derived_map;    // A normal map, or one with a firm word.
  std::string derived_other;  // Any other word.

  // Of this file's own set:
  std::string color_map;
  std::string other_map;  // With a role word, and no base color.
  std::string other_state;
  bool has_plain = false;    // A file with the set's name alone.
  bool has_unknown = false;  // Another word that means nothing to lintex.
  bool has_left = false;
  bool is_variant = false;  // This file's letter counts on from "a" and "b", or is a point of the compass.
  NumberUse number_use = NumberUse::kNone;

  SuffixUse suffix_use = SuffixUse::kUnclear;
  bool folder_names_maps = false;  // Several of its images have a role word.

  bool HasBaseColor() const { return has_plain || !color_map.empty(); }
};

// Reads a bounded number of names for each file, so one file of a large folder is cheap and a whole folder is
// linear. Thread-safe.
class SiblingIndex {
 public:
  // `hint` is ReadName of `stem`.
  Siblings Find(const Folder& folder, std::string_view stem, const NameHint& hint, Naming naming);
  // Only the sets: what may show that even a firm word is part of a thing's name.
  Siblings FindSets(const Folder& folder, std::string_view stem, const NameHint& hint, Naming naming);

 private:
  using Set = std::map<std::string, Term>;  // The words that follow one SetKey; "" for the plain name.
  using Index = std::vector<std::pair<std::string, std::string_view>>;  // Keys and stems of images, sorted.
  using Key = std::tuple<const Folder*, std::string, Naming>;

  const Index& ByStart(const Folder& folder);
  const Index& ByEnd(const Folder& folder);
  const Set& SetOf(const Folder& folder, const std::string& key, Naming naming);
  SuffixUse UseOf(const Folder& folder, const std::string& suffix, Naming naming);
  NumberUse NumberInSet(const Folder& folder, std::string_view stem, Naming naming);
  bool NumbersMaps(const Folder& folder, Naming naming);
  bool NamesMaps(const Folder& folder, Naming naming);

  OnceMap<const Folder*, Index> by_start_;  // By SetKey.
  OnceMap<const Folder*, Index> by_end_;    // By the stem in lower case, reversed.
  OnceMap<Key, Set> sets_;
  OnceMap<Key, SuffixUse> uses_;
  OnceMap<std::pair<const Folder*, Naming>, bool> names_maps_;
  OnceMap<std::pair<const Folder*, Naming>, bool> numbers_maps_;
};

}  // namespace lintex
