#pragma once

#include "ramp/drawing.h"
#include "ramp/ramp.h"

namespace lintex::ramp {

struct NamedRamp {
  std::string name;
  Ramp ramp;
};

// Output against input, with a legend. A ramp whose channels agree is one curve.
Drawing Plot(std::span<const NamedRamp> ramps);

}  // namespace lintex::ramp
