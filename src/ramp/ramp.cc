#include "ramp/ramp.h"

#include <algorithm>
#include <cmath>

namespace lintex::ramp {

double Channel::At(double input) const {
  if (!(input > inputs.front())) return outputs.front();
  if (input >= inputs.back()) return outputs.back();
  const auto i = static_cast<size_t>(std::upper_bound(inputs.begin(), inputs.end(), input) - inputs.begin());
  // std::lerp is exact at its ends and monotonic, so a rising curve stays rising.
  return std::lerp(outputs[i - 1], outputs[i], (input - inputs[i - 1]) / (inputs[i] - inputs[i - 1]));
}

ScaleOffset ScaleOffset::Then(const ScaleOffset& next) const {
  ScaleOffset both;
  for (size_t c = 0; c < 3; ++c) {
    both.scale[c] = scale[c] * next.scale[c];
    both.offset[c] = next.Apply(c, offset[c]);
  }
  return both;
}

std::vector<double> EvenInputs(size_t count, double first, double last) {
  std::vector<double> inputs(count);
  for (size_t i = 0; i < count; ++i) {
    inputs[i] = std::lerp(first, last, static_cast<double>(i) / static_cast<double>(count - 1));
  }
  return inputs;
}

bool IsEven(std::span<const double> inputs, double tolerance) {
  const std::vector<double> even = EvenInputs(inputs.size(), inputs.front(), inputs.back());
  return std::equal(inputs.begin(), inputs.end(), even.begin(),
                    [&](double a, double b) { return std::abs(a - b) <= tolerance; });
}

Ramp SampleCurves(const Grid& grid, const Response& response) {
  Ramp ramp;
  for (size_t c = 0; c < 3; ++c) {
    Channel& channel = ramp.channels[c];
    channel.inputs = grid[c];
    channel.outputs.reserve(grid[c].size());
    for (const double input : grid[c]) channel.outputs.push_back(response(c, input));
  }
  return ramp;
}

Ramp Resample(const Ramp& ramp, const Grid& grid) {
  Ramp resampled = SampleCurves(grid, [&](size_t c, double input) { return ramp.channels[c].At(input); });
  resampled.after = ramp.after;
  return resampled;
}

Ramp BakeScaleOffset(Ramp ramp) {
  for (size_t c = 0; c < 3; ++c) {
    for (double& output : ramp.channels[c].outputs) output = ramp.after.Apply(c, output);
  }
  ramp.after = {};
  return ramp;
}

Ramp IdentityRamp() {
  return Tabulate(2, [](size_t, size_t index) { return static_cast<double>(index); });
}

Ramp Tabulate(size_t entries, const std::function<double(size_t channel, size_t index)>& entry) {
  Ramp ramp;
  for (size_t c = 0; c < 3; ++c) {
    ramp.channels[c] = {EvenInputs(entries), std::vector<double>(entries)};
    for (size_t i = 0; i < entries; ++i) ramp.channels[c].outputs[i] = entry(c, i);
  }
  return ramp;
}

int Quantize(double value, int bits) {
  return static_cast<int>(std::lround(std::clamp(value, 0.0, 1.0) * MaxCode(bits)));
}

}  // namespace lintex::ramp
