// What a file's name says about its role.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "usage/vocabulary.h"

namespace lintex {

struct NameHint {
  Term term;
  // In lower case: the role word or, in a name without one, the last word that is no filler.
  std::string word;
  // Elsewhere in a name even a firm word may describe the picture: "metallic_paint".
  bool is_suffix = false;
  // SetKey of what comes before that word. The maps of one material share it.
  std::string set;
  // The name from that word on, as written and with the separator before it: "_s", "Normal", "_nor_gl_1k".
  // Empty if nothing comes before the word.
  std::string suffix;
  // A second role word that directly follows a color or normal word, as in "albedo_height". It names either
  // the alpha channel or, as in "emissive_mask", what the whole map is.
  std::string second_word;
  bool alpha_is_data = false;
  bool follows_normal = false;  // An earlier word says "normal", as in "leaf_normal_trans_smoothness".
};

// `stem` is a file name without its extension.
NameHint ReadName(std::string_view stem, Naming naming);

// Whether it says that the channels hold different maps, as "orm" does.
bool NamesPackedMap(const NameHint& name);

// The words of a name in lower case, without its numbers.
std::vector<std::string> WordsOfName(std::string_view stem);

// The number that a stem ends in, with the separator before it: "_2" of "tank_2", and "2" of "tank2". Or
// empty.
std::string_view NumberSuffix(std::string_view stem);

// A glob for the files, in any folder, whose names end in the same whole word as `stem` does in `suffix`.
// Globs ignore letter case, so there is none for a short word that only a capital sets off: "*ao" also takes
// "cacao".
std::optional<std::string> GlobForSuffix(std::string_view stem, std::string_view suffix);

// The letters and digits of `text`, in lower case.
std::string SetKey(std::string_view text);

}  // namespace lintex
