#include "codecs/texels/api_formats.h"

#include "base/text.h"

namespace lintex {
namespace {

// clang-format off
// Each TYPELESS number, and the format that it is read as.
constexpr std::pair<uint32_t, uint32_t> kTypeless[] = {
  {1, 2}, {5, 6}, {9, 10}, {15, 16}, {23, 24}, {27, 28}, {33, 34}, {39, 41}, {48, 49}, {53, 56}, {60, 61},
  {70, 71}, {73, 74}, {76, 77}, {79, 80}, {82, 83}, {90, 87}, {92, 88}, {94, 95}, {97, 98},
};

// What the numbers are that the table lacks. A range may span numbers that it has.
struct Unreadable { Api api; uint32_t first, last; std::string_view name; };
constexpr Unreadable kUnreadable[] = {
  {Api::kVulkan, 0, 0, "an undefined format, which only the descriptor describes,"},
  {Api::kVulkan, 11, 94, "a USCALED or SSCALED vertex format"},
  {Api::kVulkan, 110, 121, "a format with channels of 64 bits"},
  {Api::kVulkan, 128, 130, "combined depth and stencil"},
  {Api::kVulkan, 1000054000, 1000054007, "PVRTC"},
  {Api::kVulkan, 1000156000, 1000156033, "a Y'CbCr or padded video format"},
  {Api::kVulkan, 1000288000, 1000288029, "ASTC with 3D blocks"},
  {Api::kVulkan, 1000330000, 1000330003, "a Y'CbCr video format"},
  {Api::kVulkan, 1000464000, 1000464000, "fixed-point optical flow"},
  {Api::kDxgi, 0, 0, "the format UNKNOWN"},
  {Api::kDxgi, 19, 47, "combined depth and stencil"},
  {Api::kDxgi, 66, 66, "the one-bit format R1_UNORM"},
  {Api::kDxgi, 68, 69, "subsampled RGBG or GRGB"},
  {Api::kDxgi, 100, 110, "a YUV video format"},
  {Api::kDxgi, 111, 114, "a video format with a palette"},
  {Api::kDxgi, 130, 132, "a YUV video format"},
  {Api::kDxgi, 133, 187, "ASTC in DDS"},
  {Api::kDxgi, 189, 190, "sampler feedback"},
  {Api::kD3d9, 24, 52, "a packed or palette format that is given by number in place of masks"},
  {Api::kD3d9, 61, 67, "a bump format of mixed signs"},
  {Api::kD3d9, 70, 85, "a depth format"},
  {Api::kD3d9, 117, 117, "the compressed normal format CxV8U8"},
  {Api::kD3d9, 118, 119, "the one-bit or XR_BIAS format of Direct3D 9Ex"},
  {Api::kOpenGl, 0x8C00, 0x8C03, "PVRTC"},
  {Api::kOpenGl, 0x8A54, 0x8A57, "PVRTC"},
  {Api::kOpenGl, 0x9137, 0x9138, "PVRTC"},
  {Api::kOpenGl, 0x93F0, 0x93F1, "PVRTC"},
  {Api::kOpenGl, 0x8C92, 0x8C93, "ATC"},
  {Api::kOpenGl, 0x87EE, 0x87EE, "ATC"},
  {Api::kOpenGl, 0x87F9, 0x87FA, "3Dc"},
  {Api::kOpenGl, 0x8C70, 0x8C73, "LATC"},
  {Api::kOpenGl, 0x8B90, 0x8B99, "a format with a palette"},
  {Api::kOpenGl, 0x93C0, 0x93C9, "ASTC with 3D blocks"},
  {Api::kOpenGl, 0x93E0, 0x93E9, "ASTC with 3D blocks"},
  {Api::kOpenGl, 0x88F0, 0x88F0, "combined depth and stencil"},
  {Api::kOpenGl, 0x8CAD, 0x8CAD, "combined depth and stencil"},
};
// clang-format on

std::string Spelled(Api api, uint32_t number) {
  if (api == Api::kVulkan) return fmt::format("vkFormat {}", number);
  if (api == Api::kDxgi) return fmt::format("DXGI format {}", number);
  if (api == Api::kOpenGl) return fmt::format("OpenGL format {:#x}", number);
  if (number < 256) return fmt::format("Direct3D 9 format {}", number);
  const auto letters = std::bit_cast<std::array<uint8_t, 4>>(number);
  return fmt::format("the FourCC '{}'", Printable(ValidUtf8(AsText(letters))));
}

const Unreadable* FindUnreadable(Api api, uint32_t number) {
  for (const Unreadable& kind : kUnreadable) {
    if (kind.api == api && number >= kind.first && number <= kind.last) return &kind;
  }
  return nullptr;
}

}  // namespace

bool IsUnreadableFormat(Api api, uint32_t number) {
  return !FindTexelFormat(api, number) && FindUnreadable(api, number) != nullptr;
}

TexelFormat ReadableFormat(Api api, uint32_t number) {
  for (const auto& [typeless, typed] : kTypeless) {
    if (api == Api::kDxgi && number == typeless) number = typed;
  }
  if (const std::optional<TexelFormat> format = FindTexelFormat(api, number)) return *format;
  if (const Unreadable* kind = FindUnreadable(api, number))
    Fail("{} ({}) is not supported; convert the file's source", kind->name, Spelled(api, number));
  Fail("{} is not supported: lintex knows no such format", Spelled(api, number));
}

TexelFormat WritableFormat(Api api, const TextureInfo& info) {
  const std::optional<TexelFormat> format = info.TexelFormatIn(api);
  if (!format)
    Fail("{} cannot hold {}",
         api == Api::kVulkan   ? "KTX2"
         : api == Api::kOpenGl ? "KTX"
                               : "DDS",
         Name(info.format));
  return *format;
}

}  // namespace lintex
