// What rate-distortion optimization knows of a format. A block is one or two words. Each word starts with a
// head, which has its mode and endpoints, and ends with a tail of indices.
#pragma once

#include <optional>

#include "blocks/rdo/kernels.h"

namespace lintex::blocks::rdo {

using Word = std::array<uint8_t, 16>;  // A shorter one leaves the rest 0.

// The endpoints with the least squared error for given indices.
struct BestEnds {
  std::array<std::array<float, 4>, 2> ends;
  float cost00, cost01, cost11;

  // What it adds to the error to store other values for one channel.
  float CostOf(int channel, int first, int second) const {
    const float d0 = static_cast<float>(first) - ends[0][channel],
                d1 = static_cast<float>(second) - ends[1][channel];
    return d0 * (cost00 * d0 + 2 * cost01 * d1) + cost11 * d1 * d1;
  }
};

// Words whose indices are yet to be chosen.
struct Rivals {
  std::array<Word, 13> words;
  size_t count = 0;
};

struct WordFormat {
  size_t bytes;
  int channels;  // 1 or 4.
  // The squared error that a bit is worth at an --rdo of 1.
  float lambda;
  Planes (*decode)(const Word& word);

  // These two are null where a head is too short to be worth repeating. The first returns the head's whole
  // bytes.
  size_t (*palette_of)(const Word& word, Palette& palette);
  Word (*with_indices)(const Word& word, const IndexPlanes& indices);

  // These are 0 and null where no tail is repeated. The first function gives each texel's share of the second
  // endpoint, if the word is one line whose indices fill the tail.
  size_t tail_bytes;
  std::optional<Plane> (*shares_of)(const Word& word);
  Word (*with_endpoints)(const Word& word, const BestEnds& best);
  // Unless the endpoints may lie either way round, the first must be the greater.
  bool has_ordered_endpoints;

  // Null unless endpoints are so coarse that a fresh word may gain from others: those a step away from its
  // own, and those that come nearest to its mean color.
  Rivals (*rivals_of)(const Word& word, const std::array<float, 4>& mean);
};

extern const WordFormat kBc1Word;
extern const WordFormat kFourColorWord;  // The color of BC2 and BC3.
extern const WordFormat kBc4Word;
extern const WordFormat kBc6hWord;
extern const WordFormat kBc7Word;

// The bits of a half are close to its logarithm. This many of them are about one 8-bit code of a mid gray.
inline constexpr float kHalfBitsPerCode = 16;

Planes PlanesOf(const ByteBlock& texels);
Planes PlanesOf(const HalfBlock& texels);

}  // namespace lintex::blocks::rdo
