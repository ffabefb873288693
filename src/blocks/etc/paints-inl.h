// What the modes of ETC2 share. All but the planar one give each texel one of four paints, and a paint is a
// base color with a shade added to all its channels, which are then clamped.
//
// Colors, paints and errors are whole numbers below 2^24, so MulAdd gives the same bits whether or not it
// fuses.
#if defined(LINTEX_BLOCKS_ETC_PAINTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ETC_PAINTS_INL
#undef LINTEX_BLOCKS_ETC_PAINTS_INL
#else
#define LINTEX_BLOCKS_ETC_PAINTS_INL
#endif

#include "blocks/etc/block.h"
#include "blocks/etc/tables.h"
#include "blocks/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::etc2 {

using Rgb = Color<3>;
using Paints = std::array<Rgb, 4>;  // By index, like the next.
using Shades = std::array<Floats, 4>;

// All is 0 for a clear texel.
struct Texel {
  Rgb color;
  Floats weight;  // 1 for one that is not.
};

// The best encoding so far.
struct Choice {
  // The squared error, less the squares of the texels' own colors, which are the same for every encoding. So
  // are all the errors of this search.
  Floats error;
  Floats mode;
  std::array<Rgb, 3> colors;
  std::array<Floats, 2> tables;
  Floats flip;
};

HWY_INLINE void Offer(const Choice& offer, Choice& best) {
  const Mask is_better = offer.error < best.error;
  best.error = hn::Min(offer.error, best.error);
  best.mode = hn::IfThenElse(is_better, offer.mode, best.mode);
  for (size_t i = 0; i < best.colors.size(); ++i) Take(is_better, offer.colors[i], best.colors[i]);
  Take(is_better, offer.tables, best.tables);
  best.flip = hn::IfThenElse(is_better, offer.flip, best.flip);
}

HWY_INLINE Floats NumberOf(etc::Mode mode) { return Splat(static_cast<int>(mode)); }

// Codes of that many bits for a channel.
class Precision {
 public:
  explicit constexpr Precision(int bits)
      : last_(static_cast<float>((1 << bits) - 1)),
        widening_(static_cast<float>((1 << bits) + 1) * 256 / static_cast<float>(1 << 2 * bits)) {}

  HWY_INLINE Floats Last() const { return Splat(last_); }
  HWY_INLINE Floats Step() const { return Splat(255 / last_); }
  HWY_INLINE Floats Expand(Floats code) const {
    return hn::Floor(code * Splat(widening_));
  }  // As ExpandToByte.
  HWY_INLINE Floats Scale(Floats value) const { return value * Splat(last_ / 255); }
  HWY_INLINE Floats Nearest(Floats value) const { return hn::Round(Scale(value)); }  // May be out of range.

 private:
  float last_;
  float widening_;
};

// The codes that a base color may take.
struct CodeRange {
  Precision precision;
  Rgb low;
  Rgb high;
};

HWY_INLINE CodeRange AllCodes(Precision precision) {
  CodeRange range{precision, Zeros<Rgb>(), Zeros<Rgb>()};
  range.high.fill(precision.Last());
  return range;
}

// Each lane's entry of a table.
HWY_INLINE Floats LookUp(const std::array<int, 8>& table, Floats number) {
  Floats entry = Splat(table[0]);
  for (int i = 1; i < 8; ++i) entry = hn::IfThenElse(number == Splat(i), Splat(table[i]), entry);
  return entry;
}

HWY_INLINE Floats Shaded(Floats base, Floats shade) { return Clamp(base + shade, Splat(0), Splat(255)); }

// The indices below `split` shade the first base color, and the others the second.
HWY_INLINE Paints PaintsOf(const Rgb& first, const Rgb& second, int split, Precision precision,
                           const Shades& shades) {
  Paints paints;
  for (int c = 0; c < 3; ++c) {
    const Floats of_first = precision.Expand(first[c]), of_second = precision.Expand(second[c]);
    for (int k = 0; k < 4; ++k) paints[k][c] = Shaded(k < split ? of_first : of_second, shades[k]);
  }
  return paints;
}

