// Ramps as functions for a shader. The steps are those of MakeFrame in ramp/make.cc, and one that changes
// nothing is left out.
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"
#include "ramp/formats/shader_dialect.h"

namespace lintex::ramp {
namespace {

// WGSL promises arrays of 2047 constants, and Direct3D 11 has room for 4096 in a shader.
constexpr size_t kMaxShaderEntries = 1025;

std::string ShaderIdentifier(std::string_view name) {
  const std::string plain = RampIdentifier(name);
  return plain.starts_with("gl_") || plain.starts_with("webgl_") ? "lintex_" + plain : plain;  // Reserved.
}

Rgb FieldOf(const std::array<Adjustment, 3>& adjustments, double Adjustment::*field) {
  return {adjustments[0].*field, adjustments[1].*field, adjustments[2].*field};
}

Rgb ExponentsOf(const Transfers& transfers) {
  const auto of = [&](size_t c) { return transfers[c].curve == Curve::kGamma ? transfers[c].gamma : 1; };
  return {of(0), of(1), of(2)};
}

struct ShaderTable {
  std::vector<Rgb> rows;
  bool is_even =
      false;  // Otherwise its inputs are squares, which lie closest near black, where curves bend most.
};

// Drivers are slow to compile a long array, so this is the shortest that stays within a quarter of an 8-bit
// code over 0..top, or else the longest allowed.
ShaderTable TableFor(const Ramp& ramp, double top) {
  const auto sample = [&](size_t entries, bool is_even) {
    ShaderTable table = {.is_even = is_even};
    for (const double place : EvenInputs(entries)) {
      const double input = is_even ? place : top * place * place;
      table.rows.push_back({ramp.At(0, input), ramp.At(1, input), ramp.At(2, input)});
    }
    return table;
  };
  const bool is_even = std::ranges::all_of(ramp.channels, [](const Channel& channel) {
    return IsEven(channel.inputs) && channel.inputs.front() == 0 && channel.inputs.back() == 1;
  });
  for (size_t entries = 17;; entries = 2 * entries - 1) {
    if (is_even && ramp.entries() <= std::max(entries, kCommonEntries)) return sample(ramp.entries(), true);
    ShaderTable table = sample(entries, false);
    const Ramp by_root = Tabulate(entries, [&](size_t c, size_t i) { return table.rows[i][c]; });
    double miss = 0;
    for (const double place : EvenInputs(8 * kMaxShaderEntries)) {
      for (size_t c = 0; c < 3; ++c)
        miss = std::max(miss, std::abs(by_root.At(c, place) - ramp.At(c, top * place * place)));
    }
    if (miss < 0.25 / 255 || entries == kMaxShaderEntries) return table;
  }
}

// In the function, `v` is the color so far and `t` runs from 0 in the first frame to 1 in the last.
class RampFunction {
 public:
  RampFunction(const RampSettings& settings, FileFormat language, std::string_view name)
      : settings_(settings),
        end_(settings.sweep_end.value_or(SweepEnd{settings.adjustments, settings.effect})),
        say_(language),
        name_(ShaderIdentifier(name)) {}

  std::string Write(const ScaleOffset& after) && {
    const bool has_frames = settings_.frames > 1;
    if (has_frames) {
      const auto last = static_cast<double>(settings_.frames - 1);
      body_ += say_.Variable(kFloat, "t", fmt::format("clamp(frame / {}, 0.0, 1.0)", Decimal(last)));
    }
    body_ += say_.Variable(kVector, "v", Clamped("rgb"));
    const bool fades_effect = settings_.IsFade() && settings_.HasEffect(after);
    if (settings_.IsFade() && !fades_effect) body_ += say_.Variable(kVector, "faded", "v");
    ApplyAdjustments();
    if (fades_effect) body_ += say_.Variable(kVector, "faded", "v");
    ApplyEffect();
    if (settings_.IsFade()) Step(say_.Mix("v", "faded", "t"), "the fade");
    if (settings_.display != settings_.target) ApplyResponses();
    if (settings_.base) ApplyFile(*settings_.base);
    ApplyScaleOffset(after, settings_.IsFade() ? ScaleOffset{} : after);
    body_ += fmt::format("  return {};\n", Clamped("v"));

    std::string out =
        "// A display ramp, written by lintex. It takes and gives the values of the frame buffer, from 0 to "
        "1:\n"
        "// call it last, after tone mapping and after the sRGB curve.\n";
    if (has_frames) {
      out += fmt::format("// `frame` runs from 0 to {}, and may have a fraction.\n\n{}", settings_.frames - 1,
                         say_.IntegerConstant(name_ + "_frames", settings_.frames));
    }
    if (uses_power_) out += "\n" + PowerFunction();
    return out + table_ + "\n" +
           (has_frames ? say_.Function(name_, {{kVector, "rgb"}, {kFloat, "frame"}}, body_)
                       : say_.Function(name_, {{kVector, "rgb"}}, body_));
  }

 private:
  using enum ShaderDialect::Type;

  void Step(std::string_view value, std::string_view what) {
    body_ += fmt::format("  v = {};  // {}\n", value, what);
  }

  std::string Clamped(std::string_view value) const {
    return fmt::format("clamp({}, {}, {})", value, say_.Vector(0), say_.Vector(1));
  }

  // A setting's value in the frame. Empty if that is `neutral` throughout.
  std::optional<std::string> Setting(const Rgb& first, const Rgb& last, double neutral) const {
    if (first != last) return say_.Mix(say_.Vector(first), say_.Vector(last), "t");
    return first == Rgb{neutral, neutral, neutral} ? std::nullopt : std::optional(say_.Vector(first));
  }

