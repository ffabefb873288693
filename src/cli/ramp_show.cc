// lintex ramp check, lintex ramp plot and lintex ramp apply.
#include "cli/print.h"
#include "cli/ramp_arguments.h"
#include "codecs/png.h"
#include "ramp/apply.h"
#include "ramp/check.h"
#include "ramp/plot.h"

namespace lintex::cli {
namespace {

struct CheckSettings {
  std::vector<fs::path> paths;
  RampInput input;
  bool json = false;
  bool strict = false;
};

ExitCode Check(const CheckSettings& settings) {
  ramp::Files files;
  const ramp::ReadOptions options = settings.input.Load(files);
  const Severity failing = settings.strict ? Severity::kWarning : Severity::kError;
  std::vector<ramp::CheckedFile> checked;
  bool failed = false;
  for (const fs::path& path : settings.paths) {
    ramp::CheckedFile file = {.name = ToUtf8(path)};
    try {
      file.check = ramp::CheckRamp(files.ReadRamp(path, options), options.device.value_or(ramp::Device{}));
    } catch (const Error& error) {
      file.error = error.what();
      PrintMessage(Severity::kError, fmt::format("{}: {}", file.name, file.error));
      failed = true;
    }
    if (file.check) {
      for (const Finding& finding : file.check->findings) failed |= finding.level >= failing;
      if (!settings.json) PrintResult(ramp::CheckAsText(file.name, *file.check));
    }
    checked.push_back(std::move(file));
  }
  if (settings.json) PrintResult(ramp::ChecksAsJson(checked));
  return failed ? ExitCode::kFailed : ExitCode::kDone;
}

struct PlotSettings {
  std::vector<fs::path> paths;
  fs::path output;
  RampInput input;
};

// The file's name, with its folder's where another has the same name.
std::string LegendName(const fs::path& path, std::span<const fs::path> all) {
  const auto clashes = [&](const fs::path& other) {
    return other != path && other.filename() == path.filename();
  };
  const bool clash = std::any_of(all.begin(), all.end(), clashes);
  return ToUtf8(clash ? path.parent_path().filename() / path.filename() : path.filename());
}

ExitCode Plot(const PlotSettings& settings) {
  ramp::Files files;
  const ramp::ReadOptions options = settings.input.Load(files);
  std::vector<ramp::NamedRamp> ramps;
  bool read_dxgi = false;
  for (const fs::path& path : settings.paths) {
    try {
      ramp::RampFile file = LoadRamp(files, path, options);
      read_dxgi |= file.format == ramp::FileFormat::kDxgi;
      ramps.push_back({LegendName(path, settings.paths), std::move(file.ramp)});
    } catch (const Error& error) {
      PrintMessage(Severity::kError, error.what());
    }
  }
  if (ramps.empty()) return ExitCode::kFailed;
  RefuseUnusedDevice(options, read_dxgi);
  const ramp::Drawing drawing = ramp::Plot(ramps);
  if (LowerExtension(settings.output) == ".svg") {
    files.Write(settings.output, AsBytes(ramp::ToSvg(drawing)));
  } else {
    files.Write(settings.output, EncodePng(ramp::ToImage(drawing)));
  }
  return ramps.size() == settings.paths.size() ? ExitCode::kDone : ExitCode::kFailed;
}

struct ApplySettings {
  fs::path ramp;
  fs::path image;
  fs::path output;
  RampInput input;
  double split = 0;
  Limits limits;
};

ExitCode Apply(const ApplySettings& settings) {
  ramp::Files files;
  const ramp::ReadOptions options = settings.input.Load(files);
  const ramp::RampFile file = LoadRamp(files, settings.ramp, options);
  RefuseUnusedDevice(options, file.format == ramp::FileFormat::kDxgi);
  const SourceImage source = LoadPicture(files, settings.image, settings.limits);
  files.Write(settings.output, EncodePng(ramp::ApplyRamp(file.ramp, source, settings.split)));
  return ExitCode::kDone;
}

}  // namespace

Command RampCheckCommand() {
  const auto settings = std::make_shared<CheckSettings>();
  Command command = {
      .name = "check",
      .summary = "Report a ramp's gamma, its faults and the APIs that would take it.",
      .examples = {"lintex ramp check monitor.icc", "lintex ramp check flash.dxgi --caps device.json --json"},
      .arguments = {Required(PathsArgument("FILE", "The ramps to check", settings->paths)),
                    {"--json", "", "Print JSON", [settings](std::string_view) { settings->json = true; }},
                    {"--strict", "", "Exit 1 on warnings too",
                     [settings](std::string_view) { settings->strict = true; }}},
      .run = [settings] { return Check(*settings); },
  };
  AddArguments(command, settings->input.Arguments("--caps"));
  return command;
}

Command RampPlotCommand() {
  const auto settings = std::make_shared<PlotSettings>();
  Command command = {
      .name = "plot",
      .summary = "Draw ramps as labelled curves.",
      .examples = {"lintex ramp plot before.cal after.icc -o curves.svg"},
      .arguments = {Required(PathsArgument("FILE", "The ramps to draw", settings->paths)),
                    PictureArgument({".svg", ".png"}, settings->output)},
      .run = [settings] { return Plot(*settings); },
  };
  AddArguments(command, settings->input.Arguments("--caps"));
  return command;
}

Command RampApplyCommand() {
  using Text = std::string_view;
  const auto settings = std::make_shared<ApplySettings>();
  Command command = {
      .name = "apply",
      .summary = "Show what a ramp would do to a picture on the screen.",
      .examples = {"lintex ramp apply flash.gdi screenshot.png -o seen.png --split 0.5"},
      .arguments = {Required(PathArgument("FILE", "", "The ramp", settings->ramp)),
                    Required(PathArgument("IMAGE", "", "What the frame buffer holds", settings->image)),
                    PictureArgument({".png"}, settings->output),
                    {"--split", "S", "The fraction of the width, on the left, to leave as it was",
                     [settings](Text t) { settings->split = ParseDoubleIn(t, 0, 1); }}},
      .run = [settings] { return Apply(*settings); },
  };
  AddArguments(command, LimitArguments(settings->limits));
  AddArguments(command, settings->input.Arguments("--caps"));
  return command;
}

}  // namespace lintex::cli
