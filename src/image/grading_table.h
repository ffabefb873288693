// Color grading tables, as a volume and as one picture.
#pragma once

#include "image/source_image.h"

namespace lintex {

inline bool CanBeGradingTable(const Shape& shape) {
  return shape.depth > 1 && shape.width == shape.depth && shape.height == shape.depth &&
         shape.pictures() == shape.depth;
}

// Makes a volume of a picture that is N slices of N x N in a row, a column or a square, or is a Hald image.
// The size tells a row and a column, and the texels tell the squares from each other and from a plain
// picture. Returns false, and leaves `source` as it is, for any other picture.
bool StackGradingTable(SourceImage& source);

// The slices of one level, side by side.
SourceImage UnrollGradingTable(const SourceImage& source, int level);

// Whether green falls along Y, while red and blue rise along X and Z.
bool IsUpsideDown(const SourceImage& table);

}  // namespace lintex
