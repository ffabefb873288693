// The files that hold a ramp, and what each can store.
#pragma once

#include <optional>
#include <string_view>

#include "base/table_lines.h"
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
  kKtx2,
  kDds,
  kPng,
  kGlsl,
  kHlsl,
  kWgsl,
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

// What kind of file it is, which settles what becomes of several frames.
enum class Medium {
  kTable,    // A file for each frame.
  kTexture,  // A row for each.
  kHeader,   // C source, with an array of frames.
  kShader,   // A function, which takes the frame.
};

// Linux's i915 driver asks for 262145.
inline constexpr size_t kMaxRawEntries = (1 << 20) + 1;

struct FormatTraits {
  Spacing spacing = Spacing::kUnit;
  Range range = Range::kUnit;
  size_t min_entries = 2;
  size_t max_entries = kMaxTableRows;
  std::span<const int> bits;  // The depths that it has.
  bool for_hardware = false;  // Its loaders expect a power of two, from 256 up.
  Medium medium = Medium::kTable;

  bool is_readable() const { return medium == Medium::kTable || medium == Medium::kTexture; }
};

FormatTraits TraitsOf(FileFormat format);

// `extension` is in lower case, with its dot.
std::optional<FileFormat> FormatOfExtension(std::string_view extension);

}  // namespace lintex::ramp
