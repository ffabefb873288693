// The steps of the UASTC encoder, each on a run of blocks.
#pragma once

#include <span>
#include <vector>

#include "blocks/uastc/block.h"
#include "lintex/types.h"

namespace lintex::blocks::uastc {

// The mode, endpoints and indices of each block, mirrored for Pack. Each bit that a mode uses counts as
// `lambda` of squared error.
std::vector<Block> Search(std::span<const ByteBlock> sources, Quality quality, float lambda, Simd simd);

// Replaces blocks by others that repeat more of the blocks before them, where each bit that this saves adds
// less than `lambda` of squared error.
void ApplyRdo(std::span<const ByteBlock> sources, float lambda, Simd simd, std::span<Block> blocks);

// Which base colors are tried for a block's ETC1 hints.
enum class HintSearch { kNearTheMean, kBrightness, kAllBiases };

// Gives each block the hints that bring its ETC2 form nearest to its texels, at the same rate for bits.
void ChooseHints(float lambda, Simd simd, std::span<Block> blocks);

}  // namespace lintex::blocks::uastc
