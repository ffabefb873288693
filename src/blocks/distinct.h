// Real textures repeat many blocks: their backgrounds, and whatever is flat. Each is worth encoding only
// once.
#pragma once

#include <vector>

#include "base/bytes.h"

namespace lintex::blocks {

struct DistinctBlocks {
  size_t count = 0;
  std::vector<uint32_t> place_of;  // For each block that was given, where its equal now lies.
};

// Moves one of each kind to the front of `blocks`, in their order.
DistinctBlocks KeepDistinct(std::span<uint8_t> blocks, size_t block_bytes);

// For blocks that stay where they are.
DistinctBlocks EachOnItsOwn(size_t count);

// The reverse of KeepDistinct, for what has been made of each distinct block.
void RepeatBlocks(const DistinctBlocks& distinct, size_t block_bytes, uint8_t* blocks);

}  // namespace lintex::blocks
