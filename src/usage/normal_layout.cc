// The shares below were set on 144 normal maps of public assets. Those whose blue is Z, JPEGs and resized
// ones too, have under 2% of vectors that are 0.2 off unit length, or else a blue that follows the slope (a
// correlation above 0.7). Those with occlusion in blue have 7% or more, and a correlation below 0.5.
#include "usage/normal_layout.h"

#include <algorithm>
#include <cmath>

#include "base/words.h"
#include "image/pixel_facts.h"
#include "usage/pixel_stats.h"

namespace lintex {
namespace {

// Stored values, mapped to -1..1 in all four channels.
class VectorSample {
 public:
  VectorSample(std::vector<Rgba> texels, NormalRange range, float tolerance) : vectors_(std::move(texels)) {
    for (Rgba& v : vectors_) {
      for (int c = range == NormalRange::kSigned ? 3 : 0; c < 4; ++c) v[c] = 2 * v[c] - 1;
    }
    // The space between the charts of an atlas is black or mid-gray. Where blue is empty, though, mid-gray is
    // flat.
    const bool has_blue = Share([&](const Rgba& v) { return std::abs(v[2]) > tolerance; }) > 0;
    const auto is_padding = [&](const Rgba& v) {
      return std::max({v[0], v[1], v[2]}) <= tolerance - 1 || (has_blue && Length(v) < 0.1F);
    };
    if (Share(is_padding) < 1) std::erase_if(vectors_, is_padding);
  }

  static float Length(const Rgba& v) { return std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]); }

  template <typename Term>
  double Mean(const Term& term) const {
    double sum = 0;
    for (const Rgba& v : vectors_) sum += term(v);
    return sum / static_cast<double>(vectors_.size());
  }
  template <typename Test>
  double Share(const Test& test) const {
    return Mean([&](const Rgba& v) { return test(v) ? 1 : 0; });
  }
  double MeanOf(int c) const {
    return Mean([c](const Rgba& v) { return v[c]; });
  }
  double ShareOffUnitBy(float error) const {
    return Share([error](const Rgba& v) { return std::abs(Length(v) - 1) > error; });
  }

  // Whether all but a few odd texels have the channel's median.
  bool IsConstant(int c, float tolerance) const {
    std::vector<float> values(vectors_.size());
    std::transform(vectors_.begin(), vectors_.end(), values.begin(), [c](const Rgba& v) { return v[c]; });
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return Share([&](const Rgba& v) { return std::abs(v[c] - *middle) > tolerance; }) <= 0.005;
  }

  // The correlation of the size of blue with the Z that X and Y imply; 0 where either is constant.
  double BlueFollowsSlope() const {
    const auto z = [](const Rgba& v) { return std::sqrt(std::max(0.0F, 1 - v[0] * v[0] - v[1] * v[1])); };
    const auto blue = [](const Rgba& v) { return std::abs(v[2]); };
    const auto covariance = [&](const auto& a, const auto& b) {
      const double mean_a = Mean(a);
      const double mean_b = Mean(b);
      return Mean([&](const Rgba& v) { return (a(v) - mean_a) * (b(v) - mean_b); });
    };
    const double spread = std::sqrt(covariance(z, z) * covariance(blue, blue));
    return spread > 1e-7 ? covariance(z, blue) / spread : 0;
  }

 private:
  std::vector<Rgba> vectors_;
};

// A signed map need have no negative value, but only one reading makes its vectors unit length.
NormalRange GuessNormalRange(const SourceImage& source, const std::vector<Rgba>& texels) {
  const auto share_of_unit = [&](float scale, float offset, float error) {
    const auto count = std::count_if(texels.begin(), texels.end(), [&](const Rgba& t) {
      return std::abs(
                 VectorSample::Length({t[0] * scale + offset, t[1] * scale + offset, t[2] * scale + offset}) -
                 1) < error;
    });
    return static_cast<double>(count) / static_cast<double>(texels.size());
  };
  return share_of_unit(1, 0, 0.02F) > 0.9 && share_of_unit(2, -1, 0.1F) < 0.5 ? NormalRange::kSigned
                                                                              : SamplePixels(source).range;
}

// The slopes of a surface cancel out, so X and Y average about 0. Here alpha does, and red is no X: it is far
// from that.
bool HasXInAlpha(const VectorSample& sample, float tolerance) {
  const bool has_slopes = std::abs(sample.MeanOf(3)) < 0.16 && std::abs(sample.MeanOf(1)) < 0.16 &&
                          sample.Share([](const Rgba& v) { return v[3] * v[3] + v[1] * v[1] <= 1.1F; }) > 0.9;
  const bool is_unused = sample.Share([&](const Rgba& v) { return std::abs(v[0]) >= 1 - tolerance; }) > 0.97;
  return has_slopes && (is_unused || (std::abs(sample.MeanOf(0)) > 0.4 && sample.ShareOffUnitBy(0.1F) > 0.5));
}

// With X in alpha: whether blue is the Z of alpha and green, and no constant or other map.
bool HasZBesideAlpha(const VectorSample& sample, float tolerance) {
  const double unit = sample.Share([](const Rgba& v) {
    return v[2] > 0 && std::abs(VectorSample::Length({v[3], v[1], v[2]}) - 1) < 0.1F;
  });
  return unit > 0.9 && !sample.IsConstant(2, tolerance);
}

