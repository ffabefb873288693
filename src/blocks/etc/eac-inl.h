// EAC: one channel as a base, and eight modifiers from one of 16 tables times a multiplier. Every table is
// tried with the multipliers and bases that about span the texels, and the neighbors of the best after that.
#if defined(LINTEX_BLOCKS_ETC_EAC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ETC_EAC_INL
#undef LINTEX_BLOCKS_ETC_EAC_INL
#else
#define LINTEX_BLOCKS_ETC_EAC_INL
#endif

#include "blocks/etc/block.h"
#include "blocks/etc/tables.h"
#include "blocks/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::eac {

// How the fields make a value: as the alpha of ETC2, or in eleven bits.
struct Scale {
  float unit;  // Of the base and the multiplier. A multiplier of 0 stands for 1 / unit.
  float offset;
  float last;
  float least_multiplier;  // The specification forbids 0 for alpha.
};
inline constexpr Scale kAlpha = {1, 0, 255, 1}, kElevenBits = {8, 4, 2047, 0};

struct Effort {
  int multipliers;  // For each table.
  int reach;        // How many bases are tried with each of those, on each side of the middle one.
  int rounds;       // Of trying the neighbors of the best.
};

struct Fit {
  Floats error;
  Floats base;
  Floats multiplier;
  Floats table;
};

class Search {
 public:
  // The values are in the range of the scale, and need not be whole.
  HWY_INLINE Search(const PerTexel& values, Scale scale)
      : values_(values), best_{Splat(kWorstError), Splat(0), Splat(0), Splat(0)}, scale_(scale) {}

  HWY_NOINLINE void Run(Effort effort) {
    Floats low = values_[0], high = values_[0];
    for (const Floats& value : values_) {
      low = hn::Min(low, value);
      high = hn::Max(high, value);
    }
    const Floats middle = (low + high) * Splat(0.5F);
    for (int table = 0; table < 16 && !hn::AllTrue(kFloats, best_.error == Splat(0)); ++table) {
      const Steps steps = StepsOf(table);
      const Floats spanning = (high - low) * Splat(0.5F / scale_.unit) / steps[3];
      const Floats first = hn::Max(FirstOf(spanning, effort.multipliers), Splat(scale_.least_multiplier));
      for (int m = 0; m < effort.multipliers; ++m) {
        const Floats multiplier = hn::Min(first + Splat(m), Splat(15)), factor = FactorOf(multiplier);
        // The more the modifiers reach past the texels or fall short of them, the more room the base has.
        const Floats room = hn::Abs(steps[3] * factor - (high - middle)) * Splat(3) + factor * Splat(1.5F);
        const Floats pitch =
            hn::Max(room * Splat(1 / (scale_.unit * static_cast<float>(2 * effort.reach + 1))), Splat(1));
        const Floats centered =
            (middle + factor * Splat(0.5F) - Splat(scale_.offset)) * Splat(1 / scale_.unit);
        for (int b = -effort.reach; b <= effort.reach; ++b)
          Try(hn::Round(centered + pitch * Splat(b)), multiplier, Splat(table), steps);
      }
    }
    for (int round = 0; round < effort.rounds; ++round) {
      const Fit start = best_;
      const Steps steps = StepsOfBest();
      for (int m = -1; m <= 1; ++m) {
        const Floats multiplier =
            Clamp(start.multiplier + Splat(m), Splat(scale_.least_multiplier), Splat(15));
        for (int b = -2; b <= 2; ++b) Try(start.base + Splat(b), multiplier, start.table, steps);
      }
    }
  }

