// A batch of blocks, one in each lane, and their shape: which texels and channels lie on which line, and
// where along it. MulAdd is used here only on whole numbers below 2^24.
#if defined(LINTEX_BLOCKS_ASTC_SHAPE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ASTC_SHAPE_INL
#undef LINTEX_BLOCKS_ASTC_SHAPE_INL
#else
#define LINTEX_BLOCKS_ASTC_SHAPE_INL
#endif

#include "blocks/astc/ldr/catalog.h"
#include "blocks/partitions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::astc_ldr {

using namespace astc;

using Field = std::array<Floats, kMostTexels>;  // A number for each texel.
using Rgba = Color<4>;

HWY_INLINE Floats Select(Mask mask, Floats yes, Floats no) { return hn::IfThenElse(mask, yes, no); }
HWY_INLINE Floats Inverse(Floats value) { return Splat(1) / hn::Max(value, Splat(kTiny)); }
HWY_INLINE bool IsAny(Mask mask) { return !hn::AllFalse(kFloats, mask); }
HWY_INLINE void SetFloat(Floats& vector, size_t lane, float value) {
  StoreAs(reinterpret_cast<uint8_t*>(&vector) + lane * sizeof(value), value);
}
HWY_INLINE uint32_t WordOf(const Ints& vector, size_t lane) {
  return LoadAs<uint32_t>(reinterpret_cast<const uint8_t*>(&vector) + lane * sizeof(uint32_t));
}

struct Batch {
  int texels;
  int channels;  // 3 if all blocks are opaque.
  std::array<Rgba, kMostTexels> colors;
};

inline HWY_NOINLINE void LoadBatch(const uint8_t* rgba, const Ints& blocks, Batch& batch) {
  std::array<Ints, kMostTexels> words;
  const int texels = batch.texels;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const uint8_t* block = rgba + size_t{WordOf(blocks, lane)} * texels * 4;
    for (int i = 0; i < texels; ++i) SetLane(words[i], lane, LoadAs<uint32_t>(block + 4 * i));
  }
  for (int i = 0; i < texels; ++i) {
    for (int c = 0; c < 4; ++c) batch.colors[i][c] = BitField(words[i], 8 * c, 8);
  }
}

// The subset of each texel, in the patterns of those numbers.
inline HWY_NOINLINE void LoadPatterns(const Patterns& patterns, const Ints& numbers, Field& subset_of) {
  const Ints firsts = numbers * hn::Set(kInts, patterns.words);
  for (int word = 0; word < patterns.words; ++word) {
    const Ints bits =
        hn::GatherIndex(kInts, reinterpret_cast<const int32_t*>(&patterns.subset_words[word]), firsts);
    for (int i = 0; i < Patterns::kTexelsPerWord; ++i)
      subset_of[word * Patterns::kTexelsPerWord + i] = BitField(bits, 2 * i, 2);
  }
}

// Over some texels. The products are the lower triangle, row by row.
struct Sums {
  Floats count;
  Rgba colors;
  std::array<Floats, 10> products;
};

// Over the texels of a subset, or all if `subset_of` is null.
template <size_t kChannels>
HWY_NOINLINE void SumTexels(const Batch& batch, const Field* subset_of, int subset, Sums& out) {
  auto sums = Zeros<Sums>();
  for (int i = 0; i < batch.texels; ++i) {
    const Floats member =
        subset_of == nullptr ? Splat(1) : hn::IfThenElseZero((*subset_of)[i] == Splat(subset), Splat(1));
    sums.count = sums.count + member;
    for (size_t c = 0, at = 0; c < kChannels; ++c) {
      const Floats value = batch.colors[i][c] * member;
      sums.colors[c] = sums.colors[c] + value;
      for (size_t k = 0; k <= c; ++k, ++at)
        sums.products[at] = hn::MulAdd(value, batch.colors[i][k], sums.products[at]);
    }
  }
  out = sums;
}

HWY_INLINE void Subtract(const Sums& part, Sums& from) {
  from.count = from.count - part.count;
  for (size_t c = 0; c < 4; ++c) from.colors[c] = from.colors[c] - part.colors[c];
  for (size_t at = 0; at < from.products.size(); ++at)
    from.products[at] = from.products[at] - part.products[at];
}

