// Finding the few shapes that are worth an estimate: channels for the second plane, and partitions. All
// partitions are scanned by how well they part the texels along the block's two main axes, which takes a few
// additions each. The best of those are measured.
#if defined(LINTEX_BLOCKS_ASTC_PROPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ASTC_PROPOSE_INL
#undef LINTEX_BLOCKS_ASTC_PROPOSE_INL
#else
#define LINTEX_BLOCKS_ASTC_PROPOSE_INL
#endif

#include "blocks/astc/ldr/shape-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::astc_ldr {

inline constexpr int kMostShapes = 8;
inline constexpr int kMostPartitions = 128;
using Proposals = Shortlist<kMostShapes>;  // Rough errors, with variants.

// The share of the scatter along their lines that shapes are taken to leave. It is less where the
// error to beat shows that the block's weights do better.
template <size_t kChannels>
HWY_INLINE Floats ShareLeft(const Matrix<kChannels>& covariance, Floats bound, const ErrorModel& model) {
  return hn::Min(Splat(model.along_subsets),
                 bound * Splat(model.along_by_bound) * Inverse(Trace(covariance)));
}

template <size_t kChannels>
HWY_NOINLINE void ProposeChannels(const Batch& batch, const Floats& bound, const ErrorModel& model,
                                  Proposals& proposals) {
  Sums sums;
  SumTexels<kChannels>(batch, nullptr, 0, sums);
  const Matrix<kChannels> covariance = CovarianceOfSums<kChannels>(sums);
  const Floats left = ShareLeft(covariance, bound, model) * Splat(model.along_planes);
  for (size_t c = 0; c < kChannels; ++c) {
    Matrix<kChannels> rest = covariance;
    LeaveOut(Splat(c), rest);
    const Scatter scatter = ScatterOf(rest);
    const Floats error = scatter.across + (scatter.along + covariance[c][c]) * left;
    Mask is_useless = covariance[c][c] < Splat(0.25F);
    if (c < 3) is_useless = hn::Or(is_useless, AreGray(sums));
    proposals.Offer(Select(is_useless, Splat(kWorstError), hn::Max(error, Splat(kTiny))),
                    hn::Set(kInts, static_cast<int>(c)));
  }
}

// For each chunk of texels and each choice among them, the sum of their places along two axes. Each is scaled
// to one variance, and has half of a word.
struct ChunkSums {
  std::array<Ints, (kMostTexels / Patterns::kTexelsPerChunk) << Patterns::kTexelsPerChunk> of;
  Floats second_share;  // The scatter along the second axis over that along the first.
};

template <size_t kChannels>
HWY_NOINLINE void SumChunks(const Batch& batch, const Sums& all, ChunkSums& sums) {
  constexpr float kDeviation = 200;  // Keeps the sum over any texels inside 16 bits.
  Matrix<kChannels> covariance = CovarianceOfSums<kChannels>(all);
  std::array<Axis, 2> axes;
  FindDirection(covariance, axes[0]);
  for (size_t c = 0; c < kChannels; ++c) {
    for (size_t k = 0; k < kChannels; ++k)
      covariance[c][k] =
          covariance[c][k] - axes[0].direction[c] * axes[0].direction[k] * axes[0].scatter.along;
  }
  for (size_t c = 0; c < kChannels; ++c)
    covariance[c][c] = hn::Max(covariance[c][c], Splat(0)) + axes[0].scatter.along * Splat(1e-4F);
  FindDirection(covariance, axes[1]);
  sums.second_share = axes[1].scatter.along * Inverse(axes[0].scatter.along);

  std::array<Ints, kMostTexels> words;
  for (Ints& word : std::span(words).first(RoundUp(batch.texels, Patterns::kTexelsPerChunk)))
    word = hn::Zero(kInts);
  for (const Axis& axis : axes) {
    Field places;
    Floats mean = Splat(0), squares = Splat(1);
    for (size_t c = 0; c < kChannels; ++c) mean = mean + all.colors[c] * axis.direction[c];
    mean = mean / all.count;
    for (int i = 0; i < batch.texels; ++i) {
      Floats place = hn::Neg(mean);
      for (size_t c = 0; c < kChannels; ++c) place = place + batch.colors[i][c] * axis.direction[c];
      places[i] = place;
      squares = squares + place * place;
    }
    const Floats scale = Splat(kDeviation) * hn::Sqrt(all.count / squares);
    for (int i = 0; i < batch.texels; ++i)
      words[i] = hn::ShiftLeft<16>(words[i]) + hn::ConvertTo(kInts, hn::Round(places[i] * scale));
  }
  for (int first = 0; first < batch.texels; first += Patterns::kTexelsPerChunk) {
    Ints* table = &sums.of[first / Patterns::kTexelsPerChunk << Patterns::kTexelsPerChunk];
    table[0] = hn::Zero(kInts);
    for (int bit = 0; bit < Patterns::kTexelsPerChunk; ++bit) {
      for (int lower = 0; lower < 1 << bit; ++lower)
        table[(1 << bit) + lower] = table[lower] + words[first + bit];
    }
  }
}

