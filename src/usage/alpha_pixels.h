// The clues to an alpha that lie in the pixels.
#pragma once

#include <span>

#include "image/sample.h"
#include "usage/alpha_clues.h"

namespace lintex {

// `positions` are those of the sample's texels, and `patches` are the texels of Probe::kAlphaPatches.
void AddPixelClues(const TexelSample& sample, std::span<const TexelPosition> positions, const Texels& patches,
                   AlphaClues& clues);

}  // namespace lintex
