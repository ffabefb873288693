#include "ramp/api_limits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace lintex::ramp {
namespace {

int IdentityCode(size_t index) { return 257 * static_cast<int>(index); }

// Wine does not measure the distance from the identity. It estimates the exponent at each entry, and refuses
// a channel whose estimates are low or far apart.
std::optional<std::string_view> WineRefusal(const Channel& channel) {
  const int first = Quantize(channel.outputs.front(), 16);
  const int last = Quantize(channel.outputs.back(), 16);
  if (first >= last) return "does not end above its start";
  double sum = 0;
  int count = 0;
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  for (size_t i = 1; i + 1 < kCommonEntries; ++i) {
    const int rise = Quantize(channel.outputs[i], 16) - first;
    if (rise < 0 || rise > last - first) return "leaves the range between its ends";
    if (rise == 0) continue;
    const double log_input = std::log(static_cast<double>(i) / 255);
    const double exponent = std::log(static_cast<double>(rise) / (last - first)) / log_input;
    const double error = -128 / (rise * log_input);
    lowest = std::min(lowest, exponent + error);
    highest = std::max(highest, exponent - error);
    sum += exponent;
    ++count;
  }
  if (count == 0) return "is flat up to its last entry";
  if (sum / count < 0.2) return "is too bright";
  if (highest - lowest > 12.8) return "is too far from any one gamma";
  return std::nullopt;
}

}  // namespace

std::optional<std::string> FindGdiDeviation(const Ramp& ramp, int max_deviation) {
  for (size_t c = 0; c < 3; ++c) {
    for (size_t i = 0; i < kCommonEntries; ++i) {
      const int code = Quantize(ramp.channels[c].outputs[i], 16);
      if (std::abs(code - IdentityCode(i)) <= max_deviation) continue;
      return fmt::format("{} entry {} is {}, more than {} from the identity's {}", kChannelNames[c], i, code,
                         max_deviation, IdentityCode(i));
    }
  }
  return std::nullopt;
}

std::optional<std::string> FindWineRefusal(const Ramp& ramp) {
  for (size_t c = 0; c < 3; ++c) {
    const std::optional<std::string_view> objection = WineRefusal(ramp.channels[c]);
    if (objection) return fmt::format("{} {}", kChannelNames[c], *objection);
  }
  return std::nullopt;
}

void ClampToGdiDeviation(Ramp& ramp) {
  for (Channel& channel : ramp.channels) {
    for (size_t i = 0; i < kCommonEntries; ++i) {
      channel.outputs[i] = std::clamp(channel.outputs[i], (IdentityCode(i) - kGdiMaxDeviation) / 65535.0,
                                      (IdentityCode(i) + kGdiMaxDeviation) / 65535.0);
    }
  }
}

std::optional<std::string> FindOutside(const Ramp& ramp, double low, double high) {
  constexpr double kTolerance = 1e-6;
  for (size_t c = 0; c < 3; ++c) {
    for (size_t i = 0; i < ramp.entries(); ++i) {
      const double value = ramp.channels[c].outputs[i];
      if (value >= low - kTolerance && value <= high + kTolerance) continue;
      return fmt::format("{} entry {} is {:.7g}, outside {:g}..{:g}", kChannelNames[c], i, value, low, high);
    }
  }
  return std::nullopt;
}

void Clamp(Ramp& ramp, double low, double high) {
  for (Channel& channel : ramp.channels) {
    for (double& value : channel.outputs) value = std::clamp(value, low, high);
  }
}

}  // namespace lintex::ramp
