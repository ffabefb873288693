#include "blocks/rdo/words.h"

#include <cfloat>
#include <cmath>

#include "blocks/bc6h/block.h"
#include "blocks/bc7/block.h"
#include "blocks/s3tc/decode.h"

namespace lintex::blocks::rdo {
namespace {

constexpr uint16_t kAllTexels = 0xFFFF;

struct CodePair {
  std::array<int, 2> codes{};
  float cost = FLT_MAX;
};

// The best among the codes on either side of a channel's two ends. A p-bit, 0 or 1, is the lowest of `bits`.
CodePair NearestCodes(const BestEnds& best, int channel, int bits,
                      std::optional<std::array<int, 2>> p_bits = {}) {
  const int step = p_bits ? 2 : 1, last = (1 << bits) - 1;
  std::array<int, 2> below{};
  for (int e = 0; e < 2; ++e) {
    const int p_bit = p_bits ? (*p_bits)[e] : 0;
    const auto code =
        static_cast<int>(std::clamp(best.ends[e][channel], 0.0F, 255.0F) * (static_cast<float>(last) / 255));
    below[e] = std::clamp((code - p_bit) / step, 0, last / step - 1) * step + p_bit;
  }
  CodePair pair;
  for (int trial = 0; trial < 4; ++trial) {
    const int first = below[0] + trial % 2 * step, second = below[1] + trial / 2 * step;
    const float cost = best.CostOf(channel, ExpandToByte(first, bits), ExpandToByte(second, bits));
    if (cost < pair.cost) pair = {{first, second}, cost};
  }
  return pair;
}

template <typename Sample>
std::array<float, 4> ColorOf(const std::array<Sample, 4>& texel) {
  constexpr float kScale = sizeof(Sample) == 1 ? 1 : 1 / kHalfBitsPerCode;
  return {texel[0] * kScale, texel[1] * kScale, texel[2] * kScale, texel[3] * kScale};
}

// BC1 to BC3.

template <bool kIsBc1>
ByteBlock TexelsOfColorWord(const Word& word) {
  return s3tc::DecodeColors(word.data(), kIsBc1);
}

template <bool kIsBc1>
size_t PaletteOfColorWord(const Word& word, Palette& palette) {
  Word counting = word;
  counting[4] = 0b11'10'01'00;
  const ByteBlock texels = TexelsOfColorWord<kIsBc1>(counting);
  palette.count = 4;
  for (uint8_t index = 0; index < 4; ++index)
    palette.shades[index] = {ColorOf(texels[index]), kAllTexels, index};
  return 4;
}

Word ColorWordWithIndices(const Word& word, const IndexPlanes& indices) {
  uint32_t field = 0;
  for (int i = 0; i < kTexels; ++i) field |= uint32_t{indices[0][i]} << 2 * i;
  Word result = word;
  StoreAs(&result[4], field);
  return result;
}

// Some old hardware reads the color of BC2 and BC3 as BC1, so no word of theirs may be given indices that
// differ in the mode of three colors.
template <bool kIsBc1>
bool TakesAnyIndices(const std::array<uint16_t, 2>& ends) {
  return kIsBc1 || ends[0] > ends[1];
}

// Whatever mode the word has, its indices are taken for those of four colors.
template <bool kIsBc1>
std::optional<Plane> SharesOfColorWord(const Word& word) {
  if (!TakesAnyIndices<kIsBc1>(LoadAs<std::array<uint16_t, 2>>(word.data()))) return std::nullopt;
  constexpr float kShares[] = {0, 1, 1.0F / 3, 2.0F / 3};
  const auto field = LoadAs<uint32_t>(&word[4]);
  Plane shares;
  for (int i = 0; i < kTexels; ++i) shares[i] = kShares[field >> 2 * i & 3];
  return shares;
}

template <bool kIsBc1>
Word ColorWordWithEndpoints(const Word& word, const BestEnds& best) {
  const CodePair red = NearestCodes(best, 0, 5), green = NearestCodes(best, 1, 6),
                 blue = NearestCodes(best, 2, 5);
  std::array<uint16_t, 2> ends{};
  for (int e = 0; e < 2; ++e)
    ends[e] = static_cast<uint16_t>(red.codes[e] << 11 | green.codes[e] << 5 | blue.codes[e]);
  if (!TakesAnyIndices<kIsBc1>(ends)) return word;
  Word result = word;
  StoreAs(result.data(), ends);
  return result;
}

// For each value, two codes that have it a third of the way between them. GPUs differ the more in that color
// the farther apart its endpoints are, so they stay near.
template <int kBits>
constexpr std::array<std::array<uint8_t, 2>, 256> CodesAroundValues() {
  constexpr int kFarthest = 3;
  std::array<std::array<uint8_t, 2>, 256> codes{};
  std::array<bool, 256> is_reached{};
  for (int gap = 0; gap <= kFarthest; ++gap) {
    for (int low = 0; low + gap < 1 << kBits; ++low) {
      for (const int first : {low, low + gap}) {
        const int second = 2 * low + gap - first;
        const int value = (2 * ExpandToByte(first, kBits) + ExpandToByte(second, kBits)) / 3;
        if (!is_reached[value]) codes[value] = {static_cast<uint8_t>(first), static_cast<uint8_t>(second)};
        is_reached[value] = true;
      }
    }
  }
  for (size_t value = 1; value < 255; ++value) {
    if (!is_reached[value]) codes[value] = codes[is_reached[value + 1] ? value + 1 : value - 1];
  }
  return codes;
}

template <bool kIsBc1>
Rivals RivalsOfColorWord(const Word& word, const std::array<float, 4>& mean) {
  static constexpr auto kOfFiveBits = CodesAroundValues<5>(), kOfSixBits = CodesAroundValues<6>();
  constexpr int kShifts[] = {11, 5, 0}, kLastCodes[] = {31, 63, 31};
  using Ends = std::array<uint16_t, 2>;
  Rivals rivals{};
  Ends flat{};
  for (int c = 0; c < 3; ++c) {
    const auto& codes = (c == 1 ? kOfSixBits : kOfFiveBits)[static_cast<size_t>(std::lround(mean[c]))];
    for (int e = 0; e < 2; ++e) {
      flat[e] = static_cast<uint16_t>(flat[e] | codes[e] << kShifts[c]);
      for (const int step : {-1, 1}) {
        auto ends = LoadAs<Ends>(word.data());
        const int code = (ends[e] >> kShifts[c] & kLastCodes[c]) + step;
        ends[e] = static_cast<uint16_t>(ends[e] + step * (1 << kShifts[c]));
        if (code >= 0 && code <= kLastCodes[c] && TakesAnyIndices<kIsBc1>(ends))
          StoreAs(rivals.words[rivals.count++].data(), ends);
      }
    }
  }
  StoreAs(rivals.words[rivals.count++].data(), Ends{std::max(flat[0], flat[1]), std::min(flat[0], flat[1])});
  return rivals;
}

// BC4, BC5 and the alpha of BC3.

Planes DecodeChannelWord(const Word& word) { return PlanesOf(s3tc::DecodeBc4(word.data())); }

// Whatever mode the word has, its indices are taken for those of eight values.
std::optional<Plane> SharesOfChannelWord(const Word& word) {
  constexpr float kShares[] = {0, 1, 1.0F / 7, 2.0F / 7, 3.0F / 7, 4.0F / 7, 5.0F / 7, 6.0F / 7};
  const uint64_t field = LoadAs<uint64_t>(word.data()) >> 16;
  Plane shares;
  for (int i = 0; i < kTexels; ++i) shares[i] = kShares[field >> 3 * i & 7];
  return shares;
}

Word ChannelWordWithEndpoints(const Word& word, const BestEnds& best) {
  const CodePair pair = NearestCodes(best, 0, 8);
  Word result = word;
  for (int e = 0; e < 2; ++e) result[e] = static_cast<uint8_t>(pair.codes[e]);
  return result;
}

// BC6H and BC7.

// Adds the shades of each subset. `texels_at(index)` decodes the block with that index for every texel.
template <typename TexelsAt>
uint8_t AddShades(const Partition& partition, int subsets, int bits, const TexelsAt& texels_at,
                  Shade* shades) {
  const int count = 1 << bits;
  for (int index = 0; index < count; ++index) {
    const auto texels = texels_at(static_cast<uint8_t>(index));
    const unsigned barred = index < count / 2 ? 0 : partition.AnchorBits();
    for (int subset = 0; subset < subsets; ++subset) {
      *shades++ = {ColorOf(texels[partition.anchors[subset]]),
                   static_cast<uint16_t>(partition.members[subset] & ~barred), static_cast<uint8_t>(index)};
    }
  }
  return static_cast<uint8_t>(subsets * count);
}

size_t HeadBytes(int index_field_bits) { return static_cast<size_t>(128 - index_field_bits) / 8; }

size_t PaletteOfBc6h(const Word& word, Palette& palette) {
  bc6h::Block block = bc6h::Unpack(word.data()).value_or(bc6h::Block());
  const bc6h::Mode& mode = bc6h::kModes[block.mode];
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  const auto texels_at = [&](uint8_t index) {
    block.indices.fill(index);
    return bc6h::TexelsOf(block, /*is_signed=*/false);
  };
  palette.count = AddShades(partition, mode.subsets, mode.index_bits(), texels_at, palette.shades.data());
  return HeadBytes(IndexFieldBits(partition, mode.index_bits()));
}

Word Bc6hWithIndices(const Word& word, const IndexPlanes& indices) {
  bc6h::Block block = bc6h::Unpack(word.data()).value_or(bc6h::Block());
  block.indices = indices[0];
  Word result;
  bc6h::Pack(block, result.data());
  return result;
}

size_t PaletteOfBc7(const Word& word, Palette& palette) {
  bc7::Block block = bc7::Unpack(word.data());
  const bc7::Mode& mode = bc7::kModes[block.mode];
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  const auto setting = [&block](Indices& indices) {
    return [&block, &indices](uint8_t index) {
      indices.fill(index);
      return bc7::TexelsOf(block);
    };
  };
  const int bits = mode.ColorIndexBits(block.swap_index_bits);
  palette.count = AddShades(partition, mode.subsets, bits, setting(block.indices), palette.shades.data());
  if (mode.second_index_bits == 0) return HeadBytes(IndexFieldBits(partition, bits));
  const int bits_apart = mode.AlphaIndexBits(block.swap_index_bits);
  palette.channel_apart = static_cast<int8_t>((block.rotation + 3) % 4);
  palette.count_apart =
      AddShades(partition, 1, bits_apart, setting(block.alpha_indices), &palette.shades[palette.count]);
  return HeadBytes(IndexFieldBits(partition, bits) + IndexFieldBits(partition, bits_apart));
}

Word Bc7WithIndices(const Word& word, const IndexPlanes& indices) {
  bc7::Block block = bc7::Unpack(word.data());
  block.indices = indices[0];
  block.alpha_indices = indices[1];
  Word result;
  bc7::Pack(block, result.data());
  return result;
}

// The last eight bytes of this mode are its second p-bit and all its indices.
constexpr int kOneLineMode = 6;

std::optional<Plane> SharesOfBc7(const Word& word) {
  if (std::countr_zero(word[0]) != kOneLineMode) return std::nullopt;
  const Indices indices = bc7::Unpack(word.data()).indices;
  Plane shares;
  for (int i = 0; i < kTexels; ++i) shares[i] = static_cast<float>(WeightOf(indices[i], 4)) / 64;
  return shares;
}

Word Bc7WithEndpoints(const Word& word, const BestEnds& best) {
  constexpr int kCodeBits = 7;
  // Only a p-bit of 1 lets alpha be opaque, and only one of 0 lets it be clear.
  const int lowest = best.ends[0][3] > 254.5F ? 1 : 0, highest = best.ends[0][3] < 0.5F ? 0 : 1;
  Word result = word;
  float least = FLT_MAX;
  for (int p_bit = lowest; p_bit <= highest; ++p_bit) {
    uint64_t head = uint64_t{1} << kOneLineMode | static_cast<uint64_t>(p_bit) << 63;
    float cost = 0;
    for (int c = 0; c < 4; ++c) {
      const CodePair pair = NearestCodes(best, c, kCodeBits + 1, std::array{p_bit, word[8] & 1});
      cost += pair.cost;
      for (int e = 0; e < 2; ++e)
        head |= static_cast<uint64_t>(pair.codes[e] >> 1) << (kOneLineMode + 1 + kCodeBits * (2 * c + e));
    }
    if (cost < least) StoreAs(result.data(), head);
    least = std::min(cost, least);
  }
  return result;
}

template <bool kIsBc1>
constexpr WordFormat ColorWordFormat() {
  return {.bytes = 8,
          .channels = 4,
          .lambda = 12,
          .decode = [](const Word& word) { return PlanesOf(TexelsOfColorWord<kIsBc1>(word)); },
          .palette_of = PaletteOfColorWord<kIsBc1>,
          .with_indices = ColorWordWithIndices,
          .tail_bytes = 4,
          .shares_of = SharesOfColorWord<kIsBc1>,
          .with_endpoints = ColorWordWithEndpoints<kIsBc1>,
          .has_ordered_endpoints = true,
          .rivals_of = RivalsOfColorWord<kIsBc1>};
}

}  // namespace

constinit const WordFormat kBc1Word = ColorWordFormat<true>();
constinit const WordFormat kFourColorWord = ColorWordFormat<false>();
constinit const WordFormat kBc4Word = {.bytes = 8,
                                       .channels = 1,
                                       .lambda = 1.5F,
                                       .decode = DecodeChannelWord,
                                       .tail_bytes = 6,
                                       .shares_of = SharesOfChannelWord,
                                       .with_endpoints = ChannelWordWithEndpoints,
                                       .has_ordered_endpoints = true};
constinit const WordFormat kBc6hWord = {
    .bytes = 16,
    .channels = 4,
    .lambda = 2,
    .decode = [](const Word& word) { return PlanesOf(bc6h::DecodeUnsigned(word.data())); },
    .palette_of = PaletteOfBc6h,
    .with_indices = Bc6hWithIndices};
constinit const WordFormat kBc7Word = {
    .bytes = 16,
    .channels = 4,
    .lambda = 2,
    .decode = [](const Word& word) { return PlanesOf(bc7::Decode(word.data())); },
    .palette_of = PaletteOfBc7,
    .with_indices = Bc7WithIndices,
    .tail_bytes = 8,
    .shares_of = SharesOfBc7,
    .with_endpoints = Bc7WithEndpoints};

Planes PlanesOf(const ByteBlock& texels) {
  Planes planes;
  // In whole texels, which compilers vectorize.
  const auto words = std::bit_cast<std::array<uint32_t, kTexels>>(texels);
  for (int c = 0; c < 4; ++c) {
    for (int i = 0; i < kTexels; ++i)
      planes[c][i] = static_cast<float>(static_cast<int>(words[i] >> 8 * c & 255));
  }
  return planes;
}

Planes PlanesOf(const HalfBlock& texels) {
  Planes planes;
  for (int c = 0; c < 4; ++c) {
    for (int i = 0; i < kTexels; ++i) planes[c][i] = static_cast<float>(texels[i][c]) / kHalfBitsPerCode;
  }
  return planes;
}

}  // namespace lintex::blocks::rdo
