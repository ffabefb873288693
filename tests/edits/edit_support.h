// What the tests of edits share.
#pragma once

#include <functional>

#include "cli/cli_support.h"
#include "pipeline/output/sink.h"
#include "support/cooking.h"
#include "support/textures.h"

namespace lintex::test {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

inline auto Near(const Rgba& texel, float error) {
  return testing::Pointwise(testing::FloatNear(error), texel);
}
inline auto NearCodes(int red, int green, int blue, int alpha, int error = 1) {
  const auto near = [error](int code) {
    return testing::AllOf(testing::Ge(code - error), testing::Le(code + error));
  };
  return ElementsAre(near(red), near(green), near(blue), near(alpha));
}

inline Image Drawn(int width, int height, PixelLayout layout,
                   const std::function<Rgba(int x, int y)>& paint) {
  Image image(width, height, layout);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) image.Set(x, y, paint(x, y));
  }
  return image;
}

inline SourceImage Premultiplied(Image pixels, bool is_lossy = false) {
  SourceImage source = AsSource(std::move(pixels));
  source.alpha = AlphaMode::kPremultiplied;
  source.is_lossy = is_lossy;
  return source;
}

// A wavy surface's normal, stored in 0..1.
inline Rgba WavyNormal(int x, int y) {
  const float nx = 0.5F * std::sin(static_cast<float>(x) * 0.3927F),
              ny = 0.5F * std::sin(static_cast<float>(y) * 0.3927F);
  return {(nx + 1) / 2, (ny + 1) / 2, (std::sqrt(1 - nx * nx - ny * ny) + 1) / 2, 1};
}

// Evenly spread over 0..1, and unrelated to its neighbors.
inline float Scatter(int x, int y) {
  return static_cast<float>((x * 7919 + y * 104729 + x * y * 31) % 257) / 256;
}

inline constexpr PixelLayout kRgb8 = {SampleType::kU8, 3};
inline constexpr PixelLayout kRgba8 = {SampleType::kU8, 4};

class Edits : public Cli {
 protected:
  nlohmann::json Convert(std::string_view arguments) const {
    return Files(fmt::format("convert {}", arguments)).at(0);
  }
  SourceImage Load(std::string_view name) const { return LoadImage(dir / name); }
  void Exr(std::string_view name, int width, int height, const std::function<Rgba(int, int)>& paint,
           AlphaMode alpha = AlphaMode::kPremultiplied) const {
    const TextureInfo info = {
        .format = Format::kF32, .shape = {width, height}, .primaries = Primaries::kBt709, .alpha = alpha};
    dir.Write(name, TextureToBytes(PaintTexture(info, paint), {Container::kExr}));
  }
  // A cube whose levels are 1, 0.5 and 0.25, as no filter would make them.
  void PrefilteredCube(std::string_view name) const {
    Texture cube({.format = Format::kF32,
                  .shape = {.width = 4, .height = 4, .faces = 6},
                  .levels = 3,
                  .primaries = Primaries::kBt709});
    for (size_t level = 0; level < 3; ++level) {
      for (size_t at = 0; at < cube.levels[level].size(); at += 4)
        StoreAs(cube.levels[level].data() + at, at % 16 == 12 ? 1.0F : 1.0F / static_cast<float>(1 << level));
    }
    dir.Write(name, DdsFile(cube));
  }
};

}  // namespace lintex::test
