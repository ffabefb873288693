// Small pictures for a browser.
#pragma once

#include "image/crop.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {

struct Thumbnail {
  Bytes file;  // Empty where there is no picture.
  std::string_view media_type;
};

// How to show an image: color in sRGB over a checkerboard, other roles as their values.
struct Reading {
  Usage role;
  TextureOptions options;  // Only those that say how to read a source are used.
  Simd simd = Simd::kAuto;
};

// The first picture of a level, with no side over `side`.
Thumbnail MakeThumbnail(const SourceImage& source, int level, int side, const Reading& reading);
// Of level 0. A plain picture is used up, and not copied.
Thumbnail MakeThumbnail(SourceImage source, int side, const Reading& reading);

// Of the tiles of the first picture, the one whose texels differ most from their neighbors. Block compression
// is at its worst there.
Region BusiestRegion(const SourceImage& source, int side);

// Part of level 0, texel for texel and without loss.
Thumbnail MakeDetail(const SourceImage& source, const Region& region, const Reading& reading);

}  // namespace lintex
