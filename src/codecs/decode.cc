#include "codecs/decode.h"

#include "base/text.h"
#include "codecs/astc_file.h"
#include "codecs/bmp.h"
#include "codecs/cube.h"
#include "codecs/dds.h"
#include "codecs/exr.h"
#include "codecs/hdr.h"
#include "codecs/helper_formats.h"
#include "codecs/jpeg.h"
#include "codecs/ktx.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "codecs/pnm.h"
#include "codecs/psd.h"
#include "codecs/tga.h"
#include "codecs/tiff.h"
#include "codecs/webp.h"

namespace lintex {
namespace {

struct Decoder {
  FileType type;
  std::string_view extensions;  // Separated by spaces.
  // Null for a format that has no signature, which is then told by its extension.
  bool (*has_signature)(ByteView);
  SourceImage (*decode)(ByteView, const DecodeOptions&);  // Null where a helper program does it.
  DecodedSize (*estimate)(ByteView);                      // May throw.
  std::unique_ptr<RowDecoder> (*open_rows)(ByteView, const DecodeOptions&) = nullptr;
};

constexpr Decoder kDecoders[] = {
    // The decoder checks the rest of the signature, and says what damaged it.
    {FileType::kPng, ".png", [](ByteView bytes) { return HasText(bytes, 1, "PNG"); }, DecodePng,
     EstimatePngSize, OpenPngRows},
    {FileType::kDds, ".dds", IsDds, DecodeDds, EstimateDdsSize},
    {FileType::kKtx2, ".ktx2", IsKtx2, DecodeKtx2, EstimateKtx2Size},
    {FileType::kKtx, ".ktx", IsKtx, DecodeKtx, EstimateKtxSize},
    {FileType::kAstc, ".astc", IsAstcFile, DecodeAstcFile, EstimateAstcFileSize},
    {FileType::kJpeg, ".jpg .jpeg .jpe .jif .jfif", IsJpeg, DecodeJpeg, EstimateJpegSize, OpenJpegRows},
    {FileType::kTga, ".tga .targa .tpic", nullptr, DecodeTga, EstimateTgaSize},
    {FileType::kBmp, ".bmp .dib", IsBmp, DecodeBmp, EstimateBmpSize},
    {FileType::kHdr, ".hdr .rgbe", IsHdr, DecodeHdr, EstimateHdrSize},
    {FileType::kPnm, ".pbm .pgm .ppm .pnm .pfm", IsPnm, DecodePnm, EstimatePnmSize},
    {FileType::kPsd, ".psd .psb", IsPsd, DecodePsd, EstimatePsdSize},
    {FileType::kCube, ".cube", nullptr, DecodeCube, EstimateCubeSize},
    {FileType::kExr, ".exr", IsExr, nullptr, EstimateExrSize},
    {FileType::kTiff, ".tif .tiff .tx", IsTiff, nullptr, EstimateTiffSize},
    {FileType::kWebp, ".webp", IsWebp, nullptr, EstimateWebpSize},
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

// The type of a file that none of kDecoders should get.
std::optional<FileType> FindRareType(ByteView bytes, std::string_view extension) {
  const std::optional<FileType> named = RareTypeOfExtension(extension);
  // Most camera raw files begin like TIFF, whose reader would find only their preview.
  if (BySignature(bytes) != nullptr)
    return named == FileType::kCameraRaw && IsTiff(bytes) ? named : std::nullopt;
  const std::optional<FileType> told = RareTypeOfContent(bytes);
  return told ? told : named;
}

const Decoder& FindDecoder(ByteView bytes, std::string_view extension) {
  if (const Decoder* told = BySignature(bytes)) return *told;
  const Decoder* named = ByExtension(extension);
  if (named == nullptr) Fail("not an image in a format that lintex reads");
  if (named->has_signature != nullptr)
    Fail("not an image: it has no {} signature, nor any other that lintex knows", Name(named->type));
  return *named;
}

SourceImage DecodeInHelper(FileType type, ByteView bytes, const DecodeOptions& options) {
  return Required(options.helper, fmt::format("reading {} files", Name(type))).Decode(type, bytes, options);
}

}  // namespace

bool IsImageExtension(std::string_view extension) {
  // Most .cube files among textures are for an editor or a color config, so one is read only if it is named.
  const Decoder* decoder = ByExtension(extension);
  return decoder != nullptr ? decoder->type != FileType::kCube : RareTypeOfExtension(extension).has_value();
}

void CheckImageStart(ByteView start, uint64_t file_size, std::string_view extension, const Limits& limits) {
  if (file_size == 0) Fail("the file is empty");
  if (IsLfsPointer(start)) Fail("this is a Git LFS pointer, not the image; run `git lfs pull`");
  if (const std::optional<FileType> rare = FindRareType(start, extension)) {
    if (file_size > kMaxUnrecognizedFileBytes && !RareTypeOfContent(start) && !IsTiff(start)) {
      Fail("it has {} bytes and no {} signature; the limit for such a file is {} MiB", file_size, Name(*rare),
           kMaxUnrecognizedFileBytes >> 20);
    }
  } else if (const Decoder& decoder = FindDecoder(start, extension); decoder.has_signature == nullptr) {
    decoder.estimate(start);  // Its header stands in for a signature.
  }
  const uint64_t most_texels = std::max(limits.texels, Limits{}.texels);
  if (file_size / kMaxFileBytesPerTexel > most_texels) {
    Fail("it has {} bytes, over the limit of {} GiB for an image file; --limit-texels raises it", file_size,
         most_texels * kMaxFileBytesPerTexel >> 30);
  }
}

SourceImage DecodeImage(ByteView bytes, std::string_view extension, const DecodeOptions& options) {
  CheckImageStart(bytes, bytes.size(), extension, options.limits);
  if (const std::optional<FileType> rare = FindRareType(bytes, extension))
    return DecodeInHelper(*rare, bytes, options);
  const Decoder& decoder = FindDecoder(bytes, extension);
  return decoder.decode != nullptr ? decoder.decode(bytes, options)
                                   : DecodeInHelper(decoder.type, bytes, options);
}

std::unique_ptr<RowDecoder> OpenImageRows(ByteView bytes, std::string_view extension,
                                          const DecodeOptions& options) {
  CheckImageStart(bytes, bytes.size(), extension, options.limits);
  const Decoder* decoder = BySignature(bytes);
  return decoder != nullptr && decoder->open_rows != nullptr ? decoder->open_rows(bytes, options) : nullptr;
}

DecodedSize EstimateDecodedSize(ByteView bytes, std::string_view extension) {
  try {
    return FindDecoder(bytes, extension).estimate(bytes);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace lintex
