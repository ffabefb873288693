// lintex ramp make and lintex ramp convert.
#include <algorithm>
#include <functional>
#include <map>

#include "cli/print.h"
#include "cli/ramp_arguments.h"
#include "ramp/make.h"

namespace lintex::cli {
namespace {

// What the two commands have in common.
struct WriteJob {
  ramp::Files files;
  ramp::WriteOptions options;
  std::optional<ramp::RampFile> source;

  WriteJob(const RampOutput& output, RampInput input, const std::optional<fs::path>& source_path,
           bool is_base) {
    const bool has_own_caps = input.caps.has_value();
    options = output.Load(files, input);
    ramp::ReadOptions read = input.Load(files);
    read.accept_plain_profile = is_base;
    if (source_path) source = LoadRamp(files, *source_path, read);
    const bool read_dxgi = source && source->format == ramp::FileFormat::kDxgi;
    RefuseUnusedDevice(read, read_dxgi || (options.device && !has_own_caps));
  }
};

struct MakeSettings {
  RampOutput output;
  RampInput input;
  ramp::RampSettings recipe;
  std::optional<fs::path> base;
  std::optional<ramp::Transfers> display;
  std::optional<ramp::Rgb> matched_gray;
  ramp::SweepEnd end;
  std::map<std::string, bool> sweeps;  // Whether each flag gave two values.
};

// A setting that may run between two values.
Argument RangeArgument(const std::string& name, std::string value, std::string help, MakeSettings& settings,
                       double low, double high, const std::function<void(const ramp::RgbRange&)>& set) {
  return {name, std::move(value), std::move(help), [=, &settings](std::string_view text) {
            const ramp::RgbRange range = ramp::ParseRgbRange(text, low, high);
            settings.sweeps[name] = range.is_sweep;
            set(range);
          }};
}

std::vector<Argument> CurveArguments(MakeSettings& settings) {
  using Text = std::string_view;
  ramp::RampSettings& recipe = settings.recipe;
  const auto adjustment = [&settings](double Adjustment::*field) {
    return [&settings, field](const ramp::RgbRange& range) {
      for (size_t c = 0; c < 3; ++c) {
        settings.recipe.adjustments[c].*field = range.first[c];
        settings.end.adjustments[c].*field = range.last[c];
      }
    };
  };
  const auto effect = [&settings](ramp::Rgb ramp::Effect::*field) {
    return [&settings, field](const ramp::RgbRange& range) {
      settings.recipe.effect.*field = range.first;
      settings.end.effect.*field = range.last;
    };
  };
  const auto set_tint = [&settings, effect](Text text) {
    const ramp::Tint tint = ramp::ParseTint(text);
    settings.recipe.effect.tint = tint.color;
    settings.sweeps["--tint"] = tint.amount.is_sweep;
    effect (&ramp::Effect::tint_amount)(tint.amount);
  };
  return {
      RangeArgument("--brightness", "B", "Is added, -1 to 1", settings, -1, 1,
                    adjustment(&Adjustment::brightness)),
      RangeArgument("--contrast", "K", "Scales about 0.5", settings, 0, 1000,
                    adjustment(&Adjustment::contrast)),
      RangeArgument("--gamma", "G", "Raises to 1/G: above 1 is brighter", settings, 0.1, 10,
                    adjustment(&Adjustment::gamma)),
      {"--invert", "", "Makes a negative", [&recipe](Text) { recipe.effect.invert = true; }},
      RangeArgument("--gain", "G", "Multiplies: 1,0,0 is red only", settings, 0, 100,
                    effect(&ramp::Effect::gain)),
      RangeArgument("--lift", "L", "Raises black to L and keeps white", settings, 0, 1,
                    effect(&ramp::Effect::lift)),
      {"--tint", "RRGGBB:AMOUNT", "Blends toward a color, by 0 to 1", set_tint},
      {"--frames", "N",
       "Sweeps the settings above that are given as FIRST..LAST, or else fades the effect out",
       [&recipe](Text t) { recipe.frames = ParseIntegerIn(t, 1, 1000); }},
      {"--display", "CURVE", "How the display responds: srgb (default), linear, gamma:G or bt1886",
       [&settings](Text t) { settings.display = ramp::ParseResponse(t); }},
      {"--target", "CURVE", "How it should respond, likewise",
       [&recipe](Text t) { recipe.target = ramp::ParseResponse(t); }},
      {"--matched-gray", "V", "Instead of --display: the gray that matched the stripes of 'pattern gamma'",
       [&settings](Text t) { settings.matched_gray = ramp::ParseRgb(t, 64, 237); }},
      {"--base", "FILE", "An existing calibration, applied last",
       [&settings](Text t) { settings.base = PathFromUtf8(t); }},
  };
}

ExitCode Make(const MakeSettings& settings) {
  if (settings.display && settings.matched_gray) {
    FailUsage("--display and --matched-gray both describe the display; give one");
  }
  if (settings.input.format && !settings.base) FailUsage("--input-format describes --base, which is missing");
  ramp::RampSettings recipe = settings.recipe;
  if (std::ranges::any_of(settings.sweeps, [](const auto& flag) { return flag.second; }))
    recipe.sweep_end = settings.end;
  if (settings.display) recipe.display = *settings.display;
  if (settings.matched_gray) {
    for (size_t c = 0; c < 3; ++c)
      recipe.display[c] = GammaTransfer(ramp::GammaOfMatchedGray((*settings.matched_gray)[c]));
    PrintMessage(Severity::kNote,
                 fmt::format("the display's gamma is {:.2f},{:.2f},{:.2f}", recipe.display[0].gamma,
                             recipe.display[1].gamma, recipe.display[2].gamma));
  }
  const WriteJob job(settings.output, settings.input, settings.base, /*is_base=*/true);
  recipe.base = job.source;
  const fs::path& path = settings.output.path;
  ramp::Findings findings;
  const std::vector<Bytes> files =
      WithErrorContext(ToUtf8(path), [&] { return ramp::MakeRamp(recipe, job.options, findings); });
  job.files.WriteFrames(path, files, findings);
  PrintFindings(path, findings);
  return ExitCode::kDone;
}

struct ConvertSettings {
  fs::path source;
  RampOutput output;
  RampInput input;
};

ExitCode Convert(const ConvertSettings& settings) {
  const WriteJob job(settings.output, settings.input, settings.source, /*is_base=*/false);
  const fs::path& path = settings.output.path;
  ramp::Findings findings;
  job.files.Write(path, WithErrorContext(ToUtf8(path), [&] {
                    return ramp::ConvertRamp(*job.source, job.options, findings);
                  }));
  PrintFindings(path, findings);
  return ExitCode::kDone;
}

}  // namespace

Command RampMakeCommand() {
  const auto settings = std::make_shared<MakeSettings>();
  Command command = {
      .name = "make",
      .summary = "Build a ramp from settings, each one number or R,G,B. With none it is the identity.",
      .examples = {"lintex ramp make --gamma 1.2 -o brighter.gdi",
                   "lintex ramp make --tint ff0000:0.4 --frames 8 --base monitor.icc -o flash.h",
                   "lintex ramp make --gamma 0.7..1.5 --frames 17 -o brightness.glsl",
                   "lintex ramp make --matched-gray 193 --target srgb -o monitor.icc"},
      .arguments = CurveArguments(*settings),
      .run = [settings] { return Make(*settings); },
  };
  AddArguments(command, settings->output.Arguments());
  AddArguments(command, settings->input.Arguments("--input-caps"));
  return command;
}

Command RampConvertCommand() {
  const auto settings = std::make_shared<ConvertSettings>();
  Command command = {
      .name = "convert",
      .summary = "Write a ramp in another format or size.",
      .examples = {"lintex ramp convert monitor.icc -o monitor.drm --entries 1024"},
      .arguments = {Required(PathArgument("IN", "", "The ramp to read", settings->source))},
      .run = [settings] { return Convert(*settings); },
  };
  AddArguments(command, settings->output.Arguments());
  AddArguments(command, settings->input.Arguments("--input-caps"));
  return command;
}

}  // namespace lintex::cli
