// What a file's name, its siblings, its folder and its sidecars hint at, as a list of things to weigh.
#pragma once

#include <string>
#include <vector>

#include "usage/evidence.h"
#include "usage/scores.h"

namespace lintex {

// Each has a row of weights in clue_weights.inc.
enum class ClueKind {
  kAlways,  // Holds the odds of a file about which nothing is known.

  // The name. A "suffix" is a firm word at its end, a "word" is not firm.
  kColorSuffix,
  kColorInside,
  kColorWord,
  kColorLetter,
  kGlowWord,
  kGlowLetter,
  kNormalSuffix,
  kNormalInside,
  kNormalWord,
  kDataSuffix,
  kDataInside,
  kDataWord,
  kDataLetter,
  kThingWord,
  kOpacityWord,
  kTableWord,
  kBumpWord,
  kSpecularWord,
  kLabPbrLetter,  // _s in a Minecraft pack.

  // Siblings that show the last word to be no suffix.
  kVariant,
  kState,
  kMapsNamedAfter,

  // The set.
  kOthersNamedAfter,
  kColorNamedAfter,
  kMapBesideColor,
  kMapAmongMaps,
  kSecondColor,
  kColorOfSet,
  kUnknownBesideColor,
  kUnknownBesidePlainAndMaps,
  kUnknownBesidePlain,
  kOnlyUnknownOfSet,
  kUnknownAmongMaps,
  kNameBesideColor,
  kFirstNumber,
  kSecondNumber,

  // What the folder uses the suffix for.
  kMapSuffixRecurs,
  kNormalSuffixRecurs,
  kSpecularLetterRecurs,
  kRecursBesideColor,
  kRecursBesidePlain,
  kRecursAsColor,
  kCodeRecurs,  // An unknown suffix of up to three letters.
  kSecondNumberRecurs,

  // The folder.
  kColorFolder,
  kNormalFolder,
  kDataFolder,
  kMaskFolder,
  kPictureFolder,
  kOthersHaveRoleWords,

  // A setting that someone changed in a sidecar.
  kSetColor,
  kSetNormal,
  kSetData,
  kSetNotColor,
  // The key beside the image's name in some text file.
  kHintColor,
  kHintNormal,
  kHintData,
  kHintNotColor,
  kHintSpecular,
  kDefaultHint,  // A sidecar left as it was made, or a key that only says "texture".

  kCount
};

struct Clue {
  ClueKind kind = ClueKind::kAlways;
  std::string says;  // For the reason: "a sibling is the 'albedo' map". It holds no count and no path.
};

std::vector<Clue> FindClues(const Evidence& context);
bool HasClue(const std::vector<Clue>& clues, ClueKind kind);

// Whether a folder of this name holds the art of a user interface: "ui", "Cursors", "menu_buttons".
bool NamesInterfaceFolder(std::string_view folder_name);

constexpr bool IsHint(ClueKind kind) {
  return kind >= ClueKind::kSetColor && kind <= ClueKind::kHintSpecular;
}

Scores WeightOf(ClueKind kind);

// "name has _n", "name says 'albedo'" or "no role word in the name".
std::string DescribeName(const NameHint& name);

}  // namespace lintex
