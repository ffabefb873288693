// --smallest: the cheapest format and size that still look like the full texture.
#pragma once

#include "pipeline/stages.h"

namespace lintex {

struct Smaller {
  Recipe recipe;
  Made made;
};

// Empty, with `report` as it was, unless the option asks for it and something that takes less GPU memory than
// the first recipe has the quality.
std::optional<Smaller> FindSmallest(const Identified& texture, const CookRequest& request,
                                    FileReport& report);

}  // namespace lintex
