// Transfer curves in double precision: the definition that tables and kernels are built from and held to.
#pragma once

#include <string>
#include <string_view>

#include "lintex/types.h"

namespace lintex {

inline constexpr Transfer kLinear{Curve::kLinear};
inline constexpr Transfer kSrgb{Curve::kSrgb};
inline constexpr Transfer kAdobeRgbCurve{Curve::kGamma, 563.0 / 256};

// The luminance in cd/m² that PQ takes linear 1.0 to mean, unless told otherwise (ITU-R BT.2408).
inline constexpr double kReferenceWhite = 203;

// An exponent of 1 is kLinear.
Transfer GammaTransfer(double gamma);

// Linear 1.0 is diffuse white: `paper_white` in PQ, and the signal 0.75 in HLG (whose scene light is used,
// with no system gamma). Negative values are mirrored, so that out-of-gamut colors survive.
double ToLinear(Transfer transfer, double encoded, double paper_white = kReferenceWhite);
double FromLinear(Transfer transfer, double light, double paper_white = kReferenceWhite);

// "linear", "srgb", "gamma:2.2", "bt709", "pq" or "hlg". ParseTransfer throws UsageError.
std::string TransferName(Transfer transfer);
Transfer ParseTransfer(std::string_view text);

}  // namespace lintex
