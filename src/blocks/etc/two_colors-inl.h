// The T and the H mode, in which any texel may take either of two base colors. The texels are split in two
// groups, whose means start a search that refines colors, distance and indices by turns.
#if defined(LINTEX_BLOCKS_ETC_TWO_COLORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ETC_TWO_COLORS_INL
#undef LINTEX_BLOCKS_ETC_TWO_COLORS_INL
#else
#define LINTEX_BLOCKS_ETC_TWO_COLORS_INL
#endif

#include "blocks/etc/halves-inl.h"
#include "blocks/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::etc2 {

// How many indices belong to the first color.
constexpr int SplitOf(etc::Mode mode) { return mode == etc::Mode::kT ? 1 : 2; }

// In a block with clear texels, kClearIndex repeats the index below it, and so is never the nearest.
HWY_INLINE Shades ShadesOfDistance(etc::Mode mode, Floats number, Mask is_opaque) {
  const Floats distance = LookUp(etc::kDistances, number);
  if (mode == etc::Mode::kH) return {distance, hn::Neg(distance), distance, hn::Neg(distance)};
  return {Splat(0), distance, hn::IfThenZeroElse(is_opaque, distance), hn::Neg(distance)};
}

HWY_NOINLINE inline Paints PaintsOfTwoColors(etc::Mode mode, const Choice& choice, const Mask& is_opaque) {
  return PaintsOf(choice.colors[0], choice.colors[1], SplitOf(mode), kFourBits,
                  ShadesOfDistance(mode, choice.tables[0], is_opaque));
}

// H keeps a bit of its distance in the order of its colors. Equal colors have only one order, and clear
// texels would keep them from trading places. T serves such blocks as well.
HWY_INLINE Mask CanStoreH(const Choice& choice, Mask is_opaque) {
  Mask can = hn::Floor(choice.tables[0] * Splat(0.5F)) * Splat(2) < choice.tables[0];
  for (int c = 0; c < 3; ++c) can = hn::Or(can, choice.colors[0][c] != choice.colors[1][c]);
  return hn::And(can, is_opaque);
}

// A way to split the texels: across the principal axis of their colors, with gray counted by this share.
struct Split {
  float gray_share;
  float place;  // Between the first texel on that axis and the last.
};

HWY_NOINLINE inline std::array<Spread, 2> GroupsOf(const std::array<Texel, kTexels>& texels, const Rgb& mean,
                                                   Split split) {
  Texels<3> offsets;
  for (int i = 0; i < kTexels; ++i) {
    for (int c = 0; c < 3; ++c) offsets[i][c] = (texels[i].color[c] - mean[c]) * texels[i].weight;
    const Floats dropped =
        (offsets[i][0] + offsets[i][1] + offsets[i][2]) * Splat((1 - split.gray_share) / 3);
    for (int c = 0; c < 3; ++c) offsets[i][c] = offsets[i][c] - dropped;
  }
  const Rgb axis = PrincipalAxis(CovarianceOf(offsets));
  PerTexel places;
  Floats first = Splat(0), last = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    places[i] = Dot(offsets[i], axis);
    first = hn::Min(first, places[i]);
    last = hn::Max(last, places[i]);
  }
  const Floats border = first + (last - first) * Splat(split.place);
  std::array<Spread, 2> groups;
  for (int group = 0; group < 2; ++group) {
    std::array<Texel, kTexels> members;
    for (int i = 0; i < kTexels; ++i) {
      const Mask is_member = group == 0 ? places[i] <= border : places[i] >= border;
      members[i].weight = hn::IfThenElseZero(is_member, texels[i].weight);
      for (int c = 0; c < 3; ++c) members[i].color[c] = hn::IfThenElseZero(is_member, texels[i].color[c]);
    }
    groups[group] = SpreadOf(members);
  }
  return groups;
}

