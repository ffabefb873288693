// The individual and the differential mode, which ETC2 has from ETC1. Each half of the block has a base color
// and a table of shades. For each of a few tables, base colors are tried along the line through the half's
// mean that shading moves on. The best is then refined, by turns with the indices.
#if defined(LINTEX_BLOCKS_ETC_HALVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ETC_HALVES_INL
#undef LINTEX_BLOCKS_ETC_HALVES_INL
#else
#define LINTEX_BLOCKS_ETC_HALVES_INL
#endif

#include "blocks/etc/paints-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::etc2 {

inline constexpr Precision kFourBits(4), kFiveBits(5);

constexpr std::array<int, 8> ModifiersOfRank(int rank) {
  std::array<int, 8> column{};
  for (size_t table = 0; table < column.size(); ++table) column[table] = etc::kModifiers[table][rank];
  return column;
}
inline constexpr std::array<int, 8> kSmallShades = ModifiersOfRank(2), kLargeShades = ModifiersOfRank(3);

// A block with clear texels has no small shades. kClearIndex then equals index 0, and so is never the
// nearest.
HWY_INLINE Shades ShadesOfTable(Floats table, Mask is_opaque) {
  const Floats slight = hn::IfThenElseZero(is_opaque, LookUp(kSmallShades, table));
  const Floats strong = LookUp(kLargeShades, table);
  return {slight, strong, hn::Neg(slight), hn::Neg(strong)};
}

struct HalfEffort {
  int tables;
  int reach;   // How many base colors are tried on each side of the mean: at least 1.
  int rounds;  // Of refining.
};

struct Half {
  std::array<Texel, kTexels / 2> texels;
  Spread spread;
  Mask is_opaque;  // The whole block.
};

struct HalfFit {
  Floats error;
  Rgb codes;
  Floats table;
};

HWY_INLINE void Offer(const HalfFit& offer, HalfFit& best) {
  const Mask is_better = offer.error < best.error;
  best.error = hn::Min(offer.error, best.error);
  Take(is_better, offer.codes, best.codes);
  best.table = hn::IfThenElse(is_better, offer.table, best.table);
}

HWY_INLINE Paints PaintsOf(const Rgb& codes, Precision precision, const Shades& shades) {
  return PaintsOf(codes, codes, 4, precision, shades);
}

HWY_NOINLINE inline HalfFit SearchHalf(const Half& half, const CodeRange& range, HalfEffort effort) {
  constexpr float kLargeShadeOfDeviation = 1.55F;  // What it usually is, in the best table.
  constexpr float kReachOfLargeShade = 0.35F;      // How far from the mean the best base color may be.
  constexpr float kNearLimit = 6;
  const Precision precision = range.precision;
  const auto& [mean, deviation] = half.spread;
  // The three channels reach their next codes in turn, unless they are equal.
  const Mask is_gray = hn::Abs(mean[0] - mean[1]) + hn::Abs(mean[2] - mean[1]) < Splat(1);
  const Floats least_pitch = precision.Step() * hn::IfThenElse(is_gray, Splat(1), Splat(1.0F / 3));
  const Floats first_table =
      FirstAround(kLargeShades, deviation * Splat(kLargeShadeOfDeviation), effort.tables);
  HalfFit best{Splat(kWorstError), range.low, Splat(0)};
  for (int t = 0; t < effort.tables; ++t) {
    HalfFit fit{Splat(0), range.low, first_table + Splat(t)};
    const Shades shades = ShadesOfTable(fit.table, half.is_opaque);
    const Floats pitch =
        hn::Max(least_pitch, shades[1] * Splat(kReachOfLargeShade / static_cast<float>(effort.reach)));
    for (int step = -effort.reach; step <= effort.reach; ++step) {
      for (int c = 0; c < 3; ++c) {
        // A channel that the shades will clamp anyway does best to stay at its limit.
        const Mask stays = step > 0 ? mean[c] < Splat(kNearLimit) : mean[c] > Splat(255 - kNearLimit);
        const Floats shift = hn::IfThenZeroElse(stays, pitch * Splat(step));
        fit.codes[c] = Clamp(precision.Nearest(mean[c] + shift), range.low[c], range.high[c]);
      }
      fit.error = ErrorOf(half.texels, PaintsOf(fit.codes, precision, shades));
      Offer(fit, best);
    }
  }
  const Shades shades = ShadesOfTable(best.table, half.is_opaque);
  for (int round = 0; round < effort.rounds; ++round)
    best.error =
        FitBase(ClustersOf(half.texels, PaintsOf(best.codes, precision, shades)), shades, range, best.codes);
  return best;
}

