// Endpoint codes and indices for 8-bit texels, as BC1 and BC7 store them.
#if defined(LINTEX_BLOCKS_BYTE_FIT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_BYTE_FIT_INL
#undef LINTEX_BLOCKS_BYTE_FIT_INL
#else
#define LINTEX_BLOCKS_BYTE_FIT_INL
#endif

#include "blocks/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {

// BC7's p-bits: the lowest bit that all channels of each of the two endpoints share.
using PBitPair = std::array<int, 2>;

// A first guess: how many indices the members leave unused at each end of the ramp.
struct IndexGuess {
  float before;
  float after;
};

// The texels span the ramp exactly; then reach a little past both ends; then leave an index free at either
// end, and at both; then fall a little short of both ends, and of one.
inline constexpr IndexGuess kStarts[] = {{0, 0}, {-0.3F, -0.3F}, {1, 0},        {0, 1},
                                         {1, 1}, {0.3F, 0.3F},   {-0.4F, 0.3F}, {0.3F, -0.4F}};

struct FitOptions {
  std::array<int, 4> bits;                  // Of each channel's code, with the p-bit.
  std::span<const PBitPair> p_bit_choices;  // The choices; empty where codes are free.
  Ramp ramp;
  std::span<const IndexGuess> starts;
  int rounds;  // From each start, of solving for endpoints and choosing indices.
};

template <size_t kChannels>
using Ends = std::array<Color<kChannels>, 2>;

template <size_t kChannels>
struct EndpointFit {
  Ends<kChannels> codes;
  PerTexel indices;
  Floats error;  // Squared, and exact.
};

// Rounds values to the codes of one channel of one endpoint.
struct Quantizer {
  Floats scale, offset, step, p_bit, last, expansion;

  HWY_INLINE Floats Code(Floats value) const {
    return hn::MulAdd(Clamp(hn::Round(value * scale - offset), Splat(0), last), step, p_bit);  // Exact.
  }
  HWY_INLINE Floats Value(Floats code) const { return hn::Floor(code * expansion); }
};

HWY_INLINE Quantizer MakeQuantizer(int bits, bool has_p_bit, int p_bit) {
  // Quantizers are made in inner loops, where their divisions would cost more than their use.
  static constexpr auto kNumbers = [] {
    std::array<std::array<std::array<float, 6>, 3>, 9> all{};
    for (size_t width = 0; width < all.size(); ++width) {
      const auto codes = static_cast<float>(1 << width);
      for (int kind = 0; kind < 3; ++kind) {
        const float step = kind > 0 ? 2 : 1, bit = kind == 2 ? 1 : 0;
        all[width][kind] = {(codes - 1) / 255 / step,           bit / 2, step, bit, codes / step - 1,
                            256 * (codes + 1) / (codes * codes)};
      }
    }
    return all;
  }();
  const auto& [scale, offset, step, bit, last, expansion] = kNumbers[bits][has_p_bit ? 1 + p_bit : 0];
  return {Splat(scale), Splat(offset), Splat(step), Splat(bit), Splat(last), Splat(expansion)};
}

// Rounds one endpoint, and lets the other make up for it before it is rounded too; in both orders.
template <size_t kChannels>
HWY_NOINLINE Ends<kChannels> Quantize(const Line<kChannels>& line, const FitOptions& options) {
  const std::array<Floats, 2> follows = {line.cost01 / line.cost00, line.cost01 / line.cost11};
  const bool has_p_bit = !options.p_bit_choices.empty();
  Ends<kChannels> best = line.ends;
  Floats best_cost = Splat(kWorstError);
  for (size_t choice = 0; choice < std::max<size_t>(options.p_bit_choices.size(), 1); ++choice) {
    const PBitPair p_bit = has_p_bit ? options.p_bit_choices[choice] : PBitPair{};
    Ends<kChannels> codes;
    Floats cost = Splat(0);
    for (size_t c = 0; c < kChannels; ++c) {
      const Quantizer first = MakeQuantizer(options.bits[c], has_p_bit, p_bit[0]);
      const Quantizer second = MakeQuantizer(options.bits[c], has_p_bit, p_bit[1]);
      const Floats end0 = line.ends[0][c], end1 = line.ends[1][c];
      const Floats lead0 = first.Code(end0), miss0 = first.Value(lead0) - end0;
      const Floats lead1 = second.Code(end1), miss1 = second.Value(lead1) - end1;
      const Floats trail0 = first.Code(end0 - follows[0] * miss1);
      const Floats trail1 = second.Code(end1 - follows[1] * miss0);
      const Floats forward = CostOfMoving(line, miss0, second.Value(trail1) - end1);
      const Floats backward = CostOfMoving(line, first.Value(trail0) - end0, miss1);
      codes[0][c] = hn::IfThenElse(backward < forward, trail0, lead0);
      codes[1][c] = hn::IfThenElse(backward < forward, lead1, trail1);
      cost = cost + hn::Min(forward, backward);
    }
    for (int e = 0; e < 2; ++e) Take(cost < best_cost, codes[e], best[e]);
    best_cost = hn::Min(cost, best_cost);
  }
  return best;
}

