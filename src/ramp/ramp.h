// The lookup table that a display pipeline applies at scan-out: one curve for each channel.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

namespace lintex::ramp {

using Rgb = std::array<double, 3>;

inline constexpr std::array<std::string_view, 3> kChannelNames = {"red", "green", "blue"};
inline constexpr size_t kCommonEntries = 256;

// Straight lines between entries, and level beyond the ends. Full scale is 1 on both axes.
struct Channel {
  std::vector<double> inputs;  // Increasing; at least two.
  std::vector<double> outputs;

  double At(double input) const;
  friend bool operator==(const Channel&, const Channel&) = default;
};

// What DXGI can apply after the lookup: the scale, then the offset.
struct ScaleOffset {
  Rgb scale = {1, 1, 1};
  Rgb offset = {0, 0, 0};

  double Apply(size_t channel, double value) const { return value * scale[channel] + offset[channel]; }
  ScaleOffset Then(const ScaleOffset& next) const;
  friend bool operator==(const ScaleOffset&, const ScaleOffset&) = default;
};

struct Ramp {
  std::array<Channel, 3> channels;  // With equal numbers of entries.
  ScaleOffset after;

  size_t entries() const { return channels[0].inputs.size(); }
  double At(size_t channel, double input) const { return after.Apply(channel, channels[channel].At(input)); }
};

// Where each channel is sampled.
using Grid = std::array<std::vector<double>, 3>;
using Response = std::function<double(size_t channel, double input)>;

// Both ends are exact.
std::vector<double> EvenInputs(size_t count, double first = 0, double last = 1);
bool IsEven(std::span<const double> inputs, double tolerance = 0);
inline Grid SameGrid(const std::vector<double>& inputs) { return {inputs, inputs, inputs}; }

Ramp SampleCurves(const Grid& grid, const Response& response);
// Leaves the scale and offset as they are.
Ramp Resample(const Ramp& ramp, const Grid& grid);
// The same curves, with the scale and offset moved into the entries.
Ramp BakeScaleOffset(Ramp ramp);
Ramp IdentityRamp();

// Entry i of a channel is entry(channel, i), at even steps over 0..1.
Ramp Tabulate(size_t entries, const std::function<double(size_t channel, size_t index)>& entry);

constexpr int MaxCode(int bits) { return (1 << bits) - 1; }
// Clamps to 0..1 and rounds to nearest.
int Quantize(double value, int bits);

}  // namespace lintex::ramp
