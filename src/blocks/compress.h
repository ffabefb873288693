// Block compression of whole textures, and the error that can be seen in it. blocks/encoders.h has the traits
// of each encoder.
#pragma once

#include <optional>

#include "blocks/error_sum.h"
#include "blocks/settings.h"
#include "image/texture.h"

namespace lintex {

struct CompressResult {
  Texture texture;
  // Of level 0 in dB, over the channels that the format stores; alpha counts only where it is not all opaque.
  // Color is weighted by alpha where that is opacity. BC6H is measured on x / (1 + x).
  double psnr = 0;
  // For Role::kNormal: the mean angle in degrees between the normals of level 0 before and after.
  std::optional<double> mean_angle;
  VisibleError visible;    // Over those of the channels in use that the format stores.
  blocks::ErrorSum error;  // What all three come from.
};

// Sets the other figures from `error`. `info` is that of the compressed texture.
void SummarizeError(const TextureInfo& info, CompressResult& result);

// What Compress takes for a block format: kF16 for those of floats, kU16 for EAC, else kU8.
Format PlainFormatFor(Format block_format);

// Compresses all levels and pictures of `plain`, which has one channel (gray) or four. BC1 drops alpha, BC4
// keeps red and BC5 red and green. For BC6H, NaN and negative values become 0 and infinity the largest half.
// Edge blocks repeat their last texels. The bytes do not depend on the number of threads.
CompressResult Compress(const Texture& plain, const EncodeSettings& settings);

// Level 0 of what Compress made, in its plain format with four channels. Those that the format lacks are 0,
// and alpha is opaque.
Texture Decompress(const Texture& compressed);

// Compares level 0 of two plain textures of one shape and format, kU8, kU16 or kF16. Each has one channel
// (gray) or four. They are normals if `source` has that role.
VisibleError MeasureVisibleError(const Texture& source, const Texture& other, const Visibility& visibility);

}  // namespace lintex
