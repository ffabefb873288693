#include "findings/authored_mips.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace lintex {
namespace {

// A mip is compared in cells of about 4x4 of its texels, over which the shapes of filters even out, with the
// level three above it: far enough for a gradual change to show, and near enough to read whole.
constexpr int kCellSide = 4;
constexpr int kLevelsUp = 3;
constexpr int kMostCellsAcross = 6;

// From 0 to 1 along x, y and z of one face of one layer.
struct CellBox {
  int picture = 0;
  std::array<double, 3> low{};
  std::array<double, 3> high{};
};

struct CellMeans {
  double value = 0;
  double square = 0;
  double root = 0;
  double weighted = 0;  // By alpha, like the next.
  double weighted_square = 0;
};

std::array<CellMeans, 4> MeansOf(const SourceImage& source, int level, const CellBox& box) {
  const Image& image = level == 0 ? source.pixels : source.mips[level - 1];
  const Shape shape = source.shape.AtLevel(level);
  const std::array sides = {shape.width, shape.height, shape.depth};
  std::array<int, 3> begin{};
  std::array<int, 3> end{};
  for (size_t axis = 0; axis < 3; ++axis) {
    begin[axis] = std::min(static_cast<int>(std::lround(box.low[axis] * sides[axis])), sides[axis] - 1);
    end[axis] = std::max(static_cast<int>(std::lround(box.high[axis] * sides[axis])), begin[axis] + 1);
  }
  std::array<CellMeans, 4> means{};
  double count = 0;
  double weights = 0;
  for (int z = begin[2]; z < end[2]; ++z) {
    for (int y = begin[1]; y < end[1]; ++y) {
      for (int x = begin[0]; x < end[0]; ++x) {
        const Rgba texel = image.At(x, (box.picture * shape.depth + z) * shape.height + y);
        const double weight = std::max(texel[3], 0.0F) + 1e-6;
        count += 1;
        weights += weight;
        for (size_t c = 0; c < 4; ++c) {
          const double v = texel[c];
          CellMeans& m = means[c];
          m = {m.value + v, m.square + v * v, m.root + std::sqrt(std::abs(v)), m.weighted + weight * v,
               m.weighted_square + weight * v * v};
        }
      }
    }
  }
  for (CellMeans& m : means)
    m = {m.value / count, m.square / count, m.root / count, m.weighted / weights,
         m.weighted_square / weights};
  return means;
}

// Averaging in another space moves the mean toward the mean of squares or of roots, so these bound every
// plain mip. Beyond them, filters and compression are allowed a share of the cell's contrast, and 3% of the
// range or 5% of the value.
bool CouldBeReduction(const CellMeans& above, const CellMeans& mip, bool is_vector) {
  const auto [low, high] =
      std::minmax({above.value, above.weighted, std::copysign(above.root * above.root, above.value),
                   std::copysign(std::sqrt(above.square), above.value),
                   std::copysign(std::sqrt(above.weighted_square), above.value)});
  const double contrast = std::sqrt(std::max(0.0, above.square - above.value * above.value));
  // Renormalizing lengthens the mean of a bumpy cell.
  const double slack =
      std::max(0.03, 0.05 * std::abs(above.value)) + (is_vector ? 0.08 + contrast : 0.3 * contrast);
  const auto is_outside = [least = low - slack, most = high + slack](double value) {
    return value < least || value > most;
  };
  return !(is_outside(mip.value) && is_outside(mip.weighted));
}

bool IsAuthored(const SourceImage& source, int level, int layer, Role role) {
  const Shape shape = source.shape.AtLevel(level);
  const auto cells = [](int side) { return std::max(1, side / kCellSide); };
  const std::array counts = {cells(shape.width), cells(shape.height), cells(shape.depth)};
  const int across = std::min(kMostCellsAcross, std::max(counts[0], counts[1]));
  int compared = 0;
  int differing = 0;
  for (int face = 0; face < shape.faces; ++face) {
    for (int i = 0; i < across * across; ++i) {
      CellBox box = {layer * shape.faces + face};
      const std::array picks = {i % across, i / across, (i + i / across) % across};
      for (size_t axis = 0; axis < 3; ++axis) {
        const int cell = (2 * picks[axis] + 1) * counts[axis] / (2 * across);
        box.low[axis] = static_cast<double>(cell) / counts[axis];
        box.high[axis] = static_cast<double>(cell + 1) / counts[axis];
      }
      const auto above = MeansOf(source, std::max(0, level - kLevelsUp), box);
      const auto mip = MeansOf(source, level, box);
      bool fits = CouldBeReduction(above[3], mip[3], role == Role::kNormal);
      // The color of what does not show is left to chance, and a normal's Z follows from its X and Y.
      const bool is_hidden = role != Role::kData && role != Role::kNormal && above[3].value < 0.05;
      for (size_t c = 0; c < (role == Role::kNormal ? 2U : 3U) && !is_hidden; ++c)
        fits = fits && CouldBeReduction(above[c], mip[c], role == Role::kNormal);
      ++compared;
      differing += fits ? 0 : 1;
    }
  }
  return 4 * differing > compared;
}

}  // namespace

std::optional<int> FindAuthoredLevel(const SourceImage& source, Role role) {
  for (int level = 1; level <= std::ssize(source.mips); ++level) {
    // The last levels of a lossy format squeeze all of the picture into one block, and stray far.
    const Shape shape = source.shape.AtLevel(level);
    if (source.is_lossy && level > 2 && std::max(shape.width, shape.height) < 4) break;
    for (int layer = 0; layer < shape.layers; ++layer) {
      if (IsAuthored(source, level, layer, role)) return level;
    }
  }
  return std::nullopt;
}

}  // namespace lintex
