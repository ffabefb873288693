// Synthetic textures of each kind, and a short way to ask for their roles.
#pragma once

#include <cmath>
#include <functional>

#include "base/words.h"
#include "evidence/finder.h"
#include "support/paths.h"

namespace lintex::test {

// `texel` takes positions from 0 to 1.
inline SourceImage Paint(const std::function<Rgba(float, float)>& texel, PixelLayout layout = {},
                         int width = 32, int height = 32) {
  SourceImage source;
  source.pixels = Image(width, height, layout);
  source.shape = {width, height};
  const auto center = [](int at, int size) {
    return (static_cast<float>(at) + 0.5F) / static_cast<float>(size);
  };
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) source.pixels.Set(x, y, texel(center(x, width), center(y, height)));
  }
  return source;
}

inline float Wave(float t) { return std::sin(t * 4 * 3.14159265F); }

inline SourceImage Flat(float red, float green, float blue) {
  return Paint([=](float, float) { return Rgba{red / 255, green / 255, blue / 255, 1}; });
}

// A brown surface in changing light.
inline SourceImage Painted() {
  return Paint([](float u, float v) {
    const float light = 0.6F + 0.3F * Wave(u) * Wave(v);
    return Rgba{0.8F * light, 0.55F * light, 0.3F * light + 0.1F * u, 1};
  });
}

inline SourceImage Gray(int channels = 4) {
  return Paint(
      [](float u, float v) {
        const float value = 0.4F + 0.2F * Wave(u + v);
        return Rgba{value, value, value, 1};
      },
      {SampleType::kU8, channels});
}

// A unit vector of a wavy surface, in -1..1.
inline Rgba Slope(float u, float v) {
  const float x = 0.5F * Wave(u);
  const float y = 0.5F * Wave(v);
  return {x, y, std::sqrt(1 - x * x - y * y), 1};
}
inline Rgba Unsigned(const Rgba& v) { return {(v[0] + 1) / 2, (v[1] + 1) / 2, (v[2] + 1) / 2, 1}; }

inline SourceImage Normals() {
  return Paint([](float u, float v) { return Unsigned(Slope(u, v)); });
}

inline SourceImage Orm() {
  return Paint([](float u, float v) {
    return Rgba{0.8F + 0.2F * Wave(u), 0.5F + 0.3F * Wave(v), u < 0.5F ? 0.0F : 1.0F, 1};
  });
}

// From 0 to 1, and the same on every machine.
inline float Noise(float u, float v) {
  uint32_t bits =
      static_cast<uint32_t>(u * 4096) * 0x9E3779B1U ^ static_cast<uint32_t>(v * 4096) * 0x85EBCA77U;
  bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
  return static_cast<float>((bits ^ bits >> 13) >> 8) / (1 << 24);
}

// Brown leather with a fine grain.
inline Rgba Leather(float u, float v) {
  const float light = 0.6F + 0.2F * Wave(u) * Wave(v) + 0.08F * Noise(u, v);
  return {0.8F * light, 0.5F * light, 0.3F * light, 1};
}

// Leather with bands of gray cloth, which an engine tints where alpha is 0.
inline Rgba TeamColored(float u, float v) {
  const float cloth = 0.8F + 0.08F * Noise(u, v);
  const bool is_band = u > 0.1F && u < 0.9F && static_cast<int>(v * 11) % 3 == 1;
  return is_band ? Rgba{cloth, cloth, cloth, 0} : Leather(u, v);
}

// Leather with blue parts that are cut away or tinted; nothing tells which.
inline Rgba CutOrTinted(float u, float v) {
  const Rgba texel = TeamColored(u, v);
  return texel[3] == 0 ? Rgba{0.2F * texel[0], 0.4F * texel[1], texel[2], 0} : texel;
}

// "color" for a sure answer, "color?" for a guess.
inline std::string Summary(const Usage& decision) {
  return std::string(Name(decision.role)) + (decision.confidence == Confidence::kLow ? "?" : "");
}

inline Usage Decide(const fs::path& path, const SourceImage& source) {
  return SettleUsage(EvidenceFinder().Gather({path}), source);
}

}  // namespace lintex::test
