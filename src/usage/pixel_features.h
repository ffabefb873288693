// The measurements that the fitted rules of pixel_rules.inc test.
#pragma once

#include <array>

#include "usage/pixel_stats.h"

namespace lintex {

// After a change, fit the rules again with scripts/fit_roles.py.
// Shares and values run from 0 to 1, correlations from -1 to 1, and a yes or no is 1 or 0.
enum class Feature {
  // The file.
  kOneChannel,
  kDeepGray,  // One channel of more than 8 bits.
  kLossy,
  kSide,    // The longer one, in texels.
  kAspect,  // The shorter side over the longer.
  kPowerOfTwo,

  // Shares of the whole sample.
  kHued,
  kTransparent,
  kTranslucent,  // Neither opaque nor clear.
  kAboveWhite,
  kBackground,  // Black or clear.
  kEven,        // Texels that equal their neighbors.
  kHalfTones,   // Texels whose brightness is not within a tenth of black or white.
  kDarkBorder,  // Texels at the edges that are nearly black or clear, as around a sprite.

  // From here on the background is left out. Channels:
  kRedMean,
  kGreenMean,
  kBlueMean,
  kAlphaMean,
  kRedDeviation,
  kGreenDeviation,
  kBlueDeviation,
  kAlphaDeviation,
  kRedAtEnds,  // At 0 or 1.
  kGreenAtEnds,
  kBlueAtEnds,
  kMostZero,  // Of red, green and blue, the greatest share at 0.
  kMostFull,
  kLeastAtEnds,
  kMiddleAtEnds,
  kRedBlueAtEnds,  // Both within a twentieth of 0 or 1, as in glTF's map of roughness and metal.
  kGreenShare,     // Green's part of the three deviations.
  kLeastDeviation,
  kMostDeviation,
  kDeviationRatio,  // The least over the most.
  kTwinChannels,    // The share of hued texels in which the two closest channels are equal.

  // Hues:
  kColors,
  kChroma,  // The mean of the highest channel minus the lowest.
  kChromaDeviation,
  kSaturation,
  kClipped,          // Texels that have a channel at 0 or 1 and are far from gray.
  kExactlyGray,      // Texels whose channels are equal, as a computed map's are and a photograph's are not.
  kEarthy,           // Texels whose green lies between red and blue, and which are not far from gray.
  kRedOverGreen,     // The difference of the means.
  kGreenOverBlue,    //
  kGreenOverOthers,  // Over the mean of red and blue. Few real surfaces are purple.
  kRedGreenCorrelation,
  kGreenBlueCorrelation,
  kBlueRedCorrelation,
  kLeastCorrelation,
  kMostCorrelation,

  // Brightness, as the mean of red, green and blue:
  kDarkest,  // The 2nd percentile.
  kMedian,
  kBrightest,  // The 98th.
  kSkew,       // Where the median lies between those two.
  kWhite,      // The share at 1.
  kLevels,     // How many of 256 levels are in use.

  // Detail, which is the difference between neighbors:
  kDetail,        // Its root mean square.
  kGrain,         // Its median.
  kSharpness,     // Its mean over its root mean square, which is low where a few edges make all of it.
  kCreases,       // From -1 to 1: whether it lies in the dark texels or in the light ones.
  kDetailRatio,   // kDetail over kMostDeviation.
  kChromaDetail,  // The part of it that changes the hue.
  kLeastDetailCorrelation,
  kMostDetailCorrelation,
  kRedGreenDetailCorrelation,
  kSlopeAxes,  // Red changes most across and green most downward, as the slopes of a surface do.
  kSlopeCurl,  // The correlation, without its sign, of red's change downward with green's across.

  // The texels as vectors. Those of the commonest color are left out of the last three.
  kUnit,
  kCurvedUnit,  // The share of length 1 once a curve is undone, which some tool may have applied either way.
  kOutward,
  kLevel,
  kInDisc,
  kTilt,       // How far the mean of red or green is from a half.
  kAlphaTilt,  // Likewise of alpha or green.
  kCommonest,  // Its share.
  kRestUnit,
  kRestTilt,
  kRestLevel,

  kCount
};

struct PixelFeatures {
  std::array<float, static_cast<size_t>(Feature::kCount)> values{};

  float& operator[](Feature feature) { return values[static_cast<size_t>(feature)]; }
  float operator[](Feature feature) const { return values[static_cast<size_t>(feature)]; }
};

// `stats` are those of `sample`. Only IEEE 754's exactly rounded operations are used, so every system gives
// the same values.
PixelFeatures MeasureFeatures(const TexelSample& sample, const PixelStats& stats);

}  // namespace lintex
