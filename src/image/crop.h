// A part of one level of a source, as a source of its own.
#pragma once

#include "image/source_image.h"

namespace lintex {

struct Region {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

// `region` counts rows through the level's stack of pictures. The part keeps what the file says of its
// values.
SourceImage CutOut(const SourceImage& source, int level, const Region& region);

}  // namespace lintex
