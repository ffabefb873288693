// What the names of the other images in a folder say about one of them.
#pragma once

#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "base/folders.h"
#include "roles/name_hint.h"

namespace lintex {

// Each field is the role word of a sibling, or empty if there is no such sibling.
struct Siblings {
  // Of "wall_n.png" for "wall.png": a map that is named after the whole of this file's name.
  std::string derived_map;
  // Of the files that differ from this one in the role word alone:
  std::string color_map;
  std::string normal_map;
  std::string left_side;
  std::string other_state;
};

// Thread-safe.
class SiblingIndex {
 public:
  // `hint` is ReadName of `stem`.
  Siblings Find(const Folder& folder, std::string_view stem, const NameHint& hint, Naming naming);

 private:
  using Set = std::map<std::string, Term>;  // The role words that follow one SetKey.
  const Set& SetOf(const Folder& folder, const std::string& key, Naming naming);

  // The SetKey of the stem and the name of each file, sorted.
  OnceMap<const Folder*, std::vector<std::pair<std::string, std::string_view>>> stems_;
  OnceMap<std::tuple<const Folder*, std::string, Naming>, Set> sets_;
};

}  // namespace lintex
