// The looks that have a definition: gray, unit vectors, a lookup table. What takes judgement is left to the
// fitted rules of pixel_rules.h.
#pragma once

#include <string>

#include "usage/pixel_stats.h"

namespace lintex {

enum class LookKind {
  kHued,  // Has chroma, and is none of the kinds below.
  kGray,
  kNormal,
  kColorTable,
};

struct Look {
  LookKind kind = LookKind::kHued;
  bool clear = false;  // Little else looks like this.
  std::string reason;  // Such as "99% of texels are unit vectors".
};

Look LookOf(const PixelStats& stats);

}  // namespace lintex
