// Running pixels through an ICC profile.
#pragma once

#include <memory>

#include "base/bytes.h"
#include "image/image.h"

namespace lintex {

// For the profiles that InterpretIcc (color/icc.h) cannot name: relative colorimetric, to unbounded linear
// BT.709. Gray texels may have an RGB profile, and RGB texels a gray one, whose curve each channel then
// takes.
class IccToLinear {
 public:
  // Throws if the profile is broken.
  IccToLinear(ByteView profile, PixelLayout layout);

  // Writes three floats for each texel; alpha is skipped. May be called from several threads.
  void Row(const uint8_t* texels, int width, float* rgb_interleaved) const;

 private:
  PixelLayout layout_;
  bool gray_profile_ = false;
  std::shared_ptr<void> transform_;
};

}  // namespace lintex
