// Small, lossy stand-ins for pictures. They keep the channels and the range, so that every view works on
// them.
#pragma once

#include "preview/value_rows.h"

namespace lintex::preview {

struct Reduced {
  // Eight bits each. Color is gray or RGB.
  Image color;
  std::optional<Image> alpha;  // Unless it is 1 everywhere.
  // From the codes of `color` to the picture's values: the curve, whose 0 to 1 then stand for low to high.
  Transfer transfer;
  double paper_white = kReferenceWhite;
  float low = 0;
  float high = 1;
};

// With no side over `side`.
Reduced Reduce(const Picture& picture, int side, const kernels::RowKernels& kernels);

// Whether they differ by less than JPEG will change them, so that one can stand for both.
bool LookAlike(const Reduced& one, const Reduced& other);

Bytes ToSmallJpeg(const Image& image);

}  // namespace lintex::preview