bool IsInObjectSpace(const VectorSample& sample) {
  // Vectors along Z may be padding, so they are left out.
  const auto is_sloped = [](const Rgba& v) { return std::abs(v[0]) >= 0.05F || std::abs(v[1]) >= 0.05F; };
  const double sloped = sample.Share(is_sloped);
  const double sloped_inward = sample.Share([&](const Rgba& v) { return is_sloped(v) && v[2] < -0.1F; });
  const double outward = sample.Share(
      [](const Rgba& v) { return v[2] > 0 && std::abs(VectorSample::Length(v) - 1.05F) < 0.4F; });
  return sample.ShareOffUnitBy(0.1F) <= 0.3 &&
         (outward < 0.8 || (sloped >= 0.02 && sloped_inward > 0.25 * sloped));
}

NormalEncoding GuessNormalLayout(const VectorSample& sample, int channels, float tolerance) {
  using enum NormalLayout;
  if (channels == 4 && HasXInAlpha(sample, tolerance))
    return {HasZBesideAlpha(sample, tolerance) ? kRxgb : kAlphaGreen};
  // What is no normal map at all is filtered as three components, which invents the least.
  const bool is_gray = sample.Share([&](const Rgba& v) {
    return std::max({v[0], v[1], v[2]}) - std::min({v[0], v[1], v[2]}) > tolerance;
  }) < 0.004;
  if (is_gray && sample.Share([&](const Rgba& v) { return std::abs(v[2]) > tolerance; }) > 0)
    return {kTangent};
  // Lossy formats stray further in a few texels than in most.
  const bool is_constant = sample.IsConstant(2, 2 * tolerance);
  const double blue = sample.MeanOf(2);
  const bool is_in_disc =
      sample.Share([](const Rgba& v) { return v[0] * v[0] + v[1] * v[1] <= 1.1F; }) >= 0.9;
  if (is_constant && blue < -0.9) return {is_in_disc ? kTwoChannel : kTangent};
  if (IsInObjectSpace(sample)) return {kObject};
  if (!is_in_disc) return {kTangent};
  // A full blue is a Z that the shader normalizes. A lower constant is no Z, unless the whole map is one unit
  // vector.
  if (is_constant) return {blue > 0.6 || sample.ShareOffUnitBy(0.1F) < 0.5 ? kTangent : kTwoChannel};

  const double far_off = sample.Share([](const Rgba& v) {
    return VectorSample::Length(v) < 0.8F;
  }) + sample.Share([](const Rgba& v) { return VectorSample::Length(v) > 1.2F && v[2] < 0.9F; });
  const double off = sample.ShareOffUnitBy(0.1F);
  const double follows = sample.BlueFollowsSlope();
  const bool is_full = sample.Share([](const Rgba& v) { return v[2] < 0.9F; }) < 0.015;
  const bool is_data = blue < 0.5
                           ? follows < 0.8
                           : (far_off > 0.03 && follows < 0.6) || (off > 0.2 && follows < 0.4 && !is_full);
  const bool is_close = is_data ? blue >= 0.5 && far_off < 0.2 && follows > 0.5
                                : (far_off > 0.03 && follows < 0.7) || (far_off > 0.015 && follows < 0.3);
  return {.layout = is_data ? kPacked : kTangent, .is_close = is_close};
}

}  // namespace

NormalEncoding FindNormalEncoding(const SourceImage& source, const GivenNormals& given) {
  std::vector<Rgba> texels = SampleTexels(source);
  const PixelLayout pixels = source.pixels.layout();
  NormalRange range = NormalRange::kUnsigned;
  if (IsFloat(pixels.type)) range = given.range ? *given.range : GuessNormalRange(source, texels);
  if (given.layout && UsesAlpha(*given.layout) && !pixels.has_alpha()) {
    Fail("--normal-layout {}: it has no alpha channel to hold {}", Name(*given.layout),
         ChannelsOf(*given.layout).x == Channel::kAlpha ? "X" : "Y");
  }
  if (source.IsRedGreen()) return {NormalLayout::kTwoChannel, range, /*lacks_blue=*/true};
  if (given.layout) return {*given.layout, range, /*lacks_blue=*/given.layout == NormalLayout::kTwoChannel};
  if (range == NormalRange::kUnsigned && ShareOf(texels, [](const Rgba& t) { return t[3] == 1; }) < 0.5F) {
    if (const TexelSample sample = TakeSample(source); FindGraySlopes(sample) != GraySlopes::kNone)
      return {HasXInGray(sample) ? NormalLayout::kXxxy : NormalLayout::kYyyx};
  }
  // How far rounding, or lossy compression, moves a component.
  const float tolerance = (source.is_lossy ? 13.0F : 5.0F) / 255;
  NormalEncoding encoding =
      GuessNormalLayout(VectorSample(std::move(texels), range, tolerance), pixels.channels, tolerance);
  encoding.range = range;
  return encoding;
}

}  // namespace lintex
