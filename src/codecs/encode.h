// From a texture to the bytes of its file.
#pragma once

#include "codecs/file_layout.h"
#include "codecs/helper.h"
#include "image/container.h"
#include "image/texture.h"

namespace lintex {

struct FileStyle {
  Container container = Container::kKtx2;
  bool zstd = false;
  bool dds_legacy = false;
  bool basis_lz = false;                    // For ETC1S, in place of `zstd`.
  Fidelity fidelity = Fidelity::kLossless;  // For WebP and JPEG.
  Quality effort = Quality::kDefault;       // For WebP.
  bool omits_srgb = false;                  // For KTX 1: sRGB color gets the number of the UNORM format.

  friend bool operator==(const FileStyle&, const FileStyle&) = default;
};

// Whether the file holds the texels as they are, so that rows can go straight to their place in it.
inline bool IsLaidOut(const FileStyle& style) {
  return style.container == Container::kDds ||
         (style.container == Container::kKtx2 && !style.zstd && !style.basis_lz);
}

// Whether the file gives back other texels than it was given.
inline bool IsLossy(const FileStyle& style) {
  return style.container == Container::kJpeg ||
         (style.container == Container::kWebp && style.fidelity != Fidelity::kLossless);
}

// Where IsLaidOut.
FileLayout LayOutFile(const TextureInfo& info, const FileStyle& style);
// Elsewhere. WebP needs the helper.
Bytes EncodeFile(const Texture& texture, const FileStyle& style, const Helper* helper = nullptr);

// Throws for a picture that is too large for WebP or JPEG, as EncodeFile would.
void CheckSizeFits(const TextureInfo& info, Container container);

// The texels that a reader gets from a WebP or JPEG file, which was made from a texture with this `info`.
Texture ReadBackFile(ByteView file, const TextureInfo& info, const Helper* helper);

}  // namespace lintex
