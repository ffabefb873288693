// A few thousand texels of an image, each with two neighbors: all that roles ever see of the pixels.
#pragma once

#include <algorithm>
#include <vector>

#include "image/source_image.h"

namespace lintex {

using Texels = std::vector<Rgba>;

struct TexelSample {
  // Stored values, made finite. The three lists have one length.
  Texels texels;
  Texels right;  // A short step from each of `texels`.
  Texels below;
  Texels border;  // A few more, from the four edges.

  int width = 0;
  int height = 0;
  PixelLayout layout;
  bool is_lossy = false;
  bool is_signed = false;
  bool is_color_table = false;

  // How far rounding and compression move a value.
  float Tolerance() const { return (is_lossy ? 6.5F : 2.5F) / 255; }
};

// The same image always gives the same sample.
TexelSample TakeSample(const SourceImage& source);

inline float HighestOfRgb(const Rgba& t) { return std::max(t[0], std::max(t[1], t[2])); }
inline float LowestOfRgb(const Rgba& t) { return std::min(t[0], std::min(t[1], t[2])); }

// The share of `texels`, which is not empty, that passes `test`.
template <typename Test>
float ShareOf(const Texels& texels, const Test& test) {
  return static_cast<float>(std::count_if(texels.begin(), texels.end(), test)) /
         static_cast<float>(texels.size());
}

}  // namespace lintex
