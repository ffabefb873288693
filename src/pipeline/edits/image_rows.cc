#include "pipeline/edits/image_rows.h"

#include <algorithm>
#include <utility>

#include "base/parallel.h"
#include "image/format.h"
#include "image/half.h"

namespace lintex {

void ForEachBand(const Image& image, const std::function<void(int begin, int end)>& body) {
  constexpr int kTexelsAtOnce = 1 << 17;  // Enough work to pay for a task and its buffers.
  const int rows = DivideUp(kTexelsAtOnce, image.width());
  ParallelFor(static_cast<size_t>(DivideUp(image.height(), rows)), [&](size_t band) {
    const int begin = static_cast<int>(band) * rows;
    body(begin, std::min(begin + rows, image.height()));
  });
}

void StoreRow(const kernels::RowKernels& kernels, const kernels::ConstPlanes& planes, PixelLayout layout,
              uint8_t* texels, size_t width) {
  if (layout.type != SampleType::kF16)
    return kernels.pack(planes, InfoOf(layout.type).format, layout.channels, texels, width);
  // The kernel would clamp.
  for (size_t x = 0; x < width; ++x) {
    for (int c = 0; c < layout.channels; ++c, texels += sizeof(uint16_t))
      StoreAs(texels, FloatToHalf(planes[c][x]));
  }
}

void EditEachLevel(SourceImage& source, const std::function<Image(Image level, const Shape& shape)>& edit) {
  source.pixels = edit(std::move(source.pixels), source.shape);
  for (int level = 1; level <= std::ssize(source.mips); ++level)
    source.mips[level - 1] = edit(std::move(source.mips[level - 1]), source.shape.AtLevel(level));
}

}  // namespace lintex
