// What kind of map an image looks like, from its pixels alone.
#pragma once

#include <string>

#include "roles/pixel_stats.h"

namespace lintex {

enum class LookKind {
  kHued,  // Has chroma, and is none of the kinds below.
  kGray,
  kNormal,
  kPacked,  // Unrelated maps in the channels, such as occlusion, roughness and metal.
  kColorTable,
};

struct Look {
  LookKind kind = LookKind::kHued;
  bool clear = false;  // Little else looks like this.
  std::string reason;  // Such as "99% of texels are unit vectors".
};

Look LookOf(const PixelStats& stats);

// Whether alpha and green look like the X and Y of a normal map, beside an unused red.
bool IsAlphaGreen(const PixelStats& stats);

}  // namespace lintex