constexpr int HalfOf(int texel, bool is_flipped) { return (is_flipped ? texel / kSide : texel % kSide) / 2; }

HWY_NOINLINE inline std::array<Half, 2> HalvesOf(const std::array<Texel, kTexels>& texels, Mask is_opaque,
                                                 bool is_flipped) {
  std::array<Half, 2> halves;
  std::array<int, 2> filled{};
  for (int i = 0; i < kTexels; ++i) {
    const int half = HalfOf(i, is_flipped);
    halves[half].texels[filled[half]++] = texels[i];
  }
  for (Half& half : halves) {
    half.spread = SpreadOf(half.texels);
    half.is_opaque = is_opaque;
  }
  return halves;
}

HWY_INLINE Choice ChoiceOf(etc::Mode mode, const HalfFit& first, const HalfFit& second, bool is_flipped) {
  return {first.error + second.error,
          NumberOf(mode),
          {first.codes, second.codes, first.codes},
          {first.table, second.table},
          Splat(is_flipped ? 1 : 0)};
}

// The five-bit codes from `below` under those of a color to `above` over them.
HWY_INLINE CodeRange CodesAround(const Rgb& codes, int below, int above) {
  CodeRange range = AllCodes(kFiveBits);
  for (int c = 0; c < 3; ++c) {
    range.low[c] = hn::Max(range.low[c], codes[c] - Splat(below));
    range.high[c] = hn::Min(range.high[c], codes[c] + Splat(above));
  }
  return range;
}

// Where the halves' own best colors are too far apart, each in turn gives way to the other.
HWY_NOINLINE inline void TryDifferential(const std::array<Half, 2>& halves, bool is_flipped,
                                         HalfEffort effort, HalfEffort effort_to_give_way, Choice& best) {
  constexpr int kMostBelow = 4, kMostAbove = 3;
  const HalfFit first = SearchHalf(halves[0], AllCodes(kFiveBits), effort);
  const HalfFit second = SearchHalf(halves[1], AllCodes(kFiveBits), effort);
  const CodeRange for_second = CodesAround(first.codes, kMostBelow, kMostAbove);
  Floats excess = Splat(0);
  for (int c = 0; c < 3; ++c)
    excess =
        excess + hn::Abs(second.codes[c] - Clamp(second.codes[c], for_second.low[c], for_second.high[c]));
  const auto offer = [&](Mask may_win, const HalfFit& one, const HalfFit& other) HWY_ATTR {
    Choice choice = ChoiceOf(etc::Mode::kDifferential, one, other, is_flipped);
    choice.error = hn::IfThenElse(may_win, choice.error, Splat(kWorstError));
    Offer(choice, best);
  };
  offer(excess == Splat(0), first, second);
  const Mask could_gain = first.error + second.error < best.error;
  if (hn::AllFalse(kFloats, could_gain)) return;
  offer(could_gain, first, SearchHalf(halves[1], for_second, effort_to_give_way));
  offer(could_gain,
        SearchHalf(halves[0], CodesAround(second.codes, kMostAbove, kMostBelow), effort_to_give_way), second);
}

HWY_NOINLINE inline void TryIndividual(const std::array<Half, 2>& halves, bool is_flipped, HalfEffort effort,
                                       Choice& best) {
  const HalfFit first = SearchHalf(halves[0], AllCodes(kFourBits), effort);
  const HalfFit second = SearchHalf(halves[1], AllCodes(kFourBits), effort);
  Offer(ChoiceOf(etc::Mode::kIndividual, first, second, is_flipped), best);
}

}  // namespace lintex::blocks::HWY_NAMESPACE::etc2
HWY_AFTER_NAMESPACE();

#endif
