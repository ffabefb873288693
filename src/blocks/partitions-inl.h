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

// By one step of power iteration, and the Rayleigh quotient.
template <size_t kChannels>
HWY_INLINE Scatter ScatterOf(const Matrix<kChannels>& covariance) {
  Color<kChannels> guess = StrongestRow(covariance);
  for (Floats& entry : guess) entry = entry * Splat(0x1p-12F);  // BC6H's values would overflow the squares.
  const Color<kChannels> better = Multiply(covariance, guess);
  const Floats trace = Trace(covariance);
  const Floats along = hn::Min(Dot(better, better) / hn::Max(Dot(better, guess), Splat(1e-12F)), trace);
  return {along, trace - along};
}

HWY_INLINE Floats OneOver(int texels) {
  static constexpr auto kShares = [] {
    std::array<float, kTexels + 1> shares{};
    for (size_t count = 1; count < shares.size(); ++count) shares[count] = 1 / static_cast<float>(count);
    return shares;
  }();
  return Splat(kShares[texels]);
}

template <size_t kChannels>
HWY_INLINE void AddScatter(const Moments<kChannels>& moments, int count, Scatter& scatter) {
  Matrix<kChannels> covariance;
  for (size_t c = 0, at = kChannels; c < kChannels; ++c) {
    const Floats mean = moments[c] * OneOver(count);
    for (size_t k = 0; k <= c; ++k) covariance[c][k] = covariance[k][c] = moments[at++] - mean * moments[k];
  }
  const Scatter more = ScatterOf(covariance);
  scatter.along = scatter.along + more.along;
  scatter.across = scatter.across + more.across;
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

// Keeps the kCount least of some errors, each with a number below 64. Positive floats sort as their bits do,
// and the lowest six can carry the number.
template <int kCount>
class Ranking {
 public:
  HWY_INLINE Ranking() { keys_.fill(hn::BitCast(kInts, Splat(kWorstError))); }

  HWY_INLINE void Offer(Floats error, int number) {
    const Ints bits = hn::BitCast(kInts, hn::Max(error, Splat(kTiny)));
    Ints key = hn::Or(hn::And(bits, hn::Set(kInts, ~63)), hn::Set(kInts, number));
    for (int rank = 0; rank < kCount; ++rank) {
      const Ints worse = hn::Max(key, keys_[rank]);
      keys_[rank] = hn::Min(key, keys_[rank]);
      key = worse;
    }
  }
  HWY_INLINE Floats Number(int rank) const { return BitField(keys_[rank], 0, 6); }

 private:
  std::array<Ints, kCount> keys_;
};

// Rounding to n evenly spaced values leaves about 1/n² of the variance.
HWY_INLINE Floats ErrorLeft(const Scatter& scatter, int index_bits) {
  return scatter.across + scatter.along * Splat(1 / static_cast<float>(1 << 2 * index_bits));
}

// The best partitions, for indices of that many bits.
HWY_INLINE Candidates RankPartitions(const PartitionScatter& scatter, int index_bits) {
  Ranking<kMostCandidates> ranking;
  for (int number = 0; number < scatter.count; ++number)
    ranking.Offer(ErrorLeft(scatter.of[number], index_bits), number);
  Candidates numbers;
  for (int rank = 0; rank < kMostCandidates; ++rank) numbers[rank] = ranking.Number(rank);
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
