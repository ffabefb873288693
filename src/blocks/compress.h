// Block compression: BC1 to BC7, ASTC and Basis Universal.
#pragma once

#include <optional>

#include "blocks/error_sum.h"
#include "image/texture.h"

namespace lintex {

inline constexpr double kExactPsnr = 100;  // Stands for no error at all.

struct CompressResult {
  Texture texture;
  // Of level 0 in dB, over the channels that the format stores; alpha counts only where it is not all opaque.
  // BC6H is measured on x / (1 + x).
  double psnr = 0;
  // For Role::kNormal: the mean angle in degrees between the normals of level 0 before and after.
  std::optional<double> mean_angle;
  blocks::ErrorSum error;  // What both come from.
};

// Sets `psnr` and `mean_angle` from `error`.
void SummarizeError(const TextureInfo& info, CompressResult& result);

// What Compress takes for a block format: kF16 for BC6H, else kU8.
Format PlainFormatFor(Format block_format);

// Compresses all levels and pictures of `plain`, which has one channel (gray) or four. BC1 drops alpha, BC4
// keeps red and BC5 red and green. For BC6H, NaN and negative values become 0 and infinity the largest half.
// Edge blocks repeat their last texels. The bytes depend neither on `simd` nor on the number of threads.
// `vector` serves only to measure normals. In BC1 with alpha, texels below `alpha_cutoff` become transparent
// black and the others opaque, which does not count as error. Basis Universal gets alpha only if a texel is
// not opaque. `rdo` is for UASTC.
CompressResult Compress(const Texture& plain, Format format, Quality quality, Simd simd,
                        blocks::VectorChannels vector = {}, double alpha_cutoff = 0.5, double rdo = 0);

}  // namespace lintex
