#include "usage/texel_sample.h"

#include "image/pixel_facts.h"
#include "usage/color_table.h"

namespace lintex {

TexelSample TakeSample(const SourceImage& source) {
  return {.texels = SampleTexels(source),
          .right = SampleTexels(source, Probe::kRight),
          .below = SampleTexels(source, Probe::kBelow),
          .border = SampleTexels(source, Probe::kBorder),
          .width = source.pixels.width(),
          .height = source.pixels.height(),
          .layout = source.pixels.layout(),
          .is_lossy = source.is_lossy,
          .is_signed = source.is_signed,
          .is_color_table = IsColorTable(source)};
}

}  // namespace lintex
