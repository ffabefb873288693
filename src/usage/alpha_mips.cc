#include "usage/alpha_mips.h"

#include <cmath>
#include <span>

#include "image/pixel_facts.h"

namespace lintex {
namespace {

using Rgb = std::array<float, 3>;

// The means of some texels. Squares stand in for linear light, being the same on every system.
class MeanColor {
 public:
  void Add(const Rgba& texel) {
    const float alpha = std::clamp(texel[3], 0.0F, 1.0F);
    count_ += 1;
    weight_ += alpha;
    for (size_t c = 0; c < 3; ++c) {
      const float value = std::max(texel[c], 0.0F);
      plain_[c] += value;
      weighted_[c] += alpha * value;
      plain_light_[c] += value * value;
      weighted_light_[c] += alpha * value * value;
    }
  }

  bool IsClear() const { return weight_ == 0; }
  float Mean(size_t channel, bool is_weighted, bool in_light) const {
    const Rgb& sums =
        in_light ? (is_weighted ? weighted_light_ : plain_light_) : (is_weighted ? weighted_ : plain_);
    const float mean = sums[channel] / (is_weighted ? weight_ : count_);
    return in_light ? std::sqrt(mean) : mean;
  }
  float EffectOfWeights() const {
    float most = 0;
    for (size_t c = 0; c < 3 && !IsClear(); ++c)
      most = std::max(most, std::abs(Mean(c, /*is_weighted=*/true, /*in_light=*/true) -
                                     Mean(c, /*is_weighted=*/false, /*in_light=*/true)));
    return most;
  }

 private:
  float count_ = 0;
  float weight_ = 0;
  Rgb plain_{};
  Rgb weighted_{};
  Rgb plain_light_{};
  Rgb weighted_light_{};
};

// Each patch is four texels of level 2.
float EffectInPatches(const Texels& patches) {
  constexpr size_t kSide = kPatchSide;
  float most = 0;
  for (size_t start = 0; start < patches.size(); start += kSide * kSide) {
    std::array<MeanColor, 4> quarters;
    for (size_t i = 0; i < kSide * kSide; ++i)
      quarters[i / kSide / (kSide / 2) * 2 + i % kSide / (kSide / 2)].Add(patches[start + i]);
    for (const MeanColor& quarter : quarters) most = std::max(most, quarter.EffectOfWeights());
  }
  return most;
}

// Each cell is a texel of a small mip.
float EffectInCells(const Image& image, const Texels& scattered, int64_t across) {
  const std::vector<TexelPosition> positions = SamplePositions(image);
  std::vector<MeanColor> cells(static_cast<size_t>(across * across));
  for (size_t i = 0; i < positions.size(); ++i) {
    const auto [x, y] = positions[i];
    cells[static_cast<size_t>(y * across / image.height() * across + x * across / image.width())].Add(
        scattered[i]);
  }
  float most = 0;
  for (const MeanColor& cell : cells) most = std::max(most, cell.EffectOfWeights());
  return most;
}

}  // namespace

bool AlphaChangesMips(const SourceImage& source, const TexelSample& sample) {
  constexpr float kLeastVisible = 12.0F / 255;
  const auto shows_in_cells = [&](int across) {
    return EffectInCells(source.pixels, sample.texels, across) > kLeastVisible;
  };
  return std::ranges::any_of(std::array{1, 4, 16}, shows_in_cells) ||
         EffectInPatches(SampleTexels(source, Probe::kAlphaPatches)) > kLeastVisible;
}

float EffectOfAlphaOnMean(const TexelSample& sample) {
  MeanColor mean;
  for (const Rgba& texel : sample.texels) mean.Add(texel);
  return mean.EffectOfWeights();
}

std::optional<AlphaContent> AlphaByOwnMips(const SourceImage& source) {
  constexpr uint64_t kMostCells = 2048;
  constexpr float kLeastEffect = 8.0F / 255;  // Below it, compression decides which is nearer.
  if (source.mips.empty() || source.shape.depth > 1 || !source.pixels.layout().has_alpha())
    return std::nullopt;
  // At level 2 the shape of the filter matters less than at level 1, and compression has not yet flattened
  // it.
  const int level = source.mips.size() > 1 ? 2 : 1;
  const Image& mip = source.mips[level - 1];
  const Image& top = source.pixels;
  const int across = top.width() / mip.width();
  const int down = top.height() / mip.height();
  std::array<std::array<double, 2>, 2>
      errors{};  // By whether it is weighted, then by whether it is in light.
  for (const auto [x, y] : ScatterPositions(mip.width(), mip.height(), kMostCells)) {
    const auto left = static_cast<int>(int64_t{x} * top.width() / mip.width());
    const auto first = static_cast<int>(int64_t{y} * top.height() / mip.height());
    MeanColor cell;
    for (int i = 0; i < across * down; ++i) cell.Add(top.At(left + i % across, first + i / across));
    if (!(cell.EffectOfWeights() > kLeastEffect)) continue;
    const Rgba stored = mip.At(x, y);
    for (const bool is_weighted : {false, true}) {
      for (const bool in_light : {false, true}) {
        for (size_t c = 0; c < 3; ++c)
          errors[is_weighted ? 1 : 0][in_light ? 1 : 0] +=
              std::abs(stored[c] - cell.Mean(c, is_weighted, in_light));
      }
    }
  }
  constexpr double kLeastRatio = 1.5;
  const double plain = std::ranges::min(errors[0]);
  const double weighted = std::ranges::min(errors[1]);
  if (kLeastRatio * weighted < plain) return AlphaContent::kOpacity;
  if (kLeastRatio * plain < weighted) return AlphaContent::kData;
  return std::nullopt;
}

}  // namespace lintex
