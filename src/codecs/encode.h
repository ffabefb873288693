// From a texture to the bytes of its file.
#pragma once

#include "codecs/file_layout.h"
#include "image/container.h"
#include "image/texture.h"

namespace lintex {

struct FileStyle {
  Container container = Container::kKtx2;
  bool zstd = false;
  bool dds_legacy = false;
  bool basis_lz = false;  // For ETC1S, in place of `zstd`.

  friend bool operator==(const FileStyle&, const FileStyle&) = default;
};

// Whether the file holds the texels as they are, so that rows can go straight to their place in it.
inline bool IsLaidOut(const FileStyle& style) {
  return IsGpuContainer(style.container) && !style.zstd && !style.basis_lz;
}

FileLayout LayOutFile(const TextureInfo& info, const FileStyle& style);  // Where IsLaidOut.
Bytes EncodeFile(const Texture& texture, const FileStyle& style);        // Elsewhere.

}  // namespace lintex
