// Color lookup tables that are laid out as a picture.
#pragma once

#include "image/source_image.h"

namespace lintex {

// Whether the image is N slices of N x N in a row, a column or a square, or is a Hald table, with red, green
// and blue changing along the table's axes.
bool IsColorTable(const SourceImage& source);

}  // namespace lintex
