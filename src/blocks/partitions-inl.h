// Choosing the few partitions of BC6H, BC7 or UASTC that are worth encoding. Each is scored by how far its
// texels lie from the principal axes of its subsets, which takes only sums of products and no encoding.
#if defined(LINTEX_BLOCKS_PARTITIONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_PARTITIONS_INL
#undef LINTEX_BLOCKS_PARTITIONS_INL
#else
#define LINTEX_BLOCKS_PARTITIONS_INL
#endif

#include "blocks/bptc.h"
#include "blocks/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {

// The squared distances of texels from their subsets' means, split in two.
struct Scatter {
  Floats along;   // The principal axes: what more indices can follow.
  Floats across;  // What no line can.
};

struct PartitionScatter {
  std::array<Scatter, 64> of;
  int count;
};

// The sum of each channel, then of each product of two.
template <size_t kChannels>
using Moments = std::array<Floats, kChannels + kChannels*(kChannels + 1) / 2>;

template <size_t kChannels>
HWY_INLINE void AddScatter(const Moments<kChannels>& moments, int count, Scatter& scatter) {
  Matrix<kChannels> covariance;
  for (size_t c = 0, at = kChannels; c < kChannels; ++c) {
    const Floats mean = moments[c] * Splat(1 / static_cast<float>(count));
    for (size_t k = 0; k <= c; ++k) covariance[c][k] = covariance[k][c] = moments[at++] - mean * moments[k];
  }
  // One step of power iteration, and the Rayleigh quotient.
  Color<kChannels> guess = StrongestRow(covariance);
  for (Floats& entry : guess) entry = entry * Splat(0x1p-12F);  // BC6H's values would overflow the squares.
  const Color<kChannels> better = Multiply(covariance, guess);
  const Floats trace = Trace(covariance);
  const Floats along = hn::Min(Dot(better, better) / hn::Max(Dot(better, guess), Splat(1e-12F)), trace);
  scatter.along = scatter.along + along;
  scatter.across = scatter.across + (trace - along);
}

template <size_t kChannels>
HWY_INLINE Moments<kChannels> SumOf(const std::array<Moments<kChannels>, kTexels>& each, unsigned members) {
  Moments<kChannels> sum = each[std::countr_zero(members)];
  while ((members &= members - 1) != 0) {
    const Moments<kChannels>& more = each[std::countr_zero(members)];
    for (size_t m = 0; m < sum.size(); ++m) sum[m] = sum[m] + more[m];
  }
  return sum;
}

// Of at most 64 partitions.
template <size_t kChannels>
HWY_NOINLINE PartitionScatter MeasurePartitions(const Texels<kChannels>& texels,
                                                std::span<const Partition> partitions) {
  std::array<Moments<kChannels>, kTexels> each;
  for (int i = 0; i < kTexels; ++i) {
    for (size_t c = 0, at = kChannels; c < kChannels; ++c) {
      each[i][c] = texels[i][c] - texels[0][c];  // Small numbers cancel less.
      for (size_t k = 0; k <= c; ++k) each[i][at++] = each[i][c] * each[i][k];
    }
  }
  const Moments<kChannels> all = SumOf<kChannels>(each, 0xFFFF);

  PartitionScatter result;
  result.count = static_cast<int>(partitions.size());
  for (int number = 0; number < result.count; ++number) {
    const Partition& partition = partitions[number];
    Scatter scatter{Splat(0), Splat(0)};
    Moments<kChannels> rest = all;
    for (int subset = 1; subset < 3 && partition.sizes[subset] > 0; ++subset) {
      const Moments<kChannels> sum = SumOf<kChannels>(each, partition.members[subset]);
      for (size_t m = 0; m < sum.size(); ++m) rest[m] = rest[m] - sum[m];
      AddScatter<kChannels>(sum, partition.sizes[subset], scatter);
    }
    AddScatter<kChannels>(rest, partition.sizes[0], scatter);
    result.of[number] = scatter;
  }
  return result;
}

inline constexpr int kMostCandidates = 8;
using Candidates = std::array<Floats, kMostCandidates>;  // Partition numbers, the most promising first.

// The best `wanted` among the first `count` partitions, for indices of that many bits.
HWY_INLINE Candidates RankPartitions(const PartitionScatter& scatter, int count, int index_bits, int wanted) {
  // Rounding to n evenly spaced values leaves about 1/n² of the variance.
  const Floats share_left = Splat(1 / static_cast<float>(1 << 2 * index_bits));
  // Positive floats sort as their bits do, and the lowest six can carry the number.
  std::array<Ints, kMostCandidates> best;
  best.fill(hn::Set(kInts, INT32_MAX));
  for (int number = 0; number < std::min(count, scatter.count); ++number) {
    const Floats error =
        hn::Max(scatter.of[number].across + scatter.of[number].along * share_left, Splat(kTiny));
    Ints key = hn::Or(hn::And(hn::BitCast(kInts, error), hn::Set(kInts, ~63)), hn::Set(kInts, number));
    for (int rank = 0; rank < wanted; ++rank) {
      const Ints worse = hn::Max(key, best[rank]);
      best[rank] = hn::Min(key, best[rank]);
      key = worse;
    }
  }
  Candidates numbers;
  for (int rank = 0; rank < kMostCandidates; ++rank) numbers[rank] = BitField(best[rank], 0, 6);
  return numbers;
}

HWY_INLINE Ints MembersOf(std::span<const Partition> partitions, const Floats& numbers, int subset) {
  Ints members = hn::Zero(kInts);
  for (size_t lane = 0; lane < kLanes; ++lane) {
    SetLane(members, lane, partitions[ByteOf(numbers, lane)].members[subset]);
  }
  return members;
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
