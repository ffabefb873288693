#include "codecs/encode.h"

#include "codecs/dds.h"
#include "codecs/exr.h"
#include "codecs/hdr.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "codecs/tga.h"
#include "codecs/tiff.h"

namespace lintex {

FileLayout LayOutFile(const TextureInfo& info, const FileStyle& style) {
  return style.container == Container::kDds
             ? LayOutDds(info, style.dds_legacy ? DdsHeader::kLegacy : DdsHeader::kDx10)
             : LayOutKtx2(info);
}

Bytes EncodeFile(const Texture& texture, const FileStyle& style) {
  switch (style.container) {
    case Container::kKtx2:
      return style.basis_lz ? EncodeKtx2BasisLz(texture) : EncodeKtx2Zstd(texture);
    case Container::kExr:
      return EncodeExr(texture);
    case Container::kPng:
      return EncodePng(texture);
    case Container::kTiff:
      return EncodeTiff(texture);
    case Container::kTx:
      return EncodeTx(texture);
    case Container::kHdr:
      return EncodeHdr(texture);
    case Container::kTga:
      return EncodeTga(texture);
    case Container::kDds:
      break;
  }
  throw std::logic_error("DDS files are laid out, not encoded");
}

}  // namespace lintex
