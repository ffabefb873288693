#include "blocks/opacity.h"

#include <cmath>
#include <cstring>

namespace lintex::blocks {
namespace {

using RgbaCodes = std::array<uint8_t, 4>;

constexpr int kLargestSide = 12;
constexpr int kClearTexelsPerOpaque = 16;  // That count as much.

// A block with a border of one texel, and around that one more that stays clear, so that no step needs to
// look out for an edge.
class Surroundings {
 public:
  Surroundings(const uint8_t* level, const Shape& shape, Footprint footprint, const BlockArea& area,
               int window_rows)
      : footprint_(footprint), stride_(footprint.width + 4) {
    std::fill_n(texels_.begin(), stride_ * (footprint.height + 4), RgbaCodes{});
    const int top = area.y % window_rows == 0 ? 0 : -1;
    const bool is_last = (area.y + footprint.height) % window_rows == 0;
    const int bottom = std::min(footprint.height + (is_last ? 0 : 1), shape.height - area.y);
    const int left = area.x == 0 ? 0 : -1, right = std::min(footprint.width + 1, shape.width - area.x);
    const uint8_t* first = level + 4 * area.first_texel;
    for (int y = top; y < bottom; ++y) {
      std::memcpy(&texels_[At(left, y)], first + 4 * (ptrdiff_t{y} * shape.width + left),
                  4 * static_cast<size_t>(right - left));
      for (int x = left; x < right; ++x) has_visible_ |= texels_[At(x, y)][3] != 0;
    }
  }

  bool has_visible() const { return has_visible_; }

  // Whether the clear texels of the gathered block only go on as the visible ones change with their alpha, as
  // in a glow that darkens while it fades. One line then fits all four channels, and other colors would break
  // it.
  bool ContinuesFade(const uint8_t* rgba) const {
    int64_t count = 0;
    std::array<int64_t, 4> sums{}, products{};  // The latter with alpha.
    for (const RgbaCodes& texel :
         std::span(texels_).first(static_cast<size_t>(stride_) * (footprint_.height + 4))) {
      if (texel[3] == 0) continue;
      ++count;
      for (int c = 0; c < 4; ++c) sums[c] += texel[c], products[c] += int64_t{texel[c]} * texel[3];
    }
    const auto covariance = [&](int c) {
      return static_cast<double>(products[c] * count - sums[c] * sums[3]);
    };
    const auto mean = [&](int c) { return static_cast<double>(sums[c]) / static_cast<double>(count); };
    if (covariance(3) == 0) return false;
    double from_mean = 0, from_fade = 0;
    for (int c = 0; c < 3; ++c) {
      const double visible = mean(c), at_clear = visible - covariance(c) / covariance(3) * mean(3);
      for (const uint8_t* texel = rgba; texel < rgba + 4 * footprint_.texels(); texel += 4) {
        if (texel[3] != 0) continue;
        from_mean += (texel[c] - visible) * (texel[c] - visible);
        from_fade += (texel[c] - at_clear) * (texel[c] - at_clear);
      }
    }
    constexpr double kLeastRatio = 16;
    return from_mean > kLeastRatio * from_fade;
  }

  // Ring by ring, each clear texel of the block takes the mean of its neighbors, weighted by their alpha.
  void Spread() {
    std::array<int, kMostTexels> open;
    size_t count = 0;
    for (int y = 0; y < footprint_.height; ++y) {
      for (int x = 0; x < footprint_.width; ++x) {
        if (texels_[At(x, y)][3] == 0) open[count++] = At(x, y);
      }
    }
    while (count > 0) {
      std::array<RgbaCodes, kMostTexels> means;
      for (size_t i = 0; i < count; ++i) means[i] = MeanAround(open[i]);
      size_t left = 0;
      for (size_t i = 0; i < count; ++i) {
        texels_[open[i]] = means[i];
        if (means[i][3] == 0) open[left++] = open[i];
      }
      count = left;
    }
  }

