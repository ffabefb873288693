// What each container can hold, and the way from a texture to its bytes.
#pragma once

#include <optional>
#include <string_view>

#include "codecs/file_layout.h"
#include "image/texture.h"

namespace lintex {

struct FileStyle {
  Container container = Container::kKtx2;
  bool zstd = false;
  bool dds_legacy = false;
};

// With its dot.
std::string ExtensionOf(Container container);
// Takes lower case.
std::optional<Container> ContainerOfExtension(std::string_view extension);

// KTX2 and DDS, which also hold cubes, arrays and volumes.
constexpr bool IsGpuContainer(Container container) {
  return container == Container::kKtx2 || container == Container::kDds;
}
constexpr bool HoldsMips(Container container) {
  return IsGpuContainer(container) || container == Container::kExr || container == Container::kTiff;
}
bool HoldsFormat(Container container, Format format);

// Whether the file holds the texels as they are, so that rows can go straight to their place in it.
constexpr bool IsLaidOut(const FileStyle& style) { return IsGpuContainer(style.container) && !style.zstd; }

FileLayout LayOutFile(const TextureInfo& info, const FileStyle& style);  // Where IsLaidOut.
Bytes EncodeFile(const Texture& texture, const FileStyle& style);        // Elsewhere.

}  // namespace lintex
