#include "blocks/error_sum.h"

#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "base/bytes.h"
#include "image/half.h"
#include "image/normal.h"

namespace lintex::blocks {
namespace {

// Never of length 0, since no code means 0.
std::array<float, 3> NormalOf(const uint8_t* texel, int x_channel, bool has_z) {
  const auto component = [&](int c) { return static_cast<float>(texel[c]) * (2.0F / 255) - 1; };
  const float x = component(x_channel), y = component(1);
  const float z = has_z ? component(2) : RebuildZ(x, y);
  const float scale = 1 / std::sqrt(x * x + y * y + z * z);
  return {x * scale, y * scale, z * scale};
}

float AngleOfChord(float chord) {
  // Nearly all chords are short enough for two terms of the series to be exact.
  return chord < 0.05F ? chord + chord * chord * chord / 24 : 2 * std::asin(std::min(chord / 2, 1.0F));
}

double ToneMapped(const uint8_t* half) {
  const double light = HalfToFloat(LoadAs<uint16_t>(half));
  return light / (1 + light);
}

}  // namespace

void ErrorSum::AddBytes(const TexelPairs& pairs) {
  const auto& [source, decoded, texels, times] = pairs;
  std::array<uint32_t, 4> squares{};
  uint32_t all = ~0U;
  // In whole texels, which compilers vectorize.
  for (int i = 0; i < 4 * texels; i += 4) {
    const auto before = LoadAs<uint32_t>(source + i), after = LoadAs<uint32_t>(decoded + i);
    for (int c = 0; c < 4; ++c) {
      const auto miss = static_cast<int16_t>((before >> 8 * c & 255) - (after >> 8 * c & 255));
      squares[c] += static_cast<uint16_t>(miss * miss);
    }
    all &= before;
  }
  uses_alpha_ |= all >> 24 != 255;
  for (int c = 0; c < 4; ++c) squares_[c] += squares[c] * (times / (255.0 * 255));
  texels_ += static_cast<uint64_t>(texels) * times;
}

void ErrorSum::AddHalves(const TexelPairs& pairs) {
  const auto& [source, decoded, texels, times] = pairs;
  for (int i = 0; i < 4 * texels; i += 4) {
    for (int c = 0; c < 3; ++c) {
      const double miss = ToneMapped(source + 2 * (i + c)) - ToneMapped(decoded + 2 * (i + c));
      squares_[c] += miss * miss * times;
    }
  }
  texels_ += static_cast<uint64_t>(texels) * times;
}

void ErrorSum::AddAngles(const TexelPairs& pairs, VectorChannels vector) {
  const uint8_t *source = pairs.source, *decoded = pairs.decoded;
  for (int i = 0; i < 4 * pairs.texels; i += 4) {
    const bool has_z = vector.blue_is_z && source[i + 2] != 0;
    const auto is_kept = [&](int c) { return source[i + c] == decoded[i + c]; };
    if (is_kept(vector.x) && is_kept(1) && (!has_z || is_kept(2))) continue;
    const auto a = NormalOf(source + i, vector.x, has_z), b = NormalOf(decoded + i, vector.x, has_z);
    // From the chord, which keeps its precision at small angles where the dot product does not.
    float chord = 0;
    for (int c = 0; c < 3; ++c) chord += (a[c] - b[c]) * (a[c] - b[c]);
    radians_ += AngleOfChord(std::sqrt(chord)) * static_cast<double>(pairs.times);
  }
}

void ErrorSum::Add(const ErrorSum& other) {
  for (int c = 0; c < 4; ++c) squares_[c] += other.squares_[c];
  radians_ += other.radians_;
  texels_ += other.texels_;
  uses_alpha_ |= other.uses_alpha_;
}

double ErrorSum::Psnr(int channels) const {
  if (!uses_alpha_) channels = std::min(channels, 3);
  const double sum = std::accumulate(squares_.begin(), squares_.begin() + channels, 0.0);
  if (sum == 0) return std::numeric_limits<double>::infinity();
  return 10 * std::log10(static_cast<double>(texels_) * channels / sum);
}

double ErrorSum::MeanDegrees() const {
  return radians_ / static_cast<double>(texels_) * 180 / std::numbers::pi;
}

}  // namespace lintex::blocks
