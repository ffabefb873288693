// The source of an environment map, as linear light.
#pragma once

#include "pipeline/edits/panorama.h"
#include "pipeline/source/request.h"

namespace lintex {

struct Sky {
  PlanarImage light;  // Red, green and blue, finite and not negative. The faces of a cube are stacked.
  bool is_panorama = false;
  Primaries primaries = Primaries::kBt709;
  double paper_white = 0;
};

// Takes what --cubemap does, and applies the options that change its texels. Fills in what `report` says of
// the source, and its findings.
Sky ReadSky(CookRequest request, FileReport& report);

// `options` without those that ReadSky has applied.
TextureOptions OptionsAfterReading(TextureOptions options);

// These give a stack of faces of three floats a texel. Each texel is the mean over its solid angle, or is
// interpolated where the source is coarser.
Image FacesOfSky(const Sky& sky, int side, Simd simd);
Image ResizeFaces(const Image& faces, int side, Simd simd);

}  // namespace lintex
