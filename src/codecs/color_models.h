// Bringing files that are not RGB to RGB, while they are decoded. Each function replaces `source.pixels` by
// RGB of the same sample type, keeps one further channel as alpha, and updates `source.color`.
#pragma once

#include "image/source_image.h"

namespace lintex {

enum class Inks { kPlain, kInverted };  // Whether no ink is 0 or the largest code.

// From 8 or 16 bits: to sRGB through the CMYK profile in `source.color`, or else to untagged (1 - C)(1 - K).
void ConvertCmykToRgb(Inks inks, SourceImage& source);

enum class LabAxes { kOffset, kSigned };  // Whether a neutral a* and b* are the middle code or 0.

// From 8 or 16 bits of CIE L*a*b* under D50, to sRGB.
void ConvertLabToRgb(LabAxes axes, SourceImage& source);

// From float CIE XYZ to linear BT.709. Such values are relative to no white, so none is adapted.
void ConvertXyzToRgb(SourceImage& source);

}  // namespace lintex
