// Normal maps that keep one slope in red, green and blue alike, and the other in alpha.
#pragma once

#include "usage/texel_sample.h"

namespace lintex {

enum class GraySlopes {
  kNone,
  kPossible,  // Gray and alpha both average a half, as the slopes of a surface do.
  kPlain,     // They also vary alike, and apart from each other, as a picture and its opacity do not.
};

GraySlopes FindGraySlopes(const TexelSample& sample);

// For such a map: whether its slopes plainly fit one surface with X in the gray, and not with X in alpha.
bool HasXInGray(const TexelSample& sample);

}  // namespace lintex