template <size_t kChannels>
HWY_INLINE Matrix<kChannels> CovarianceOfSums(const Sums& sums) {
  const Floats inverse = Splat(1) / sums.count;
  Matrix<kChannels> covariance;
  for (size_t c = 0, at = 0; c < kChannels; ++c) {
    // Whole numbers are taken out first, and exactly, so that little cancels.
    const Floats whole = hn::Round(sums.colors[c] * inverse),
                 part = (sums.colors[c] - whole * sums.count) * inverse;
    for (size_t k = 0; k <= c; ++k)
      covariance[c][k] = covariance[k][c] =
          (sums.products[at++] - whole * sums.colors[k]) - part * sums.colors[k];
  }
  return covariance;
}

template <size_t kChannels>
HWY_INLINE void LeaveOut(Floats channel, Matrix<kChannels>& covariance) {
  for (size_t c = 0; c < kChannels; ++c) {
    for (size_t k = 0; k < kChannels; ++k)
      covariance[c][k] =
          hn::IfThenZeroElse(hn::Or(channel == Splat(c), channel == Splat(k)), covariance[c][k]);
  }
}

// The line of a subset or a plane.
struct Axis {
  Rgba mean;
  Rgba direction;  // Of length 1 or 0. It leads to the brighter end, as most endpoint modes need.
  Scatter scatter;
  Floats low;  // Of the texels' places along it, from the mean.
  Floats high;
};

template <size_t kChannels>
HWY_NOINLINE void FindDirection(const Matrix<kChannels>& covariance, Axis& axis) {
  const Color<kChannels> guess = PrincipalAxis(covariance);
  const Floats size = Splat(1) / hn::Sqrt(hn::Max(Dot(guess, guess), Splat(1e-20F)));
  const Floats scale = Select(guess[0] + guess[1] + guess[2] < Splat(0), hn::Neg(size), size);
  Color<kChannels> direction;
  axis.direction[3] = Splat(0);
  for (size_t c = 0; c < kChannels; ++c) axis.direction[c] = direction[c] = guess[c] * scale;
  axis.scatter.along = hn::Max(Dot(direction, Multiply(covariance, direction)), Splat(0));
  axis.scatter.across = hn::Max(Trace(covariance) - axis.scatter.along, Splat(0));
}

struct Shape {
  int subsets;
  int planes;
  Floats second_channel;  // That of the second plane, or -1.
  Field subset_of;
  std::array<Sums, kMostSubsets> sums;
  std::array<Axis, kMostSubsets> axes;  // By line.
  std::array<Field, 2> places;          // By plane: of each texel along its axis, from the mean.

  int lines() const { return subsets * planes; }
  int SubsetOf(int line) const { return planes == 2 ? 0 : line; }
  int PlaneOf(int line) const { return planes == 2 ? line : 0; }
  HWY_INLINE Mask Has(int line, int texel) const { return subset_of[texel] == Splat(SubsetOf(line)); }
  HWY_INLINE Mask HasChannel(int line, int channel) const {
    return PlaneOf(line) == 1 ? second_channel == Splat(channel) : second_channel != Splat(channel);
  }
};

// Sets the line's texels in `places` to color x direction - offset. Lines must come in order.
template <size_t kChannels>
HWY_NOINLINE void ProjectTexels(const Batch& batch, const Shape& shape, int line, const Rgba& direction,
                                const Floats& offset, Field& places) {
  const Rgba factors = direction;
  const Floats start = hn::Neg(offset), subset = Splat(shape.SubsetOf(line));
  const bool is_first = shape.SubsetOf(line) == 0;
  for (int i = 0, texels = batch.texels; i < texels; ++i) {
    Floats place = start;
    for (size_t c = 0; c < kChannels; ++c) place = place + batch.colors[i][c] * factors[c];
    places[i] = is_first ? place : Select(shape.subset_of[i] == subset, place, places[i]);
  }
}

