#include "image/repack.h"

#include <cmath>

namespace lintex {
namespace {

void RepackTexel(const uint8_t* from, const PixelLayout& layout, const TexelFormat& format, uint8_t* to) {
  const size_t size = SampleBytes(layout.type);
  uint32_t word = 0;
  for (int c = 0; c < 4; ++c) {
    const BitField field = format.fields[c];
    if (field.bits == 0) continue;
    // One channel is gray. Of the others that are missing, alpha is 1 and blue 0.
    const int stored = layout.channels == 1 && c < 3 ? 0 : c;
    const float value = stored < layout.channels ? LoadSample(from + stored * size, layout.type)
                        : c == 3                 ? 1.0F
                                                 : 0.0F;
    if (size > 1) {
      StoreSample(to + field.offset / 8, layout.type, value);
    } else {
      word |= static_cast<uint32_t>(std::lround(value * static_cast<float>((1 << field.bits) - 1)))
              << field.offset;
    }
  }
  if (size == 1) std::memcpy(to, &word, format.block_bytes);
}

}  // namespace

Texture Repack(Texture texture, const TexelFormat& format) {
  TextureInfo info = texture.info;
  info.exact_format = format;
  const std::optional<SampleType> sample = InfoOf(info.format).sample;
  if (!sample) {
    texture.info = info;
    return texture;
  }
  const PixelLayout layout{*sample, info.channels};
  Texture repacked(info);
  for (int level = 0; level < info.levels; ++level) {
    for (size_t i = 0; i < info.shape.AtLevel(level).texels(); ++i) {
      RepackTexel(texture.levels[level].data() + i * layout.bytes(), layout, format,
                  repacked.levels[level].data() + i * format.block_bytes);
    }
  }
  return repacked;
}

}  // namespace lintex
