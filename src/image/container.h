// What each kind of output file can hold. One table in container.cc says it all.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "image/format.h"

namespace lintex {

enum class MipSupport {
  kNone,
  kOneOrAll,  // One level, or the full chain.
  kAny,
};

struct ContainerInfo {
  Container container;
  std::string_view name;
  std::vector<std::string_view> extensions;  // With their dots. The first is the one that outputs get.
  std::optional<Api> api;           // Set for the GPU containers, which hold the formats of that API.
  std::vector<Format> formats;      // Where it has no API, or holds only some of its formats.
  std::vector<int> channel_counts;  // Of the plain formats, from few to many.
  MipSupport mips = MipSupport::kNone;
  bool mips_by_default = false;
  bool holds_several_pictures = false;  // Cubes, arrays and volumes.
  bool always_linear = false;           // It has no field for a curve, and readers take it for linear.
  bool premultiplies_color = false;     // Its readers expect that.
  // Set where the writer packs the texels once more, in a way that is no Format.
  std::optional<FormatInfo> own_format;

  bool Holds(Format format) const;  // Also takes the values that are requests.
  // What becomes of texels that the writer is given in `format`.
  const FormatInfo& Stores(Format format) const { return own_format ? *own_format : InfoOf(format); }
  // The fewest channels that hold `wanted`, or else the most that it has.
  int ChannelsFor(int wanted) const;
};

std::span<const ContainerInfo> AllContainers();
const ContainerInfo& InfoOf(Container container);

// With its dot.
inline std::string ExtensionOf(Container container) { return std::string(InfoOf(container).extensions[0]); }
// Takes lower case.
std::optional<Container> ContainerOfExtension(std::string_view extension);

inline bool IsGpuContainer(Container container) { return InfoOf(container).api.has_value(); }
inline bool HoldsMips(Container container) { return InfoOf(container).mips != MipSupport::kNone; }
inline bool HoldsFormat(Container container, Format format) { return InfoOf(container).Holds(format); }

}  // namespace lintex
