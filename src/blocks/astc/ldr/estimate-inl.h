// Estimating the error of a shape under every option, without encoding it. The error has four parts: how far
// the texels lie from their lines, the detail that a grid loses, the rounding of weights, and that of
// endpoints.
#if defined(LINTEX_BLOCKS_ASTC_ESTIMATE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ASTC_ESTIMATE_INL
#undef LINTEX_BLOCKS_ASTC_ESTIMATE_INL
#else
#define LINTEX_BLOCKS_ASTC_ESTIMATE_INL
#endif

#include "blocks/astc/endpoints.h"
#include "blocks/astc/ldr/shape-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::astc_ldr {

using ByGrid = std::array<Floats, kMostGrids>;

// Takes from `lost` the part of the places' squares that each grid can follow.
template <int kHalf>
HWY_NOINLINE void FollowPlaces(const Field& places, const Catalog& catalog, std::span<const uint8_t> grids,
                               ByGrid& lost) {
  const int width = catalog.footprint.width, height = catalog.footprint.height, half_width = (width + 1) / 2;
  using Column = std::array<Floats, 2 * kHalf>;  // The sums of mirrored rows, then their differences.
  std::array<std::array<Column, kMostHalfSide>, 2> folded;
  for (int x = 0; x < half_width; ++x) {
    for (int y = 0; y < kHalf; ++y) {
      const Floats *top = &places[y * width], *bottom = &places[(height - 1 - y) * width];
      const int mirror = width - 1 - x;
      const std::array<Floats, 2> tops = {top[x] + top[mirror], top[x] - top[mirror]};
      const std::array<Floats, 2> bottoms = {bottom[x] + bottom[mirror], bottom[x] - bottom[mirror]};
      for (int odd = 0; odd < 2; ++odd) {
        folded[odd][x][y] = tops[odd] + bottoms[odd];
        folded[odd][x][kHalf + y] = tops[odd] - bottoms[odd];
      }
    }
  }
  std::array<Floats, kHalf*(kHalf + 1)> products;
  int grid_width = 0;
  for (const uint8_t number : grids) {
    const Grid& grid = catalog.grids[number];
    if (grid.width != grid_width) {
      grid_width = grid.width;
      products.fill(Splat(0));
      for (int k = 0; k < grid_width; ++k) {
        const auto& basis = catalog.columns[grid_width].basis[k];
        Column column;
        for (int y = 0; y < 2 * kHalf; ++y) column[y] = folded[k % 2][0][y] * Splat(basis[0]);
        for (int x = 1; x < half_width; ++x) {
          for (int y = 0; y < 2 * kHalf; ++y) column[y] = column[y] + folded[k % 2][x][y] * Splat(basis[x]);
        }
        for (int a = 0, at = 0; a < 2 * kHalf; ++a) {
          for (int b = a < kHalf ? 0 : kHalf; b <= a; ++b, ++at)
            products[at] = products[at] + column[a] * column[b];
        }
      }
    }
    const auto& projection = catalog.rows[grid.height].projection;
    Floats even = Splat(0), odd = Splat(0);
    for (size_t at = 0; at < products.size(); at += 2) {
      even = even + products[at] * Splat(projection[at]);
      odd = odd + products[at + 1] * Splat(projection[at + 1]);
    }
    lost[number] = lost[number] - (even + odd);
  }
}

inline constexpr int kMeasuredRanges = 4;

// By range: the error of rounding the places, with a weight for each texel and in a coarser grid.
struct Rounding {
  std::array<Floats, kWeightRanges> fine;
  std::array<Floats, kWeightRanges> coarse;
};

