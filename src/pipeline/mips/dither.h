// Ordered dithering: a fixed 16x16 pattern of rounding thresholds, so the same input gives the same bytes.
#pragma once

#include "kernels/rows.h"

namespace lintex {

// Rounds the three color planes of row `y`, up or down, to values that `format` holds. Such values stay.
void Dither(Format format, int y, const kernels::ConstPlanes& in, const kernels::Planes& out, size_t width);

}  // namespace lintex
