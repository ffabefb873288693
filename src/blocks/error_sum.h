// How far decoded texels are from their source, as sums that can be added up over the parts of a texture.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "blocks/settings.h"
#include "image/image.h"

namespace lintex {

inline constexpr double kExactPsnr = 100;  // Stands for no error at all.

// The error in what can be seen of level 0. docs/compression.md has the definitions.
struct VisibleError {
  double psnr = kExactPsnr;
  double worst_tile_psnr = kExactPsnr;  // Of about 16x16 texels. Never above `psnr`.
  std::optional<double> mean_angle;     // Of normals, in degrees.
};

namespace blocks {

// Local damage is measured in tiles of whole blocks, which have at least 16 texels on a side.
constexpr int TileSide(int block_side) { return (16 + block_side - 1) / block_side * block_side; }

// What is compared, and how.
struct ErrorMetric {
  Visibility visibility;  // With only the channels that are stored.
  SampleType sample = SampleType::kU8;
  bool holds_normals = false;
};

// RGBA texels before and after, at most a block of them.
struct TexelPairs {
  const uint8_t* source;
  const uint8_t* decoded;
  int texels;
  int times;  // How often they occur.
};

class ErrorSum {
 public:
  ErrorSum() = default;
  explicit ErrorSum(const ErrorMetric& metric) : metric_(metric) {}

  // Returns the visible squared error of one occurrence, summed over texels and channels.
  double Add(const TexelPairs& pairs);
  // `mean` is a tile's sum of those, over its texels.
  void AddTile(double mean);
  // Takes on the metric of `other`, unless that is empty.
  void Add(const ErrorSum& other);

  // Over the codes of the first `channels`, in use or not, with color weighted by any opacity.
  double Psnr(int channels) const;
  VisibleError Visible() const;

 private:
  using Squares = std::array<double, 4>;  // By channel, with 1 as the peak.

  Squares SquaresOfBytes(const TexelPairs& pairs);
  Squares SquaresOfWords(const TexelPairs& pairs);
  Squares SquaresOfHalves(const TexelPairs& pairs);
  template <typename Code>
  double AddAngles(const TexelPairs& pairs);
  bool CountsAsItIs(int channel) const;
  double MeanSquare(int channel) const;

  ErrorMetric metric_;
  Squares squares_{};
  double opacity_ = 0;         // The sum of the weights of color.
  double vector_squares_ = 0;  // Of the distances between unit normals, on the scale of codes.
  double radians_ = 0;
  double worst_tile_ = 0;
  uint64_t texels_ = 0;
  bool uses_alpha_ = false;
};

}  // namespace blocks
}  // namespace lintex
