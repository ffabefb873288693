// From a line to the values of an HDR endpoint mode.
#pragma once

#include "blocks/astc/ranges.h"
#include "blocks/astc_hdr/color.h"

namespace lintex::blocks::astc_hdr {

inline constexpr float kReachOfNarrowGray = 124;

struct StoredLine {
  astc::EndpointValues values{};
  std::array<Color, 2> ends;  // As they are decoded. Alpha is 0 where the mode has none.
};

// The second end should have the brightest channel of both.
StoredLine Quantize(const Line& line, astc::EndpointMode mode, astc::Range range);

// The distance between the endpoints that the mode can store near these, in the finest range.
float StepNear(const std::array<Color, 2>& ends, astc::EndpointMode mode);

}  // namespace lintex::blocks::astc_hdr
