// Lanes hold the texels of one block, or the rows of one group. The only sum across them has a fixed order.
#include "blocks/rdo/kernels.h"

#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/rdo/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

static_assert(kTexels % kLanes == 0 && rdo::kGroup % kLanes == 0);

HWY_INLINE float SumOfPlane(const rdo::Plane& plane) {
  std::array<float, 4> sums;
  for (size_t i = 0; i < 4; ++i) sums[i] = (plane[i] + plane[i + 4]) + (plane[i + 8] + plane[i + 12]);
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

float RdoErrorOf(const rdo::Target& target, const rdo::Planes& decoded) {
  rdo::Plane errors;
  for (size_t at = 0; at < kTexels; at += kLanes) {
    Floats error = Splat(0);
    for (int c = 0; c < target.channels; ++c) {
      const Floats miss = hn::LoadU(kFloats, &target.values[c][at]) - hn::LoadU(kFloats, &decoded[c][at]);
      error = error + miss * miss * hn::LoadU(kFloats, &target.weights[c][at]);
    }
    hn::StoreU(error, kFloats, &errors[at]);
  }
  return SumOfPlane(errors);
}

// For the texels from `at` on, returns the least error among `shades`, and sets the index that has it.
HWY_INLINE Floats NearestShade(const Color<4>& values, const Color<4>& weights,
                               std::span<const rdo::Shade> shades, size_t at, Floats& index) {
  static constexpr int32_t kBits[kTexels] = {1,   2,   4,    8,    16,   32,   64,    128,
                                             256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  const Ints bits = hn::LoadU(kInts, kBits + at);
  Floats least = Splat(kWorstError);
  index = Splat(0);
  for (const rdo::Shade& shade : shades) {
    Color<4> squares;
    for (size_t c = 0; c < 4; ++c) {
      const Floats miss = values[c] - Splat(shade.color[c]);
      squares[c] = miss * miss * weights[c];
    }
    const Mask is_allowed = hn::RebindMask(kFloats, hn::TestBit(hn::Set(kInts, shade.texels), bits));
    const Floats error =
        hn::IfThenElse(is_allowed, (squares[0] + squares[1]) + (squares[2] + squares[3]), Splat(kWorstError));
    index = hn::IfThenElse(error < least, Splat(shade.index), index);
    least = hn::Min(error, least);
  }
  return least;
}

template <bool kSetsIndices>
HWY_INLINE float FitShades(const rdo::Target& target, const rdo::Palette& palette,
                           rdo::IndexPlanes* indices) {
  const std::span<const rdo::Shade> shades(palette.shades);
  rdo::Plane errors;
  for (size_t at = 0; at < kTexels; at += kLanes) {
    Color<4> values, together, apart;
    for (int c = 0; c < 4; ++c) {
      values[c] = hn::LoadU(kFloats, &target.values[c][at]);
      const Floats weights = hn::LoadU(kFloats, &target.weights[c][at]);
      together[c] = c == palette.channel_apart ? Splat(0) : weights;
      apart[c] = c == palette.channel_apart ? weights : Splat(0);
    }
    Floats index, index_apart = Splat(0);
    Floats error = NearestShade(values, together, shades.first(palette.count), at, index);
    if (palette.count_apart > 0)
      error = error + NearestShade(values, apart, shades.subspan(palette.count, palette.count_apart), at,
                                   index_apart);
    hn::StoreU(error, kFloats, &errors[at]);
    for (size_t lane = 0; kSetsIndices && lane < kLanes; ++lane) {
      (*indices)[0][at + lane] = ByteOf(index, lane);
      (*indices)[1][at + lane] = ByteOf(index_apart, lane);
    }
  }
  return SumOfPlane(errors);
}

float RdoFitPalette(const rdo::Target& target, const rdo::Palette& palette, rdo::IndexPlanes* indices) {
  return indices != nullptr ? FitShades<true>(target, palette, indices)
                            : FitShades<false>(target, palette, indices);
}

rdo::Shortlist RdoFindNearest(const float* rows, size_t groups, const rdo::Query& query) {
  constexpr size_t kVectors = rdo::kGroup / kLanes;
  std::array<Floats, kVectors> least, best;
  least.fill(Splat(kWorstError));
  best.fill(Splat(0));
  // The bits of a positive float, as a number, are about 2^23 times its logarithm, plus those of 1.
  const Ints bits_of_one = hn::BitCast(kInts, Splat(1));
  const Floats rate = Splat(query.lambda * 0x1p-23F);
  for (size_t group = 0; group < groups; ++group) {
    // Features come in pairs, whose two sums do not wait for each other.
    auto sums = Zeros<std::array<std::array<Floats, kVectors>, 2>>();
    for (size_t feature = 0; feature < query.features.size(); feature += 2) {
      for (size_t half = 0; half < 2; ++half, rows += rdo::kGroup) {
        const Floats wanted = Splat(query.features[feature + half]);
        for (size_t v = 0; v < kVectors; ++v) {
          const Floats miss = hn::LoadU(kFloats, rows + v * kLanes) - wanted;
          sums[half][v] = sums[half][v] + miss * miss;
        }
      }
    }
    for (size_t v = 0; v < kVectors; ++v) {
      const Floats distance = Splat(query.position) - hn::LoadU(kFloats, rows + v * kLanes);
      const Floats cost = (sums[0][v] + sums[1][v]) * Splat(query.scale) +
                          hn::ConvertTo(kFloats, hn::BitCast(kInts, distance) - bits_of_one) * rate;
      best[v] = hn::IfThenElse(cost < least[v], Splat(static_cast<int>(group)), best[v]);
      least[v] = hn::Min(cost, least[v]);
    }
    rows += rdo::kGroup;
  }
  rdo::Shortlist list;
  for (size_t v = 0; v < kVectors; ++v) {
    hn::StoreU(least[v], kFloats, &list.costs[v * kLanes]);
    hn::StoreU(best[v], kFloats, &list.groups[v * kLanes]);
  }
  return list;
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

rdo::Kernels rdo::KernelsFor(Simd simd) {
  return {LINTEX_DISPATCH(simd, RdoErrorOf), LINTEX_DISPATCH(simd, RdoFitPalette),
          LINTEX_DISPATCH(simd, RdoFindNearest)};
}

}  // namespace lintex::blocks
#endif
