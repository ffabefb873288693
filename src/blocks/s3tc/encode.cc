// These formats are made of two kinds of 8-byte word: three colors' worth (BC1), or one channel's (BC4). The
// layouts are those of the chapters on S3TC and RGTC in the Khronos Data Format Specification.
#include "blocks/s3tc/encode.h"

#include "blocks/s3tc/signed.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/s3tc/encode.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/byte_fit-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

// Where the words of a batch go.
struct Output {
  uint8_t* first;
  size_t stride;
  size_t count;
};

uint64_t PackColors(const EndpointFit<3>& fit, size_t lane, bool has_three) {
  std::array<uint64_t, 2> ends{};
  for (int e = 0; e < 2; ++e) {
    ends[e] = ByteOf(fit.codes[e][0], lane) << 11 | ByteOf(fit.codes[e][1], lane) << 5 |
              ByteOf(fit.codes[e][2], lane);
  }
  // The order of the endpoints tells the modes apart. Equal ones mean three colors, where index 3 is
  // transparent.
  const bool is_swapped = has_three == (ends[0] > ends[1]);
  uint64_t word = is_swapped ? ends[1] | ends[0] << 16 : ends[0] | ends[1] << 16;
  const int last = has_three ? 2 : 3;
  for (int i = 0; ends[0] != ends[1] && i < kTexels; ++i) {
    const int step = is_swapped ? last - ByteOf(fit.indices[i], lane) : ByteOf(fit.indices[i], lane);
    word |= static_cast<uint64_t>(step == 0 ? 0 : step == last ? 1 : step + 1) << (32 + 2 * i);
  }
  return word;
}

// A bit for each texel that BC1 is to make transparent.
uint32_t TransparentTexels(const Texels<4>& rgba, size_t lane) {
  uint32_t bits = 0;
  for (int i = 0; i < kTexels; ++i) bits |= (ByteOf(rgba[i][3], lane) < 128 ? 1U : 0U) << i;
  return bits;
}

// Only BC1 has the mode of three colors, whose fourth index is transparent.
void EncodeColors(const Texels<4>& rgba, s3tc::Variant variant, Quality quality, const Output& out) {
  const bool has_alpha = variant == s3tc::Variant::kBc1WithAlpha;
  const bool tries_three = has_alpha || (variant == s3tc::Variant::kBc1 && quality != Quality::kFast);
  std::array<uint32_t, kLanes> transparent{};
  Ints visible = hn::Set(kInts, 0xFFFF);
  for (size_t lane = 0; has_alpha && lane < kLanes; ++lane) {
    transparent[lane] = TransparentTexels(rgba, lane);
    if (transparent[lane] != 0xFFFF) SetLane(visible, lane, ~transparent[lane]);  // A subset needs a member.
  }
  // Each start leads the alternating fit to another local minimum; a higher quality tries more. The second
  // puts all texels on one color between the endpoints, which suits flat blocks.
  static constexpr IndexGuess kStarts[] = {{0, 0}, {1, 2},       {-0.3F, -0.3F}, {1, 0},       {0, 1},
                                           {1, 1}, {0.3F, 0.3F}, {-0.4F, 0.3F},  {0.3F, -0.4F}};
  static constexpr IndexGuess kStartsOfThree[] = {{0, 0}, {1, 1}};
  const size_t starts = quality == Quality::kFast ? 2 : quality == Quality::kDefault ? 6 : std::size(kStarts);
  FitOptions options{{5, 6, 5}, {}, {3, 3}, {kStarts, starts}, quality == Quality::kBest ? 4 : 2};
  const Texels<3> texels = PickChannels<3>(rgba);
  const Subset<3> subset = MakeSubset(texels, visible);
  const EndpointFit<3> four = FitSubset(texels, subset, options);
  options.ramp = {2, 2};
  options.starts = kStartsOfThree;
  const EndpointFit<3> three = tries_three ? FitSubset(texels, subset, options) : four;
  for (size_t lane = 0; lane < out.count; ++lane) {
    const bool has_three = transparent[lane] != 0 || LaneOf(three.error, lane) < LaneOf(four.error, lane);
    uint64_t word = PackColors(has_three ? three : four, lane, has_three);
    for (uint32_t left = transparent[lane]; left != 0; left &= left - 1)
      word |= uint64_t{3} << (32 + 2 * std::countr_zero(left));
    StoreAs(out.first + lane * out.stride, word);
  }
}