  // Into the clear texels of the gathered block.
  void CopyColors(uint8_t* rgba) const {
    for (int y = 0; y < footprint_.height; ++y) {
      for (int x = 0; x < footprint_.width; ++x, rgba += 4) {
        if (rgba[3] == 0) std::memcpy(rgba, texels_[At(x, y)].data(), 3);
      }
    }
  }

 private:
  static constexpr size_t kMostTexels = size_t{kLargestSide + 4} * (kLargestSide + 4);

  int At(int x, int y) const { return (y + 2) * stride_ + x + 2; }

  // Its alpha is 1, or 0 if all neighbors are clear.
  RgbaCodes MeanAround(int at) const {
    std::array<int, 4> sums{};
    for (const int row : {at - stride_, at, at + stride_}) {
      for (int neighbor = row - 1; neighbor <= row + 1; ++neighbor) {
        const RgbaCodes& texel = texels_[neighbor];
        for (int c = 0; c < 3; ++c) sums[c] += texel[c] * texel[3];
        sums[3] += texel[3];
      }
    }
    if (sums[3] == 0) return {};
    const auto mean = [&](int c) { return static_cast<uint8_t>((sums[c] + sums[3] / 2) / sums[3]); };
    return {mean(0), mean(1), mean(2), 1};
  }

  Footprint footprint_;
  int stride_;
  std::array<RgbaCodes, kMostTexels> texels_;
  bool has_visible_ = false;
};

// The least and the greatest.
std::pair<int, int> AlphaRange(const uint8_t* rgba, int texels) {
  uint8_t least = 255, greatest = 0;
  for (int i = 0; i < texels; ++i) {
    least = std::min(least, rgba[4 * i + 3]);
    greatest = std::max(greatest, rgba[4 * i + 3]);
  }
  return {least, greatest};
}

// The principal axis of a block's colors, each weighted by its alpha.
struct VisibleLine {
  std::array<float, 3> mean{}, axis{};

