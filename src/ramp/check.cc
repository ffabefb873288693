#include "ramp/check.h"

#include <bitset>
#include <cmath>

#include "ramp/api_limits.h"

namespace lintex::ramp {
namespace {

double PowerResidual(const Channel& channel, size_t index, double gamma) {
  const double power = std::pow(channel.inputs[index], 1 / gamma);
  return channel.outputs[index] - std::lerp(channel.outputs.front(), channel.outputs.back(), power);
}

// Least squares on the values. A line through their logarithms would let the darkest entries decide.
double FitGamma(const Channel& channel) {
  const auto misfit = [&](double log_gamma) {
    double sum = 0;
    for (size_t i = 0; i < channel.inputs.size(); ++i) {
      sum += std::pow(PowerResidual(channel, i, std::exp(log_gamma)), 2);
    }
    return sum;
  };
  double low = std::log(0.01);
  double high = std::log(100.0);
  while (high - low > 1e-6) {
    const double third = (high - low) / 3;
    if (misfit(low + third) < misfit(high - third)) {
      high -= third;
    } else {
      low += third;
    }
  }
  return std::exp((low + high) / 2);
}

struct Slopes {
  bool rises = false;
  std::optional<double> first_fall;  // The input where it starts.
};

// Looks at the file's own entries, since a dip may lie between two 8-bit inputs.
Slopes FindSlopes(const Channel& channel) {
  Slopes slopes;
  for (size_t i = 1; i < channel.inputs.size(); ++i) {
    if (channel.inputs[i] <= 0 || channel.inputs[i - 1] >= 1) continue;
    slopes.rises |= channel.outputs[i] > channel.outputs[i - 1];
    if (!slopes.first_fall && channel.outputs[i] < channel.outputs[i - 1]) {
      slopes.first_fall = std::max(channel.inputs[i - 1], 0.0);
    }
  }
  return slopes;
}

// A jump is a large step that its surroundings do not explain, as they do the steep start of a power curve.
std::optional<size_t> FindJump(std::span<const double> outputs) {
  const auto step = [&](size_t i) {
    return i > 0 && i < outputs.size() ? std::abs(outputs[i] - outputs[i - 1]) : 0;
  };
  for (size_t i = 1; i < outputs.size(); ++i) {
    const double around = std::max(i >= 2 ? step(i - 2) : 0, step(i + 2));
    if (step(i) > 1.0 / 16 && step(i) > 10 * around) return i;
  }
  return std::nullopt;
}

// `shades` is the channel at the 256 inputs of an 8-bit frame buffer.
ChannelCheck CheckChannel(const Channel& stored, const Channel& shades, std::string_view name,
                          Findings& findings) {
  const auto warn = [&](const char* code, const std::string& what) {
    findings.push_back({code, Severity::kWarning, fmt::format("{} {}", name, what)});
  };
  ChannelCheck check = {.black = shades.outputs.front(), .white = shades.outputs.back()};
  std::bitset<kCommonEntries> reached;
  for (const double value : shades.outputs) reached.set(Quantize(value, 8));
  check.shades_lost = static_cast<int>(reached.size() - reached.count());
  if (check.black != check.white) {
    const double gamma = FitGamma(shades);
    check.gamma = gamma;
    for (size_t i = 0; i < kCommonEntries; ++i) {
      check.gamma_error = std::max(check.gamma_error, std::abs(PowerResidual(shades, i, gamma)));
    }
  }
  const Slopes slopes = FindSlopes(stored);
  if (slopes.first_fall && slopes.rises) {
    check.direction = Direction::kMixed;
    warn("not-monotonic",
         fmt::format("is not monotonic: it is falling after input {:.4g}", *slopes.first_fall));
  } else if (slopes.first_fall) {
    check.direction = Direction::kFalling;
    warn("falling", "is falling: it shows a negative");
  } else if (slopes.rises) {
    check.direction = Direction::kRising;
  } else {
    warn("flat", fmt::format("is flat: every input gives {:.4g}", check.black));
  }
  if (const std::optional<size_t> at = FindJump(shades.outputs)) {
    warn("jump", fmt::format("jumps from {:.4g} to {:.4g} between the 8-bit inputs {} and {}",
                             shades.outputs[*at - 1], shades.outputs[*at], *at - 1, *at));
  }
  return check;
}

Verdict MakeVerdict(std::string_view api, const std::optional<std::string>& fault,
                    std::string_view doubt = "") {
  return {api, !fault, fault.value_or(std::string(doubt))};
}

std::vector<Verdict> JudgeApis(const Ramp& ramp, const Ramp& shades, const Device& device, bool falls) {
  const std::optional<std::string> outside = FindOutside(shades, 0, 1);
  // Microsoft does not say whether the identity is 256 or 257 times the index.
  const bool near_limit = FindGdiDeviation(shades, kGdiMaxDeviation - 256).has_value();
  const Ramp points =
      Resample(device.has_scale_offset ? ramp : BakeScaleOffset(ramp), SameGrid(device.points));
  return {
      MakeVerdict("gdi", outside ? outside : FindGdiDeviation(shades),
                  near_limit ? "within 256 of the limit, whose exact place Microsoft does not document" : ""),
      MakeVerdict("wine", outside ? outside : FindWineRefusal(shades)),
      MakeVerdict("d3d9", outside),
      MakeVerdict("dxgi", FindOutside(points, device.min_value, device.max_value)),
      MakeVerdict("drm", outside, falls ? "some drivers refuse a table that falls" : ""),
      MakeVerdict("xrandr", outside),
      MakeVerdict("wayland", outside),
      MakeVerdict("macos", outside),
  };
}

}  // namespace

Words<Direction> WordsFor(Direction) {
  using enum Direction;
  static constexpr Word<Direction> kWords[] = {
      {"rising", kRising}, {"falling", kFalling}, {"flat", kFlat}, {"mixed", kMixed}};
  return kWords;
}

RampCheck CheckRamp(const RampFile& file, const Device& device) {
  RampCheck check = {.format = file.format, .bits = file.bits, .findings = file.findings};
  if (file.is_table) check.entries = file.ramp.entries();
  const Ramp stored = BakeScaleOffset(file.ramp);
  const Ramp shades = Resample(stored, SameGrid(EvenInputs(kCommonEntries)));
  bool falls = false;
  bool wide = false;
  for (size_t c = 0; c < 3; ++c) {
    const Channel& channel = stored.channels[c];
    check.channels[c] = CheckChannel(channel, shades.channels[c], kChannelNames[c], check.findings);
    falls |= FindSlopes(channel).first_fall.has_value();
    wide |= channel.inputs.front() < 0 || channel.inputs.back() > 1;
  }
  if (wide) {
    check.findings.push_back(
        {"wide-domain", Severity::kNote, "its inputs reach past 0..1; only 0..1 is checked"});
  }
  check.verdicts = JudgeApis(file.ramp, shades, device, falls);
  for (const Verdict& verdict : check.verdicts) {
    if (verdict.accepted || verdict.api != Name(file.format)) continue;
    check.findings.push_back({"refused-by-api", Severity::kError,
                              fmt::format("{} would not take it: {}", verdict.api, verdict.reason)});
  }
  return check;
}

}  // namespace lintex::ramp