// A paint in the form that gives a texel's error in three steps.
struct PaintError {
  Floats square;
  Rgb slope;

  HWY_INLINE Floats Of(const Rgb& color) const {
    return hn::MulAdd(slope[0], color[0],
                      hn::MulAdd(slope[1], color[1], hn::MulAdd(slope[2], color[2], square)));
  }
};

HWY_INLINE std::array<PaintError, 4> ErrorsOf(const Paints& paints) {
  std::array<PaintError, 4> errors;
  for (int k = 0; k < 4; ++k) {
    const Rgb& paint = paints[k];
    errors[k].square = hn::MulAdd(paint[0], paint[0], hn::MulAdd(paint[1], paint[1], paint[2] * paint[2]));
    for (int c = 0; c < 3; ++c) errors[k].slope[c] = paint[c] * Splat(-2);
  }
  return errors;
}

// Where each texel takes its nearest paint.
HWY_INLINE Floats ErrorOf(std::span<const Texel> texels, const Paints& paints) {
  const std::array<PaintError, 4> errors = ErrorsOf(paints);
  Floats sum = Splat(0);
  for (const Texel& texel : texels) {
    const Floats least = hn::Min(hn::Min(errors[0].Of(texel.color), errors[1].Of(texel.color)),
                                 hn::Min(errors[2].Of(texel.color), errors[3].Of(texel.color)));
    sum = hn::MulAdd(least, texel.weight, sum);
  }
  return sum;
}

// The two bits of the index of the nearest paint. Of equal paints, that with the lowest index is taken.
struct IndexBits {
  Mask high;
  Mask low;
};

HWY_INLINE IndexBits NearestIndex(const std::array<PaintError, 4>& errors, const Rgb& color) {
  const Floats of0 = errors[0].Of(color), of1 = errors[1].Of(color), of2 = errors[2].Of(color),
               of3 = errors[3].Of(color);
  const Mask high = hn::Min(of2, of3) < hn::Min(of0, of1);
  return {high, hn::IfThenElse(high, of3, of1) < hn::IfThenElse(high, of2, of0)};
}

// The texels that are nearest to one paint. That is all it takes to find their error under another.
struct Cluster {
  Floats count;
  Rgb sum;
};

HWY_NOINLINE inline std::array<Cluster, 4> ClustersOf(std::span<const Texel> texels, const Paints& paints) {
  const std::array<PaintError, 4> errors = ErrorsOf(paints);
  constexpr float kApart = 4096;  // Two sums share a float, since each is less than this.
  auto sums = Zeros<std::array<std::array<Floats, 2>, 4>>();
  for (const Texel& texel : texels) {
    const auto [high, low] = NearestIndex(errors, texel.color);
    for (int pair = 0; pair < 2; ++pair) {
      const Floats both = pair == 0 ? hn::MulAdd(texel.color[1], Splat(kApart), texel.color[0])
                                    : hn::MulAdd(texel.weight, Splat(kApart), texel.color[2]);
      const Floats upper = hn::IfThenElseZero(high, both), lower = hn::IfThenZeroElse(high, both);
      sums[0][pair] = sums[0][pair] + hn::IfThenZeroElse(low, lower);
      sums[1][pair] = sums[1][pair] + hn::IfThenElseZero(low, lower);
      sums[2][pair] = sums[2][pair] + hn::IfThenZeroElse(low, upper);
      sums[3][pair] = sums[3][pair] + hn::IfThenElseZero(low, upper);
    }
  }
  std::array<Cluster, 4> clusters;
  for (int k = 0; k < 4; ++k) {
    const Floats green = hn::Floor(sums[k][0] * Splat(1 / kApart)),
                 count = hn::Floor(sums[k][1] * Splat(1 / kApart));
    clusters[k] = {count, {sums[k][0] - green * Splat(kApart), green, sums[k][1] - count * Splat(kApart)}};
  }
  return clusters;
}