  std::string Power(std::string_view value, std::string_view exponent) {
    uses_power_ = true;
    return fmt::format("{}_pow({}, {})", name_, value, exponent);
  }

  std::string PowerFunction() const {
    return "// The built-in pow may be undefined at 0.\n" +
           say_.Function(name_ + "_pow", {{kVector, "x"}, {kVector, "y"}},
                         fmt::format("  return sign(x) * pow(max(abs(x), {}), y);\n", say_.Vector(1e-30)));
  }

  void ApplyAdjustments() {
    const auto setting = [&](double Adjustment::*field) {
      return Setting(FieldOf(settings_.adjustments, field), FieldOf(end_.adjustments, field),
                     Adjustment{}.*field);
    };
    const auto brightness = setting(&Adjustment::brightness);
    const auto contrast = setting(&Adjustment::contrast);
    if (brightness) Step("v + " + *brightness, "brightness");
    if (contrast) Step(fmt::format("(v - 0.5) * {} + 0.5", *contrast), "contrast");
    if (brightness || contrast) body_ += fmt::format("  v = {};\n", Clamped("v"));
    if (const auto gamma = setting(&Adjustment::gamma)) Step(Power("v", "1.0 / " + *gamma), "gamma");
  }

  void ApplyEffect() {
    const Effect& effect = settings_.effect;
    if (effect.invert) Step("1.0 - v", "invert");
    if (const auto gain = Setting(effect.gain, end_.effect.gain, 1)) Step("v * " + *gain, "gain");
    if (const auto lift = Setting(effect.lift, end_.effect.lift, 0))
      Step(say_.Mix("v", say_.Vector(1), *lift), "lift");
    if (const auto amount = Setting(effect.tint_amount, end_.effect.tint_amount, 0))
      Step(say_.Mix("v", say_.Vector(effect.tint), *amount), "tint");
  }

  // Each of them is sRGB in all channels, or a power in all. The constants are those of IEC 61966-2-1.
  void ApplyResponses() {
    const auto up_to = [&](double edge) { return fmt::format("step(v, {})", say_.Vector(edge)); };
    const Rgb target = ExponentsOf(settings_.target);
    const Rgb display = ExponentsOf(settings_.display);
    if (settings_.target[0] == kSrgb) {
      Step(say_.Mix(Power("(v + 0.055) / 1.055", say_.Vector(2.4)), "v / 12.92", up_to(0.04045)),
           "the target's light");
    } else if (const auto exponent = Setting(target, target, 1)) {
      Step(Power("v", *exponent), "the target's light");
    }
    if (settings_.display[0] == kSrgb) {
      const std::string curved = fmt::format("1.055 * {} - 0.055", Power("v", "1.0 / " + say_.Vector(2.4)));
      Step(say_.Mix(curved, "v * 12.92", up_to(0.0031308)), "the display's value");
    } else if (const auto exponent = Setting(display, display, 1)) {
      Step(Power("v", "1.0 / " + *exponent), "the display's value");
    }
  }

  void ApplyFile(const RampFile& file) {
    if (file.is_table) return ApplyTable(file.ramp);
    const PowerFormula& formula = file.formula;
    Step(say_.Mix(say_.Vector(formula.low), say_.Vector(formula.high),
                  Power(Clamped("v"), say_.Vector(formula.exponent))),
         "the file's formula");
  }

  void ApplyTable(const Ramp& ramp) {
    // Only a gain takes values past 1, where a table may go on.
    const double gain = std::max(std::ranges::max(settings_.effect.gain), std::ranges::max(end_.effect.gain));
    double top = 1;
    for (const Channel& channel : ramp.channels) {
      if (gain > 1) top = std::max(top, channel.inputs.back());
    }
    const auto [rows, is_even] = TableFor(ramp, top);
    const std::string table = name_ + "_table";
    table_ = "\n" + say_.Table(table, rows);

    const auto last = static_cast<double>(rows.size() - 1);
    const std::string unit = Clamped(top == 1 ? "v" : "v / " + say_.Vector(top));
    body_ += say_.Variable(kVector, "at",
                           fmt::format("{} * {}", is_even ? unit : "sqrt(" + unit + ")", Decimal(last)));
    body_ += say_.Variable(kIndices, "i",
                           say_.Construct(kIndices, fmt::format("min(at, {})", say_.Vector(last - 1))));
    const auto entries = [&](std::string_view next) {
      return say_.Construct(kVector, fmt::format("{0}[i.r{1}].r, {0}[i.g{1}].g, {0}[i.b{1}].b", table, next));
    };
    body_ += say_.Variable(kVector, "below", entries(""));
    body_ += say_.Variable(kVector, "above", entries(" + 1"));
    Step(say_.Mix("below", "above", "at - " + say_.Construct(kVector, "i")), "the file's table");
  }

  void ApplyScaleOffset(const ScaleOffset& first, const ScaleOffset& last) {
    if (const auto scale = Setting(first.scale, last.scale, 1)) Step("v * " + *scale, "scale");
    if (const auto offset = Setting(first.offset, last.offset, 0)) Step("v + " + *offset, "offset");
  }

  const RampSettings& settings_;
  SweepEnd end_;
  ShaderDialect say_;
  std::string name_;
  std::string body_;
  std::string table_;
  bool uses_power_ = false;
};

}  // namespace

std::string WriteShader(const RampSettings& settings, const ScaleOffset& after, FileFormat language,
                        std::string_view name) {
  return RampFunction(settings, language, name).Write(after);
}

}  // namespace lintex::ramp