// Evenly spaced values: 7 steps, or 5 steps with the least value and 255 besides.
struct ChannelRamp {
  Floats low, high, steps, error;
};

// A channel's values in units of 1 / kSteps. In those, all errors are whole numbers below 2^24, so that
// MulAdd gives the same bits whether or not it fuses.
template <int kSteps>
struct ScaledValues {
  PerTexel values;
  PerTexel limit_errors;  // Of taking the least value or 255 in their place.
  Floats least;
};

// `offset` from the low end is in units of 1 / `steps`, and `inverse` is 1 over the ramp's span. A tie goes
// up, which suits decoders that drop the fraction. The nudge is far above what fusing could change.
HWY_INLINE Floats NearestStep(Floats offset, Floats inverse, Floats steps) {
  return Clamp(hn::Round(hn::MulAdd(offset, inverse, Splat(0.001F))), Splat(0), steps);
}

// GPUs keep the fraction of a value between the endpoints, and software decoders drop it. The error is the
// sum for both, so that neither gets a bias.
template <int kSteps>
HWY_NOINLINE void TryRamp(const ScaledValues<kSteps>& texels, Floats low, Floats high, ChannelRamp& best) {
  const Floats steps = Splat(kSteps);
  low = Clamp(low, texels.least, Splat(254));
  high = Clamp(high, low + Splat(1), Splat(255));
  const Floats span = high - low, inverse = Splat(1) / span, step = span * Splat(1.0F / kSteps);
  Floats error = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    const Floats offset = texels.values[i] - low * steps;
    const Floats index = NearestStep(offset, inverse, steps);
    const Floats kept = hn::NegMulAdd(index, span, offset);
    const Floats dropped = hn::NegMulAdd(hn::Floor(hn::MulAdd(index, step, Splat(0.01F))), steps, offset);
    const Floats miss = hn::MulAdd(kept, kept, dropped * dropped);
    error = error + (kSteps == 5 ? hn::Min(miss, texels.limit_errors[i]) : miss);
  }
  error = error * Splat(1.0F / (kSteps * kSteps));
  const Mask is_better = error < best.error;
  best = {hn::IfThenElse(is_better, low, best.low), hn::IfThenElse(is_better, high, best.high),
          hn::IfThenElse(is_better, steps, best.steps), hn::Min(error, best.error)};
}

// Tries endpoints on a grid around the extremes of the texels, leaving out those that the ramp has besides.
template <int kSteps>
void SearchRamps(const Texels<1>& texels, Floats least, int radius, ChannelRamp& best) {
  Floats low = Splat(255), high = Splat(0);
  ScaledValues<kSteps> scaled;
  scaled.least = least;
  for (int i = 0; i < kTexels; ++i) {
    const Floats value = texels[i][0];
    const Floats to_limit = hn::Min(value - least, Splat(255) - value) * Splat(kSteps);
    scaled.values[i] = value * Splat(kSteps);
    scaled.limit_errors[i] = to_limit * to_limit * Splat(2);
    low = hn::Min(low, kSteps == 5 ? hn::IfThenElse(value == least, low, value) : value);
    high = hn::Max(high, kSteps == 5 ? hn::IfThenElse(value == Splat(255), high, value) : value);
  }
  const Floats pitch = hn::Max((high - low) * Splat(1 / static_cast<float>(8 * radius)), Splat(1));
  for (int up = -radius; up <= radius && !hn::AllTrue(kFloats, best.error == Splat(0)); ++up) {
    for (int down = -radius; down <= radius; ++down) {
      TryRamp(scaled, hn::Round(low + Splat(up) * pitch), hn::Round(high - Splat(down) * pitch), best);
    }
  }
}

