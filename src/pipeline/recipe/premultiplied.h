// Telling the two conventions of premultiplied alpha apart.
//
// Most programs scale the encoded values by alpha, which leaves no value above its alpha. lintex, and
// whatever follows the KTX2 specification, scales linear light, which leaves bright values well above it.
// Files seldom say which.
#pragma once

#include "image/source_image.h"

namespace lintex {

struct PremultipliedEvidence {
  bool suggests_light = false;
  bool is_close = false;
  uint64_t emitting = 0;  // Texels with color under zero alpha, which add light and cover nothing.
  // Some color is above its alpha by more than noise, so that dividing encoded values gives more than 1.
  bool exceeds_alpha = false;
};

PremultipliedEvidence ExaminePremultiplied(const SourceImage& source);

}  // namespace lintex
