// Rounding a subset's endpoints in each of the ways that its class of endpoint modes has. Each lane has its
// own range and mode. A way is passed over only where no lane may take it, so lanes do not affect each other.
#if defined(LINTEX_BLOCKS_ASTC_ENDPOINTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ASTC_ENDPOINTS_INL
#undef LINTEX_BLOCKS_ASTC_ENDPOINTS_INL
#else
#define LINTEX_BLOCKS_ASTC_ENDPOINTS_INL
#endif

#include "blocks/astc/ldr/estimate-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::astc_ldr {

// The best endpoints for the weights. Moving them by d0 and d1 in a channel adds
// costs[0] d0² + 2 shared d0 d1 + costs[1] d1² to the error.
struct IdealEnds {
  std::array<Rgba, 2> ends;
  std::array<Rgba, 2> costs;
  Rgba shared;

  HWY_INLINE Floats CostOf(int c, Floats first, Floats second) const {
    const Floats d0 = first - ends[0][c], d1 = second - ends[1][c];
    return d0 * (costs[0][c] * d0 + shared[c] * (d1 + d1)) + costs[1][c] * d1 * d1;
  }
  // The best place for one end, once the other is at `other`.
  HWY_INLINE Floats Beside(int end, int c, Floats other) const {
    return ends[end][c] - shared[c] / costs[end][c] * (other - ends[1 - end][c]);
  }
};

HWY_INLINE void SwapWhere(Mask mask, Floats& a, Floats& b) {
  const Floats first = Select(mask, b, a);
  b = Select(mask, a, b);
  a = first;
}

HWY_INLINE IdealEnds SwappedWhere(Mask mask, IdealEnds ideal) {
  for (int c = 0; c < 4; ++c) {
    SwapWhere(mask, ideal.ends[0][c], ideal.ends[1][c]);
    SwapWhere(mask, ideal.costs[0][c], ideal.costs[1][c]);
  }
  return ideal;
}

struct RoundedEnds {
  std::array<Rgba, 2> ends;  // As a decoder makes them.
  Rgba pairs;                // Of values: the first, plus 256 times the second.
  Floats mode;
  Floats is_reversed;  // 1 where the ends have changed places, and so the weights must.
  Floats cost;
};

inline HWY_NOINLINE void TakeEnds(const Mask& where, const RoundedEnds& from, RoundedEnds& to) {
  const Mask mask = where;
  Take(mask, from.ends[0], to.ends[0]);
  Take(mask, from.ends[1], to.ends[1]);
  Take(mask, from.pairs, to.pairs);
  to.mode = Select(mask, from.mode, to.mode);
  to.is_reversed = Select(mask, from.is_reversed, to.is_reversed);
  to.cost = Select(mask, from.cost, to.cost);
}

HWY_INLINE Floats ClampToByte(Floats value) { return Clamp(value, Splat(0), Splat(255)); }
HWY_INLINE Floats PairOf(Floats first, Floats second) { return first + second * Splat(256); }
HWY_INLINE Floats OneWhere(Mask mask) { return hn::IfThenElseZero(mask, Splat(1)); }
HWY_INLINE Floats Brightness(const Rgba& color) { return color[0] + color[1] + color[2]; }

struct EndpointScale {
  const float* table;  // NearestEndpoints.
  Floats range;
  int channels;

  HWY_INLINE Floats Nearest(Floats value) const {
    const Floats halves = hn::Floor(ClampToByte(value) * Splat(2));
    return hn::GatherIndex(kFloats, table, hn::ConvertTo(kInts, halves + range * Splat(kHalfCodes)));
  }
};

// The darker end is a fraction of the brighter.
inline HWY_NOINLINE void RoundScaled(const IdealEnds& any_way, const EndpointScale& scale, const Floats& mode,
                                     RoundedEnds& out) {
  const Mask is_reversed = Brightness(any_way.ends[1]) < Brightness(any_way.ends[0]);
  IdealEnds ideal = SwappedWhere(is_reversed, any_way);
  Floats products = Splat(0), squares = Splat(0);
  for (int c = 0; c < 3; ++c) {
    ideal.ends[0][c] = ideal.ends[0][c] + Splat(0.5F);  // A decoder rounds it down.
    products = products + ideal.ends[0][c] * ideal.ends[1][c];
    squares = squares + ideal.ends[1][c] * ideal.ends[1][c];
  }
  const Floats guess = scale.Nearest(products * Inverse(squares) * Splat(256)) * Splat(1.0F / 256);
  const Floats by_dark = guess * ideal.costs[0][0] + ideal.shared[0],
               by_bright = guess * ideal.shared[0] + ideal.costs[1][0];
  const Floats inverse = Splat(1) / (guess * by_dark + by_bright);
  products = squares = Splat(0);
  for (int c = 0; c < 3; ++c) {
    const Floats bright =
        scale.Nearest((ideal.ends[0][c] * by_dark + ideal.ends[1][c] * by_bright) * inverse);
    out.ends[1][c] = bright;
    products = products + ideal.Beside(0, c, bright) * bright;
    squares = squares + bright * bright;
  }
  const Floats fraction = scale.Nearest(products * Inverse(squares) * Splat(256));
  for (int c = 0; c < 3; ++c) out.ends[0][c] = hn::Floor(out.ends[1][c] * fraction * Splat(1.0F / 256));
  out.pairs = {PairOf(out.ends[1][0], out.ends[1][1]), PairOf(out.ends[1][2], fraction), Splat(0), Splat(0)};
  out.mode = mode, out.is_reversed = OneWhere(is_reversed), out.cost = Splat(0);
  out.ends[0][3] = out.ends[1][3] = Splat(255);
  if (scale.channels == 3) return;
  const Floats first = scale.Nearest(ideal.ends[0][3]), second = scale.Nearest(ideal.Beside(1, 3, first));
  const Mask has_alpha = mode == SplatMode(EndpointMode::kRgbScaleAlpha);
  out.ends[0][3] = Select(has_alpha, first, Splat(255));
  out.ends[1][3] = Select(has_alpha, second, Splat(255));
  out.pairs[2] = PairOf(first, second);
}

