#include "codecs/decode.h"

#include "base/text.h"
#include "codecs/bmp.h"
#include "codecs/dds.h"
#include "codecs/exr.h"
#include "codecs/hdr.h"
#include "codecs/helper/external.h"
#include "codecs/jpeg.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "codecs/pnm.h"
#include "codecs/psd.h"
#include "codecs/tga.h"
#include "codecs/tiff.h"

namespace lintex {
namespace {

struct Decoder {
  std::string_view name;
  std::string_view extensions;  // Separated by spaces.
  // Null for a format that has no signature, which is then told by its extension.
  bool (*has_signature)(ByteView);
  SourceImage (*decode)(ByteView, const DecodeOptions&);
  DecodedSize (*estimate)(ByteView);  // May throw.
};

constexpr Decoder kDecoders[] = {
    // The decoder checks the rest of the signature, and says what damaged it.
    {"PNG", ".png", [](ByteView bytes) { return HasText(bytes, 1, "PNG"); }, DecodePng, EstimatePngSize},
    {"DDS", ".dds", IsDds, DecodeDds, EstimateDdsSize},
    {"KTX2", ".ktx2", IsKtx2, DecodeKtx2, EstimateKtx2Size},
    {"JPEG", ".jpg .jpeg .jpe .jif .jfif", IsJpeg, DecodeJpeg, EstimateJpegSize},
    {"TGA", ".tga .targa .tpic", nullptr, DecodeTga, EstimateTgaSize},
    {"BMP", ".bmp .dib", IsBmp, DecodeBmp, EstimateBmpSize},
    {"HDR", ".hdr .rgbe", IsHdr, DecodeHdr, EstimateHdrSize},
    {"PNM", ".pbm .pgm .ppm .pnm .pfm", IsPnm, DecodePnm, EstimatePnmSize},
    {"PSD", ".psd .psb", IsPsd, DecodePsd, EstimatePsdSize},
    {"EXR", ".exr", IsExr, DecodeExr, EstimateExrSize},
    {"TIFF", ".tif .tiff .tx", IsTiff, DecodeTiff, EstimateTiffSize},
    {"WebP", ".webp", IsWebp, DecodeWebp, EstimateWebpSize},
};

const Decoder* ByExtension(std::string_view extension) {
  for (const Decoder& decoder : kDecoders) {
    for (const std::string_view known : Split(decoder.extensions, ' ')) {
      if (known == extension) return &decoder;
    }
  }
  return nullptr;
}

const Decoder* BySignature(ByteView bytes) {
  for (const Decoder& decoder : kDecoders) {
    if (decoder.has_signature != nullptr && decoder.has_signature(bytes)) return &decoder;
  }
  return nullptr;
}

// The OpenImageIO plug-in for a file that is none of kDecoders' business, or "".
std::string_view FindRareFormat(ByteView bytes, std::string_view extension) {
  const std::string_view named = OiioFormatOfExtension(extension);
  // Most camera raw files begin like TIFF, whose reader would find only their preview.
  if (BySignature(bytes) != nullptr) return named == "raw" && IsTiff(bytes) ? named : "";
  const std::string_view told = OiioFormatOfContent(bytes);
  return told.empty() ? named : told;
}

const Decoder& FindDecoder(ByteView bytes, std::string_view extension) {
  if (const Decoder* told = BySignature(bytes)) return *told;
  const Decoder* named = ByExtension(extension);
  if (named == nullptr) Fail("not an image in a format that lintex reads");
  if (named->has_signature != nullptr)
    Fail("not an image: it has no {} signature, nor any other that lintex knows", named->name);
  return *named;
}

}  // namespace

bool IsImageExtension(std::string_view extension) {
  return ByExtension(extension) != nullptr || !OiioFormatOfExtension(extension).empty();
}

SourceImage DecodeImage(ByteView bytes, std::string_view extension, const DecodeOptions& options) {
  if (bytes.empty()) Fail("the file is empty");
  if (HasText(bytes, 0, "version https://git-lfs"))
    Fail("this is a Git LFS pointer, not the image; run `git lfs pull`");
  if (const std::string_view rare = FindRareFormat(bytes, extension); !rare.empty()) {
    return DecodeWithOiio(bytes, rare, options);
  }
  return FindDecoder(bytes, extension).decode(bytes, options);
}

DecodedSize EstimateDecodedSize(ByteView bytes, std::string_view extension) {
  try {
    return FindDecoder(bytes, extension).estimate(bytes);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace lintex
