// What a block's statistics say of each way to divide it, before any endpoint is fitted.
#if defined(LINTEX_BLOCKS_BC7_SURVEY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_BC7_SURVEY_INL
#undef LINTEX_BLOCKS_BC7_SURVEY_INL
#else
#define LINTEX_BLOCKS_BC7_SURVEY_INL
#endif

#include "blocks/bc7/search.h"
#include "blocks/partitions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {

template <size_t kChannels>
HWY_INLINE Texels<kChannels> OffsetsFromMean(Texels<kChannels> texels) {
  for (size_t c = 0; c < kChannels; ++c) {
    Floats sum = Splat(0);
    for (const Color<kChannels>& texel : texels) sum = sum + texel[c];
    for (Color<kChannels>& texel : texels) texel[c] = texel[c] - sum * Splat(1.0F / kTexels);
  }
  return texels;
}

// The covariance of the channels other than `apart`.
template <size_t kChannels>
HWY_INLINE Matrix<kChannels - 1> Without(const Matrix<kChannels>& covariance, size_t apart) {
  Matrix<kChannels - 1> others;
  for (size_t c = 0; c + 1 < kChannels; ++c) {
    for (size_t k = 0; k + 1 < kChannels; ++k)
      others[c][k] = covariance[c < apart ? c : c + 1][k < apart ? k : k + 1];
  }
  return others;
}

// Returns where the texels lie along their principal axis, and takes that part out of `offsets`.
template <size_t kChannels>
HWY_INLINE PerTexel TakePrincipalPart(Texels<kChannels>& offsets) {
  Color<kChannels> axis = PrincipalAxis(CovarianceOf(offsets));
  const Floats scale = Splat(1) / hn::Max(hn::Sqrt(Dot(axis, axis)), Splat(kTiny));
  for (Floats& entry : axis) entry = entry * scale;
  PerTexel places;
  for (int i = 0; i < kTexels; ++i) {
    places[i] = Dot(offsets[i], axis);
    for (size_t c = 0; c < kChannels; ++c) offsets[i][c] = offsets[i][c] - places[i] * axis[c];
  }
  return places;
}

// Half the gap between the two eigenvalues of the covariance, and half their sum.
HWY_INLINE void AddEigenvalues(const Moments<2>& moments, int count, Floats& gap, Floats& sum) {
  const auto& [x, y, xx, xy, yy] = moments;
  const Floats share = OneOver(count);
  const Floats mean_x = x * share;
  const Floats a = xx - mean_x * x, b = xy - mean_x * y, c = yy - y * share * y;
  const Floats half = (a - c) * Splat(0.5F);
  gap = gap + hn::Sqrt(half * half + b * b);
  sum = sum + (c + half);
}

// As MeasurePartitions, but only within the plane of a block's two principal axes. That finds nearly the same
// partitions in half the time.
template <size_t kChannels>
HWY_NOINLINE PartitionScatter MeasureInPlane(const Texels<kChannels>& texels,
                                             std::span<const Partition> partitions) {
  Texels<kChannels> offsets = OffsetsFromMean(texels);
  const PerTexel x = TakePrincipalPart(offsets), y = TakePrincipalPart(offsets);
  Floats off_plane = Splat(0);
  for (const Color<kChannels>& offset : offsets) off_plane = off_plane + Dot(offset, offset);

  // The sums over each choice of texels in each row.
  std::array<std::array<Moments<2>, 16>, kSide> rows;
  for (int row = 0; row < kSide; ++row) {
    rows[row][0].fill(Splat(0));
    for (int column = 0; column < kSide; ++column) {
      const int i = row * kSide + column;
      const Moments<2> own = {x[i], y[i], x[i] * x[i], x[i] * y[i], y[i] * y[i]};
      for (int before = 0; before < 1 << column; ++before) {
        for (size_t m = 0; m < own.size(); ++m)
          rows[row][1 << column | before][m] = rows[row][before][m] + own[m];
      }
    }
  }
  const auto sum_of = [&](unsigned members) HWY_ATTR {
    Moments<2> sum;
    for (size_t m = 0; m < sum.size(); ++m) {
      sum[m] = (rows[0][members & 15][m] + rows[1][members >> 4 & 15][m]) +
               (rows[2][members >> 8 & 15][m] + rows[3][members >> 12][m]);
    }
    return sum;
  };
  const Moments<2> all = sum_of(0xFFFF);

  PartitionScatter result;
  result.count = static_cast<int>(partitions.size());
  for (int number = 0; number < result.count; ++number) {
    const Partition& partition = partitions[number];
    Floats gap = Splat(0), sum = Splat(0);
    Moments<2> rest = all;
    for (int subset = 1; subset < 3 && partition.sizes[subset] > 0; ++subset) {
      const Moments<2> moments = sum_of(partition.members[subset]);
      for (size_t m = 0; m < rest.size(); ++m) rest[m] = rest[m] - moments[m];
      AddEigenvalues(moments, partition.sizes[subset], gap, sum);
    }
    AddEigenvalues(rest, partition.sizes[0], gap, sum);
    result.of[number] = {sum + gap, sum - gap + off_plane};
  }
  return result;
}

// Of one family of modes.
struct Survey {
  PartitionScatter scatter;  // By variant. Where a channel is apart, that of the others.
  Color<4> variances;        // Where a channel is apart, its own.
};

// `is_hard` is for blocks with so much error that what lies off their plane matters.
template <size_t kChannels>
HWY_INLINE Survey SurveyBlocks(const Texels<kChannels>& texels, const bc7::SearchMode& entry, bool is_hard) {
  if (const int subsets = bc7::kModes[entry.mode].subsets; subsets > 1)
    return {is_hard ? MeasurePartitions(texels, PartitionsOf(subsets))
                    : MeasureInPlane(texels, PartitionsOf(subsets))};
  const Matrix<kChannels> covariance = CovarianceOf(OffsetsFromMean(texels));
  Survey survey;
  survey.scatter.count = kChannels;
  if (entry.family == bc7::Family::kOneLine) {
    survey.scatter.of[0] = survey.scatter.of[bc7::kAlphaChannel] = ScatterOf(covariance);
    return survey;
  }
  for (size_t apart = 0; apart < kChannels; ++apart) {
    survey.scatter.of[apart] = ScatterOf(Without(covariance, apart));
    survey.variances[apart] = covariance[apart][apart];
  }
  return survey;
}

HWY_INLINE Ranking<bc7::kMostVariants> RankVariants(const Survey& survey, const bc7::SearchMode& entry) {
  const PartitionScatter& scatter = survey.scatter;
  Ranking<bc7::kMostVariants> ranking;
  if (entry.family == bc7::Family::kOneLine) {
    ranking.Offer(Splat(0), entry.is_for_flat ? bc7::kAlphaChannel : 0);
  } else if (entry.family == bc7::Family::kChannelApart) {
    for (int apart = 0; apart < scatter.count; ++apart) {
      ranking.Offer(ErrorLeft(scatter.of[apart], entry.index_bits()) +
                        ErrorLeft({survey.variances[apart], Splat(0)}, entry.apart_index_bits()),
                    apart);
    }
  } else {
    for (int number = 0; number < 1 << bc7::kModes[entry.mode].partition_bits; ++number)
      ranking.Offer(ErrorLeft(scatter.of[number], entry.index_bits()), number);
  }
  return ranking;
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
