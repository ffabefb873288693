// The weight grids of a footprint, in the forms that the encoder computes with.
#pragma once

#include <vector>

#include "blocks/astc/layout.h"

namespace lintex::blocks::astc {

inline constexpr int kMostHalfSide = kMostSide / 2;

// So many weights along one side of a block. But for rounding, a grid's infill is that of its two sides in
// turn.
struct GridSide {
  // By weight and texel: gives the weights that match a row of texels best.
  std::array<std::array<float, kMostSide>, kMostSide> solution{};
  // Orthonormal rows that span all that the weights can make, even and odd about the middle in turn. Each is
  // given by its first half, and so applies to the sums or the differences of mirrored texels.
  std::array<std::array<float, kMostHalfSide>, kMostSide> basis{};
  // The projection onto the even rows, then that onto the odd, as the lower triangles of quadratic forms.
  std::array<float, kMostHalfSide*(kMostHalfSide + 1)> projection{};
};

GridSide MakeGridSide(int block_side, int grid_side);

struct Tap {
  uint32_t index;
  float share;
};

struct Grid {
  // A weight, with the end of its taps in `texel_taps`.
  struct Reach {
    uint32_t weight;
    uint32_t end;
    float squares;  // Of its shares.
  };

  int width;
  int height;
  bool is_full;                            // It has a weight for each texel.
  float gain;                              // The share of noise in the weights that reaches the texels.
  std::vector<std::array<Tap, 4>> infill;  // By texel.
  std::vector<Reach> reaches;              // In an order in which neighbors lie far apart.
  std::vector<Tap> texel_taps;

  int weights() const { return width * height; }
};

Grid MakeGrid(Footprint footprint, int width, int height);

}  // namespace lintex::blocks::astc