// With few levels it matters how the places are spread, so their rounding is tried.
inline HWY_NOINLINE void EstimateRounding(const Shape& shape, int texels, const ErrorModel& model,
                                          Rounding& out) {
  auto measured = Zeros<std::array<Floats, kMeasuredRanges>>();
  Floats of_all = Splat(0), of_inner = Splat(0);
  for (int line = 0; line < shape.lines(); ++line) {
    const Axis& axis = shape.axes[line];
    const Floats length = axis.high - axis.low, scale = Inverse(length),
                 count = shape.sums[shape.SubsetOf(line)].count;
    const Field& places = shape.places[shape.PlaneOf(line)];
    Field fractions;
    Floats inner = Splat(0);
    for (int i = 0; i < texels; ++i) {
      fractions[i] = hn::IfThenElseZero(shape.Has(line, i), (places[i] - axis.low) * scale);
      inner = inner + hn::Min(hn::Min(fractions[i], Splat(1) - fractions[i]), Splat(1.0F / 32));
    }
    of_all = of_all + length * length * count;
    of_inner = of_inner + length * length * hn::Max(inner, Splat(0)) * Splat(32);
    for (int range = 0; range < kMeasuredRanges; ++range) {
      const Floats steps = Splat(static_cast<float>(range) + 1.4F);
      Floats sum = Splat(0), squares = Splat(0), products = Splat(0);
      for (int i = 0; i < texels; ++i) {
        const Floats level = hn::Round(fractions[i] * steps - Splat(0.2F));
        sum = sum + level;
        squares = hn::MulAdd(level, level, squares);  // Of whole numbers.
        products = products + level * places[i];
      }
      const Floats followed = products * products * Inverse(squares - sum * sum / count);
      measured[range] = measured[range] + hn::Max(axis.scatter.along - followed, Splat(0));
    }
  }
  for (int range = 0; range < kWeightRanges; ++range) {
    const auto steps = static_cast<float>(LevelsOf(static_cast<Range>(range)) - 1);
    const float even = 1 / (12 * steps * steps);
    out.fine[range] =
        range < kMeasuredRanges ? measured[range] : of_inner * Splat(even * model.fine_rounding);
    out.coarse[range] = out.fine[range] * Splat(model.by_texels[std::min(range, 4)]) +
                        of_all * Splat(even * model.by_steps[std::min(range, 4)]);
  }
}

// What an endpoint mode costs a subset: a fixed error, and one for the square of the endpoints' step.
struct ModeCost {
  Floats mode;
  Floats fixed;
  Floats by_step;
};

HWY_INLINE Floats SplatMode(EndpointMode mode) { return Splat(static_cast<int>(mode)); }

HWY_INLINE ModeCost Select(Mask mask, const ModeCost& yes, const ModeCost& no) {
  return {Select(mask, yes.mode, no.mode), Select(mask, yes.fixed, no.fixed),
          Select(mask, yes.by_step, no.by_step)};
}

// By class.
struct SubsetCosts {
  std::array<ModeCost, 4> alike;  // Where all subsets have one mode.
  std::array<ModeCost, 4> mixed;  // Where an opaque subset can do without alpha.
};

