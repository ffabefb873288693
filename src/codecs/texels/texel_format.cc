#include "codecs/texels/texel_format.h"

namespace lintex {
namespace {

using enum Numeric;
using enum Packing;

// Reads a layout such as "B5G6R5". Any letter but R, G, B and A stands for bits that are no channel.
constexpr TexelFormat Texel(std::string_view layout, Numeric numeric, uint32_t vulkan, uint32_t dxgi) {
  TexelFormat format{layout, layout.ends_with("E5") ? kSharedExponent : kFields, numeric, {vulkan, dxgi}};
  int offset = 0;
  for (size_t at = 0; at < layout.size();) {
    const size_t channel = std::string_view("RGBA").find(layout[at++]);
    int bits = 0;
    while (at < layout.size() && layout[at] <= '9') bits = bits * 10 + (layout[at++] - '0');
    if (channel < 4) format.fields[channel] = {offset, bits};
    offset += bits;
  }
  format.block_bytes = offset / 8;
  return format;
}

constexpr TexelFormat Block(std::string_view name, Packing packing, int channels, Numeric numeric,
                            uint32_t vulkan, uint32_t dxgi) {
  TexelFormat format{name, packing, numeric, {vulkan, dxgi}, packing == kBc1 || packing == kBc4 ? 8 : 16,
                     4,    4};
  for (int c = 0; c < channels; ++c) format.fields[c] = {8 * c, 8};
  return format;
}

// clang-format off
constexpr TexelFormat kTexelFormats[] = {
  // The numbers are Vulkan's and DXGI's.
  Texel("R8", kUnorm, 9, 61),             Texel("R8", kSnorm, 10, 63),           Texel("R8", kSrgbUnorm, 15, 0),
  Texel("R8G8", kUnorm, 16, 49),          Texel("R8G8", kSnorm, 17, 51),         Texel("R8G8", kSrgbUnorm, 22, 0),
  Texel("R8G8B8", kUnorm, 23, 0),         Texel("R8G8B8", kSnorm, 24, 0),        Texel("R8G8B8", kSrgbUnorm, 29, 0),
  Texel("B8G8R8", kUnorm, 30, 0),         Texel("B8G8R8", kSnorm, 31, 0),        Texel("B8G8R8", kSrgbUnorm, 36, 0),
  Texel("R8G8B8A8", kUnorm, 37, 28),      Texel("R8G8B8A8", kSnorm, 38, 31),     Texel("R8G8B8A8", kSrgbUnorm, 43, 29),
  Texel("B8G8R8A8", kUnorm, 44, 87),      Texel("B8G8R8A8", kSnorm, 45, 0),      Texel("B8G8R8A8", kSrgbUnorm, 50, 91),
  Texel("R8G8B8A8", kUnorm, 51, 0),       Texel("R8G8B8A8", kSnorm, 52, 0),      Texel("R8G8B8A8", kSrgbUnorm, 57, 0),
  Texel("B8G8R8X8", kUnorm, 0, 88),       Texel("B8G8R8X8", kSrgbUnorm, 0, 93),       Texel("A8", kUnorm, 1000470001, 65),

  Texel("R16", kUnorm, 70, 56),           Texel("R16", kSnorm, 71, 58),          Texel("R16", kSfloat, 76, 54),
  Texel("R16G16", kUnorm, 77, 35),        Texel("R16G16", kSnorm, 78, 37),       Texel("R16G16", kSfloat, 83, 34),
  Texel("R16G16B16", kUnorm, 84, 0),      Texel("R16G16B16", kSnorm, 85, 0),     Texel("R16G16B16", kSfloat, 90, 0),
  Texel("R16G16B16A16", kUnorm, 91, 11),  Texel("R16G16B16A16", kSnorm, 92, 13), Texel("R16G16B16A16", kSfloat, 97, 10),
  Texel("R32", kSfloat, 100, 41),         Texel("R32G32", kSfloat, 103, 16),
  Texel("R32G32B32", kSfloat, 106, 6),    Texel("R32G32B32A32", kSfloat, 109, 2),
  Texel("R16", kUnorm, 124, 55),          Texel("R24X8", kUnorm, 125, 46),       Texel("R32", kSfloat, 126, 40),  // Depth.

  Texel("G4R4", kUnorm, 1, 0),
  Texel("A4B4G4R4", kUnorm, 2, 191),      Texel("A4R4G4B4", kUnorm, 3, 0),
  Texel("B4G4R4A4", kUnorm, 1000340000, 115), Texel("R4G4B4A4", kUnorm, 1000340001, 0),
  Texel("B5G6R5", kUnorm, 4, 85),         Texel("R5G6B5", kUnorm, 5, 0),
  Texel("A1B5G5R5", kUnorm, 6, 0),        Texel("A1R5G5B5", kUnorm, 7, 0),
  Texel("B5G5R5A1", kUnorm, 8, 86),       Texel("R5G5B5A1", kUnorm, 1000470000, 0),
  Texel("B10G10R10A2", kUnorm, 58, 0),    Texel("B10G10R10A2", kSnorm, 59, 0),
  Texel("R10G10B10A2", kUnorm, 64, 24),   Texel("R10G10B10A2", kSnorm, 65, 0),   Texel("R10G10B10A2", kXrBias, 0, 89),
  Texel("R11G11B10", kUfloat, 122, 26),   Texel("R9G9B9E5", kUfloat, 123, 67),

  Block("BC1_RGB", kBc1, 3, kUnorm, 131, 0), Block("BC1_RGB", kBc1, 3, kSrgbUnorm, 132, 0),
  Block("BC1", kBc1, 4, kUnorm, 133, 71),    Block("BC1", kBc1, 4, kSrgbUnorm, 134, 72),
  Block("BC2", kBc2, 4, kUnorm, 135, 74),    Block("BC2", kBc2, 4, kSrgbUnorm, 136, 75),
  Block("BC3", kBc3, 4, kUnorm, 137, 77),    Block("BC3", kBc3, 4, kSrgbUnorm, 138, 78),
  Block("BC4", kBc4, 1, kUnorm, 139, 80),    Block("BC4", kBc4, 1, kSnorm, 140, 81),
  Block("BC5", kBc5, 2, kUnorm, 141, 83),    Block("BC5", kBc5, 2, kSnorm, 142, 84),
  Block("BC6H", kBc6h, 3, kUfloat, 143, 95), Block("BC6H", kBc6h, 3, kSfloat, 144, 96),
  Block("BC7", kBc7, 4, kUnorm, 145, 98),    Block("BC7", kBc7, 4, kSrgbUnorm, 146, 99),
};

struct AstcSize { std::string_view name; int width, height; };
constexpr AstcSize kAstcSizes[] = {
  {"ASTC_4x4", 4, 4},   {"ASTC_5x4", 5, 4},     {"ASTC_5x5", 5, 5},     {"ASTC_6x5", 6, 5},     {"ASTC_6x6", 6, 6},
  {"ASTC_8x5", 8, 5},   {"ASTC_8x6", 8, 6},     {"ASTC_8x8", 8, 8},     {"ASTC_10x5", 10, 5},   {"ASTC_10x6", 10, 6},
  {"ASTC_10x8", 10, 8}, {"ASTC_10x10", 10, 10}, {"ASTC_12x10", 12, 10}, {"ASTC_12x12", 12, 12},
};

// Each TYPELESS number, and the format that it is read as.
constexpr std::pair<uint32_t, uint32_t> kTypeless[] = {
  {1, 2}, {5, 6}, {9, 10}, {15, 16}, {23, 24}, {27, 28}, {33, 34}, {39, 41}, {48, 49}, {53, 56}, {60, 61},
  {70, 71}, {73, 74}, {76, 77}, {79, 80}, {82, 83}, {90, 87}, {92, 88}, {94, 95}, {97, 98},
};

// The UINT number of each layout. SINT is the next in Vulkan, and `sint` in DXGI.
struct IntegerFormat { std::string_view layout; uint32_t vulkan, dxgi, dxgi_sint; };
constexpr IntegerFormat kIntegerFormats[] = {
  {"R8", 13, 62, 64},    {"R8G8", 20, 50, 52},    {"R8G8B8", 27, 0, 0},     {"R8G8B8A8", 41, 30, 32},
  {"R16", 74, 57, 59},   {"R16G16", 81, 36, 38},  {"R16G16B16", 88, 0, 0},  {"R16G16B16A16", 95, 12, 14},
  {"R32", 98, 42, 43},   {"R32G32", 101, 17, 18}, {"R32G32B32", 104, 7, 8}, {"R32G32B32A32", 107, 3, 4},
  {"R64", 110, 0, 0},    {"R64G64", 113, 0, 0},   {"R64G64B64", 116, 0, 0}, {"R64G64B64A64", 119, 0, 0},
  {"B8G8R8", 34, 0, 0},  {"B8G8R8A8", 48, 0, 0},  {"R8G8B8A8", 55, 0, 0},
  {"B10G10R10A2", 62, 0, 0}, {"R10G10B10A2", 68, 25, 0},
};
// clang-format on

constexpr uint32_t kVulkanAstc = 157;  // UNORM and SRGB take turns.
constexpr uint32_t kVulkanAstcFloat = 1000066000;

TexelFormat Astc(uint32_t size_index, Numeric numeric, uint32_t vulkan) {
  const AstcSize& size = kAstcSizes[size_index];
  TexelFormat format = Block(size.name, kAstc, 4, numeric, vulkan, 0);
  format.block_width = size.width;
  format.block_height = size.height;
  return format;
}

std::optional<TexelFormat> Find(uint32_t ApiNumbers::*api, uint32_t number) {
  for (const TexelFormat& format : kTexelFormats) {
    if (number != 0 && format.numbers.*api == number) return format;
  }
  return std::nullopt;
}

[[noreturn]] void FailInteger(std::string_view layout, bool is_signed) {
  Fail("{}_{} is an integer format, which holds numbers and no picture; save it as UNORM or float", layout,
       is_signed ? "SINT" : "UINT");
}

uint32_t NumberFor(const TextureInfo& info, uint32_t ApiNumbers::*api, std::string_view container) {
  const FormatInfo& format = InfoOf(info.format);
  if (format.sample && info.channels != 1 && info.channels != 4) {
    throw std::logic_error("KTX2 and DDS take one channel or four");
  }
  const bool one_channel = format.sample && info.channels == 1;
  if (info.transfer.curve == Curve::kSrgb && !one_channel && format.srgb.*api != 0) return format.srgb.*api;
  const uint32_t number = (one_channel ? format.one_channel : format.linear).*api;
  if (number == 0) Fail("{} cannot hold {}", container, format.name);
  return number;
}

}  // namespace

std::string TexelFormat::Name() const {
  constexpr std::string_view kNames[] = {"UNORM", "SRGB", "SNORM", "UFLOAT", "SFLOAT", "XR_BIAS"};
  // A legacy DDS file has masks in place of a named layout.
  return fmt::format("{}_{}", layout.empty() ? "RGB" : layout, kNames[static_cast<int>(numeric)]);
}

uint64_t TexelFormat::RowBytes(int width) const {
  return static_cast<uint64_t>(DivideUp(width, block_width)) * block_bytes;
}

uint64_t TexelFormat::PictureBytes(int width, int height) const {
  return RowBytes(width) * DivideUp(height, block_height);
}

TexelFormat VulkanTexelFormat(uint32_t number) {
  if (const auto format = Find(&ApiNumbers::vulkan, number)) return *format;
  if (const uint32_t index = number - kVulkanAstc; index < 2 * std::size(kAstcSizes)) {
    return Astc(index / 2, index % 2 == 0 ? kUnorm : kSrgbUnorm, number);
  }
  if (const uint32_t index = number - kVulkanAstcFloat; index < std::size(kAstcSizes)) {
    return Astc(index, kSfloat, number);
  }
  for (const IntegerFormat& format : kIntegerFormats) {
    if (number - format.vulkan < 2) FailInteger(format.layout, number != format.vulkan);
  }
  if (number >= 147 && number <= 156) Fail("ETC2 and EAC (vkFormat {}) are not supported", number);
  if (number / 1000 == 1000054) Fail("PVRTC (vkFormat {}) is not supported", number);
  Fail("vkFormat {} is not supported", number);
}

TexelFormat DxgiTexelFormat(uint32_t number) {
  for (const auto& [typeless, typed] : kTypeless) {
    if (number == typeless) number = typed;
  }
  if (const auto format = Find(&ApiNumbers::dxgi, number)) return *format;
  for (const IntegerFormat& format : kIntegerFormats) {
    if (number != 0 && (number == format.dxgi || number == format.dxgi_sint)) {
      FailInteger(format.layout, number != format.dxgi);
    }
  }
  if (number >= 100 && number <= 114)
    Fail("DXGI format {} is a video format, which is not supported", number);
  Fail("DXGI format {} is not supported", number);
}

TexelFormat VulkanTexelFormat(const TextureInfo& info) {
  constexpr uint32_t kR8Unorm = 9, kR8Srgb = 15;
  const uint32_t number = NumberFor(info, &ApiNumbers::vulkan, "KTX2");
  return VulkanTexelFormat(number == kR8Unorm && info.transfer.curve == Curve::kSrgb ? kR8Srgb : number);
}

TexelFormat DxgiTexelFormat(const TextureInfo& info) {
  return DxgiTexelFormat(NumberFor(info, &ApiNumbers::dxgi, "DDS"));
}

}  // namespace lintex
