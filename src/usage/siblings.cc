#include "usage/siblings.h"

#include <algorithm>
#include <span>

#include "base/spelling.h"
#include "codecs/decode.h"

namespace lintex {
namespace {

using IndexEntry = std::pair<std::string, std::string_view>;

constexpr size_t kMostInSet = 128;  // Of the names that start with a set's name, the shortest are read.
constexpr size_t kMostPolled = 24;  // Names that are read to learn a habit of the folder.
constexpr int kLeastForHabit = 3;

std::string Reversed(std::string text) {
  std::reverse(text.begin(), text.end());
  return text;
}

template <typename KeyOf>
std::vector<IndexEntry> IndexImages(const Folder& folder, const KeyOf& key_of) {
  std::vector<IndexEntry> index;
  for (const std::string& name : folder.names) {
    const std::string extension = ExtensionOf(name);
    if (IsImageExtension(extension) && !IsLateExtension(extension))
      index.emplace_back(key_of(StemOf(name)), StemOf(name));
  }
  std::sort(index.begin(), index.end());
  // A cooked copy beside its source is no second witness.
  index.erase(std::unique(index.begin(), index.end()), index.end());
  return index;
}

std::span<const IndexEntry> WithKeyStart(std::span<const IndexEntry> index, std::string_view start) {
  const auto first =
      std::ranges::partition_point(index, [&](const IndexEntry& e) { return e.first < start; });
  return {first, std::partition_point(first, index.end(),
                                      [&](const IndexEntry& e) { return e.first.starts_with(start); })};
}

// At most kMostPolled of the stems, spread evenly.
std::vector<std::string_view> Poll(std::span<const IndexEntry> entries) {
  std::vector<std::string_view> stems(std::min(entries.size(), kMostPolled));
  for (size_t i = 0; i < stems.size(); ++i) stems[i] = entries[i * entries.size() / stems.size()].second;
  return stems;
}

// Whether `word` is one of a, b, c and so on, or of n, e, s and w, none of which is missing.
bool CountsVariants(const std::map<std::string, Term>& set, const std::string& word) {
  if (word.size() != 1 || !IsLower(word[0])) return false;
  constexpr std::string_view kCompass = "nesw";
  if (kCompass.find(word) != std::string_view::npos &&
      std::ranges::all_of(kCompass, [&](char c) { return set.contains({c}); }))
    return true;
  for (char letter = 'a'; letter <= std::max(word[0], 'b'); ++letter) {
    if (!set.contains({letter})) return false;
  }
  return true;
}

void ReadDerivedSet(const std::map<std::string, Term>& set, Siblings& siblings) {
  for (const auto& [word, term] : set) {
    if (word.empty() || CountsVariants(set, word)) continue;
    if (term.IsBaseColor() && !IsThingWord(word)) {
      siblings.derived_color = word;
    } else if (term.meaning == Meaning::kNormal || term.firm) {
      siblings.derived_map = word;
    } else {
      siblings.derived_other = word;
    }
  }
}

void ReadOwnSet(const std::map<std::string, Term>& set, const std::string& own_word, Siblings& siblings) {
  siblings.is_variant = CountsVariants(set, own_word);
  for (const auto& [word, term] : set) {
    if (word == own_word || CountsVariants(set, word)) continue;
    siblings.has_plain |= word.empty();
    siblings.has_unknown |= !word.empty() && term.meaning == Meaning::kNone;
    siblings.has_left |= term.meaning == Meaning::kLeft;
    if (term.meaning == Meaning::kState) siblings.other_state = word;
    if (!term.NamesRole() || (IsThingWord(word) && !term.firm)) continue;
    (term.IsBaseColor() ? siblings.color_map : siblings.other_map) = word;
  }
}

SuffixUse UseInOneSet(const Siblings& s) {
  if (!s.derived_map.empty()) return SuffixUse::kAsColor;
  if (s.is_variant) return SuffixUse::kUnclear;
  if (!s.color_map.empty()) return SuffixUse::kBesideColor;
  if (s.has_plain) return s.other_map.empty() ? SuffixUse::kBesidePlain : SuffixUse::kBesideColor;
  return s.other_map.empty() || s.has_unknown ? SuffixUse::kUnclear : SuffixUse::kAsColor;
}

}  // namespace

const SiblingIndex::Index& SiblingIndex::ByStart(const Folder& folder) {
  return by_start_.Get(&folder, [&] { return IndexImages(folder, SetKey); });
}

const SiblingIndex::Index& SiblingIndex::ByEnd(const Folder& folder) {
  return by_end_.Get(&folder, [&] {
    return IndexImages(folder, [](std::string_view stem) { return Reversed(FoldCase(stem)); });
  });
}

const SiblingIndex::Set& SiblingIndex::SetOf(const Folder& folder, const std::string& key, Naming naming) {
  return sets_.Get({&folder, key, naming}, [&] {
    Set set;
    std::vector<std::pair<size_t, std::string_view>> candidates;
    for (const auto& [stem_key, stem] : WithKeyStart(ByStart(folder), key)) {
      if (stem_key.size() == key.size()) {
        set.emplace("", Term{});
      } else if (!IsDigit(stem_key[key.size()])) {
        candidates.emplace_back(stem_key.size(), stem);
      }
    }
    const size_t count = std::min(candidates.size(), kMostInSet);
    std::ranges::partial_sort(candidates, candidates.begin() + static_cast<ptrdiff_t>(count));
    for (const auto& [size, stem] : std::span(candidates).first(count)) {
      const NameHint hint = ReadName(stem, naming);
      if (hint.set == key && !hint.word.empty()) set.emplace(hint.word, hint.term);
    }
    return set;
  });
}

SuffixUse SiblingIndex::UseOf(const Folder& folder, const std::string& suffix, Naming naming) {
  return uses_.Get({&folder, suffix, naming}, [&] {
    std::map<SuffixUse, int> votes;
    int voters = 0;
    for (const std::string_view stem : Poll(WithKeyStart(ByEnd(folder), Reversed(suffix)))) {
      const NameHint hint = ReadName(stem, naming);
      if (FoldCase(hint.suffix) != suffix) continue;
      ++voters;
      ++votes[UseInOneSet(FindSets(folder, stem, hint, naming))];
    }
    // Some of a folder's sets are always incomplete.
    const int unclear = std::exchange(votes[SuffixUse::kUnclear], 0);
    if (votes[SuffixUse::kBesideColor] > 0 &&
        votes[SuffixUse::kBesideColor] >= votes[SuffixUse::kBesidePlain])
      votes[SuffixUse::kBesideColor] += std::exchange(votes[SuffixUse::kBesidePlain], 0);
    for (const auto& [use, count] : votes) {
      if (count >= kLeastForHabit && 2 * count > voters - unclear / 2) return use;
    }
    return voters >= kLeastForHabit ? SuffixUse::kShared : SuffixUse::kUnclear;
  });
}

NumberUse SiblingIndex::NumberInSet(const Folder& folder, std::string_view stem, Naming naming) {
  const std::string number = SetKey(NumberSuffix(stem));
  if (number != "1" && number != "2") return NumberUse::kNone;
  const std::string key = SetKey(stem.substr(0, stem.size() - 1));
  const auto has_number = [&](const char* digit) {
    return !WithKeyStart(ByStart(folder), key + digit).empty();
  };
  const auto has_normals = [&](const std::string& of) {
    return std::ranges::any_of(SetOf(folder, of, naming),
                               [](const auto& entry) { return entry.second.meaning == Meaning::kNormal; });
  };
  if (!has_number("1") || !has_number("2") || has_number("0") || has_number("3") || has_normals(key + "2"))
    return NumberUse::kNone;
  const bool shares_normals = has_normals(key) || has_normals(key + "1") ||
                              (key.ends_with("tex") && has_normals(key.substr(0, key.size() - 3)));
  if (!shares_normals) return NumberUse::kNone;
  return number == "1" ? NumberUse::kFirst : NumberUse::kSecond;
}

bool SiblingIndex::NumbersMaps(const Folder& folder, Naming naming) {
  return numbers_maps_.Get({&folder, naming}, [&] {
    return std::ranges::count_if(Poll(WithKeyStart(ByEnd(folder), "2")), [&](std::string_view stem) {
             return NumberInSet(folder, stem, naming) == NumberUse::kSecond;
           }) >= kLeastForHabit;
  });
}

bool SiblingIndex::NamesMaps(const Folder& folder, Naming naming) {
  return names_maps_.Get({&folder, naming}, [&] {
    return std::ranges::count_if(Poll(ByStart(folder)), [&](std::string_view stem) {
             const Term term = ReadName(stem, naming).term;
             return term.firm && term.meaning != Meaning::kColor;
           }) >= kLeastForHabit;
  });
}

Siblings SiblingIndex::FindSets(const Folder& folder, std::string_view stem, const NameHint& hint,
                                Naming naming) {
  Siblings siblings;
  const std::string key = SetKey(stem);
  if (!key.empty()) ReadDerivedSet(SetOf(folder, key, naming), siblings);
  // A name of one word is in a set with the folder's other such names: "albedo", "normal", "mra".
  ReadOwnSet(SetOf(folder, hint.set, naming), hint.word, siblings);
  return siblings;
}

Siblings SiblingIndex::Find(const Folder& folder, std::string_view stem, const NameHint& hint,
                            Naming naming) {
  Siblings siblings = FindSets(folder, stem, hint, naming);
  if (!hint.suffix.empty()) siblings.suffix_use = UseOf(folder, FoldCase(hint.suffix), naming);
  if (!hint.term.NamesRole()) siblings.number_use = NumberInSet(folder, stem, naming);
  if (siblings.number_use == NumberUse::kSecond && NumbersMaps(folder, naming))
    siblings.number_use = NumberUse::kSecondByHabit;
  siblings.folder_names_maps = NamesMaps(folder, naming);
  return siblings;
}

}  // namespace lintex
