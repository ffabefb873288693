// Color grading tables, as a volume and as one picture.
#pragma once

#include "image/source_image.h"

namespace lintex {

inline bool CanBeGradingTable(const Shape& shape) {
  return shape.depth > 1 && shape.width == shape.depth && shape.height == shape.depth &&
         shape.pictures() == shape.depth;
}

// The flag is_color_table marks two kinds of table, which the shape tells apart: a volume, and a display
// ramp, which has a curve for each channel in each of its rows.
inline bool CanBeRampTexture(const Shape& shape) { return shape.pictures() == 1; }

inline bool IsGradingVolume(const SourceImage& source) {
  return source.is_color_table && CanBeGradingTable(source.shape);
}

inline bool IsRampTexture(const SourceImage& source) {
  return source.is_color_table && CanBeRampTexture(source.shape);
}

enum class TableEvidence { kTexels, kName };

// Makes a volume of a picture that is N slices of N x N in a row, a column or a square, or is a Hald image.
// Under kName the texels only choose among the layouts. Returns false, and leaves `source` as it is, for any
// other picture.
bool StackGradingTable(SourceImage& source, TableEvidence evidence);

// The slices of one level, side by side.
SourceImage UnrollGradingTable(const SourceImage& source, int level);

// Whether green falls along Y while red and blue rise along X and Z, or the reverse in a negative.
bool IsUpsideDown(const SourceImage& table);

}  // namespace lintex
