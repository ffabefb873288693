// Making textures, and the KTX2 and DDS files that hold them.
#pragma once

#include <functional>

#include "codecs/dds.h"
#include "codecs/ktx2.h"

namespace lintex::test {

// A plain format, with `paint(x, y)` on every level. The pictures of a level are stacked, as in SourceImage.
Texture PaintTexture(const TextureInfo& info, const std::function<Rgba(int x, int y)>& paint);

// Any format, filled with random bits. Samples of f16 and f32 are finite.
Texture NoiseTexture(const TextureInfo& info, uint32_t seed = 1);

// A level of a texture in a plain format.
Image LevelImage(const Texture& texture, int level = 0);

Bytes Ktx2File(const Texture& texture);
Bytes DdsFile(const Texture& texture, DdsHeader header = DdsHeader::kDx10);

// Level 0 and the stored mips of a KTX2 or DDS file, as lintex reads them.
std::vector<Image> DecodeLevels(ByteView file);

// `file` with the word at `offset` replaced.
Bytes Patched(Bytes file, size_t offset, uint32_t word);

// Over the first `channels` of RGBA; infinite if the sizes differ. NaN equals NaN.
double LargestDifference(const Image& a, const Image& b, int channels = 4);

}  // namespace lintex::test
