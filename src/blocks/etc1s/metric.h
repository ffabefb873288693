// How the encoder of ETC1S measures error, and the endpoint that has the least.
#pragma once

#include <cmath>
#include "blocks/etc1s/block.h"
#include "blocks/etc1s/table.h"

namespace lintex::blocks::etc1s {

// The terms after a block's 16 numbers.
inline constexpr size_t kBitsTerm = 16, kSquareTerm = 17;

// An endpoint's four colors, as the searches use them.
struct Palette {
  Endpoint endpoint;
  Terms terms{};  // Their product with SumsByShade is the error, less the texels' squares.
  std::array<float, 4> lumas{};
  bool is_clamped = false;

  float reach() const { return std::max((lumas[3] - lumas[0]) / 2, 1.0F); }
};

// A block whose alpha has given way to its luma.
using Tile = ByteBlock;

// For each shade, the sums of red, green and blue over the texels that take it, and their count.
Terms SumsByShade(const Tile& tile, Selector selector);

// The same over any number of blocks.
using Sums = std::array<double, 16>;
// The same four numbers for each luma.
using Histogram = std::array<std::array<double, 4>, 256>;

float Product(const Terms& a, const Terms& b);

// The nearest shade of each texel.
Selector NearestShades(const Tile& tile, const Palette& palette);

// In all tables, the shades lie about here between the darkest and the lightest.
inline constexpr std::array<float, 4> kShadePlaces = {-1, -0.3F, 0.3F, 1};
// Where each texel lies on that scale.
std::array<float, kTexels> PlacesOf(const Tile& tile, const Palette& palette);

// The product of these two is about the error, less a constant, plus `lambda` for each bit.
Terms TermsOfSelector(Selector selector, float bits);
Terms QueryForSelector(const Tile& tile, const Palette& palette, float lambda);

// The squared error of a texel is a mix of that in luma and that in RGB. A step in gray counts as 1.
class Metric {
 public:
  Metric(float share_of_luma, bool is_gray) : share_of_luma_(share_of_luma), is_gray_(is_gray) {}

  void AddLuma(Tile& tile) const;
  float SquaresOf(const Tile& tile) const;
  Palette PaletteOf(const Endpoint& endpoint) const;

  // For texels whose shades are settled.
  Endpoint BestEndpoint(const Sums& sums) const;
  // For texels that may take any.
  Endpoint BestEndpoint(const Histogram& histogram) const;

  // Mean luma, two coordinates of hue, and the spread of luma, on the scale of the error.
  std::array<float, 4> Features(const Tile& tile) const;

 private:
  template <typename Number>
  std::array<Number, 3> Weighted(const std::array<Number, 3>& color) const;
  struct Fit {
    Endpoint endpoint;
    double error = HUGE_VAL;  // Less the texels' squares.
  };
  void Offer(const Endpoint& endpoint, const Sums& sums, Fit& best) const;
  void OfferNearby(const Endpoint& endpoint, const Sums& sums, Fit& best) const;

  float share_of_luma_;
  bool is_gray_;
};

}  // namespace lintex::blocks::etc1s