// The patterns are dealt into heaps, and each heap gives two: that whose subsets' means lie farthest apart,
// and that which does most for the second axis.
template <int kSubsets>
HWY_NOINLINE void ScanPatterns(const ChunkSums& sums, const Patterns& patterns, float second_axis,
                               std::span<Ints> picks) {
  const int count = static_cast<int>(patterns.seeds.size()), heaps = static_cast<int>(picks.size() / 2),
            chunks = patterns.chunks;
  const Ints number_bits = hn::Set(kInts, kPartitionSeeds - 1);
  const Floats second_share = sums.second_share;
  const Floats first_share = Splat(second_axis);
  const uint16_t* members = patterns.members.data();
  const float* inverse_sizes = patterns.inverse_sizes.data();
  for (int heap = 0, number = 0; heap < heaps; ++heap) {
    Ints best_first = hn::Zero(kInts), best_second = best_first;
    for (const int end = (heap + 1) * count / heaps; number < end; ++number, inverse_sizes += kSubsets) {
      Floats first = Splat(0), second = Splat(0);
      const auto add = [&](Ints sum, float inverse_size) HWY_ATTR {
        const Floats high = hn::ConvertTo(kFloats, hn::ShiftRight<16>(sum));
        const Floats low = hn::ConvertTo(kFloats, hn::ShiftRight<16>(hn::ShiftLeft<16>(sum)));
        first = first + high * high * Splat(inverse_size);
        second = second + low * low * Splat(inverse_size);
      };
      Ints all = hn::Zero(kInts);
      for (int subset = 1; subset < kSubsets; ++subset, members += chunks) {
        Ints sum = sums.of[members[0]] + sums.of[members[1]] + sums.of[members[2]];
        for (int chunk = 3; chunk < chunks; ++chunk) sum = sum + sums.of[members[chunk]];
        add(sum, kSubsets == 2 ? inverse_sizes[0] + inverse_sizes[1] : inverse_sizes[subset]);
        all = all + sum;
      }
      if (kSubsets > 2) add(all, inverse_sizes[0]);  // The sum over all texels is 0.
      const auto key = [&](Floats score) HWY_ATTR {
        return hn::Or(hn::AndNot(number_bits, hn::BitCast(kInts, score)), hn::Set(kInts, number));
      };
      best_first = hn::Max(best_first, key(first + second * second_share));
      best_second = hn::Max(best_second, key(second + first * first_share));
    }
    picks[2 * heap] = hn::And(best_first, number_bits);
    picks[2 * heap + 1] = hn::And(best_second, number_bits);
  }
}

template <size_t kChannels>
HWY_NOINLINE void ProposePartitions(const Batch& batch, const Patterns& patterns, int subsets, int measured,
                                    const Floats& bound, const ErrorModel& model, Proposals& proposals) {
  Sums all;
  SumTexels<kChannels>(batch, nullptr, 0, all);
  ChunkSums chunk_sums;
  SumChunks<kChannels>(batch, all, chunk_sums);
  std::array<Ints, kMostPartitions> picks;
  const auto scan = subsets == 2 ? ScanPatterns<2> : subsets == 3 ? ScanPatterns<3> : ScanPatterns<4>;
  measured = std::clamp(measured / 2 * 2, 2, kMostPartitions);
  scan(chunk_sums, patterns, model.second_axis, std::span(picks).first(measured));

  const Floats left = ShareLeft(CovarianceOfSums<kChannels>(all), bound, model);
  for (int pick = 0; pick < measured; ++pick) {
    Field subset_of;
    LoadPatterns(patterns, picks[pick], subset_of);
    Sums rest = all, part;
    Floats error = Splat(0);
    for (int subset = subsets - 1; subset >= 0; --subset) {
      if (subset > 0) {
        SumTexels<kChannels>(batch, &subset_of, subset, part);
        Subtract(part, rest);
      }
      const Scatter scatter = ScatterOf(CovarianceOfSums<kChannels>(subset > 0 ? part : rest));
      error = error + scatter.across + scatter.along * left;
    }
    if (pick % 2 == 1)
      error = Select(hn::RebindMask(kFloats, picks[pick] == picks[pick - 1]), Splat(kWorstError), error);
    proposals.Offer(hn::Max(error, Splat(kTiny)), picks[pick]);
  }
}

}  // namespace lintex::blocks::HWY_NAMESPACE::astc_ldr
HWY_AFTER_NAMESPACE();

#endif
