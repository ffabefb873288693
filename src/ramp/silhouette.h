// The shape of a logo, without its colors.
#pragma once

#include <vector>

#include "image/image.h"

namespace lintex::ramp {

struct Silhouette {
  int width = 0;
  int height = 0;
  std::vector<double> coverage;  // From 0 to 1, row by row.
};

// The shape is the picture's alpha, or, where that is the same everywhere, how far each texel is from the
// color of the top left corner. It is scaled by area to fit the given room, and its fullest texel is made 1.
// Throws if the picture shows nothing.
Silhouette FitSilhouette(const Image& logo, int most_width, int most_height);

}  // namespace lintex::ramp
