#include "roles/siblings.h"

#include <algorithm>

#include "base/spelling.h"
#include "codecs/decode.h"

namespace lintex {

const SiblingIndex::Set& SiblingIndex::SetOf(const Folder& folder, const std::string& key, Naming naming) {
  const auto& stems = stems_.Get(&folder, [&] {
    std::vector<std::pair<std::string, std::string_view>> result;
    for (const std::string& name : folder.names) {
      result.emplace_back(SetKey(StemOf(name)), name);
    }
    std::sort(result.begin(), result.end());
    return result;
  });
  // Only the names that start with the key are read, which keeps one file in a large folder cheap.
  return sets_.Get({&folder, key, naming}, [&] {
    Set set;
    auto stem = std::lower_bound(stems.begin(), stems.end(), std::pair(key, std::string_view()));
    for (; stem != stems.end() && stem->first.starts_with(key); ++stem) {
      if (stem->first.size() == key.size() || IsDigit(stem->first[key.size()])) continue;
      if (!IsImageExtension(ExtensionOf(stem->second))) continue;
      const NameHint hint = ReadName(StemOf(stem->second), naming);
      if (hint.term.meaning != Meaning::kNone && hint.set == key) set.emplace(hint.word, hint.term);
    }
    return set;
  });
}

Siblings SiblingIndex::Find(const Folder& folder, std::string_view stem, const NameHint& hint,
                            Naming naming) {
  Siblings siblings;
  bool has_own_color = false;
  for (const auto& [word, term] : SetOf(folder, SetKey(stem), naming)) {
    if (term.meaning == Meaning::kNormal || (term.firm && term.meaning != Meaning::kColor))
      siblings.derived_map = word;
    has_own_color |= term.meaning == Meaning::kColor && term.firm && !word.starts_with("emi");
  }
  if (has_own_color) siblings.derived_map.clear();

  // Without a set or a role word, the siblings would be any files at all.
  if (hint.set.empty() && hint.term.meaning == Meaning::kNone) return siblings;
  const Set& set = SetOf(folder, hint.set, naming);
  // In "rock_a" to "rock_e" the letters only count variants; a normal map shows that they do more.
  const bool has_normal = std::any_of(
      set.begin(), set.end(), [](const auto& member) { return member.second.meaning == Meaning::kNormal; });
  for (const auto& [word, term] : set) {
    if (word == hint.word) continue;
    const bool glow = word.starts_with('e') || word == "glow";
    if (term.meaning == Meaning::kColor && !glow && (word.size() > 1 || has_normal))
      siblings.color_map = word;
    if (term.meaning == Meaning::kNormal) siblings.normal_map = word;
    if (term.meaning == Meaning::kLeft) siblings.left_side = word;
    if (term.meaning == Meaning::kState) siblings.other_state = word;
  }
  return siblings;
}

}  // namespace lintex
