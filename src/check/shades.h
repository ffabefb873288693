// Stored color values as light and as sRGB codes, by table.
#pragma once

#include <cmath>
#include <vector>

#include "color/transfer.h"
#include "image/half.h"
#include "image/image.h"

namespace lintex {

inline constexpr int kCodes = 256;

// A stored value as linear light, and as an 8-bit sRGB code that is not rounded.
struct Shade {
  float light = 0;
  float code = 0;
};

inline double SrgbCodeOf(double light) { return 255 * FromLinear(kSrgb, light); }

// The shade of every value of a sample type; floats go by the nearest half.
class Shades {
 public:
  Shades(SampleType type, Transfer transfer) : transfer_(transfer), is_float_(IsFloat(type)) {
    table_.resize(is_float_ ? FloatToHalf(kMaxHalf) + 1 : type == SampleType::kU8 ? kCodes : 65536);
    largest_ = is_float_ ? kMaxHalf : static_cast<float>(table_.size() - 1);
    for (size_t i = 0; i < table_.size(); ++i) {
      const double stored =
          is_float_ ? HalfToFloat(static_cast<uint16_t>(i)) : static_cast<double>(i) / largest_;
      const double light = ToLinear(transfer, transfer == kLinear ? stored : std::min(stored, 1.0));
      table_[i] = {static_cast<float>(light), static_cast<float>(SrgbCodeOf(light))};
    }
  }

  Shade operator()(float stored) const {
    const float size = std::fmin(std::abs(stored), largest_);
    const Shade shade =
        table_[is_float_ ? FloatToHalf(size) : static_cast<size_t>(std::lrint(stored * largest_))];
    return stored < 0 ? Shade{-shade.light, -shade.code} : shade;
  }

  Transfer transfer() const { return transfer_; }

 private:
  Transfer transfer_;
  bool is_float_;
  float largest_ = 0;
  std::vector<Shade> table_;
};

}  // namespace lintex
