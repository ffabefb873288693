// An endpoint mode's values are made of fields, most of them differences. Each field has its low bits in a
// value of its own, and its high bits above those of later fields. The fields are therefore set one after the
// other.
#pragma once

#include "blocks/astc/endpoints.h"
#include "blocks/astc/hdr_forms.h"
#include "blocks/astc/ranges.h"

namespace lintex::blocks::astc_hdr {

// The high bits of the values must come through exactly. Coarser ranges lack some of their patterns.
inline constexpr astc::Range kCoarsestEndpoints = astc::Range::k16;

struct EndpointField {
  int value = 0;  // That has its low bits.
  int low_bits = 0;
  int shift = 0;  // From its codes to the scale of colors.
  bool is_signed = false;
  int high_bits = 0;
  std::array<astc::BitPlace, 5> high_places{};

  constexpr int least() const { return is_signed ? -(1 << (low_bits - 1)) : 0; }
  constexpr int most() const { return least() + (1 << (low_bits + high_bits)) - 1; }
  constexpr float step() const { return static_cast<float>(1 << shift); }
  // How far a value is out of its reach.
  float Excess(float wanted) const {
    return std::max(
        {wanted - static_cast<float>(most()) * step(), static_cast<float>(least()) * step() - wanted, 0.0F});
  }
};

// The nearest values that a range has, at or below and at or above each byte.
struct NearestValues {
  std::array<uint8_t, 256> below;
  std::array<uint8_t, 256> above;
};

// The values of one form, as its fields are set.
class FieldWriter {
 public:
  explicit FieldWriter(astc::Range range);

  const astc::EndpointValues& values() const { return values_; }
  void SetBit(astc::BitPlace place, int bit) {
    values_[place.word] |= static_cast<uint8_t>((bit & 1) << place.bit);
  }

  // Returns what the field then stands for.
  float Set(const EndpointField& field, float wanted);

 private:
  const NearestValues* nearest_;
  astc::EndpointValues values_{};
};

}  // namespace lintex::blocks::astc_hdr
