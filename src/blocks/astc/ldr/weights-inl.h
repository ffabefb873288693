// Choosing the weights of a grid so that, after infill, the texels come near their places on their lines. All
// lanes have one grid, and each has its own range.
#if defined(LINTEX_BLOCKS_ASTC_WEIGHTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ASTC_WEIGHTS_INL
#undef LINTEX_BLOCKS_ASTC_WEIGHTS_INL
#else
#define LINTEX_BLOCKS_ASTC_WEIGHTS_INL
#endif

#include "blocks/astc/ldr/shape-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::astc_ldr {

using Weights = std::array<Floats, kMostWeights>;

// The lower half of a range's weights are the multiples of a step, rounded down. The upper half mirrors them.
struct WeightScale {
  Floats step;
  Floats inverse_step;
  Floats shift;  // Makes up for the rounding down.
  Floats last;   // The greatest multiple.
  Floats levels;

  void SetRange(size_t lane, Range range) {
    constexpr std::array<float, kWeightRanges> kSteps = {64, 32,    21,    16,   12.5F, 9,
                                                         7,  5.75F, 4.25F, 3.3F, 2.75F, 2};
    constexpr std::array<float, kWeightRanges> kLosses = {0, 0,    0,    0,     0.25F, 0,
                                                          0, 0.4F, 0.4F, 0.45F, 0.4F,  0};
    const float size = kSteps[static_cast<size_t>(range)];
    SetFloat(step, lane, size);
    SetFloat(inverse_step, lane, 1 / size);
    SetFloat(shift, lane, (32 + kLosses[static_cast<size_t>(range)]) / size);
    const int multiples = (LevelsOf(range) - 1) / 2;
    SetFloat(last, lane, static_cast<float>(multiples));
    SetFloat(levels, lane, static_cast<float>(LevelsOf(range)));
  }

  HWY_INLINE Floats Nearest(Floats weight) const {
    const Floats from_middle = weight - Splat(32);
    const Floats multiple = Clamp(hn::Round(shift - hn::Abs(from_middle) * inverse_step), Splat(0), last);
    return Splat(32) + hn::CopySignToAbs(Splat(32) - hn::Floor(multiple * step), from_middle);
  }
};

// The weights that the texels of a plane would like, and what the square of missing each costs.
struct Wishes {
  Field weights;
  Field costs;
  bool has_costs;  // Else they are all alike.
};

// As a decoder does it, if the weights are whole.
inline HWY_NOINLINE void Infill(const Grid& grid, const Weights& weights, Field& of_texel) {
  if (grid.is_full) {
    std::copy_n(weights.begin(), grid.weights(), of_texel.begin());
    return;
  }
  Floats* out = of_texel.data();
  for (const std::array<Tap, 4>& taps : grid.infill) {
    const auto tap = [&](int i) HWY_ATTR { return weights[taps[i].index] * Splat(taps[i].share); };
    *out++ = hn::Floor((tap(0) + tap(1)) + (tap(2) + tap(3)) + Splat(0.5F));
  }
}

// By least squares, without regard to costs, ranges or bounds.
inline HWY_NOINLINE void SolveGrid(const Catalog& catalog, const Grid& grid, const Field& wishes,
                                   Weights& weights) {
  // Shortens the rows of `from`, and writes them as the columns of `to`.
  const auto shorten = [](const Floats* from, int rows, int length, const GridSide& side, int shorter,
                          Floats* to) HWY_ATTR {
    for (int k = 0; k < shorter; ++k) {
      for (int row = 0; row < rows; row += 2) {
        const int next = std::min(row + 1, rows - 1);
        const Floats *first = from + row * length, *second = from + next * length;
        Floats a = first[k], b = second[k];
        if (shorter < length) {
          a = b = Splat(0);
          for (int i = 0; i < length; ++i) {
            a = a + first[i] * Splat(side.solution[k][i]);
            b = b + second[i] * Splat(side.solution[k][i]);
          }
        }
        to[k * rows + row] = a, to[k * rows + next] = b;
      }
    }
  };
  const auto [width, height] = catalog.footprint;
  Field columns;
  shorten(wishes.data(), height, width, catalog.columns[grid.width], grid.width, columns.data());
  shorten(columns.data(), grid.width, height, catalog.rows[grid.height], grid.height, weights.data());
}

