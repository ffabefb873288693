// From a file's bytes to its ramp, whatever the format.
#pragma once

#include <algorithm>
#include <optional>

#include "base/bytes.h"
#include "lintex/report.h"
#include "ramp/device.h"
#include "ramp/file_format.h"

namespace lintex::ramp {

using Findings = std::vector<Finding>;

// Adds a finding unless one with its code is there, so that each is said once however many frames there are.
inline void AddOnce(Findings& findings, Finding finding) {
  if (std::ranges::find(findings, finding.code, &Finding::code) == findings.end())
    findings.push_back(std::move(finding));
}
inline void Warn(Findings& findings, std::string_view code, std::string message) {
  AddOnce(findings, {std::string(code), Severity::kWarning, std::move(message)});
}

// low + (high - low) * x^exponent
struct PowerFormula {
  Rgb exponent = {1, 1, 1};
  Rgb low = {0, 0, 0};
  Rgb high = {1, 1, 1};
};

struct RampFile {
  Ramp ramp;
  FileFormat format = FileFormat::kGdi;
  bool is_table = true;     // False where the file has no entries of its own, such as a formula.
  std::optional<int> bits;  // Where it stores integers.
  Bytes profile;            // The whole file, if it is an ICC profile.
  Findings findings;
  PowerFormula formula;  // Where it is no table. `ramp` then holds this, finely sampled.
};

struct ReadOptions {
  std::optional<FileFormat> format;   // Otherwise told by content, then extension, then size.
  std::optional<Device> device;       // That a dxgi file was made for.
  bool accept_plain_profile = false;  // Reads an ICC profile that has no ramp as the identity.
};

// `extension` is in lower case, with its dot. Throws the cause, with its line or offset.
RampFile DecodeRamp(ByteView bytes, std::string_view extension, const ReadOptions& options = {});

}  // namespace lintex::ramp
