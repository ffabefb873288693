// Mips that were averaged in gamma space.
//
// Whatever its shape, a filter keeps the mean of what it averages. So over any region, mips made in
// linear light keep the mean light of level 0, and mips made in gamma space keep its mean code. Nothing has
// to be known about the filter, nor is any mip made again.
#include <bit>

#include "check/subject.h"

#include "findings/codes.h"

namespace lintex {
namespace {

struct Sums {
  double weight = 0;
  std::array<double, 3> light{};
  std::array<double, 3> code{};

  void Add(const Sums& more, double share) {
    weight += share * more.weight;
    for (int c = 0; c < 3; ++c) {
      light[c] += share * more.light[c];
      code[c] += share * more.code[c];
    }
  }
};

// Tools weight by alpha or do not, so a region is summed both ways: plain, then weighted.
using Cell = std::array<Sums, 2>;

struct Grid {
  int columns = 1;
  int rows = 1;
  std::vector<Cell> cells = std::vector<Cell>(static_cast<size_t>(columns * rows));
};

// Cells of at least 4x4 texels, so that little crosses their borders. Powers of two, so that grids nest.
Grid GridFor(const Shape& shape, bool is_volume) {
  constexpr unsigned kMostCells = 128;
  const auto count = [&](int side) {
    return static_cast<int>(std::bit_floor(std::clamp(static_cast<unsigned>(side) / 4, 1U, kMostCells)));
  };
  return {count(shape.width), is_volume ? 1 : count(shape.height)};
}

// Calls add(cell, share) for the one or two of `cells` that texel `at` of `texels` lies in.
template <typename Add>
void Spread(int64_t at, int64_t texels, int64_t cells, const Add& add) {
  const int64_t cell = at * cells / texels;
  const int64_t beyond = (at + 1) * cells - (cell + 1) * texels;
  const double next = beyond > 0 ? static_cast<double>(beyond) / static_cast<double>(cells) : 0;
  add(cell, 1 - next);
  if (next > 0) add(cell + 1, next);
}

Grid SumLevel(const Image& image, const Shades& shades, Grid grid) {
  ForEachTexel(image, [&](const Rgba& texel, int x, int y) {
    Sums sums = {1};
    for (int c = 0; c < 3; ++c) {
      const Shade shade = shades(texel[c]);
      sums.light[c] = shade.light;
      sums.code[c] = shade.code;
    }
    // The small constant leaves the plain mean where all is transparent.
    const double alpha = (texel[3] > 0 ? std::min(texel[3], 1.0F) : 0) + 1e-6;
    Spread(y, image.height(), grid.rows, [&](int64_t row, double row_share) {
      Spread(x, image.width(), grid.columns, [&](int64_t column, double share) {
        Cell& cell = grid.cells[row * grid.columns + column];
        cell[0].Add(sums, row_share * share);
        cell[1].Add(sums, row_share * share * alpha);
      });
    });
  });
  return grid;
}

Grid Coarsen(const Grid& fine, Grid coarse) {
  for (int row = 0; row < fine.rows; ++row) {
    for (int column = 0; column < fine.columns; ++column) {
      Cell& cell =
          coarse
              .cells[row * coarse.rows / fine.rows * coarse.columns + column * coarse.columns / fine.columns];
      for (size_t way = 0; way < cell.size(); ++way)
        cell[way].Add(fine.cells[row * fine.columns + column][way], 1);
    }
  }
  return coarse;
}

// How much darker a mip is than level 0 over one cell, in codes.
struct Drift {
  double of_light = 0;  // 0 if it was averaged in linear light.
  double of_code = 0;   // 0 if it was averaged in gamma space.

  // How far apart the two ways of averaging are here.
  double Gap() const { return of_light - of_code; }
};

Drift DriftOf(const Sums& top, const Sums& mip, int c) {
  return {SrgbCodeOf(top.light[c] / top.weight) - SrgbCodeOf(mip.light[c] / mip.weight),
          top.code[c] / top.weight - mip.code[c] / mip.weight};
}

// How well each way of averaging explains a level, as squared drifts.
struct LevelFit {
  double gamma = 0;
  std::array<double, 2> light{};  // Plain, and weighted by alpha.
  double darkest = 0;             // The most that a cell has lost, in codes.

