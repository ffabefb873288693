// All that a usage and a recipe may know of a large source's pixels: a few traits that every texel has, and
// the texels at fixed positions. A source that is held tells them when asked. Those of a streamed one are
// gathered while its rows pass.
#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "image/sample.h"
#include "image/scan.h"
#include "image/source_image.h"

namespace lintex {

// A list of positions that follows from an image's size and layout alone.
enum class Probe {
  kScattered,  // 4096 that cover the image evenly, or all of a smaller image.
  kRight,      // A short step from each of those. The step grows with the image.
  kBelow,
  kBorder,  // 16 along each edge.
  // Up to 256 squares of kPatchSide texels a side, each row by row. They lie at multiples of that side, and
  // repeat the last texels where they reach past an edge. None unless the image has alpha.
  kAlphaPatches,
};
inline constexpr size_t kProbes = 5;
inline constexpr int kPatchSide = 8;

struct PixelFacts {
  std::array<bool, kTexelTraits> traits{};
  std::array<std::vector<Rgba>, kProbes> texels;
};

// Below this, guessing from the first rows costs more time than streaming saves.
inline constexpr uint64_t kLeastStreamedTexels = 1 << 20;

// Smaller sources, and strips of N slices of N x N, are never streamed. So their pixels may be read in any
// way.
bool IsAlwaysHeld(const Shape& shape);

bool AllTexelsAre(const SourceImage& source, TexelTrait trait);
// As FiniteTexels gives them.
std::vector<Rgba> SampleTexels(const SourceImage& source, Probe probe = Probe::kScattered);

// Gathers the facts of an image of integers whose rows pass by.
class FactGatherer {
 public:
  explicit FactGatherer(const Image& outline);  // It need have no rows.

  // What the facts would be if these rows repeated down the image.
  PixelFacts GuessFrom(const Image& first_rows) const;

  // Takes each row once, in any order and on any thread.
  void Take(int y, const TexelRow& row);
  PixelFacts Gathered() const;

 private:
  // A texel that a probe reads.
  struct Stop {
    int x;
    uint32_t probe;
    uint32_t index;
  };

  std::vector<Stop> stops_;           // Row by row.
  std::vector<uint32_t> first_stop_;  // By row, and one past the last.
  std::array<std::vector<Rgba>, kProbes> texels_;
  std::array<std::atomic<bool>, kTexelTraits> is_refuted_{};
};

}  // namespace lintex
