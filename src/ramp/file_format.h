// The files that hold a ramp, and what each can store.
#pragma once

#include <optional>
#include <string_view>

#include "base/words.h"

namespace lintex::ramp {

enum class FileFormat {
  kGdi,
  kD3d9,
  kLegacy8,
  kDxgi,
  kIcc,
  kMhc2,
  kCal,
  kCube,
  kDrm,
  kXrandr,
  kCsv,
  kJson,
  kGdiHeader,
  kD3d9Header,
  kDxgiHeader,
};

Words<FileFormat> WordsFor(FileFormat);

// Which inputs a format can have entries at.
enum class Spacing {
  kUnit,    // Even steps over 0..1.
  kDomain,  // Even steps over any range, for each channel.
  kDevice,  // A DXGI device's control points.
  kListed,  // Any: the file lists them.
};

// Which outputs it can hold.
enum class Range {
  kUnit,
  kGdi,     // 0..1, and near the identity.
  kDevice,  // A DXGI device's.
  kAny,
};

struct FormatTraits {
  Spacing spacing = Spacing::kUnit;
  Range range = Range::kUnit;
  size_t min_entries = 2;
  size_t max_entries = 65536;
  std::span<const int> bits;  // The integer depths that it has.
  bool for_hardware = false;  // Its loaders expect a power of two, from 256 up.
  bool is_header = false;     // C source: only written, with all frames in one file.
};

FormatTraits TraitsOf(FileFormat format);

// `extension` is in lower case, with its dot.
std::optional<FileFormat> FormatOfExtension(std::string_view extension);

}  // namespace lintex::ramp
