// The questions that settling a role asks of the pixels.
#pragma once

#include "usage/look.h"

namespace lintex {

struct PixelEvidence {
  explicit PixelEvidence(const TexelSample& texels)
      : sample(texels), stats(MeasurePixels(texels)), look(LookOf(stats)) {}

  bool IsGray() const { return look.kind == LookKind::kGray; }
  bool IsSprite() const { return stats.transparent > 0.02F && stats.transparent < 1; }
  // Gray with nothing in alpha, where a normal map's X might be.
  bool HoldsNoVectors() const {
    return IsGray() && stats.channels[3].deviation == 0 && stats.gray_slopes == GraySlopes::kNone;
  }
  // A flat (128, 128, 255) could be anything.
  bool IsPlainlyNormal() const {
    return look.kind == LookKind::kNormal && look.clear &&
           (stats.colors > 4 || stats.gray_slopes == GraySlopes::kPlain);
  }
  // Enough to back a name. It takes in a map that was saved through a curve, or has something else in blue.
  bool CouldBeVectors() const;
  // The role that the fitted rules favor. Most files are settled by their names, and never need it.
  Role Apparent() const;

  const TexelSample& sample;
  PixelStats stats;
  Look look;
};

}  // namespace lintex
