// From a file's bytes to its ramp, whatever the format.
#pragma once

#include <optional>

#include "base/bytes.h"
#include "lintex/report.h"
#include "ramp/device.h"
#include "ramp/file_format.h"

namespace lintex::ramp {

using Findings = std::vector<Finding>;

struct RampFile {
  Ramp ramp;
  FileFormat format = FileFormat::kGdi;
  bool is_table = true;     // False where the file has no entries of its own, such as a formula.
  std::optional<int> bits;  // Where it stores integers.
  Bytes profile;            // The whole file, if it is an ICC profile.
  Findings findings;
};

struct ReadOptions {
  std::optional<FileFormat> format;   // Otherwise told by content, then extension, then size.
  std::optional<Device> device;       // That a dxgi file was made for.
  bool accept_plain_profile = false;  // Reads an ICC profile that has no ramp as the identity.
};

// `extension` is in lower case, with its dot. Throws the cause, with its line or offset.
RampFile DecodeRamp(ByteView bytes, std::string_view extension, const ReadOptions& options = {});

}  // namespace lintex::ramp
