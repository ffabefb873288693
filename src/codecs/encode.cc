#include "codecs/encode.h"

#include "codecs/astc_file.h"
#include "codecs/dds.h"
#include "codecs/exr.h"
#include "codecs/hdr.h"
#include "codecs/jpeg.h"
#include "codecs/ktx.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "codecs/tga.h"
#include "codecs/tiff.h"
#include "codecs/webp.h"

namespace lintex {

FileLayout LayOutFile(const TextureInfo& info, const FileStyle& style) {
  return style.container == Container::kDds
             ? LayOutDds(info, style.dds_legacy ? DdsHeader::kLegacy : DdsHeader::kDx10)
             : LayOutKtx2(info);
}

void CheckSizeFits(const TextureInfo& info, Container container) {
  const auto check = [&](std::string_view name, int largest) {
    if (std::max(info.shape.width, info.shape.height) <= largest) return;
    Fail(
        "{}x{} is too large for {}, which holds at most {} texels a side; shrink it with --max-size, or "
        "choose another --container",
        info.shape.width, info.shape.height, name, largest);
  };
  if (container == Container::kWebp) check("WebP", kLargestWebpSide);
  if (container == Container::kJpeg) check("JPEG", kLargestJpegSide);
}

Texture ReadBackFile(ByteView file, const TextureInfo& info, const Helper* helper) {
  DecodeOptions options{.helper = helper};
  options.limits.side = kLargestJpegSide;
  options.limits.texels = info.shape.texels();
  const SourceImage decoded = DecodeImage(file, "", options);
  const int stored = decoded.pixels.layout().channels;
  Texture texture(info);
  uint8_t* to = texture.levels[0].data();
  for (int y = 0; y < info.shape.height; ++y) {
    const uint8_t* from = decoded.pixels.Row(y);
    for (int x = 0; x < info.shape.width; ++x, from += stored) {
      // WebP leaves out an alpha that is opaque everywhere.
      for (int c = 0; c < info.channels; ++c) *to++ = c < stored ? from[c] : UINT8_MAX;
    }
  }
  return texture;
}

Bytes EncodeFile(const Texture& texture, const FileStyle& style, const Helper* helper) {
  CheckSizeFits(texture.info, style.container);
  switch (style.container) {
    case Container::kKtx2:
      return style.basis_lz ? EncodeKtx2BasisLz(texture) : EncodeKtx2Zstd(texture);
    case Container::kKtx:
      return EncodeKtx(texture, style.omits_srgb ? KtxCurve::kOnlyInLabel : KtxCurve::kInFormat);
    case Container::kAstc:
      return EncodeAstcFile(texture);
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
    case Container::kWebp:
      return EncodeWebp(texture, style.fidelity, style.effort, Required(helper, "writing WebP"));
    case Container::kJpeg:
      return EncodeJpeg(texture, style.fidelity);
    case Container::kDds:
      break;
  }
  throw std::logic_error("DDS files are laid out, not encoded");
}

}  // namespace lintex
