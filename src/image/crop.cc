#include "image/crop.h"

#include <cstring>

namespace lintex {

SourceImage CutOut(const SourceImage& source, int level, const Region& region) {
  const Image& stack = level == 0 ? source.pixels : source.mips[level - 1];
  SourceImage part = {.pixels = Image(region.width, region.height, stack.layout()),
                      .shape = {region.width, region.height},
                      .file_type = source.file_type,
                      .color = source.color,
                      .alpha = source.alpha,
                      .premultiplied_in_light = source.premultiplied_in_light,
                      .is_signed = source.is_signed,
                      .has_wide_integers = source.has_wide_integers};
  part.chosen_channels = source.IsRedGreen() ? std::optional(2) : std::nullopt;
  for (int y = 0; y < region.height; ++y) {
    std::memcpy(part.pixels.Row(y), stack.Row(region.y + y) + region.x * stack.layout().bytes(),
                part.pixels.row_bytes());
  }
  return part;
}

}  // namespace lintex