// Finds each texel's nearest color. It minimizes 16 (|color|² - 2 color·texel) + index, so that one minimum
// gives both the error and the index. All terms are whole numbers below 2^24, so nothing is rounded, and
// MulAdd gives the same bits whether or not it fuses.
template <size_t kChannels>
HWY_NOINLINE EndpointFit<kChannels> ChooseIndices(const Texels<kChannels>& texels, const PerTexel& members,
                                                  const Ends<kChannels>& codes, const FitOptions& options) {
  Color<kChannels> from, span;
  for (size_t c = 0; c < kChannels; ++c) {
    const Quantizer quantizer = MakeQuantizer(options.bits[c], false, 0);
    span[c] = quantizer.Value(codes[1][c]) - quantizer.Value(codes[0][c]);
    from[c] = quantizer.Value(codes[0][c]) + Splat(1.0F / 256);  // So that halves round up.
  }
  PerTexel keys;
  keys.fill(Splat(kWorstError));
  for (int index = 0; index <= options.ramp.last_index; ++index) {
    const Floats weight = WeightOf(Splat(index), options.ramp);
    Color<kChannels> color;
    for (size_t c = 0; c < kChannels; ++c) color[c] = hn::Round(from[c] + span[c] * weight);
    const Floats base = Dot(color, color) * Splat(16) + Splat(index);
    for (Floats& channel : color) channel = channel * Splat(-32);
    for (int i = 0; i < kTexels; ++i) {
      Floats key = base;
      for (size_t c = 0; c < kChannels; ++c) key = hn::MulAdd(color[c], texels[i][c], key);
      keys[i] = hn::Min(keys[i], key);
    }
  }
  EndpointFit<kChannels> fit;
  fit.codes = codes;
  fit.error = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    Floats error = hn::Floor(keys[i] * Splat(1.0F / 16));
    fit.indices[i] = hn::NegMulAdd(error, Splat(16), keys[i]);
    for (size_t c = 0; c < kChannels; ++c) error = hn::MulAdd(texels[i][c], texels[i][c], error);
    fit.error = hn::MulAdd(error, members[i], fit.error);
  }
  return fit;
}

template <size_t kChannels>
HWY_INLINE void KeepBetter(const EndpointFit<kChannels>& fit, EndpointFit<kChannels>& best) {
  const Mask is_better = fit.error < best.error;
  for (int e = 0; e < 2; ++e) Take(is_better, fit.codes[e], best.codes[e]);
  Take(is_better, fit.indices, best.indices);
  best.error = hn::Min(fit.error, best.error);
}

template <size_t kChannels>
HWY_NOINLINE EndpointFit<kChannels> FitSubset(const Texels<kChannels>& texels,
                                              const Subset<kChannels>& subset, const FitOptions& options) {
  const auto last = static_cast<float>(options.ramp.last_index);
  const auto fit_to = [&](const PerTexel& indices) HWY_ATTR {
    return ChooseIndices(texels, subset.members, Quantize(SolveLine(subset, indices, options.ramp), options),
                         options);
  };
  const auto fit_from = [&](const IndexGuess& start) HWY_ATTR {
    EndpointFit<kChannels> best =
        fit_to(SpreadIndices(subset.projections, start.before, last - start.after, options.ramp));
    if (options.rounds == 1) return best;
    EndpointFit<kChannels> fit = best;
    for (int round = 1; round < options.rounds; ++round) {
      fit = fit_to(fit.indices);
      KeepBetter(fit, best);
    }
    return best;
  };
  EndpointFit<kChannels> best = fit_from(options.starts.front());
  for (const IndexGuess& start : options.starts.subspan(1)) KeepBetter(fit_from(start), best);
  return best;
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
