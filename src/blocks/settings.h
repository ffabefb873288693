// What an encoder is told besides the texels.
#pragma once

#include <array>

#include "lintex/types.h"

namespace lintex {
namespace blocks {

// Where a normal map keeps its vectors. Y is green.
struct VectorChannels {
  int x = 0;
  bool blue_is_z = true;  // Else Z follows from X and Y, as it also does where blue is 0.

  friend bool operator==(const VectorChannels&, const VectorChannels&) = default;
};

}  // namespace blocks

// How floats, which have no peak, are brought to a scale where 1 is the peak.
enum class FloatScale {
  kToneMapped,   // x / (1 + x), as at one exposure.
  kLogarithmic,  // Like sRGB up to white, and by ratios above it, as at any exposure.
  kOverSpan,     // x over a span.
};

// What can be seen of a texture's texels. Error is measured over that.
struct Visibility {
  // Alpha is straight opacity, so color counts in proportion to it, and color under clear texels may be
  // replaced. Not for premultiplied color, nor for alpha that holds other data.
  bool alpha_is_opacity = false;
  // Which of red, green, blue and alpha a shader reads.
  std::array<bool, 4> channels = {true, true, true, true};
  blocks::VectorChannels vector;  // For Role::kNormal.
  FloatScale float_scale = FloatScale::kToneMapped;
  double float_span = 1;  // For FloatScale::kOverSpan.

  friend bool operator==(const Visibility&, const Visibility&) = default;
};

struct EncodeSettings {
  Format format = Format::kBc7;
  Quality quality = Quality::kDefault;
  Simd simd = Simd::kAuto;  // No byte depends on it.
  // How much error to take on so that the blocks deflate better; 0 is none. Only for encoders that take RDO.
  double rdo = 0;
  // With one bit of alpha, texels below it become transparent black and the others opaque. That is not
  // counted as error.
  double alpha_cutoff = 0.5;
  Visibility visibility;
  bool keeps_opaque_alpha = false;  // A format with optional alpha stores it even if all texels are opaque.
};

}  // namespace lintex
