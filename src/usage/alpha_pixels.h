// The clues to an alpha that lie in the pixels.
#pragma once

#include "usage/alpha_clues.h"

namespace lintex {

// `patches` are the texels of Probe::kAlphaPatches.
void AddPixelClues(const TexelSample& sample, const Texels& patches, AlphaClues& clues);

}  // namespace lintex