template <size_t kChannels>
HWY_NOINLINE void FindAxes(const Batch& batch, Shape& shape) {
  SumTexels<kChannels>(batch, nullptr, 0, shape.sums[0]);
  for (int subset = 1; subset < shape.subsets; ++subset) {
    SumTexels<kChannels>(batch, &shape.subset_of, subset, shape.sums[subset]);
    Subtract(shape.sums[subset], shape.sums[0]);
  }
  for (int line = 0; line < shape.lines(); ++line) {
    Axis& axis = shape.axes[line];
    const Sums& sums = shape.sums[shape.SubsetOf(line)];
    for (size_t c = 0; c < 4; ++c) axis.mean[c] = c < kChannels ? sums.colors[c] / sums.count : Splat(255);
    Matrix<kChannels> covariance = CovarianceOfSums<kChannels>(sums);
    if (shape.PlaneOf(line) == 1) {
      axis.scatter = {Splat(0), Splat(0)};
      for (int c = 0; c < 4; ++c) axis.direction[c] = hn::IfThenElseZero(shape.HasChannel(line, c), Splat(1));
      for (size_t c = 0; c < kChannels; ++c)
        axis.scatter.along = hn::Max(axis.scatter.along, axis.direction[c] * covariance[c][c]);
    } else {
      if (shape.planes == 2) LeaveOut(shape.second_channel, covariance);
      FindDirection(covariance, axis);
    }
    Field& places = shape.places[shape.PlaneOf(line)];
    ProjectTexels<kChannels>(batch, shape, line, axis.direction, Dot(axis.mean, axis.direction), places);
    Floats low = Splat(0), high = Splat(0);
    for (int i = 0; i < batch.texels; ++i) {
      const Floats place = hn::IfThenElseZero(shape.Has(line, i), places[i]);
      low = hn::Min(low, place), high = hn::Max(high, place);
    }
    axis.low = low, axis.high = high;
  }
}

// `variants` are the numbers of patterns, or the channels of the second plane.
inline HWY_NOINLINE void MakeShape(const Batch& batch, Family family, const Patterns& patterns,
                                   const Ints& variants, Shape& shape) {
  shape.subsets = SubsetsOf(family);
  shape.planes = PlanesOf(family);
  shape.second_channel = shape.planes == 2 ? hn::ConvertTo(kFloats, variants) : Splat(-1);
  if (shape.subsets > 1) {
    LoadPatterns(patterns, variants, shape.subset_of);
  } else {
    for (int i = 0; i < batch.texels; ++i) shape.subset_of[i] = Splat(0);
  }
  batch.channels == 4 ? FindAxes<4>(batch, shape) : FindAxes<3>(batch, shape);
}

// Whether red, green and blue are equal in all the texels.
HWY_INLINE Mask AreGray(const Sums& sums) {
  Mask are_equal = sums.products[0] == sums.products[1];
  for (const int at : {2, 3, 5}) are_equal = hn::And(are_equal, sums.products[0] == sums.products[at]);
  return are_equal;
}

// Keeps the kCount least of some errors, each with a number in place of its lowest bits.
template <int kCount>
struct Shortlist {
  static constexpr int kNumbers = std::max(kMostOptions, kPartitionSeeds);

  HWY_INLINE Shortlist() { keys.fill(hn::BitCast(kInts, Splat(kWorstError))); }

  // The error is above 0.
  HWY_INLINE void Offer(Floats error, Ints number) {
    Ints key = hn::Or(hn::And(hn::BitCast(kInts, error), hn::Set(kInts, -kNumbers)), number);
    for (Ints& kept : keys) {
      const Ints worse = hn::Max(key, kept);
      kept = hn::Min(key, kept);
      key = worse;
    }
  }
  float ErrorOf(int rank, size_t lane) const { return std::bit_cast<float>(WordOf(keys[rank], lane)); }
  uint16_t NumberOf(int rank, size_t lane) const { return WordOf(keys[rank], lane) % kNumbers; }

  std::array<Ints, kCount> keys;
};

}  // namespace lintex::blocks::HWY_NAMESPACE::astc_ldr
HWY_AFTER_NAMESPACE();

#endif
