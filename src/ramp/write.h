// From a ramp to a file's bytes: where it is sampled, what it may hold, and which writer takes it.
#pragma once

#include <string>

#include "ramp/formats/formats.h"

namespace lintex::ramp {

struct WriteOptions {
  FileFormat format = FileFormat::kGdi;
  std::optional<size_t> entries;
  std::optional<int> bits;
  std::optional<Device> device;  // Gives the inputs and the range.
  ScaleOffset after;             // Folded into the curve unless the format and the device both have them.
  bool fit = false;              // Clamps what an API would refuse, instead of throwing.
  std::string name;              // What a C header's table or a shader's function is named after.
  std::optional<Luminance> luminance;  // For MHC2.
};

// Whether WriteOptions::device may be set.
bool TakesDevice(FileFormat format);
// Throws UsageError for a choice that the format does not have.
void Validate(const WriteOptions& options);

// The inputs over 0..1 that a file has entries at. Unless the options say otherwise, there are as many as in
// `source` where that suits the format, or else 256.
Grid UnitGrid(const WriteOptions& options, const RampFile* source);

// Encodes ramps that were sampled on a grid of the format. Only a C header and a texture take more than one.
Bytes EncodeFrames(std::vector<Ramp> frames, const WriteOptions& options, const ProfileSource& source,
                   Findings& findings);

// `frames` are what the settings give, and tell whether values are clipped.
Bytes EncodeShader(const RampSettings& settings, std::vector<Ramp> frames, const WriteOptions& options,
                   Findings& findings);

// Resamples along straight lines, keeping the source's entries, domain and ICC tags where the format can.
Bytes ConvertRamp(const RampFile& source, const WriteOptions& options, Findings& findings);

}  // namespace lintex::ramp