// Moves each weight in turn to the value that does best beside the others. `of_texel` is the infill of the
// weights as they come.
template <bool kHasCosts>
HWY_NOINLINE void Sweep(const Grid& grid, const Wishes& wishes, const Field& of_texel,
                        const WeightScale& any_scale, Weights& weights) {
  const WeightScale scale = any_scale;
  Field pulls;
  for (size_t i = 0, texels = grid.infill.size(); i < texels; ++i) {
    pulls[i] = wishes.weights[i] - of_texel[i];
    if (kHasCosts) pulls[i] = pulls[i] * wishes.costs[i];
  }
  const Tap *const all = grid.texel_taps.data(), *first = all;
  for (const Grid::Reach& reach : grid.reaches) {
    const std::span<const Tap> taps(first, all + reach.end);
    first = all + reach.end;
    Floats pull = Splat(0), stiffness = Splat(kHasCosts ? 0 : reach.squares);
    for (const Tap& tap : taps) {
      pull = pull + pulls[tap.index] * Splat(tap.share);
      if (kHasCosts) stiffness = stiffness + wishes.costs[tap.index] * Splat(tap.share) * Splat(tap.share);
    }
    const Floats before = weights[reach.weight], after = scale.Nearest(before + pull / stiffness),
                 move = after - before;
    weights[reach.weight] = after;
    for (const Tap& tap : taps) {
      const Floats change = move * Splat(tap.share);
      pulls[tap.index] = pulls[tap.index] - (kHasCosts ? change * wishes.costs[tap.index] : change);
    }
  }
}

// Turns values into weights.
struct Span {
  Floats factor;
  Floats offset;

  HWY_INLINE Floats WeightOf(Floats value) const { return value * factor + offset; }
};

// How far each end of a span lies inside the least and the greatest value, in steps.
inline constexpr float kInsets[][2] = {
    {0.25F, 0.25F}, {0, 0},        {0.6F, 0.6F},  {0.5F, 0},     {0, 0.5F},  {0.8F, 0.3F},
    {0.3F, 0.8F},   {1.1F, 1.1F},  {-0.3F, 0.2F}, {0.2F, -0.3F}, {0.25F, 0}, {0, 0.25F},
    {-0.3F, -0.3F}, {0.5F, 0.25F}, {0.25F, 0.5F}, {-0.6F, 0},    {0, -0.6F}, {1.2F, 0.6F},
    {0.6F, 1.2F},   {-0.3F, 0.5F}, {0.5F, -0.3F}, {-1, 0},       {0, -1},    {-0.6F, -0.6F},
};

// Of the first `tries` spans, that whose rounded weights follow the values best. `members` are 1 or 0.
inline HWY_NOINLINE void FindSpan(std::span<const Floats> values, const Floats* members,
                                  const WeightScale& any_scale, int tries, Span& best) {
  const WeightScale scale = any_scale;
  Floats low = Splat(kWorstError), high = Splat(-kWorstError), count = Splat(0), total = Splat(0);
  for (size_t i = 0; i < values.size(); ++i) {
    const Mask is_member = members[i] > Splat(0);
    low = Select(is_member, hn::Min(low, values[i]), low);
    high = Select(is_member, hn::Max(high, values[i]), high);
    count = count + members[i];
    total = total + members[i] * values[i];
  }
  const Floats step = (high - low) / (scale.levels + Splat(1)), mean = total / count;
  Floats most = Splat(-1);
  best = {Splat(0), Splat(0)};
  for (const auto& [first, last] : std::span(kInsets).first(std::min<size_t>(tries, std::size(kInsets)))) {
    const Floats start = low + step * Splat(first);
    const Floats factor = Splat(kFullWeight) / hn::Max(high - step * Splat(last) - start, Splat(0.01F));
    const Span span = {factor, hn::Neg(start * factor)};
    if (tries == 1) {
      best = span;
      return;
    }
    Floats sum = Splat(0), squares = Splat(0), products = Splat(0);
    for (size_t i = 0; i < values.size(); ++i) {
      const Floats weight = scale.Nearest(span.WeightOf(values[i])) * members[i];
      sum = sum + weight;
      squares = hn::MulAdd(weight, weight, squares);  // Of whole numbers.
      products = products + weight * (values[i] - mean);
    }
    const Floats followed = products * products / hn::Max(squares - sum * sum / count, Splat(1));
    best = {Select(followed > most, span.factor, best.factor),
            Select(followed > most, span.offset, best.offset)};
    most = hn::Max(most, followed);
  }
}

}  // namespace lintex::blocks::HWY_NAMESPACE::astc_ldr
HWY_AFTER_NAMESPACE();

#endif