  // Writes the words of the first `count` lanes, `stride` bytes apart.
  HWY_NOINLINE void Write(size_t count, size_t stride, uint8_t* out) const {
    const Steps steps = StepsOfBest();
    const Floats factor = FactorOf(best_.multiplier), center = CenterOf(best_.base, factor);
    std::array<Floats, 8> decoded;
    for (int k = 0; k < 4; ++k) {
      decoded[k] = hn::Max(center - steps[k] * factor, Splat(0));
      decoded[k + 4] = hn::Min(center + steps[k] * factor, Splat(scale_.last));
    }
    auto words = Zeros<std::array<Floats, 2>>();  // Of eight indices each, which fit a float.
    for (int i = 0; i < kTexels; ++i) {
      const Floats value = values_[etc::ByColumn(i)];
      Floats index = Splat(0), least = Splat(kWorstError);
      for (int k = 0; k < 8; ++k) {
        const Floats miss = hn::Abs(value - decoded[k]);
        index = hn::IfThenElse(miss < least, Splat(k), index);
        least = hn::Min(miss, least);
      }
      words[i / 8] = words[i / 8] * Splat(8) + index;
    }
    for (size_t lane = 0; lane < count; ++lane) {
      const auto word = [&](int half) { return static_cast<uint64_t>(LaneOf(words[half], lane)); };
      etc::Pack(etc::EacBlock{ByteOf(best_.base, lane), ByteOf(best_.multiplier, lane),
                              ByteOf(best_.table, lane), word(0) << 24 | word(1)},
                out + lane * stride);
    }
  }

 private:
  // A table's modifiers lie in pairs around -0.5. These are their distances from there.
  using Steps = std::array<Floats, 4>;

  static HWY_INLINE Steps StepsOf(int table) {
    Steps steps;
    for (int k = 0; k < 4; ++k) steps[k] = Splat(etc::kEacSteps[table][k]) + Splat(0.5F);
    return steps;
  }

  HWY_NOINLINE Steps StepsOfBest() const {
    Steps steps = StepsOf(0);
    for (int table = 1; table < 16; ++table) Take(best_.table == Splat(table), StepsOf(table), steps);
    return steps;
  }

  // The first of that many whole numbers around a value.
  static HWY_INLINE Floats FirstOf(Floats value, int count) {
    return hn::Round(value - Splat(static_cast<float>(count - 1) / 2));
  }

  HWY_INLINE Floats FactorOf(Floats multiplier) const {
    return hn::Max(multiplier * Splat(scale_.unit), Splat(1));
  }
  HWY_INLINE Floats CenterOf(Floats base, Floats factor) const {
    return base * Splat(scale_.unit) + Splat(scale_.offset) - factor * Splat(0.5F);
  }

  HWY_NOINLINE void Try(const Floats& wanted_base, const Floats& multiplier, const Floats& table,
                        const Steps& steps) {
    const Floats base = Clamp(wanted_base, Splat(0), Splat(255));
    const Floats factor = FactorOf(multiplier), center = CenterOf(base, factor);
    // The four distances are two pairs, each around a middle of its own.
    const Floats half = factor * Splat(0.5F), reach = steps[3] * factor;
    const Floats inner = (steps[0] + steps[1]) * half, inner_gap = (steps[1] - steps[0]) * half;
    const Floats outer = (steps[2] + steps[3]) * half, outer_gap = (steps[3] - steps[2]) * half;
    // A limit is among the values if one of them is clamped to it.
    const Floats remote = Splat(4 * scale_.last);
    const Floats low = hn::IfThenZeroElse(center <= reach, hn::Neg(remote));
    const Floats high = hn::IfThenElse(center + reach >= Splat(scale_.last), Splat(scale_.last), remote);
    Floats error = Splat(0);
    for (const Floats& value : values_) {
      const Floats distance = hn::Abs(value - center);
      const Floats to_inner = hn::Abs(hn::Abs(distance - inner) - inner_gap);
      const Floats to_outer = hn::Abs(hn::Abs(distance - outer) - outer_gap);
      const Floats miss = hn::Min(hn::Min(to_inner, to_outer), hn::Min(value - low, high - value));
      error = error + miss * miss;
    }
    const Mask is_better = error < best_.error;
    best_ = {hn::Min(error, best_.error), hn::IfThenElse(is_better, base, best_.base),
             hn::IfThenElse(is_better, multiplier, best_.multiplier),
             hn::IfThenElse(is_better, table, best_.table)};
  }

  PerTexel values_;
  Fit best_;
  Scale scale_;
};

}  // namespace lintex::blocks::HWY_NAMESPACE::eac
HWY_AFTER_NAMESPACE();

#endif
