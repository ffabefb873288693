#include "blocks/bc7/block.h"

namespace lintex::blocks::bc7 {
namespace {

constexpr int kModeWithSwap = 4;

int ChannelBits(const Mode& mode, int channel) { return channel < 3 ? mode.color_bits : mode.alpha_bits; }

// WeightOf without its division, by the bits of an index and the index.
constexpr auto kWeights = [] {
  std::array<std::array<uint8_t, 16>, 5> weights{};
  for (int bits = 2; bits <= 4; ++bits) {
    for (int index = 0; index < 1 << bits; ++index)
      weights[bits][index] = static_cast<uint8_t>(WeightOf(index, bits));
  }
  return weights;
}();

template <int kMode>
Block UnpackMode(const uint8_t* bits) {
  Block block{kMode};
  constexpr Mode mode = kModes[kMode];
  BitReader reader(bits);
  reader.Take(kMode + 1);
  block.partition = reader.Take(mode.partition_bits);
  if (mode.second_index_bits != 0) block.rotation = reader.Take(2);
  if (kMode == kModeWithSwap) block.swap_index_bits = reader.Take(1) != 0;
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
  if (mode.second_index_bits != 0)
    block.alpha_indices = TakeIndices(reader, partition, mode.second_index_bits);
  if (block.swap_index_bits) std::swap(block.indices, block.alpha_indices);
  return block;
}

void FixAnchors(const Mode& mode, Block& block, const Partition& partition) {
  const bool alpha_apart = mode.second_index_bits != 0;
  for (int subset = 0; subset < mode.subsets; ++subset) {
    auto& [first, second] = block.endpoints[subset];
    const bool color =
        MirrorForAnchor(block.indices, partition, subset, mode.ColorIndexBits(block.swap_index_bits));
    if (color) std::swap_ranges(first.begin(), first.begin() + 3, second.begin());
    if (alpha_apart ? MirrorForAnchor(block.alpha_indices, partition, subset,
                                      mode.AlphaIndexBits(block.swap_index_bits))
                    : color) {
      std::swap(first[3], second[3]);
    }
  }
}

// The four channels of an endpoint, in 16 bits each, so that one product weighs them all.
uint64_t Widen(const Mode& mode, const std::array<uint8_t, 4>& codes) {
  uint64_t channels = 0;
  for (int c = 0; c < 4; ++c) {
    const int stored = ChannelBits(mode, c);
    channels |= static_cast<uint64_t>(stored == 0 ? 255 : ExpandToByte(codes[c], stored + mode.p_bit_count()))
                << 16 * c;
  }
  return channels;
}

template <int kMode>
ByteBlock TexelsOfMode(const Block& block) {
  constexpr Mode mode = kModes[kMode];
  std::array<uint64_t, 6> ends;
  for (int e = 0; e < 2 * mode.subsets; ++e) ends[e] = Widen(mode, block.endpoints[e / 2][e % 2]);
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  const auto& color_weights = kWeights[mode.ColorIndexBits(block.swap_index_bits)];
  const auto& alpha_weights = kWeights[mode.AlphaIndexBits(block.swap_index_bits)];
  ByteBlock texels;
  for (int i = 0; i < kTexels; ++i) {
    const uint64_t* pair = &ends[mode.subsets == 1 ? 0 : 2 * partition.SubsetOf(i)];
    const auto interpolate = [&](uint64_t weight) {
      return (pair[0] * (64 - weight) + pair[1] * weight + 0x0020002000200020) >> 6;
    };
    const uint64_t color = interpolate(color_weights[block.indices[i]]);
    const uint64_t alpha =
        mode.second_index_bits == 0 ? color : interpolate(alpha_weights[block.alpha_indices[i]]);
    texels[i] = {static_cast<uint8_t>(color), static_cast<uint8_t>(color >> 16),
                 static_cast<uint8_t>(color >> 32), static_cast<uint8_t>(alpha >> 48)};
    if (block.rotation != 0) std::swap(texels[i][3], texels[i][block.rotation - 1]);
  }
  return texels;
}

template <int kMode>
void PackMode(Block block, uint8_t* bits) {
  constexpr Mode mode = kModes[kMode];
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  FixAnchors(mode, block, partition);
  BitWriter writer;
  writer.Put(1 << kMode, kMode + 1);
  writer.Put(block.partition, mode.partition_bits);
  if (mode.second_index_bits != 0) writer.Put(block.rotation, 2);
  if (kMode == kModeWithSwap) writer.Put(block.swap_index_bits ? 1 : 0, 1);
  for (int c = 0; c < 4; ++c) {
    for (int e = 0; e < 2 * mode.subsets; ++e) {
      writer.Put(block.endpoints[e / 2][e % 2][c] >> mode.p_bit_count(), ChannelBits(mode, c));
    }
  }
  for (int e = 0; e < 2 * mode.subsets; e += mode.p_bits == PBits::kPerSubset ? 2 : 1) {
    writer.Put(block.endpoints[e / 2][e % 2][0] & 1, mode.p_bit_count());
  }
  if (block.swap_index_bits) std::swap(block.indices, block.alpha_indices);
  PutIndices(writer, block.indices, partition, mode.index_bits);
  if (mode.second_index_bits != 0) PutIndices(writer, block.alpha_indices, partition, mode.second_index_bits);
  writer.Store(bits);
}

// Calls `function` with the mode as a constant, so that the widths of all fields are known to the compiler.
template <int kFirst = 0, typename Function>
auto WithMode(int mode, const Function& function) {
  if constexpr (kFirst < 7) {
    if (mode != kFirst) return WithMode<kFirst + 1>(mode, function);
  }
  return function(std::integral_constant<int, kFirst>());
}

}  // namespace

Block Unpack(const uint8_t* bits) {
  return WithMode(std::countr_zero(bits[0]), [&](auto mode) { return UnpackMode<mode>(bits); });
}

ByteBlock TexelsOf(const Block& block) {
  return WithMode(block.mode, [&](auto mode) { return TexelsOfMode<mode>(block); });
}

ByteBlock Decode(const uint8_t* bits) {
  return bits[0] == 0 ? ByteBlock{} : WithMode(std::countr_zero(bits[0]), [&](auto mode) {
    return TexelsOfMode<mode>(UnpackMode<mode>(bits));
  });
}

void Pack(const Block& block, uint8_t* bits) {
  WithMode(block.mode, [&](auto mode) { PackMode<mode>(block, bits); });
}

}  // namespace lintex::blocks::bc7
