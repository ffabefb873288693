#include "usage/clues.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/text.h"

namespace lintex {
namespace {

constexpr Scores kClueWeights[] = {
#include "usage/clue_weights.inc"
};
static_assert(std::size(kClueWeights) == static_cast<size_t>(ClueKind::kCount), "run scripts/fit_roles.py");

std::optional<ClueKind> KindOfName(const NameHint& name) {
  using enum ClueKind;
  const bool firm = name.term.firm;
  const bool is_letter = name.word.size() == 1;
  if (!firm && IsThingWord(name.word)) return name.word == "base" ? kColorLetter : kThingWord;
  switch (name.term.meaning) {
    case Meaning::kColor:
      if (firm) return name.is_suffix ? kColorSuffix : kColorInside;
      if (name.term.is_extra) return is_letter ? kGlowLetter : kGlowWord;
      return is_letter ? kColorLetter : kColorWord;
    case Meaning::kNormal:
      return !firm ? kNormalWord : name.is_suffix ? kNormalSuffix : kNormalInside;
    case Meaning::kData:
      if (firm) return name.is_suffix ? kDataSuffix : kDataInside;
      return is_letter ? kDataLetter : kDataWord;
    case Meaning::kOpacity:
      return kOpacityWord;
    case Meaning::kTable:
      return firm ? kDataSuffix : kTableWord;
    case Meaning::kBump:
      return kBumpWord;
    case Meaning::kColorIfHued:
      return kSpecularWord;
    case Meaning::kNone:
    case Meaning::kLeft:
    case Meaning::kState:
      break;
  }
  return std::nullopt;
}

// A sibling that shows the last word to be part of a thing's name.
std::optional<Clue> FindThingName(const NameHint& name, const Siblings& s) {
  using enum ClueKind;
  if (!s.derived_map.empty() && s.derived_color.empty() && (!name.term.firm || s.color_map.empty()))
    return Clue{kMapsNamedAfter, fmt::format("its '{}' map is named after it", s.derived_map)};
  if (name.word == "normal" && !s.other_state.empty())
    return Clue{kState, fmt::format("it is a state, like the sibling '{}'", s.other_state)};
  if (name.term.firm) return std::nullopt;
  if (name.word == "r" && s.has_left) return Clue{kVariant, "a sibling is the left side"};
  if (s.is_variant && !name.set.empty()) return Clue{kVariant, "its letter is one of a series"};
  return std::nullopt;
}

// A set has one base color.
std::optional<Clue> FindPlaceInSet(const NameHint& name, const Siblings& s) {
  using enum ClueKind;
  const bool has_color = !s.color_map.empty();
  const bool has_maps = !s.other_map.empty();
  const std::string beside = has_color ? fmt::format("a sibling is the '{}' map", s.color_map)
                                       : "a sibling has the same name without the suffix";
  const std::string among = fmt::format("a sibling is the '{}' map", s.other_map);
  const std::string lacking = fmt::format("its set has a '{}' map and no other color", s.other_map);
  if (name.term.IsBaseColor()) {
    if (s.HasBaseColor() && !IsThingWord(name.word)) return Clue{kSecondColor, beside};
    if (has_maps && !has_color) return Clue{kColorOfSet, lacking};
  } else if (name.term.NamesRole()) {
    if (s.HasBaseColor()) return Clue{kMapBesideColor, beside};
    if (has_maps) return Clue{kMapAmongMaps, among};
  } else if (name.set.empty()) {
    if (has_color) return Clue{kNameBesideColor, beside};
  } else {
    if (has_color) return Clue{kUnknownBesideColor, beside};
    if (s.has_plain) return Clue{has_maps ? kUnknownBesidePlainAndMaps : kUnknownBesidePlain, beside};
    if (has_maps) return Clue{s.has_unknown ? kUnknownAmongMaps : kOnlyUnknownOfSet, lacking};
  }
  return std::nullopt;
}

std::optional<Clue> FindSuffixUse(const NameHint& name, SuffixUse use) {
  using enum ClueKind;
  if (use == SuffixUse::kUnclear) return std::nullopt;
  const std::string in_folder = fmt::format("in this folder {} ", ValidUtf8(name.suffix));
  if (use == SuffixUse::kShared) {
    if (name.term.NamesRole() || name.word.size() > 3) return std::nullopt;
    return Clue{kCodeRecurs, in_folder + "recurs as the suffix of a map would"};
  }
  const bool names_map = name.term.NamesRole() && !name.term.IsBaseColor();
  if (names_map && (use != SuffixUse::kAsColor || !IsThingWord(name.word))) {
    return Clue{name.term.meaning == Meaning::kNormal ? kNormalSuffixRecurs : kMapSuffixRecurs,
                in_folder + "marks one map of each set"};
  }
  if (use == SuffixUse::kAsColor) return Clue{kRecursAsColor, in_folder + "marks the base colors"};
  return Clue{use == SuffixUse::kBesideColor ? kRecursBesideColor : kRecursBesidePlain,
              in_folder + "comes beside base colors"};
}

void AddNumberClues(NumberUse use, std::vector<Clue>& clues) {
  using enum ClueKind;
  if (use == NumberUse::kNone) return;
  if (use == NumberUse::kFirst) return clues.push_back({kFirstNumber, "it is the first of a numbered set"});
  clues.push_back({kSecondNumber, "it is the second of a set that has one normal map"});
  if (use == NumberUse::kSecondByHabit)
    clues.push_back({kSecondNumberRecurs, "this folder numbers the maps of its sets"});
}

// Only a name that is one role word counts: "ao" and "Normal Maps", but not "gold_metallic".
std::optional<ClueKind> ClueOfFolderName(std::string_view folder_name) {
  using enum ClueKind;
  NameHint name = ReadName(folder_name, Naming::kAuto);
  if (!name.set.empty() || !name.is_suffix || name.word.size() < 2 || IsThingWord(name.word))
    return std::nullopt;
  if (NamesPictureFolder(name.word)) return kPictureFolder;
  if (!name.term.NamesRole() && name.word.ends_with('s'))
    name = ReadName(name.word.substr(0, name.word.size() - 1), Naming::kAuto);
  // A short word could be anything: "mt", "na".
  if (!name.term.firm && name.word.size() < 4) return std::nullopt;
  const Meaning meaning = name.term.meaning;
  if (meaning == Meaning::kColor) return kColorFolder;
  if (meaning == Meaning::kNormal) return kNormalFolder;
  if (meaning == Meaning::kData || meaning == Meaning::kTable || meaning == Meaning::kBump)
    return name.term.firm ? kDataFolder : kMaskFolder;
  return std::nullopt;
}

ClueKind KindOfHint(const ImageUse& use) {
  using enum ClueKind;
  if (use.strength == UseStrength::kDefault) return kDefaultHint;
  const bool is_set = use.strength == UseStrength::kSetSidecar;
  switch (use.kind) {
    case SlotKind::kColor:
      return is_set ? kSetColor : kHintColor;
    case SlotKind::kNormal:
      return is_set ? kSetNormal : kHintNormal;
    case SlotKind::kData:
      return is_set ? kSetData : kHintData;
    case SlotKind::kBump:
    case SlotKind::kNotColor:
      return is_set ? kSetNotColor : kHintNotColor;
    case SlotKind::kColorIfHued:
    case SlotKind::kCoverage:  // This and the next read one channel, of a mask or of a color map.
    case SlotKind::kAlphaData:
      break;
  }
  return kHintSpecular;
}

// One clue of each kind, since materials copy each other. A default counts only where nothing else speaks.
void AddHints(const std::vector<ImageUse>& hints, std::vector<Clue>& clues) {
  const bool only_defaults =
      std::ranges::all_of(hints, [](const ImageUse& use) { return use.strength == UseStrength::kDefault; });
  for (const ImageUse& use : hints) {
    const ClueKind kind = KindOfHint(use);
    if (!HasClue(clues, kind) && (kind != ClueKind::kDefaultHint || only_defaults))
      clues.push_back({kind, Describe(use)});
  }
}

}  // namespace

bool HasClue(const std::vector<Clue>& clues, ClueKind kind) {
  return std::ranges::find(clues, kind, &Clue::kind) != clues.end();
}

std::vector<Clue> FindClues(const Evidence& context) {
  const NameHint& name = context.name;
  const Siblings& siblings = context.siblings;
  std::vector<Clue> clues = {{}};
  const auto add = [&](std::optional<Clue> clue) {
    if (clue) clues.push_back(std::move(*clue));
  };
  const std::optional<ClueKind> named = KindOfName(name);
  const std::optional<Clue> thing = FindThingName(name, siblings);
  if (named && (!thing || name.term.firm)) clues.push_back({*named});
  add(thing);
  const bool is_plain = clues.size() == 1;
  AddHints(context.hints, clues);
  if (name.term.firm && name.is_suffix) return clues;
  const size_t before_set = clues.size();

  // A specular map comes beside a base color whether it is color or not.
  AddNumberClues(siblings.number_use, clues);
  if (!thing && named != ClueKind::kSpecularWord && siblings.number_use == NumberUse::kNone) {
    if (!siblings.derived_color.empty()) {
      add(Clue{ClueKind::kColorNamedAfter,
               fmt::format("a '{}' map is named after it", siblings.derived_color)});
    } else if (!siblings.derived_other.empty()) {
      add(Clue{ClueKind::kOthersNamedAfter, "other files are named after it"});
    }
    add(FindPlaceInSet(name, siblings));
    add(FindSuffixUse(name, siblings.suffix_use));
  }
  if (!thing && named == ClueKind::kSpecularWord && name.word.size() == 1 &&
      siblings.suffix_use == SuffixUse::kBesideColor)
    add(Clue{ClueKind::kSpecularLetterRecurs, "in this folder _s marks one map of each set"});
  if (!thing && named == ClueKind::kSpecularWord && context.is_in_minecraft_pack)
    add(Clue{ClueKind::kLabPbrLetter, "in a Minecraft pack, _s holds smoothness and reflectance"});
  if (is_plain && clues.size() == before_set && siblings.folder_names_maps)
    add(Clue{ClueKind::kOthersHaveRoleWords, "the other maps of its folder have one"});
  if (const std::optional<ClueKind> kind = ClueOfFolderName(context.folder_name))
    add(Clue{*kind, fmt::format("its folder is called '{}'", ValidUtf8(context.folder_name))});
  return clues;
}

bool NamesInterfaceFolder(std::string_view folder_name) {
  const std::vector<std::string> words = WordsOfName(folder_name);
  const auto is_interface = [](const std::string& word) {
    return IsAmong(word, "ui gui hud interface icon cursor widget menu");
  };
  // The name of a project may start with such a word: "menu-demo".
  return !words.empty() &&
         (is_interface(words.back()) || (words.size() == 2 && IsAmong(words[0], "ui gui hud")));
}

Scores WeightOf(ClueKind kind) { return kClueWeights[static_cast<size_t>(kind)]; }

std::string DescribeName(const NameHint& name) {
  if (!name.term.NamesRole()) return "no role word in the name";
  if (name.word.size() <= 2) return fmt::format("name has _{}", name.word);
  return fmt::format("name says '{}{}{}'", name.word, name.second_word.empty() ? "" : " ", name.second_word);
}

}  // namespace lintex
