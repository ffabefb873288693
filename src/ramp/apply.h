#pragma once

#include "image/source_image.h"
#include "ramp/ramp.h"

namespace lintex::ramp {

// What a screen is sent when its frame buffer holds `source`. The fraction `split` of the width, on the left,
// is left as it was. Integers go into the ramp as stored and keep their depth; floats are linear light, so
// they are sRGB-encoded first, into 16 bits. The result is RGB, with the source's alpha if it has any.
Image ApplyRamp(const Ramp& ramp, const SourceImage& source, double split = 0);

}  // namespace lintex::ramp
