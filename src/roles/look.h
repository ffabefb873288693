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

// Takes what SampleNormals found.
NormalLayout NormalLayoutOf(const PixelStats& stats);

}  // namespace lintex
