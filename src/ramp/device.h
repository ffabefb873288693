// What a DXGI output says that it can do.
#pragma once

#include "base/bytes.h"
#include "ramp/ramp.h"

namespace lintex::ramp {

inline constexpr size_t kDxgiPoints = 1025;

struct Device {
  std::vector<double> points = EvenInputs(kDxgiPoints);  // The inputs of its control points.
  double min_value = 0;
  double max_value = 1;
  bool has_scale_offset = true;
};

// Reads DXGI_GAMMA_CONTROL_CAPABILITIES: the raw structure, or JSON with its field names.
Device DecodeDevice(ByteView bytes);

}  // namespace lintex::ramp