inline HWY_NOINLINE void CostModes(const Shape& shape, int subset, int channels, const Floats& gray_penalty,
                                   const ErrorModel& model, SubsetCosts& out) {
  const Axis& axis = shape.axes[subset];
  const Floats count = shape.sums[subset].count;
  std::array<Rgba, 2> ends = {axis.mean, axis.mean};
  for (int line = subset; line < subset + shape.planes; ++line) {
    for (int c = 0; c < 4; ++c) {
      ends[0][c] = ends[0][c] + shape.axes[line].direction[c] * shape.axes[line].low;
      ends[1][c] = ends[1][c] + shape.axes[line].direction[c] * shape.axes[line].high;
    }
  }
  // Every range has 0 and 255.
  Floats colors = Splat(0), alphas = Splat(0), widest = Splat(0), expanded = Splat(0);
  for (int c = 0; c < channels; ++c) {
    Floats& rounded = c < 3 ? colors : alphas;
    for (const Rgba& end : ends) {
      rounded = rounded + hn::IfThenElseZero(hn::Abs(end[c] - Splat(127.5F)) < Splat(127),
                                             count * Splat(model.endpoint / 2));
      if (c < 2) expanded = hn::Max(expanded, hn::Abs(end[c] + end[c] - end[2] - Splat(127.5F)));
    }
    widest = hn::Max(widest, hn::Abs(ends[1][c] - ends[0][c]));
  }
  const Floats by_offsets = Select(widest < Splat(32), Splat(model.with_offsets), Splat(1));
  const Floats by_contraction = Select(expanded < Splat(129), Splat(model.with_contraction), Splat(1));

  const Color<3> mean = {axis.mean[0], axis.mean[1], axis.mean[2]},
                 direction = {axis.direction[0], axis.direction[1], axis.direction[2]};
  // The square of a color's distance from a line through black.
  const auto off = [](const Color<3>& color, const Color<3>& line) HWY_ATTR {
    Color<3> cross;
    for (int c = 0; c < 3; ++c) cross[c] = color[c] * line[(c + 1) % 3] - color[(c + 1) % 3] * line[c];
    return Dot(cross, cross) * Inverse(Dot(line, line));
  };
  const Color<3> white = {Splat(1), Splat(1), Splat(1)};
  const Floats splits_color = hn::IfThenElseZero(
      hn::And(shape.second_channel > Splat(-1), shape.second_channel < Splat(3)), Splat(kWorstError));
  // A line through black may also turn about the mean of the squares.
  const Floats lever = count * Dot(mean, mean);
  const Floats off_scale = axis.scatter.along * off(direction, mean) * Splat(model.off_scale) * lever *
                           Inverse(lever + axis.scatter.along);
  using enum EndpointMode;
  const ModeCost gray = {SplatMode(kGray),
                         axis.scatter.along * off(direction, white) + count * off(mean, white) + splits_color,
                         colors * Splat(model.with_gray)};
  const ModeCost scale = {SplatMode(kRgbScale), off_scale + splits_color + gray_penalty,
                          colors * Splat(model.with_scale)};
  const ModeCost rgb = {SplatMode(kRgb), gray_penalty, colors * by_offsets * by_contraction};
  const ModeCost none = {SplatMode(kRgba), Splat(kWorstError), Splat(0)};
  out.alike = out.mixed = {gray, scale, rgb, none};
  if (channels == 3) return;
  const Mask is_opaque = shape.sums[subset].colors[3] == count * Splat(255);
  for (int mode_class = 3; mode_class > 0; --mode_class) {
    const ModeCost& color = out.mixed[mode_class - 1];
    out.alike[mode_class] = {color.mode + Splat(4), color.fixed,
                             mode_class == 1
                                 ? (color.by_step + alphas) * by_offsets
                                 : color.by_step + alphas * (mode_class == 3 ? by_offsets : Splat(1))};
  }
  out.alike[0] = none;
  for (int mode_class = 0; mode_class < 3; ++mode_class)
    out.mixed[mode_class] = Select(is_opaque, out.mixed[mode_class], out.alike[mode_class]);
  out.mixed[3] = out.alike[3];
}

// Of all subsets, with four bits for the mode of each. Those are raised to the next class that gain most by
// it.
inline HWY_NOINLINE void CostBudget(std::span<const SubsetCosts> costs, const Budget& budget,
                                    ModeCost& total) {
  total = {Splat(0), Splat(0), Splat(0)};
  const auto gain = [&](size_t subset) HWY_ATTR {
    return costs[subset].mixed[budget.mode_class].fixed - costs[subset].mixed[budget.mode_class + 1].fixed;
  };
  for (size_t subset = 0; subset < costs.size(); ++subset) {
    ModeCost cost = costs[subset].alike[budget.mode_class];
    if (budget.raised > 0) {
      Floats rank = Splat(0);
      for (size_t other = 0; other < costs.size(); ++other)
        rank =
            rank + hn::IfThenElseZero(
                       other < subset ? gain(other) >= gain(subset) : gain(other) > gain(subset), Splat(1));
      cost = Select(rank < Splat(budget.raised), costs[subset].mixed[budget.mode_class + 1],
                    costs[subset].mixed[budget.mode_class]);
    }
    total = {total.mode + cost.mode * Splat(1 << 4 * subset), total.fixed + cost.fixed,
             total.by_step + cost.by_step};
  }
}

inline constexpr int kOptionsPerShape = 6;

struct Estimates {
  HWY_INLINE Estimates() : options() {}  // An implicit one would not be compiled for the target.

