#include "blocks/error_sum.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/bytes.h"
#include "image/half.h"
#include "image/normal.h"

namespace lintex::blocks {
namespace {

// Never of length 0, since no code means 0.
template <typename Code>
std::array<float, 3> NormalOf(const std::array<Code, 4>& texel, int x_channel, bool has_z) {
  constexpr float kStep = 2.0F / std::numeric_limits<Code>::max();
  const auto component = [&](int c) { return static_cast<float>(texel[c]) * kStep - 1; };
  const float x = component(x_channel), y = component(1);
  const float z = has_z ? component(2) : RebuildZ(x, y);
  const float scale = 1 / std::sqrt(x * x + y * y + z * z);
  return {x * scale, y * scale, z * scale};
}

float AngleOfChord(float chord) {
  // Nearly all chords are short enough for two terms of the series to be exact.
  return chord < 0.05F ? chord + chord * chord * chord / 24 : 2 * std::asin(std::min(chord / 2, 1.0F));
}

double OnScale(const uint8_t* half, const Visibility& visibility) {
  const double x = HalfToFloat(LoadAs<uint16_t>(half));
  if (visibility.float_scale == FloatScale::kToneMapped) return x / (1 + x);
  if (visibility.float_scale == FloatScale::kOverSpan) return x / visibility.float_span;
  // Its slope is that of sRGB at black, and that of x / (1 + x) at the exposure where a ratio shows most.
  return std::log1p(50 * std::fmax(x, 0)) / 4;
}

double Decibels(double mean_square) {
  return mean_square > 0 ? std::min(-10 * std::log10(mean_square), kExactPsnr) : kExactPsnr;
}

}  // namespace

ErrorSum::Squares ErrorSum::SquaresOfBytes(const TexelPairs& pairs) {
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
  const bool is_opaque = all >> 24 == 255;
  uses_alpha_ |= !is_opaque;
  Squares result{};
  for (int c = 0; c < 4; ++c) result[c] = squares[c] * (1 / (255.0 * 255));
  if (is_opaque || !metric_.visibility.alpha_is_opacity) {
    opacity_ += static_cast<double>(texels) * times;
    return result;
  }
  std::array<int64_t, 3> weighted{};
  int alphas = 0;
  for (int i = 0; i < 4 * texels; i += 4) {
    alphas += source[i + 3];
    for (int c = 0; c < 3; ++c) {
      const int64_t miss = source[i + c] - decoded[i + c];
      weighted[c] += miss * miss * source[i + 3];
    }
  }
  opacity_ += alphas / 255.0 * times;
  for (int c = 0; c < 3; ++c) result[c] = static_cast<double>(weighted[c]) / (255.0 * 255 * 255);
  return result;
}

ErrorSum::Squares ErrorSum::SquaresOfWords(const TexelPairs& pairs) {
  const auto& [source, decoded, texels, times] = pairs;
  std::array<int64_t, 4> squares{};
  for (int i = 0; i < 4 * texels; i += 4) {
    for (int c = 0; c < 4; ++c) {
      const int64_t miss = LoadAs<uint16_t>(source + 2 * (i + c)) - LoadAs<uint16_t>(decoded + 2 * (i + c));
      squares[c] += miss * miss;
    }
  }
  opacity_ += static_cast<double>(texels) * times;
  Squares result{};
  for (int c = 0; c < 4; ++c) result[c] = static_cast<double>(squares[c]) * (1 / (65535.0 * 65535));
  return result;
}

// Alpha is no light, and so is compared as it is.
ErrorSum::Squares ErrorSum::SquaresOfHalves(const TexelPairs& pairs) {
  const auto& [source, decoded, texels, times] = pairs;
  Squares squares{};
  for (int i = 0; i < 4 * texels; i += 4) {
    for (int c = 0; c < 3; ++c) {
      const double miss = OnScale(source + 2 * (i + c), metric_.visibility) -
                          OnScale(decoded + 2 * (i + c), metric_.visibility);
      squares[c] += miss * miss;
    }
    const double alpha = HalfToFloat(LoadAs<uint16_t>(source + 2 * (i + 3)));
    const double miss = alpha - HalfToFloat(LoadAs<uint16_t>(decoded + 2 * (i + 3)));
    squares[3] += miss * miss;
    uses_alpha_ |= alpha != 1;
  }
  opacity_ += static_cast<double>(texels) * times;
  return squares;
}

// Returns the squared distances between the unit vectors.
template <typename Code>
double ErrorSum::AddAngles(const TexelPairs& pairs) {
  using Texel = std::array<Code, 4>;
  const VectorChannels vector = metric_.visibility.vector;
  double squares = 0;
  for (size_t at = 0; at < sizeof(Texel) * pairs.texels; at += sizeof(Texel)) {
    const auto source = LoadAs<Texel>(pairs.source + at), decoded = LoadAs<Texel>(pairs.decoded + at);
    const bool has_z = vector.blue_is_z && source[2] != 0;
    const auto is_kept = [&](int c) { return source[c] == decoded[c]; };
    if (is_kept(vector.x) && is_kept(1) && (!has_z || is_kept(2))) continue;
    const auto a = NormalOf(source, vector.x, has_z), b = NormalOf(decoded, vector.x, has_z);
    // From the chord, which keeps its precision at small angles where the dot product does not.
    float square = 0;
    for (int c = 0; c < 3; ++c) square += (a[c] - b[c]) * (a[c] - b[c]);
    radians_ += AngleOfChord(std::sqrt(square)) * static_cast<double>(pairs.times);
    squares += square / 4;  // The codes span -1 to 1.
  }
  vector_squares_ += squares * pairs.times;
  return squares;
}

// Whether it is in use, and no part of a normal.
bool ErrorSum::CountsAsItIs(int channel) const {
  const VectorChannels vector = metric_.visibility.vector;
  const bool is_of_vector = channel == vector.x || channel == 1 || (channel == 2 && vector.blue_is_z);
  return metric_.visibility.channels[channel] && !(metric_.holds_normals && is_of_vector);
}

double ErrorSum::Add(const TexelPairs& pairs) {
  const bool holds_bytes = metric_.sample == SampleType::kU8;
  const Squares squares = holds_bytes                          ? SquaresOfBytes(pairs)
                          : metric_.sample == SampleType::kU16 ? SquaresOfWords(pairs)
                                                               : SquaresOfHalves(pairs);
  double visible = 0;
  if (metric_.holds_normals) visible = holds_bytes ? AddAngles<uint8_t>(pairs) : AddAngles<uint16_t>(pairs);
  for (int c = 0; c < 4; ++c) {
    squares_[c] += squares[c] * pairs.times;
    if (CountsAsItIs(c)) visible += squares[c];
  }
  texels_ += static_cast<uint64_t>(pairs.texels) * pairs.times;
  return visible;
}

void ErrorSum::AddTile(double mean) { worst_tile_ = std::max(worst_tile_, mean); }

void ErrorSum::Add(const ErrorSum& other) {
  if (other.texels_ > 0) metric_ = other.metric_;
  for (int c = 0; c < 4; ++c) squares_[c] += other.squares_[c];
  opacity_ += other.opacity_;
  vector_squares_ += other.vector_squares_;
  radians_ += other.radians_;
  AddTile(other.worst_tile_);
  texels_ += other.texels_;
  uses_alpha_ |= other.uses_alpha_;
}

double ErrorSum::MeanSquare(int channel) const {
  if (squares_[channel] == 0) return 0;
  return squares_[channel] / (channel < 3 ? opacity_ : static_cast<double>(texels_));
}

double ErrorSum::Psnr(int channels) const {
  if (!uses_alpha_) channels = std::min(channels, 3);
  double sum = 0;
  for (int c = 0; c < channels; ++c) sum += MeanSquare(c);
  return Decibels(sum / channels);
}

VisibleError ErrorSum::Visible() const {
  if (texels_ == 0) return {};
  const auto texels = static_cast<double>(texels_);
  // A direction has two degrees of freedom, and so counts as two channels.
  int channels = metric_.holds_normals ? 2 : 0;
  double sum = vector_squares_ / texels;
  for (int c = 0; c < 4; ++c) {
    if (!CountsAsItIs(c)) continue;
    sum += MeanSquare(c);
    if (c < 3 || uses_alpha_) ++channels;
  }
  channels = std::max(channels, 1);
  VisibleError error = {Decibels(sum / channels), Decibels(std::max(sum, worst_tile_) / channels)};
  if (metric_.holds_normals) error.mean_angle = radians_ / texels * 180 / std::numbers::pi;
  return error;
}

}  // namespace lintex::blocks
