// What the edits that make a whole new image share.
#pragma once

#include <functional>

#include "image/source_image.h"
#include "kernels/rows.h"

namespace lintex {

// Calls body(begin, end) in parallel for runs of rows that together cover the image.
void ForEachBand(const Image& image, const std::function<void(int begin, int end)>& body);

// The reverse of the kernel `unpack`. Floats keep their NaN and infinity, for the survey to report.
void StoreRow(const kernels::RowKernels& kernels, const kernels::ConstPlanes& planes, PixelLayout layout,
              uint8_t* texels, size_t width);

// Replaces level 0 and each decoded mip by what `edit` makes of it, given the level's shape.
void EditEachLevel(SourceImage& source, const std::function<Image(Image level, const Shape& shape)>& edit);

}  // namespace lintex