  double BestLight() const { return std::min(light[0], light[1]); }
  bool IsGamma() const { return 3 * gamma < BestLight(); }
  bool IsLight() const { return 3 * BestLight() < gamma; }

  // Positive for gamma. It grows with the cells and with the gap in them, so the last few levels,
  // where wide filters drift, count for little. A level that fits neither way casts some doubt.
  double Vote(bool is_lossy) const {
    return std::sqrt(std::max(gamma, BestLight())) * (IsGamma()   ? 1
                                                      : IsLight() ? -1
                                                      : is_lossy  ? -0.25
                                                                  : -0.1);
  }
};

// Rounding moves the mean of a cell by less than this many codes. Block compression moves it more, most of
// all where alpha takes its bits, and by flattening detail it darkens just as gamma space does.
double NoiseOf(const Cell& cell, bool is_lossy) {
  if (is_lossy) return cell[1].weight > 0.98 * cell[0].weight ? 2 : 8;
  return cell[0].weight > 15 ? 0.2 : 0.75;
}

// Goes by the cells where gamma and light, summed in this `way`, differ by more than noise.
LevelFit FitLevel(const Grid& top, const Grid& mip, size_t way, bool is_lossy) {
  LevelFit fit;
  for (size_t i = 0; i < mip.cells.size(); ++i) {
    // The color of what hardly shows is left to chance by the rounding of alpha.
    if (mip.cells[i][1].weight < 0.05 * mip.cells[i][0].weight) continue;
    for (int c = 0; c < 3; ++c) {
      const Drift drift = DriftOf(top.cells[i][way], mip.cells[i][way], c);
      if (drift.Gap() < NoiseOf(mip.cells[i], is_lossy)) continue;
      const double other = DriftOf(top.cells[i][1 - way], mip.cells[i][1 - way], c).of_light;
      fit.gamma += drift.of_code * drift.of_code;
      fit.light[way] += drift.of_light * drift.of_light;
      fit.light[1 - way] += other * other;
      fit.darkest = std::max(fit.darkest, drift.of_light);
    }
  }
  return fit;
}

// In blocks, one level may look as if averaged in gamma space by chance, and in a coarse format several do.
// lintex averages color in linear light, so its files have such mips only where it kept a source's own, and
// then most are so.
int FewestGammaMips(const SourceImage& source) {
  const auto mips = static_cast<int>(source.mips.size());
  if (!source.is_lossy || mips <= 2) return 1;
  return source.is_by_lintex ? mips / 2 + 1 : 2;
}

}  // namespace

void CheckMips(const SourceImage& source, const Shades& shades, std::vector<Finding>& findings) {
  if (source.mips.empty()) return;
  const bool is_volume = source.shape.depth > 1;
  Grid top = SumLevel(source.pixels, shades, GridFor(source.shape.AtLevel(1), is_volume));
  int in_gamma = 0;
  double balance = 0;
  double darkest = 0;
  uint64_t texels = 0;
  for (size_t i = 0; i < source.mips.size(); ++i) {
    const Shape shape = source.shape.AtLevel(static_cast<int>(i) + 1);
    const Grid empty = GridFor(shape, is_volume);
    top = Coarsen(top, empty);
    const Grid mip = SumLevel(source.mips[i], shades, empty);
    const LevelFit plain = FitLevel(top, mip, 0, source.is_lossy);
    const LevelFit fit = plain.IsGamma() ? plain : FitLevel(top, mip, 1, source.is_lossy);
    balance += fit.Vote(source.is_lossy);
    if (!fit.IsGamma()) continue;
    ++in_gamma;
    darkest = std::max(darkest, fit.darkest);
    texels += shape.texels();
  }
  if (balance <= 0 || in_gamma < FewestGammaMips(source)) return;
  findings.push_back(MakeWarning(
      FindingCode::kGammaMips,
      fmt::format("{} of its {} mips were averaged in gamma space, which darkens them by up to {:.1f} of 255",
                  in_gamma, source.mips.size(), darkest),
      "make the mips again in linear light, as lintex convert does", texels));
}

}  // namespace lintex
