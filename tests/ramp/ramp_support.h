#pragma once

#include <gmock/gmock.h>

#include "ramp/make.h"
#include "support/run.h"

namespace lintex::ramp {

inline constexpr double kStep = 1.0 / 65535;

inline std::vector<FileFormat> TableFormats() {
  std::vector<FileFormat> formats;
  for (const Word<FileFormat>& word : WordsFor(FileFormat{})) {
    if (TraitsOf(word.value).medium == Medium::kTable) formats.push_back(word.value);
  }
  return formats;
}

inline std::string ExtensionOf(FileFormat format) { return "." + std::string(Name(format)); }

inline Bytes Make(const RampSettings& recipe, const WriteOptions& options) {
  Findings findings;
  return MakeRamp(recipe, options, findings).at(0);
}

inline Bytes Convert(const RampFile& source, const WriteOptions& options) {
  Findings findings;
  return ConvertRamp(source, options, findings);
}

// A different power in each channel, so that a mix-up of channels shows.
inline constexpr Rgb kGammas = {1.25, 2, 0.8};
inline double Powers(size_t channel, double input) { return std::pow(input, 1 / kGammas[channel]); }
inline RampSettings PowerCurves() {
  return {.adjustments = {{{.gamma = kGammas[0]}, {.gamma = kGammas[1]}, {.gamma = kGammas[2]}}}};
}

// The largest distance between the two at `inputs` even steps over 0..1.
inline double Distance(const Ramp& ramp, const Response& expected, int inputs = 256) {
  double distance = 0;
  for (size_t c = 0; c < 3; ++c) {
    for (int i = 0; i < inputs; ++i) {
      const double input = i / (inputs - 1.0);
      distance = std::max(distance, std::abs(ramp.At(c, input) - expected(c, input)));
    }
  }
  return distance;
}

inline Response ResponseOf(const Ramp& ramp) {
  return [ramp](size_t channel, double input) { return ramp.At(channel, input); };
}

inline std::vector<std::string> Codes(const Findings& findings) {
  std::vector<std::string> codes;
  codes.reserve(findings.size());
  for (const Finding& finding : findings) codes.push_back(finding.code);
  return codes;
}

}  // namespace lintex::ramp