  Shortlist<kOptionsPerShape> options;
  std::array<Floats, kMostBudgets> modes;  // By budget.
};

// Estimates at or above `bound` may be left out.
inline HWY_NOINLINE void EstimateOptions(const Batch& batch, const Shape& shape, const Catalog& catalog,
                                         const FamilyCatalog& family, const ErrorModel& model,
                                         const Floats& bound, Estimates& out) {
  Floats along = Splat(0), across = Splat(kTiny);
  for (int line = 0; line < shape.lines(); ++line) {
    along = along + shape.axes[line].scatter.along;
    across = across + shape.axes[line].scatter.across;
  }
  ByGrid lost, passed;
  for (const uint8_t grid : family.grids) lost[grid] = along;
  constexpr std::array kFollow = {FollowPlaces<2>, FollowPlaces<3>, FollowPlaces<4>, FollowPlaces<5>,
                                  FollowPlaces<6>};
  for (int plane = 0; plane < shape.planes; ++plane)
    kFollow[(catalog.footprint.height - 3) / 2](shape.places[plane], catalog, family.grids, lost);
  const Floats inverse_along = Inverse(along);
  for (const uint8_t number : family.grids) {
    const Grid& grid = catalog.grids[number];
    const Floats share = Clamp(lost[number] * inverse_along, Splat(0), Splat(grid.is_full ? 0 : 1));
    const float unfree = std::max(1 - model.free_weights / static_cast<float>(grid.weights()), 0.1F);
    passed[number] = grid.is_full ? Splat(1)
                                  : (Splat(1) - share) * Splat(unfree) *
                                        (Splat(model.grid_noise + model.grid_gain * grid.gain) +
                                         share * Splat(model.grid_roughness));
    lost[number] = share * along * Splat(shape.subsets > 1 ? model.shared_grid : 1);
  }
  Rounding rounding;
  EstimateRounding(shape, batch.texels, model, rounding);

  Mask is_gray = AreGray(shape.sums[0]);
  for (int subset = 1; subset < shape.subsets; ++subset)
    is_gray = hn::And(is_gray, AreGray(shape.sums[subset]));
  std::array<SubsetCosts, kMostSubsets> costs;
  for (int subset = 0; subset < shape.subsets; ++subset)
    CostModes(shape, subset, batch.channels, hn::IfThenElseZero(is_gray, Splat(kWorstError)), model,
              costs[subset]);

  static constexpr auto kSquaredSteps = [] {
    std::array<float, kRanges> squares{};
    for (int range = 0; range < kRanges; ++range) {
      const float step = 255 / static_cast<float>(LevelsOf(static_cast<Range>(range)) - 1);
      squares[range] = step * step;
    }
    return squares;
  }();
  Shortlist<kOptionsPerShape> shortlist;
  for (size_t number = 0; number < family.budgets.size(); ++number) {
    const Budget& budget = family.budgets[number];
    ModeCost cost;
    CostBudget(std::span(costs).first(shape.subsets), budget, cost);
    out.modes[number] = cost.mode;
    const Mask is_open = cost.fixed + across < bound;
    if (!IsAny(is_open)) continue;
    const Floats fixed = Select(is_open, cost.fixed + across, Splat(kWorstError)), by_step = cost.by_step;
    for (int at = budget.first; at < budget.end; ++at) {
      const Option& option = family.options[at];
      const auto range = static_cast<size_t>(option.weight_range);
      const Floats weights = (catalog.grids[option.grid].is_full ? rounding.fine : rounding.coarse)[range];
      const Floats endpoints = by_step * Splat(kSquaredSteps[static_cast<size_t>(option.endpoint_range)]);
      const Floats error = (fixed + lost[option.grid] * Splat(model.by_detail[std::min<size_t>(range, 4)])) +
                           (passed[option.grid] * weights + endpoints);
      shortlist.Offer(error, hn::Set(kInts, at));
    }
  }
  out.options = shortlist;
}

}  // namespace lintex::blocks::HWY_NAMESPACE::astc_ldr
HWY_AFTER_NAMESPACE();

#endif
