// What a file's name says about its role.
#pragma once

#include <string>
#include <string_view>

#include "roles/vocabulary.h"

namespace lintex {

struct NameHint {
  Term term;
  // In lower case: the role word or, in a name without one, the last word that is no filler.
  std::string word;
  // Elsewhere in a name even a firm word may describe the picture: "metallic_paint".
  bool is_suffix = false;
  // SetKey of what comes before that word. The maps of one material share it.
  std::string set;
  // A second role word that directly follows a color or normal word, as in "albedo_height". It names either
  // the alpha channel or, as in "emissive_mask", what the whole map is.
  std::string second_word;
  bool alpha_is_data = false;
  // Like "image3" or a hash: an exporter made it up, so that the lack of a role word means nothing.
  bool is_serial = false;
};

// `stem` is a file name without its extension.
NameHint ReadName(std::string_view stem, Naming naming);

// The letters and digits of `text`, in lower case.
std::string SetKey(std::string_view text);

}  // namespace lintex
