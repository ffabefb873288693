// KTX files of version 1, which name their formats as OpenGL does.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

bool IsKtx(ByteView bytes);
SourceImage DecodeKtx(ByteView bytes, const DecodeOptions& options);
DecodedSize EstimateKtxSize(ByteView bytes);

// Some loaders know no sRGB format, and leave the curve to whoever uses the texture. For them, sRGB color
// gets the number of the UNORM format, and only lintex's label has the curve.
enum class KtxCurve { kInFormat, kOnlyInLabel };

// Throws as EncodeKtx would: for a format that OpenGL lacks, or a level of 4 GiB.
void CheckFitsKtx(const TextureInfo& info);
Bytes EncodeKtx(const Texture& texture, KtxCurve curve = KtxCurve::kInFormat);

}  // namespace lintex