// A value as it is stored, and the number that a decoder makes of it.
struct Stored {
  Floats value;
  Floats number;
};

HWY_INLINE Stored RoundValue(const EndpointScale& scale, Floats wish) {
  const Floats value = scale.Nearest(wish);
  return {value, value};
}

// The value holds the base's lower seven bits, and the offset's value its highest.
HWY_INLINE Stored RoundBase(const EndpointScale& scale, Floats base) {
  const Floats top = hn::IfThenElseZero(base > Splat(127.5F), Splat(128));
  const Floats value = scale.Nearest((base - top) * Splat(2) + Splat(0.5F));
  return {value, top + hn::Floor(value * Splat(0.5F))};
}

HWY_INLINE Stored RoundOffset(const EndpointScale& scale, Floats base, Floats wish) {
  const Floats top = hn::IfThenElseZero(base > Splat(127.5F), Splat(128));
  const Floats offset = Clamp(wish - base, Splat(-32), Splat(31));
  const Floats bits =
      Select(offset < Splat(-0.5F), hn::Min(offset + Splat(64), Splat(63)), hn::Max(offset, Splat(0)));
  const Floats value = scale.Nearest(top + bits * Splat(2) + Splat(0.5F));
  const Floats rounded = hn::Floor((value - top) * Splat(0.5F));
  return {value, base + rounded - hn::IfThenElseZero(rounded > Splat(31), Splat(64))};
}

// Only gray with alpha can have offsets.
inline HWY_NOINLINE void RoundGray(const IdealEnds& ideal, const EndpointScale& scale, const Floats& mode,
                                   bool has_offsets, RoundedEnds& out) {
  IdealEnds gray = ideal;
  for (Rgba& end : gray.ends) end[0] = Brightness(end) / Splat(3);
  out = Zeros<RoundedEnds>();
  out.mode = mode + Splat(has_offsets ? 1 : 0);
  out.ends[0][3] = out.ends[1][3] = Splat(255);
  for (int c = 0; c < scale.channels; c += 3) {
    const Stored first = has_offsets ? RoundBase(scale, gray.ends[0][c]) : RoundValue(scale, gray.ends[0][c]);
    const Floats wish = gray.Beside(1, c, first.number);
    const Stored second = has_offsets ? RoundOffset(scale, first.number, wish) : RoundValue(scale, wish);
    out.pairs[c / 3] = PairOf(first.value, second.value);
    out.ends[0][c] = first.number, out.ends[1][c] = ClampToByte(second.number);
    out.cost = out.cost + gray.CostOf(c, out.ends[0][c], out.ends[1][c]) * Splat(c == 0 ? 3 : 1);
  }
  for (Rgba& end : out.ends)
    end = {end[0], end[0], end[0], Select(mode == SplatMode(EndpointMode::kGray), Splat(255), end[3])};
}

