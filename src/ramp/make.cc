#include "ramp/make.h"

#include <charconv>

#include "base/text.h"

namespace lintex::ramp {
namespace {

constexpr size_t kMaxFadeEntries = 1 << 21;  // All frames are held in memory until the last is known good.

double ApplyEffect(const Effect& effect, size_t c, double value) {
  if (effect.invert) value = 1 - value;
  value = std::lerp(value * effect.gain[c], 1.0, effect.lift[c]);
  return std::lerp(value, effect.tint[c], effect.tint_amount[c]);
}

Rgb Between(const Rgb& first, const Rgb& last, double position) {
  Rgb between{};
  for (size_t c = 0; c < 3; ++c) between[c] = std::lerp(first[c], last[c], position);
  return between;
}

// The adjustments and the effect of one frame of a sweep.
SweepEnd SettingsAt(const RampSettings& recipe, double position) {
  SweepEnd now = {recipe.adjustments, recipe.effect};
  if (!recipe.sweep_end) return now;
  for (size_t c = 0; c < 3; ++c) {
    for (const auto field : {&Adjustment::brightness, &Adjustment::contrast, &Adjustment::gamma}) {
      double& value = now.adjustments[c].*field;
      value = std::lerp(value, recipe.sweep_end->adjustments[c].*field, position);
    }
  }
  for (const auto field : {&Effect::gain, &Effect::lift, &Effect::tint_amount})
    now.effect.*field = Between(now.effect.*field, recipe.sweep_end->effect.*field, position);
  return now;
}

// formats/shader.cc takes the same steps.
Ramp MakeFrame(const RampSettings& recipe, const WriteOptions& options, const Grid& grid, size_t frame) {
  const double position =
      recipe.frames > 1 ? static_cast<double>(frame) / static_cast<double>(recipe.frames - 1) : 0;
  const double strength = recipe.IsFade() ? std::lerp(1.0, 0.0, position) : 1;
  const SweepEnd now = SettingsAt(recipe, position);
  const double low = options.device ? std::min(options.device->min_value, 0.0) : 0;
  const double high = options.device ? std::max(options.device->max_value, 1.0) : 1;
  const bool has_effect = recipe.HasEffect(options.after);
  Ramp ramp = SampleCurves(grid, [&](size_t c, double input) {
    const double adjusted = Adjust(now.adjustments[c], input, low, high);
    double value = std::lerp(has_effect ? adjusted : input, ApplyEffect(now.effect, c, adjusted), strength);
    if (recipe.display[c] != recipe.target[c]) {
      value = FromLinear(recipe.display[c], ToLinear(recipe.target[c], value));
    }
    return recipe.base ? recipe.base->ramp.At(c, value) : value;
  });
  for (size_t c = 0; c < 3; ++c) {
    ramp.after.scale[c] = std::lerp(1.0, options.after.scale[c], strength);
    ramp.after.offset[c] = std::lerp(0.0, options.after.offset[c], strength);
  }
  return ramp;
}

}  // namespace

std::vector<Bytes> MakeRamp(const RampSettings& recipe, const WriteOptions& options, Findings& findings) {
  Validate(options);
  const RampFile* base = recipe.base ? &*recipe.base : nullptr;
  // A coarse base must not make the curve in front of it coarse.
  const Grid grid = UnitGrid(options, base && base->ramp.entries() > kCommonEntries ? base : nullptr);
  if (recipe.sweep_end && recipe.frames < 2)
    FailUsage("a setting that runs between two values needs --frames, with 2 or more");
  if (recipe.IsFade() && !recipe.HasEffect(options.after) &&
      recipe.adjustments == RampSettings{}.adjustments) {
    FailUsage(
        "--frames: there is nothing to fade; add an effect such as --tint, or a sweep such as --gamma "
        "0.8..1.6");
  }
  const size_t profile_entries = base ? base->profile.size() / 64 : 0;
  if (recipe.frames * std::max(grid[0].size(), profile_entries) > kMaxFadeEntries) {
    FailUsage("--frames: {} frames of this size are too many at once", recipe.frames);
  }
  std::vector<Ramp> frames;
  frames.reserve(recipe.frames);
  for (size_t frame = 0; frame < recipe.frames; ++frame)
    frames.push_back(MakeFrame(recipe, options, grid, frame));
  const ProfileSource source = {.file = base, .response = recipe.target};
  const Medium medium = TraitsOf(options.format).medium;
  if (medium == Medium::kShader) return {EncodeShader(recipe, std::move(frames), options, findings)};
  if (medium != Medium::kTable) return {EncodeFrames(std::move(frames), options, source, findings)};
  std::vector<Bytes> files;
  files.reserve(frames.size());
  for (const Ramp& frame : frames) files.push_back(EncodeFrames({frame}, options, source, findings));
  return files;
}

double GammaOfMatchedGray(double gray) { return std::log(0.5) / std::log(gray / 255); }

Rgb ParseRgb(std::string_view text, double low, double high) {
  const std::vector<std::string_view> parts = Split(text, ',');
  if (parts.size() != 1 && parts.size() != 3) FailUsage("'{}' is neither one number nor R,G,B", text);
  Rgb rgb{};
  for (size_t c = 0; c < 3; ++c) rgb[c] = ParseDoubleIn(Trim(parts[c % parts.size()]), low, high);
  return rgb;
}

Luminance ParseLuminance(std::string_view text) {
  const std::vector<std::string_view> parts = Split(text, ',');
  if (parts.size() != 2) FailUsage("'{}' is not BLACK,PEAK in cd/m2, such as 0.05,600", text);
  const Luminance luminance = {ParseDoubleIn(Trim(parts[0]), 0, 10000),
                               ParseDoubleIn(Trim(parts[1]), 1, 10000)};
  if (luminance.black >= luminance.peak) FailUsage("in '{}', black is not below the peak", text);
  return luminance;
}

Transfers ParseResponse(std::string_view text) {
  constexpr std::string_view kGamma = "gamma:";
  if (ToLower(text).starts_with(kGamma)) {
    const Rgb gamma = ParseRgb(text.substr(kGamma.size()), 0.1, 10);
    return {GammaTransfer(gamma[0]), GammaTransfer(gamma[1]), GammaTransfer(gamma[2])};
  }
  static constexpr std::string_view kNames[] = {"srgb", "linear", "bt1886", "gamma:G"};
  // With a black level of zero, ITU-R BT.1886 is a pure power.
  static constexpr Transfer kTransfers[] = {kSrgb, kLinear, {Curve::kGamma, 2.4}};
  const Transfer transfer = kTransfers[FindWord(text, kNames)];
  return {transfer, transfer, transfer};
}

RgbRange ParseRgbRange(std::string_view text, double low, double high) {
  const size_t dots = text.find("..");
  const Rgb first = ParseRgb(text.substr(0, dots), low, high);
  if (dots == std::string_view::npos) return {first, first};
  return {first, ParseRgb(text.substr(dots + 2), low, high), /*is_sweep=*/true};
}

Tint ParseTint(std::string_view text) {
  const std::vector<std::string_view> parts = Split(text.substr(text.starts_with('#') ? 1 : 0), ':');
  const char* end = parts[0].data() + parts[0].size();
  uint32_t color = 0;
  if (parts.size() != 2 || parts[0].size() != 6 ||
      std::from_chars(parts[0].data(), end, color, 16).ptr != end) {
    FailUsage("'{}' is not RRGGBB:AMOUNT, such as ff0000:0.3", text);
  }
  Tint tint = {.amount = ParseRgbRange(parts[1], 0, 1)};
  for (size_t c = 0; c < 3; ++c) tint.color[c] = (color >> (16 - 8 * c) & 0xFF) / 255.0;
  return tint;
}

}  // namespace lintex::ramp