void EncodeChannel(const Texels<4>& rgba, int channel, Quality quality, const Output& out,
                   int least_value = 0) {
  const Floats least = Splat(static_cast<float>(least_value));
  const Texels<1> texels = PickChannels<1>(rgba, {channel});
  const int radius = quality == Quality::kFast ? 1 : quality == Quality::kDefault ? 3 : 6;
  ChannelRamp ramp{Splat(0), Splat(0), Splat(0), Splat(kWorstError)};
  SearchRamps<7>(texels, least, radius, ramp);
  // The coarser ramp wins far less often.
  SearchRamps<5>(texels, least, (radius + 1) / 2, ramp);

  const Mask has_limits = ramp.steps == Splat(5);
  const Floats step = (ramp.high - ramp.low) / ramp.steps;
  const Floats inverse = Splat(1) / (ramp.high - ramp.low);
  PerTexel indices;
  for (int i = 0; i < kTexels; ++i) {
    const Floats value = texels[i][0];
    const Floats up = NearestStep((value - ramp.low) * ramp.steps, inverse, ramp.steps);
    const Floats miss = hn::Abs(ramp.low + up * step - value);
    // With 7 steps the high endpoint comes first. The endpoints are indices 0 and 1, and the rest follow.
    const Floats along = hn::IfThenElse(has_limits, up, ramp.steps - up);
    Floats index = hn::IfThenZeroElse(along == Splat(0),
                                      hn::IfThenElse(along == ramp.steps, Splat(1), along + Splat(1)));
    index = hn::IfThenElse(hn::And(has_limits, value - least <= miss), Splat(6), index);
    indices[i] = hn::IfThenElse(hn::And(has_limits, Splat(255) - value <= miss), Splat(7), index);
  }
  for (size_t lane = 0; lane < out.count; ++lane) {
    const uint64_t low = ByteOf(ramp.low, lane), high = ByteOf(ramp.high, lane);
    uint64_t word = ByteOf(ramp.steps, lane) == 5 ? low | high << 8 : high | low << 8;
    for (int i = 0; i < kTexels; ++i) word |= uint64_t{ByteOf(indices[i], lane)} << (16 + 3 * i);
    StoreAs(out.first + lane * out.stride, word);
  }
}

// BC2 stores each texel's alpha by itself, in four bits.
void EncodeExplicitAlpha(const Texels<4>& rgba, const Output& out) {
  for (size_t lane = 0; lane < out.count; ++lane) {
    uint64_t word = 0;
    for (int i = 0; i < kTexels; ++i) word |= (uint64_t{ByteOf(rgba[i][3], lane)} + 8) / 17 << 4 * i;
    StoreAs(out.first + lane * out.stride, word);
  }
}

void EncodeWords(s3tc::Variant variant, const Texels<4>& texels, Quality quality, const Output& first) {
  const Output second{first.first + 8, first.stride, first.count};
  switch (variant) {
    case s3tc::Variant::kBc1:
    case s3tc::Variant::kBc1WithAlpha:
      return EncodeColors(texels, variant, quality, first);
    case s3tc::Variant::kBc2:
      EncodeExplicitAlpha(texels, first);
      return EncodeColors(texels, variant, quality, second);
    case s3tc::Variant::kBc3:
      EncodeChannel(texels, 3, quality, first);
      return EncodeColors(texels, variant, quality, second);
    case s3tc::Variant::kBc4:
      return EncodeChannel(texels, 0, quality, first);
    case s3tc::Variant::kBc5:
      EncodeChannel(texels, 0, quality, first);
      return EncodeChannel(texels, 1, quality, second);
    case s3tc::Variant::kBc4Signed:
      return EncodeChannel(texels, 0, quality, first, s3tc::kLeastBiasedByte);
    case s3tc::Variant::kBc5Signed:
      EncodeChannel(texels, 0, quality, first, s3tc::kLeastBiasedByte);
      return EncodeChannel(texels, 1, quality, second, s3tc::kLeastBiasedByte);
  }
}

void EncodeS3tc(s3tc::Variant variant, std::span<const ByteBlock> blocks, Quality quality, uint8_t* out) {
  using s3tc::Variant;
  const bool has_two_words = variant == Variant::kBc2 || variant == Variant::kBc3 ||
                             variant == Variant::kBc5 || variant == Variant::kBc5Signed;
  const size_t stride = has_two_words ? 16 : 8;
  for (size_t at = 0; at < blocks.size(); at += kLanes) {
    const size_t count = std::min(kLanes, blocks.size() - at);
    EncodeWords(variant, LoadTexels(blocks.subspan(at, count)), quality, {out + at * stride, stride, count});
  }
  if (variant == Variant::kBc4Signed || variant == Variant::kBc5Signed)
    s3tc::FlipSigns({out, blocks.size() * stride});
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

void s3tc::Encode(Variant variant, std::span<const ByteBlock> blocks, Quality quality, Simd simd,
                  uint8_t* out) {
  LINTEX_DISPATCH(simd, EncodeS3tc)(variant, blocks, quality, out);
}

}  // namespace lintex::blocks
#endif
