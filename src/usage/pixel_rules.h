// What the pixels alone say about a role: a sum of small rules that scripts/fit_roles.py fits to labelled
// textures by gradient boosting.
#pragma once

#include <string>

#include "usage/look.h"
#include "usage/pixel_features.h"
#include "usage/scores.h"

namespace lintex {

Scores ScorePixels(const PixelFeatures& features);

// What about the pixels speaks for `role`, which ScorePixels favors: "its channels are unrelated".
std::string DescribePixels(const PixelFeatures& features, const Look& look, Role role);

}  // namespace lintex
