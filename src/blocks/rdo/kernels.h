// The inner loops of rate-distortion optimization. Each gives the same bits on every instruction set.
#pragma once

#include <span>

#include "blocks/bptc.h"
#include "lintex/types.h"

namespace lintex::blocks::rdo {

// Values on the scale of 8-bit codes, channel by channel. A word of one channel uses only the first.
using Plane = std::array<float, kTexels>;
using Planes = std::array<Plane, 4>;

// The texels that a word is to match, and what each sample's squared error counts.
struct Target {
  Planes values;
  Planes weights;
  int channels;
};

// A color that some texels can take by an index.
struct Shade {
  std::array<float, 4> color;
  uint16_t texels;  // A bit for each: those of its subset, but for an anchor that lacks the index.
  uint8_t index;
};

// All that a word's endpoints offer. Where one channel has indices of its own, its shades come last.
struct Palette {
  static constexpr size_t kMostShades = 24;

  std::array<Shade, kMostShades> shades;
  uint8_t count = 0;
  uint8_t count_apart = 0;
  int8_t channel_apart = -1;
};

// For the channels that stay together, and for one that is apart.
using IndexPlanes = std::array<Indices, 2>;

// Rows of features are stored in groups: the first feature of each row of a group, then the second, and so
// on, and last the position in the file where each row was last used.
inline constexpr size_t kGroup = 16;

struct Query {
  std::span<const float> features;
  float scale;  // Of a squared distance between features, to a squared error.
  float position;
  float lambda;  // For each doubling of the distance back to a row.
};

// For each place in a group, the row with the least cost there.
struct Shortlist {
  std::array<float, kGroup> costs;
  std::array<float, kGroup> groups;
};

struct Kernels {
  float (*error_of)(const Target& target, const Planes& decoded);
  // Returns the error of the nearest shades, and sets `indices` unless that is null.
  float (*fit_palette)(const Target& target, const Palette& palette, IndexPlanes* indices);
  Shortlist (*find_nearest)(const float* rows, size_t groups, const Query& query);
};

Kernels KernelsFor(Simd simd);

}  // namespace lintex::blocks::rdo
