// Small images that a reader can check by eye, seeded random ones, and the formulas that results are held to.
#pragma once

#include <cmath>
#include <initializer_list>

#include "image/source_image.h"
#include "support/paths.h"

namespace lintex::test {

// The sRGB curve, written out from IEC 61966-2-1 so that no test leans on the product's own.
inline double SrgbToLight(double v) { return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4); }
inline double LightToSrgb(double l) {
  return l <= 0.0031308 ? 12.92 * l : 1.055 * std::pow(l, 1 / 2.4) - 0.055;
}

// `samples` are codes or floats, row by row, and are repeated to fill the image.
Image MakeImage(int width, int height, PixelLayout layout, const std::vector<double>& samples);
inline Image Image8(int width, int height, int channels, const std::vector<double>& samples) {
  return MakeImage(width, height, {SampleType::kU8, channels}, samples);
}
// Evenly spread over 0..1.
Image NoiseImage(int width, int height, PixelLayout layout, unsigned seed);

// An untagged 2D source.
SourceImage AsSource(Image pixels);

// One texel as 8-bit codes.
std::array<int, 4> Codes8(const Image& image, int x = 0, int y = 0);

// Decodes a file with all its levels.
SourceImage LoadImage(const fs::path& path);
inline const Image& LevelOf(const SourceImage& image, int level) {
  return level == 0 ? image.pixels : image.mips.at(level - 1);
}

}  // namespace lintex::test
