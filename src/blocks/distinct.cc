#include "blocks/distinct.h"

#include <xxhash.h>

#include <bit>
#include <cstring>
#include <numeric>

namespace lintex::blocks {

DistinctBlocks KeepDistinct(std::span<uint8_t> blocks, size_t block_bytes) {
  constexpr uint32_t kFree = UINT32_MAX;
  DistinctBlocks distinct = {.place_of = std::vector<uint32_t>(blocks.size() / block_bytes)};
  std::vector<uint32_t> table(std::bit_ceil(4 * distinct.place_of.size()), kFree);  // By open addressing.
  for (size_t i = 0; i < distinct.place_of.size(); ++i) {
    const uint8_t* block = &blocks[i * block_bytes];
    size_t slot = XXH3_64bits(block, block_bytes) & (table.size() - 1);
    while (table[slot] != kFree && std::memcmp(&blocks[table[slot] * block_bytes], block, block_bytes) != 0)
      slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == kFree) {
      table[slot] = static_cast<uint32_t>(distinct.count++);
      std::memmove(&blocks[table[slot] * block_bytes], block, block_bytes);
    }
    distinct.place_of[i] = table[slot];
  }
  return distinct;
}

DistinctBlocks EachOnItsOwn(size_t count) {
  DistinctBlocks blocks = {count, std::vector<uint32_t>(count)};
  std::iota(blocks.place_of.begin(), blocks.place_of.end(), 0);
  return blocks;
}

// From the back, since no block lies further back than it was given.
void RepeatBlocks(const DistinctBlocks& distinct, size_t block_bytes, uint8_t* blocks) {
  for (size_t i = distinct.place_of.size(); i-- > 0;)
    std::memmove(blocks + i * block_bytes, blocks + distinct.place_of[i] * block_bytes, block_bytes);
}

}  // namespace lintex::blocks
