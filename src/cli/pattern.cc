#include "ramp/pattern.h"

#include "cli/commands.h"
#include "cli/print.h"
#include "cli/ramp_arguments.h"
#include "codecs/png.h"

namespace lintex::cli {
namespace {

struct PatternSettings {
  ramp::PatternKind kind = ramp::PatternKind::kAll;
  ramp::PatternSize size;
  fs::path output;
};

ExitCode WritePattern(const PatternSettings& settings) {
  const ramp::Pattern pattern = ramp::DrawPattern(settings.kind, settings.size);
  ramp::Files().Write(settings.output, EncodePng(pattern.image));
  if (pattern.labels_left_out > 0) {
    PrintMessage(Severity::kWarning,
                 fmt::format("{}: {} labels do not fit; a larger --size has room for them",
                             ToUtf8(settings.output), pattern.labels_left_out));
  }
  return ExitCode::kDone;
}

}  // namespace

Command PatternCommand() {
  const auto settings = std::make_shared<PatternSettings>();
  return {
      .name = "pattern",
      .summary = "Draw a calibration pattern, to be shown unscaled.",
      .examples = {"lintex pattern gamma -o gamma.png", "lintex pattern all -o all.png --size 1920x1080"},
      .arguments =
          {{.names = "KIND",
            .help = "The pattern",
            .set = [settings](std::string_view text) { settings->kind = ParseWord<ramp::PatternKind>(text); },
            .choices = Names<ramp::PatternKind>(),
            .required = true},
           PictureArgument({".png"}, settings->output),
           {"--size", "WxH", "In pixels, each 64 to 8192 (default 1280x720)",
            [settings](std::string_view text) { settings->size = ramp::ParsePatternSize(text); }}},
      .run = [settings] { return WritePattern(*settings); },
  };
}

}  // namespace lintex::cli
