#include "image/container.h"

namespace lintex {
namespace {

// Radiance's RGBE: three mantissas of 8 bits under one exponent, of which only the largest uses all 8.
FormatInfo Rgbe() {
  FormatInfo rgbe = InfoOf(Format::kF32);
  rgbe.name = "RGBE";
  rgbe.channels = 3;
  rgbe.low = 0;
  rgbe.high = 255 * 0x1p119F;
  rgbe.precision = 7;
  return rgbe;
}

std::vector<Format> AstcFormats() {
  std::vector<Format> formats;
  for (const FormatInfo& info : AllFormats()) {
    if (info.is_astc()) formats.push_back(info.format);
  }
  return formats;
}

}  // namespace

std::span<const ContainerInfo> AllContainers() {
  using enum Container;
  using enum Format;
  using enum MipSupport;
  // clang-format off
  static const ContainerInfo table[] = {
    {.container = kKtx2, .name = "ktx2", .extensions = {".ktx2"}, .api = Api::kVulkan,
     .channel_counts = {1, 2, 4}, .mips = kAny, .mips_by_default = true, .holds_several_pictures = true},
    {.container = kDds, .name = "dds", .extensions = {".dds"}, .api = Api::kDxgi,
     .channel_counts = {1, 2, 4}, .mips = kAny, .mips_by_default = true, .holds_several_pictures = true},
    {.container = kExr, .name = "exr", .extensions = {".exr"}, .formats = {kF16, kF32},
     .channel_counts = {1, 3, 4}, .mips = kOneOrAll, .premultiplies_color = true},
    {.container = kPng, .name = "png", .extensions = {".png"}, .formats = {kU8, kU16},
     .channel_counts = {1, 3, 4}},
    {.container = kTiff, .name = "tiff", .extensions = {".tiff", ".tif"}, .formats = {kU8, kU16, kF16, kF32},
     .channel_counts = {1, 3, 4}, .mips = kAny},
    {.container = kHdr, .name = "hdr", .extensions = {".hdr"}, .formats = {kF32},
     .channel_counts = {3}, .always_linear = true, .own_format = Rgbe()},
    {.container = kTga, .name = "tga", .extensions = {".tga"}, .formats = {kU8},
     .channel_counts = {1, 3, 4}},
    {.container = kTx, .name = "tx", .extensions = {".tx"}, .formats = {kU8, kU16, kF16, kF32},
     .channel_counts = {1, 3, 4}, .mips = kOneOrAll, .mips_by_default = true, .premultiplies_color = true},
    {.container = kWebp, .name = "webp", .extensions = {".webp"}, .formats = {kU8},
     .channel_counts = {3, 4}},
    {.container = kJpeg, .name = "jpeg", .extensions = {".jpg", ".jpeg"}, .formats = {kU8},
     .channel_counts = {1, 3}},
    {.container = kKtx, .name = "ktx", .extensions = {".ktx"}, .api = Api::kOpenGl,
     .channel_counts = {1, 2, 4}, .mips = kAny, .mips_by_default = true, .holds_several_pictures = true},
    {.container = kAstc, .name = "astc", .extensions = {".astc"}, .api = Api::kVulkan, .formats = AstcFormats(),
     .channel_counts = {4}},
  };
  // clang-format on
  return table;
}

const ContainerInfo& InfoOf(Container container) {
  for (const ContainerInfo& info : AllContainers()) {
    if (info.container == container) return info;
  }
  throw std::logic_error("not a container");
}

bool ContainerInfo::Holds(Format format) const {
  if (format == Format::kSrgb8) return Holds(Format::kU8);
  if (!IsStorage(format)) return true;
  return api && formats.empty() ? InfoOf(format).IsIn(*api) : std::ranges::count(formats, format) > 0;
}

int ContainerInfo::ChannelsFor(int wanted) const {
  const auto enough = std::ranges::lower_bound(channel_counts, wanted);
  return enough == channel_counts.end() ? channel_counts.back() : *enough;
}

std::optional<Container> ContainerOfExtension(std::string_view extension) {
  for (const ContainerInfo& info : AllContainers()) {
    if (std::ranges::count(info.extensions, extension) > 0) return info.container;
  }
  return std::nullopt;
}

Words<Container> WordsFor(Container) {
  static const std::vector<Word<Container>> words = [] {
    std::vector<Word<Container>> all;
    for (const ContainerInfo& info : AllContainers()) all.push_back({info.name, info.container});
    return all;
  }();
  return words;
}

}  // namespace lintex