// A start for that mode from the means of two groups, with the best of a few distances.
HWY_NOINLINE inline Choice StartTwoColors(const std::array<Texel, kTexels>& texels, const Mask& is_opaque,
                                          etc::Mode mode, const Spread& first, const Spread& second,
                                          int distances) {
  auto start = Zeros<Choice>();
  start.mode = NumberOf(mode);
  start.error = Splat(kWorstError);
  for (int c = 0; c < 3; ++c) {
    start.colors[0][c] = kFourBits.Nearest(first.mean[c]);
    start.colors[1][c] = kFourBits.Nearest(second.mean[c]);
  }
  // T shades two thirds of its second group, and H all of both.
  const Floats distance = mode == etc::Mode::kT ? second.deviation * Splat(1.4F)
                                                : (first.deviation + second.deviation) * Splat(0.5F);
  const Floats least = FirstAround(etc::kDistances, distance, distances);
  Choice trial = start;
  for (int d = 0; d < distances; ++d) {
    trial.tables[0] = least + Splat(d);
    trial.error = ErrorOf(texels, PaintsOfTwoColors(mode, trial, is_opaque));
    Offer(trial, start);
  }
  return start;
}

HWY_NOINLINE inline void RefineTwoColors(const std::array<Texel, kTexels>& texels, const Mask& is_opaque,
                                         etc::Mode mode, int rounds, Choice& choice) {
  const CodeRange range = AllCodes(kFourBits);
  const auto split = static_cast<size_t>(SplitOf(mode));
  for (int round = 0; round < rounds; ++round) {
    const Choice start = choice;
    const auto clusters = ClustersOf(texels, PaintsOfTwoColors(mode, start, is_opaque));
    for (int change = -1; change <= 1; ++change) {
      Choice trial = start;
      trial.tables[0] = Clamp(start.tables[0] + Splat(change), Splat(0), Splat(7));
      const Shades shades = ShadesOfDistance(mode, trial.tables[0], is_opaque);
      trial.error = FitBase(std::span(clusters).first(split), shades, range, trial.colors[0]);
      trial.error = trial.error + FitBase(std::span(clusters).subspan(split),
                                          std::span(shades).subspan(split), range, trial.colors[1]);
      Offer(trial, choice);
    }
  }
}

struct TwoColorEffort {
  std::span<const Split> splits;
  int distances;
  int rounds_of_each;  // Of refining each start.
  int rounds_of_best;  // Of refining the best start of each mode further.
};

HWY_NOINLINE inline void TryTwoColors(const std::array<Texel, kTexels>& texels, const Mask& is_opaque,
                                      const TwoColorEffort& effort, Choice& best) {
  const Rgb mean = SpreadOf(texels).mean;
  auto of_t = Zeros<Choice>();
  of_t.error = Splat(kWorstError);
  Choice of_h = of_t;
  const auto try_start = [&](etc::Mode mode, const Spread& first, const Spread& second,
                             Choice& of_mode) HWY_ATTR {
    Choice start = StartTwoColors(texels, is_opaque, mode, first, second, effort.distances);
    RefineTwoColors(texels, is_opaque, mode, effort.rounds_of_each, start);
    Offer(start, of_mode);
  };
  for (const Split split : effort.splits) {
    const std::array<Spread, 2> groups = GroupsOf(texels, mean, split);
    try_start(etc::Mode::kT, groups[0], groups[1], of_t);
    try_start(etc::Mode::kT, groups[1], groups[0], of_t);
    try_start(etc::Mode::kH, groups[0], groups[1], of_h);
  }
  RefineTwoColors(texels, is_opaque, etc::Mode::kT, effort.rounds_of_best, of_t);
  RefineTwoColors(texels, is_opaque, etc::Mode::kH, effort.rounds_of_best, of_h);
  of_h.error = hn::IfThenElse(CanStoreH(of_h, is_opaque), of_h.error, Splat(kWorstError));
  Offer(of_t, best);
  Offer(of_h, best);
}

}  // namespace lintex::blocks::HWY_NAMESPACE::etc2
HWY_AFTER_NAMESPACE();

#endif
