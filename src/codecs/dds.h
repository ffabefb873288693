// DDS files.
#pragma once

#include "codecs/decode.h"
#include "codecs/file_layout.h"
#include "image/texture.h"

namespace lintex {

bool IsDds(ByteView bytes);
SourceImage DecodeDds(ByteView bytes, const DecodeOptions& options);
DecodedSize EstimateDdsSize(ByteView bytes);

// The legacy header is what Direct3D 9 knows. It has no sRGB formats and no arrays.
enum class DdsHeader { kDx10, kLegacy };

bool FitsLegacyDdsHeader(const TextureInfo& info);

// The header and the place of each picture. A texture that does not fit the legacy header gets the DX10 one.
// Throws for a format that DXGI lacks.
FileLayout LayOutDds(const TextureInfo& info, DdsHeader header = DdsHeader::kDx10);

}  // namespace lintex
