#include "codecs/encode.h"

#include "codecs/dds.h"
#include "codecs/exr.h"
#include "codecs/hdr.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "codecs/tga.h"
#include "codecs/tiff.h"

namespace lintex {

std::string ExtensionOf(Container container) { return fmt::format(".{}", Name(container)); }

std::optional<Container> ContainerOfExtension(std::string_view extension) {
  if (extension == ".tif") return Container::kTiff;
  for (const Word<Container>& word : WordsFor(Container{})) {
    if (extension == ExtensionOf(word.value)) return word.value;
  }
  return std::nullopt;
}

bool HoldsFormat(Container container, Format format) {
  if (format == Format::kAuto) return true;
  if (format == Format::kSrgb8) format = Format::kU8;
  const FormatInfo& info = InfoOf(format);
  switch (container) {
    case Container::kKtx2:
      return info.linear.vulkan != 0;
    case Container::kDds:
      return info.linear.dxgi != 0;
    case Container::kExr:
      return info.sample && IsFloat(*info.sample);
    case Container::kPng:
      return info.sample && !IsFloat(*info.sample);
    case Container::kTiff:
      return info.sample.has_value();
    case Container::kHdr:
      return format == Format::kF32;
    case Container::kTga:
      break;
  }
  return format == Format::kU8;
}

FileLayout LayOutFile(const TextureInfo& info, const FileStyle& style) {
  return style.container == Container::kDds
             ? LayOutDds(info, style.dds_legacy ? DdsHeader::kLegacy : DdsHeader::kDx10)
             : LayOutKtx2(info);
}

Bytes EncodeFile(const Texture& texture, const FileStyle& style) {
  switch (style.container) {
    case Container::kKtx2:
      return EncodeKtx2Zstd(texture);
    case Container::kExr:
      return EncodeExr(texture);
    case Container::kPng:
      return EncodePng(texture);
    case Container::kTiff:
      return EncodeTiff(texture);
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