// RGB or RGBA. A decoder contracts red and green towards blue if the brighter end is stored first.
inline HWY_NOINLINE void RoundChannels(const IdealEnds& any_way, const EndpointScale& scale,
                                       const Floats& mode, bool has_offsets, bool contracts,
                                       RoundedEnds& out) {
  const auto stored_sum = [&](const Rgba& end) HWY_ATTR {
    return contracts ? (end[0] + end[1]) * Splat(2) - end[2] : Brightness(end);
  };
  const Floats rise = stored_sum(any_way.ends[1]) - stored_sum(any_way.ends[0]);
  Mask is_swapped = contracts ? rise >= Splat(0) : rise < Splat(0);
  const IdealEnds ideal = SwappedWhere(is_swapped, any_way);

  std::array<std::array<Stored, 4>, 2> stored;
  std::array<Rgba, 2> ends;
  Floats cost = Splat(0), stored_rise = Splat(0);
  for (const int c : {2, 0, 1, 3}) {
    if (c == scale.channels) break;
    const bool is_contracted = contracts && c < 2;
    for (int end = 0; end < 2; ++end) {
      Floats wish = end == 0 ? ideal.ends[0][c] : ideal.Beside(1, c, ends[0][c]);
      if (is_contracted) wish = wish + wish - stored[end][2].number + Splat(0.5F);
      stored[end][c] = !has_offsets ? RoundValue(scale, wish)
                       : end == 0   ? RoundBase(scale, wish)
                                    : RoundOffset(scale, stored[0][c].number, wish);
      const Floats number = stored[end][c].number;
      ends[end][c] =
          ClampToByte(is_contracted ? hn::Floor((number + stored[end][2].number) * Splat(0.5F)) : number);
      if (c == 3) ends[end][c] = Select(mode == SplatMode(EndpointMode::kRgba), ends[end][c], Splat(255));
    }
    cost = cost + ideal.CostOf(c, ends[0][c], ends[1][c]);
    if (c < 3) stored_rise = stored_rise + stored[1][c].number - stored[0][c].number;
  }

  // Rounding may have turned the order. Plain values can then be stored the other way round.
  const Mask is_turned = contracts ? stored_rise >= Splat(0) : stored_rise < Splat(0);
  const Mask is_lost = has_offsets ? is_turned : hn::And(is_turned, stored_rise == Splat(0));
  is_swapped = hn::Xor(is_swapped, is_turned);
  out.ends[0][3] = out.ends[1][3] = Splat(255);
  out.pairs[3] = Splat(0);
  for (int c = 0; c < scale.channels; ++c) {
    SwapWhere(is_turned, stored[0][c].value, stored[1][c].value);
    SwapWhere(is_turned, ends[0][c], ends[1][c]);
    out.pairs[c] = PairOf(stored[0][c].value, stored[1][c].value);
    out.ends[0][c] = ends[contracts ? 1 : 0][c];
    out.ends[1][c] = ends[contracts ? 0 : 1][c];
  }
  out.mode = mode + Splat(has_offsets ? 1 : 0);
  out.is_reversed = OneWhere(contracts ? hn::Not(is_swapped) : is_swapped);
  out.cost = Select(is_lost, Splat(kWorstError), cost);
}

// The best endpoints in the mode that was asked for, and in its twin with offsets, which may have the worst
// cost.
struct EndsChoice {
  RoundedEnds plain;
  RoundedEnds with_offsets;
};

// `reversal` is the cost of ends that change places.
inline HWY_NOINLINE void RoundEnds(const IdealEnds& ideal, const EndpointScale& scale, const Floats& mode,
                                   const Floats& reversal, EndsChoice& out) {
  using enum EndpointMode;
  const auto is = [&](EndpointMode first, EndpointMode second)
                      HWY_ATTR { return hn::Or(mode == SplatMode(first), mode == SplatMode(second)); };
  out = Zeros<EndsChoice>();
  out.plain.cost = out.with_offsets.cost = Splat(kWorstError);
  RoundedEnds ends;
  const auto offer = [&](Mask may, RoundedEnds& best) HWY_ATTR {
    ends.cost = ends.cost + ends.is_reversed * reversal;
    TakeEnds(hn::And(may, ends.cost < best.cost), ends, best);
  };
  if (IsAny(is(kGray, kGrayAlpha))) {
    RoundGray(ideal, scale, mode, /*has_offsets=*/false, ends);
    offer(is(kGray, kGrayAlpha), out.plain);
  }
  if (IsAny(mode == SplatMode(kGrayAlpha))) {
    RoundGray(ideal, scale, mode, /*has_offsets=*/true, ends);
    offer(mode == SplatMode(kGrayAlpha), out.with_offsets);
  }
  if (IsAny(is(kRgbScale, kRgbScaleAlpha))) {
    RoundScaled(ideal, scale, mode, ends);
    offer(is(kRgbScale, kRgbScaleAlpha), out.plain);
  }

  Floats widest = Splat(0), expanded = Splat(0);
  for (int c = 0; c < scale.channels; ++c)
    widest = hn::Max(widest, hn::Abs(ideal.ends[1][c] - ideal.ends[0][c]));
  for (const Rgba& end : ideal.ends) {
    for (int c = 0; c < 2; ++c)
      expanded = hn::Max(expanded, hn::Abs(end[c] + end[c] - end[2] - Splat(127.5F)));
  }
  const Mask is_coarse = scale.range < Splat(static_cast<int>(Range::k256));
  for (const bool has_offsets : {false, true}) {
    for (const bool contracts : {false, true}) {
      Mask may = is(kRgb, kRgba);
      if (has_offsets) may = hn::And(may, hn::And(is_coarse, widest < Splat(40)));
      if (contracts) may = hn::And(may, hn::And(is_coarse, expanded < Splat(140)));
      if (!IsAny(may)) continue;
      RoundChannels(ideal, scale, mode, has_offsets, contracts, ends);
      offer(may, has_offsets ? out.with_offsets : out.plain);
    }
  }
}

}  // namespace lintex::blocks::HWY_NAMESPACE::astc_ldr
HWY_AFTER_NAMESPACE();

#endif