  float PlaceOf(const uint8_t* texel) const {
    return (texel[0] - mean[0]) * axis[0] + (texel[1] - mean[1]) * axis[1] + (texel[2] - mean[2]) * axis[2];
  }
};

VisibleLine VisibleLineOf(const uint8_t* rgba, int texels) {
  std::array<int64_t, 4> sums{};
  std::array<std::array<int64_t, 3>, 3> products{};
  for (const uint8_t* texel = rgba; texel < rgba + 4 * texels; texel += 4) {
    sums[3] += texel[3];
    for (int c = 0; c < 3; ++c) {
      const int64_t weighted = int64_t{texel[c]} * texel[3];
      sums[c] += weighted;
      for (int k = 0; k < 3; ++k) products[c][k] += weighted * texel[k];
    }
  }
  VisibleLine line;
  std::array<std::array<float, 3>, 3> covariance{};
  int strongest = 0;
  for (int c = 0; c < 3; ++c) {
    line.mean[c] = static_cast<float>(sums[c]) / static_cast<float>(sums[3]);
    for (int k = 0; k < 3; ++k)
      covariance[c][k] = static_cast<float>(products[c][k] * sums[3] - sums[c] * sums[k]);
    if (covariance[c][c] > covariance[strongest][strongest]) strongest = c;
  }
  if (covariance[strongest][strongest] == 0) return line;
  line.axis[strongest] = 1;
  for (int step = 0; step < 4; ++step) {
    std::array<float, 3> next{};
    for (int c = 0; c < 3; ++c) {
      for (int k = 0; k < 3; ++k) next[c] += covariance[c][k] * line.axis[k];
    }
    const float length = std::sqrt(next[0] * next[0] + next[1] * next[1] + next[2] * next[2]);
    for (int c = 0; c < 3; ++c) line.axis[c] = next[c] / length;
  }
  return line;
}

// A texel with at least half the block's greatest alpha stays. A fainter one moves, the more the fainter it
// is, to the nearest place on the stretch of the line that the others need.
void DrawFaintTexelsIn(uint8_t* rgba, int texels) {
  const VisibleLine line = VisibleLineOf(rgba, texels);
  const float full = static_cast<float>(AlphaRange(rgba, texels).second) / 2;
  float low = 0, high = 0;
  for (const uint8_t* texel = rgba; texel < rgba + 4 * texels; texel += 4) {
    const float place = line.PlaceOf(texel) * std::min(texel[3] / full, 1.0F);
    low = std::min(low, place), high = std::max(high, place);
  }
  for (uint8_t* texel = rgba; texel < rgba + 4 * texels; texel += 4) {
    const float place = std::clamp(line.PlaceOf(texel), low, high), kept = std::min(texel[3] / full, 1.0F);
    for (int c = 0; c < 3; ++c) {
      const float on_line = line.mean[c] + place * line.axis[c];
      texel[c] =
          static_cast<uint8_t>(std::lround(std::clamp(on_line + (texel[c] - on_line) * kept, 0.0F, 255.0F)));
    }
  }
}

// A clear texel still counts a little, since a filter mixes it into its neighbors.
int64_t ErrorByOpacity(const uint8_t* source, const uint8_t* decoded, int texels) {
  const int least = AlphaRange(source, texels).second / kClearTexelsPerOpaque;
  int64_t sum = 0;
  for (int i = 0; i < 4 * texels; i += 4) {
    for (int c = 0; c < 4; ++c) {
      const int miss = source[i + c] - decoded[i + c];
      sum += int64_t{miss} * miss * (c == 3 ? 255 : std::max<int>(source[i + 3], least));
    }
  }
  return sum;
}

}  // namespace

void FillClearTexels(const Texture& plain, Footprint footprint, const BlockRun& run, int window_rows,
                     uint8_t* rgba) {
  const Shape shape = plain.info.shape.AtLevel(run.level);
  ForEachArea(footprint, shape, run, [&](const BlockArea& area) {
    if (AlphaRange(rgba, footprint.texels()).first == 0) {
      Surroundings surroundings(plain.levels[run.level].data(), shape, footprint, area, window_rows);
      if (surroundings.has_visible() && !surroundings.ContinuesFade(rgba)) {
        surroundings.Spread();
        surroundings.CopyColors(rgba);
      }
    }
    rgba += 4 * footprint.texels();
  });
}

void RefitByOpacity(const Coder& coder, Footprint footprint, const SourceBlocks& source, size_t block_bytes,
                    uint8_t* bits) {
  const int texels = footprint.texels();
  const size_t source_bytes = 4 * static_cast<size_t>(texels);
  std::vector<size_t> chosen;
  Bytes target(source_bytes), targets, old_bits;
  for (size_t block = 0; block < source.count; ++block) {
    const uint8_t* rgba = source.rgba + block * source_bytes;
    const auto [least, greatest] = AlphaRange(rgba, texels);
    if (2 * least >= greatest) continue;
    std::copy_n(rgba, source_bytes, target.begin());
    DrawFaintTexelsIn(target.data(), texels);
    if (std::equal(target.begin(), target.end(), rgba)) continue;
    chosen.push_back(block);
    targets.insert(targets.end(), target.begin(), target.end());
    old_bits.insert(old_bits.end(), bits + block * block_bytes, bits + (block + 1) * block_bytes);
  }
  if (chosen.empty()) return;
  Bytes new_bits(old_bits.size()), before(targets.size()), after(targets.size());
  coder.decode(old_bits.data(), chosen.size(), before.data());
  coder.encode({targets.data(), chosen.size()}, new_bits.data());
  coder.decode(new_bits.data(), chosen.size(), after.data());
  for (size_t i = 0; i < chosen.size(); ++i) {
    const uint8_t* rgba = source.rgba + chosen[i] * source_bytes;
    if (ErrorByOpacity(rgba, &after[i * source_bytes], texels) <
        ErrorByOpacity(rgba, &before[i * source_bytes], texels))
      std::memcpy(bits + chosen[i] * block_bytes, &new_bits[i * block_bytes], block_bytes);
  }
}

}  // namespace lintex::blocks
