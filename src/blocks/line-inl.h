// Fitting a line through colors: the step that all block formats share, before any endpoint is rounded.
// The line is the principal axis of the colors, found by power iteration. Its endpoints are then solved by
// least squares for the chosen indices, and the indices chosen again, in turn (as in Lloyd's algorithm).
#if defined(LINTEX_BLOCKS_LINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_LINE_INL
#undef LINTEX_BLOCKS_LINE_INL
#else
#define LINTEX_BLOCKS_LINE_INL
#endif

#include "blocks/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {

inline constexpr float kTiny = 1e-4F;  // Keeps divisors from zero where all texels are equal.

template <size_t kChannels>
using Matrix = std::array<Color<kChannels>, kChannels>;

template <size_t kChannels>
HWY_INLINE Color<kChannels> Multiply(const Matrix<kChannels>& matrix, const Color<kChannels>& vector) {
  Color<kChannels> product;
  for (size_t c = 0; c < kChannels; ++c) product[c] = Dot(matrix[c], vector);
  return product;
}

template <size_t kChannels>
HWY_INLINE Floats Trace(const Matrix<kChannels>& matrix) {
  Floats sum = matrix[0][0];
  for (size_t c = 1; c < kChannels; ++c) sum = sum + matrix[c][c];
  return sum;
}

// A first guess at the principal axis of a covariance matrix: the row of the channel that varies most.
template <size_t kChannels>
HWY_INLINE Color<kChannels> StrongestRow(const Matrix<kChannels>& matrix) {
  Color<kChannels> row = matrix[0];
  Floats largest = matrix[0][0];
  for (size_t c = 1; c < kChannels; ++c) {
    Take(matrix[c][c] > largest, matrix[c], row);
    largest = hn::Max(largest, matrix[c][c]);
  }
  return row;
}

// The texels that share one pair of endpoints.
template <size_t kChannels>
struct Subset {
  PerTexel members;  // 1 or 0.
  Floats count;
  Color<kChannels> mean;
  Texels<kChannels> offsets;  // From the mean; 0 for texels that are no members.
  PerTexel projections;       // Along the principal axis: 0 for the first member, 1 for the last.
};

template <size_t kChannels>
HWY_INLINE Matrix<kChannels> CovarianceOf(const Texels<kChannels>& offsets) {
  Matrix<kChannels> covariance;
  for (size_t c = 0; c < kChannels; ++c) {
    for (size_t k = 0; k <= c; ++k) {
      Floats sum = Splat(0);
      for (const Color<kChannels>& offset : offsets) sum = sum + offset[c] * offset[k];
      covariance[c][k] = covariance[k][c] = sum;
    }
  }
  return covariance;
}

// Of any length up to 1.
template <size_t kChannels>
HWY_INLINE Color<kChannels> PrincipalAxis(Matrix<kChannels> covariance) {
  // With a trace of 1, power iteration needs no normalizing.
  const Floats scale = Splat(1) / (Trace(covariance) + Splat(kTiny));
  for (Color<kChannels>& row : covariance) {
    for (Floats& entry : row) entry = entry * scale;
  }
  Color<kChannels> axis = StrongestRow(covariance);
  for (int step = 0; step < 3; ++step) axis = Multiply(covariance, axis);
  return axis;
}

// `member_bits` has a bit for each texel, and at least one.
template <size_t kChannels>
HWY_NOINLINE Subset<kChannels> MakeSubset(const Texels<kChannels>& texels, const Ints& member_bits) {
  Subset<kChannels> subset;
  subset.count = Splat(0);
  subset.mean.fill(Splat(0));
  for (int i = 0; i < kTexels; ++i) {
    subset.members[i] = BitField(member_bits, i, 1);
    subset.count = subset.count + subset.members[i];
    for (size_t c = 0; c < kChannels; ++c) subset.mean[c] = subset.mean[c] + subset.members[i] * texels[i][c];
  }
  for (size_t c = 0; c < kChannels; ++c) {
    subset.mean[c] = subset.mean[c] / subset.count;
    for (int i = 0; i < kTexels; ++i)
      subset.offsets[i][c] = (texels[i][c] - subset.mean[c]) * subset.members[i];
  }

  const Color<kChannels> axis = PrincipalAxis(CovarianceOf(subset.offsets));
  Floats first = Splat(0), last = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    subset.projections[i] = Dot(subset.offsets[i], axis);
    first = hn::Min(first, subset.projections[i]);
    last = hn::Max(last, subset.projections[i]);
  }
  const Floats scale = Splat(1) / hn::Max(last - first, Splat(kTiny));
  for (Floats& projection : subset.projections) projection = (projection - first) * scale;
  return subset;
}

template <size_t kChannels>
HWY_INLINE Subset<kChannels> WholeBlock(const Texels<kChannels>& texels) {
  return MakeSubset(texels, hn::Set(kInts, 0xFFFF));
}

// The colors between two endpoints: how many, and the fraction in whose multiples the format weighs them.
struct Ramp {
  int last_index;
  int denominator;
};

HWY_INLINE Floats WeightOf(Floats index, Ramp ramp) {
  const auto denominator = static_cast<float>(ramp.denominator);
  return hn::Round(index * Splat(denominator / static_cast<float>(ramp.last_index))) * Splat(1 / denominator);
}

// A first guess at the indices: the members spread from index `first` to index `last`.
HWY_INLINE PerTexel SpreadIndices(const PerTexel& projections, float first, float last, Ramp ramp) {
  PerTexel indices;
  for (int i = 0; i < kTexels; ++i) {
    indices[i] = Clamp(hn::Round(Splat(first) + projections[i] * Splat(last - first)), Splat(0),
                       Splat(ramp.last_index));
  }
  return indices;
}

// The best endpoints for given indices. Moving them by d0 and d1 in a channel adds
// cost00 d0² + 2 cost01 d0 d1 + cost11 d1² to the squared error.
template <size_t kChannels>
struct Line {
  std::array<Color<kChannels>, 2> ends;
  Floats cost00, cost01, cost11;
};

template <size_t kChannels>
HWY_INLINE Floats CostOfMoving(const Line<kChannels>& line, Floats d0, Floats d1) {
  return d0 * (line.cost00 * d0 + line.cost01 * (d1 + d1)) + line.cost11 * d1 * d1;
}

// By least squares.
template <size_t kChannels>
HWY_NOINLINE Line<kChannels> SolveLine(const Subset<kChannels>& subset, const PerTexel& indices, Ramp ramp) {
  Floats sum = Splat(0), squares = Splat(0);
  Color<kChannels> products;
  products.fill(Splat(0));
  for (int i = 0; i < kTexels; ++i) {
    const Floats weight = WeightOf(indices[i], ramp) * subset.members[i];
    sum = sum + weight;
    squares = squares + weight * weight;
    for (size_t c = 0; c < kChannels; ++c) products[c] = products[c] + weight * subset.offsets[i][c];
  }
  const Floats mean = sum / subset.count;
  const Floats variance = squares - sum * mean;
  const Floats inverse =
      hn::IfThenElseZero(variance > Splat(kTiny), Splat(1) / hn::Max(variance, Splat(kTiny)));

  Line<kChannels> line;
  for (size_t c = 0; c < kChannels; ++c) {
    const Floats slope = products[c] * inverse;
    line.ends[0][c] = subset.mean[c] - slope * mean;
    line.ends[1][c] = line.ends[0][c] + slope;
  }
  line.cost00 = subset.count - sum - sum + squares + Splat(kTiny);
  line.cost01 = sum - squares;
  line.cost11 = squares + Splat(kTiny);
  return line;
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
