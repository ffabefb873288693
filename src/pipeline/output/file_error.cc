#include "pipeline/output/file_error.h"

#include <algorithm>

#include "blocks/compress.h"

namespace lintex {
namespace {

Texture WithOpaqueAlpha(const Texture& rgb) {
  TextureInfo info = rgb.info;
  info.channels = 4;
  Texture rgba(info);
  uint8_t* out = rgba.levels[0].data();
  for (size_t at = 0; at < rgb.levels[0].size(); at += 3) {
    out = std::copy_n(rgb.levels[0].data() + at, 3, out);
    *out++ = UINT8_MAX;
  }
  return rgba;
}

}  // namespace

VisibleError MeasureFile(ByteView file, const Texture& texture, const Visibility& visibility,
                         const Helper* helper) {
  const Texture decoded = ReadBackFile(file, texture.info, helper);
  if (texture.info.channels != 3) return MeasureVisibleError(texture, decoded, visibility);
  return MeasureVisibleError(WithOpaqueAlpha(texture), WithOpaqueAlpha(decoded), visibility);
}

}  // namespace lintex
