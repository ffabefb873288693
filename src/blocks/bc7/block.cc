#include "blocks/bc7/block.h"

namespace lintex::blocks::bc7 {
namespace {

constexpr int kModeWithSwap = 4;

int ChannelBits(const Mode& mode, int channel) { return channel < 3 ? mode.color_bits : mode.alpha_bits; }
int PBitCount(const Mode& mode) { return mode.p_bits == PBits::kNone ? 0 : 1; }

int ColorIndexBits(const Block& block) {
  const Mode& mode = kModes[block.mode];
  return block.swap_index_bits ? mode.second_index_bits : mode.index_bits;
}

int AlphaIndexBits(const Block& block) {
  const Mode& mode = kModes[block.mode];
  return block.swap_index_bits || mode.second_index_bits == 0 ? mode.index_bits : mode.second_index_bits;
}

// WeightOf without its division, by the bits of an index and the index.
constexpr auto kWeights = [] {
  std::array<std::array<uint8_t, 16>, 5> weights{};
  for (int bits = 2; bits <= 4; ++bits) {
    for (int index = 0; index < 1 << bits; ++index)
      weights[bits][index] = static_cast<uint8_t>(WeightOf(index, bits));
  }
  return weights;
}();

Block Unpack(const uint8_t* bits) {
  Block block{std::countr_zero(bits[0])};
  const Mode& mode = kModes[block.mode];
  BitReader reader(bits);
  reader.Take(block.mode + 1);
  block.partition = reader.Take(mode.partition_bits);
  if (mode.second_index_bits != 0) block.rotation = reader.Take(2);
  if (block.mode == kModeWithSwap) block.swap_index_bits = reader.Take(1) != 0;
  for (int c = 0; c < 4; ++c) {
    for (int e = 0; e < 2 * mode.subsets; ++e) {
      block.endpoints[e / 2][e % 2][c] = static_cast<uint8_t>(reader.Take(ChannelBits(mode, c)));
    }
  }
  for (int e = 0, p_bit = 0; mode.p_bits != PBits::kNone && e < 2 * mode.subsets; ++e) {
    if (mode.p_bits == PBits::kPerEndpoint || e % 2 == 0) p_bit = reader.Take(1);
    for (uint8_t& code : block.endpoints[e / 2][e % 2]) code = static_cast<uint8_t>(code << 1 | p_bit);
  }
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  block.indices = TakeIndices(reader, partition, mode.index_bits);
  block.alpha_indices =
      mode.second_index_bits != 0 ? TakeIndices(reader, partition, mode.second_index_bits) : block.indices;
  if (block.swap_index_bits) std::swap(block.indices, block.alpha_indices);
  return block;
}

void FixAnchors(Block& block, const Partition& partition) {
  const Mode& mode = kModes[block.mode];
  const bool alpha_apart = mode.second_index_bits != 0;
  for (int subset = 0; subset < mode.subsets; ++subset) {
    auto& [first, second] = block.endpoints[subset];
    const bool color = MirrorForAnchor(block.indices, partition, subset, ColorIndexBits(block));
    if (color) std::swap_ranges(first.begin(), first.begin() + 3, second.begin());
    if (alpha_apart ? MirrorForAnchor(block.alpha_indices, partition, subset, AlphaIndexBits(block))
                    : color) {
      std::swap(first[3], second[3]);
    }
  }
}

}  // namespace

ByteBlock Decode(const uint8_t* bits) {
  if (bits[0] == 0) return {};  // A reserved mode.
  Block block = Unpack(bits);
  const Mode& mode = kModes[block.mode];
  for (int e = 0; e < 2 * mode.subsets; ++e) {
    for (int c = 0; c < 4; ++c) {
      uint8_t& code = block.endpoints[e / 2][e % 2][c];
      const int stored = ChannelBits(mode, c);
      code = static_cast<uint8_t>(stored == 0 ? 255 : ExpandToByte(code, stored + PBitCount(mode)));
    }
  }

  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  const int color_bits = ColorIndexBits(block), alpha_bits = AlphaIndexBits(block);
  ByteBlock texels;
  for (int i = 0; i < kTexels; ++i) {
    const auto& [from, to] = block.endpoints[partition.SubsetOf(i)];
    const int color = kWeights[color_bits][block.indices[i]];
    const int alpha = kWeights[alpha_bits][block.alpha_indices[i]];
    for (int c = 0; c < 4; ++c) {
      texels[i][c] = static_cast<uint8_t>(Interpolate(from[c], to[c], c < 3 ? color : alpha));
    }
    if (block.rotation != 0) std::swap(texels[i][3], texels[i][block.rotation - 1]);
  }
  return texels;
}

void Pack(Block block, uint8_t* bits) {
  const Mode& mode = kModes[block.mode];
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  FixAnchors(block, partition);
  BitWriter writer;
  writer.Put(1 << block.mode, block.mode + 1);
  writer.Put(block.partition, mode.partition_bits);
  if (mode.second_index_bits != 0) writer.Put(block.rotation, 2);
  if (block.mode == kModeWithSwap) writer.Put(block.swap_index_bits ? 1 : 0, 1);
  for (int c = 0; c < 4; ++c) {
    for (int e = 0; e < 2 * mode.subsets; ++e) {
      writer.Put(block.endpoints[e / 2][e % 2][c] >> PBitCount(mode), ChannelBits(mode, c));
    }
  }
  for (int e = 0; e < 2 * mode.subsets; e += mode.p_bits == PBits::kPerSubset ? 2 : 1) {
    writer.Put(block.endpoints[e / 2][e % 2][0] & 1, PBitCount(mode));
  }
  if (block.swap_index_bits) std::swap(block.indices, block.alpha_indices);
  PutIndices(writer, block.indices, partition, mode.index_bits);
  if (mode.second_index_bits != 0) PutIndices(writer, block.alpha_indices, partition, mode.second_index_bits);
  writer.Store(bits);
}

}  // namespace lintex::blocks::bc7
