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

bool HasEffect(const RampSettings& recipe, const WriteOptions& options) {
  return recipe.effect != Effect{} || options.after != ScaleOffset{};
}

// `strength` is 1 in a fade's first frame and 0 in its last.
Ramp MakeFrame(const RampSettings& recipe, const WriteOptions& options, const Grid& grid, double strength) {
  const double low = options.device ? std::min(options.device->min_value, 0.0) : 0;
  const double high = options.device ? std::max(options.device->max_value, 1.0) : 1;
  const bool has_effect = HasEffect(recipe, options);
  Ramp ramp = SampleCurves(grid, [&](size_t c, double input) {
    const double adjusted = Adjust(recipe.adjustments[c], input, low, high);
    double value =
        std::lerp(has_effect ? adjusted : input, ApplyEffect(recipe.effect, c, adjusted), strength);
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
  if (recipe.frames > 1 && !HasEffect(recipe, options) && recipe.adjustments == RampSettings{}.adjustments) {
    FailUsage("--frames: there is nothing to fade; add an effect such as --tint");
  }
  const size_t profile_entries = base ? base->profile.size() / 64 : 0;
  if (recipe.frames * std::max(grid[0].size(), profile_entries) > kMaxFadeEntries) {
    FailUsage("--frames: {} files of this size are too many at once", recipe.frames);
  }
  std::vector<Ramp> frames;
  for (const double strength : recipe.frames > 1 ? EvenInputs(recipe.frames, 1, 0) : std::vector{1.0}) {
    frames.push_back(MakeFrame(recipe, options, grid, strength));
  }
  const ProfileSource source = {.file = base, .response = recipe.target};
  if (TraitsOf(options.format).is_header) return {EncodeFrames(std::move(frames), options, source, findings)};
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

void ParseTint(std::string_view text, Effect& effect) {
  const std::vector<std::string_view> parts = Split(text.substr(text.starts_with('#') ? 1 : 0), ':');
  const char* end = parts[0].data() + parts[0].size();
  uint32_t color = 0;
  if (parts.size() != 2 || parts[0].size() != 6 ||
      std::from_chars(parts[0].data(), end, color, 16).ptr != end) {
    FailUsage("'{}' is not RRGGBB:AMOUNT, such as ff0000:0.3", text);
  }
  for (size_t c = 0; c < 3; ++c) effect.tint[c] = (color >> (16 - 8 * c) & 0xFF) / 255.0;
  effect.tint_amount = ParseRgb(parts[1], 0, 1);
}

}  // namespace lintex::ramp