// Moves `codes` to the base color that suits the clusters best under these shades, and returns their error.
// The channels do not bear on each other. Each tries the code that would be best without clamping, and those
// around its present one.
HWY_NOINLINE inline Floats FitBase(std::span<const Cluster> clusters, std::span<const Floats> shades,
                                   const CodeRange& range, Rgb& codes) {
  Floats count = Splat(0), shading = Splat(0), error = Splat(0);
  for (size_t k = 0; k < clusters.size(); ++k) {
    count = count + clusters[k].count;
    shading = hn::MulAdd(clusters[k].count, shades[k], shading);
  }
  const Floats share = Splat(1) / hn::Max(count, Splat(1));
  for (int c = 0; c < 3; ++c) {
    Floats sum = Splat(0);
    for (const Cluster& cluster : clusters) sum = sum + cluster.sum[c];
    std::array<Floats, 4> trials = {codes[c], range.precision.Nearest((sum - shading) * share),
                                    codes[c] - Splat(1), codes[c] + Splat(1)};
    std::array<Floats, 4> bases, errors;
    for (int t = 0; t < 4; ++t) {
      trials[t] = Clamp(trials[t], range.low[c], range.high[c]);
      bases[t] = range.precision.Expand(trials[t]);
      errors[t] = Splat(0);
    }
    for (size_t k = 0; k < clusters.size(); ++k) {
      const Floats twice = clusters[k].sum[c] + clusters[k].sum[c];
      for (int t = 0; t < 4; ++t) {
        const Floats paint = Shaded(bases[t], shades[k]);
        errors[t] = hn::MulAdd(paint, hn::MulSub(paint, clusters[k].count, twice), errors[t]);
      }
    }
    for (int t = 1; t < 4; ++t) {
      trials[0] = hn::IfThenElse(errors[t] < errors[0], trials[t], trials[0]);
      errors[0] = hn::Min(errors[t], errors[0]);
    }
    codes[c] = trials[0];
    error = error + errors[0];
  }
  return error;
}

// The mean color of some texels, and the root of the mean squared distance of their gray from its own.
struct Spread {
  Rgb mean;
  Floats deviation;
};

HWY_NOINLINE inline Spread SpreadOf(std::span<const Texel> texels) {
  auto sum = Zeros<Rgb>();
  Floats count = Splat(0), squares = Splat(0);
  for (const Texel& texel : texels) {
    for (int c = 0; c < 3; ++c) sum[c] = sum[c] + texel.color[c];
    const Floats gray = texel.color[0] + texel.color[1] + texel.color[2];
    squares = hn::MulAdd(gray, gray, squares);
    count = count + texel.weight;
  }
  const Floats share = Splat(1) / hn::Max(count, Splat(1));
  const Floats gray = (sum[0] + sum[1] + sum[2]) * share;
  return {{sum[0] * share, sum[1] * share, sum[2] * share},
          hn::Sqrt(hn::Max(squares * share - gray * gray, Splat(0))) * Splat(1.0F / 3)};
}

// The first of `count` consecutive entries of a rising table that lie around a value.
HWY_INLINE Floats FirstAround(const std::array<int, 8>& table, Floats value, int count) {
  Floats first = Splat(0);
  for (int i = 0; i + count < 8; ++i) {
    // Past this, the entries from i + 1 on surround it better than those from i on.
    const int product = table[i + count / 2] * table[i + (count + 1) / 2];
    first = first + hn::IfThenElseZero(value * value > Splat(product), Splat(1));
  }
  return first;
}

}  // namespace lintex::blocks::HWY_NAMESPACE::etc2
HWY_AFTER_NAMESPACE();

#endif
