// The colors that the HDR encoder works on. Their channels are on the scale of HDR endpoints, which is nearly
// a logarithm with 128 to a stop, and on which GPUs interpolate. So a difference is a ratio of light.
#pragma once

#include <array>

#include "blocks/astc/endpoints.h"

namespace lintex::blocks::astc_hdr {

// Alpha up to 1 is linear, and has this many units in each of its 255 codes.
inline constexpr float kUnitsOfAlphaCode = 2;

struct alignas(16) Color {
  std::array<float, 4> channels{};

  float& operator[](int c) { return channels[c]; }
  float operator[](int c) const { return channels[c]; }

  friend Color operator+(const Color& a, const Color& b) {
    return {{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]}};
  }
  friend Color operator-(const Color& a, const Color& b) {
    return {{a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]}};
  }
  friend Color operator*(const Color& a, const Color& b) {
    return {{a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]}};
  }
  friend Color operator*(const Color& a, float factor) { return a * Color{{factor, factor, factor, factor}}; }
  Color& operator+=(const Color& other) { return *this = *this + other; }
};

inline float Dot(const Color& a, const Color& b) {
  const Color product = a * b;
  return (product[0] + product[2]) + (product[1] + product[3]);
}

inline float GrayOf(const Color& color) { return (color[0] + color[1] + color[2]) * (1.0F / 3); }

// The endpoints that a subset wants. Moving them by d0 and d1 in a channel adds
// cost00 d0² + 2 cost01 d0 d1 + cost11 d1² to its squared error.
struct Line {
  std::array<Color, 2> ends;
  float cost00 = 1;
  float cost01 = 0;
  float cost11 = 1;
};

}  // namespace lintex::blocks::astc_hdr
