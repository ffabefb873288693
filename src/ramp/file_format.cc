#include "ramp/file_format.h"

#include "ramp/device.h"

namespace lintex::ramp {

using enum FileFormat;

Words<FileFormat> WordsFor(FileFormat) {
  static constexpr Word<FileFormat> kWords[] = {
      {"gdi", kGdi},
      {"d3d9", kD3d9},
      {"legacy8", kLegacy8},
      {"dxgi", kDxgi},
      {"icc", kIcc},
      {"mhc2", kMhc2},
      {"cal", kCal},
      {"cube", kCube},
      {"drm", kDrm},
      {"xrandr", kXrandr},
      {"csv", kCsv},
      {"json", kJson},
      {"gdi-header", kGdiHeader},
      {"d3d9-header", kD3d9Header},
      {"dxgi-header", kDxgiHeader},
      {"ktx2", kKtx2},
      {"dds", kDds},
      {"png", kPng},
      {"glsl", kGlsl},
      {"hlsl", kHlsl},
      {"wgsl", kWgsl},
  };
  return kWords;
}

FormatTraits TraitsOf(FileFormat format) {
  static constexpr int k8[] = {8};
  static constexpr int k16[] = {16};
  static constexpr int k8Or16[] = {8, 16};
  static constexpr int k8To16[] = {8, 10, 12, 14, 16};
  static constexpr int k16Or32[] = {16, 32};
  constexpr size_t kWidestTexture = 4096;  // That nearly every GPU takes.
  const auto header_if = [](bool is_header) { return is_header ? Medium::kHeader : Medium::kTable; };
  switch (format) {
    case kGdi:
    case kGdiHeader:
      return {.range = Range::kGdi,
              .min_entries = 256,
              .max_entries = 256,
              .bits = k16,
              .medium = header_if(format == kGdiHeader)};
    case kD3d9:
    case kD3d9Header:
      return {
          .min_entries = 256, .max_entries = 256, .bits = k16, .medium = header_if(format == kD3d9Header)};
    case kLegacy8:
      return {.min_entries = 256, .max_entries = 256, .bits = k8};
    case kDxgi:
    case kDxgiHeader:
      return {.spacing = Spacing::kDevice,
              .range = Range::kDevice,
              .max_entries = kDxgiPoints,
              .medium = header_if(format == kDxgiHeader)};
    case kIcc:
      return {.max_entries = 65535, .bits = k8Or16, .for_hardware = true};
    case kMhc2:
      return {.max_entries = 4096};
    case kCal:
      break;
    case kCube:
      return {.spacing = Spacing::kDomain, .range = Range::kAny};
    case kDrm:
    case kXrandr:
      return {.max_entries = kMaxRawEntries, .bits = k16, .for_hardware = true};
    case kCsv:
    case kJson:
      return {.spacing = Spacing::kListed, .range = Range::kAny, .bits = k8To16};
    case kKtx2:
    case kDds:
      return {
          .max_entries = kWidestTexture, .bits = k16Or32, .for_hardware = true, .medium = Medium::kTexture};
    case kPng:
      return {.max_entries = kWidestTexture, .bits = k16, .for_hardware = true, .medium = Medium::kTexture};
    case kGlsl:
    case kHlsl:
    case kWgsl:
      return {.medium = Medium::kShader};
  }
  return {};
}

std::optional<FileFormat> FormatOfExtension(std::string_view extension) {
  if (extension == ".icm") return kIcc;
  if (extension == ".h" || extension == ".hpp") return kGdiHeader;
  for (const Word<FileFormat>& word : WordsFor(FileFormat{})) {
    if (extension.starts_with('.') && extension.substr(1) == word.text) return word.value;
  }
  return std::nullopt;
}

}  // namespace lintex::ramp
