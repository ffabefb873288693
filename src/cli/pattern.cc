#include "ramp/pattern.h"

#include "cli/commands.h"
#include "cli/print.h"
#include "cli/ramp_arguments.h"
#include "image/container.h"
#include "ramp/marks.h"

namespace lintex::cli {
namespace {

struct PatternJob {
  ramp::PatternSettings settings;
  fs::path logo;
  Limits limits;
  fs::path output;
  bool force = false;
};

ExitCode WritePattern(const PatternJob& job) {
  ramp::Files files;
  ramp::PatternSettings settings = job.settings;
  if (!job.logo.empty()) settings.logo = LoadPicture(files, job.logo, job.limits).pixels;
  const auto draw = [&] { return ramp::DrawPattern(settings); };
  const ramp::Pattern pattern = settings.logo ? WithErrorContext(ToUtf8(job.logo), draw) : draw();
  const Container container = ContainerOfExtension(LowerExtension(job.output)).value();
  // Scripts count on replacing a PNG file, which has no mark.
  if (!job.force && container != Container::kPng) ramp::RefuseToReplaceUnmarked(job.output);
  files.Write(job.output, ramp::EncodePattern(pattern, container));
  if (pattern.labels_left_out > 0) {
    PrintMessage(Severity::kWarning,
                 fmt::format("{}: {} labels do not fit; a larger --size has room for them",
                             ToUtf8(job.output), pattern.labels_left_out));
  }
  return ExitCode::kDone;
}

}  // namespace

Command PatternCommand() {
  using Text = std::string_view;
  const auto job = std::make_shared<PatternJob>();
  Command command = {
      .name = "pattern",
      .summary = "Draw a calibration pattern, to be shown unscaled.",
      .examples = {"lintex pattern all -o all.png --size 1920x1080",
                   "lintex pattern logo --image logo.png -o brightness.ktx2",
                   "lintex pattern peak -o peak.png"},
      .arguments = {{.names = "KIND",
                     .help = "The pattern",
                     .set = [job](Text t) { job->settings.kind = ParseWord<ramp::PatternKind>(t); },
                     .choices = Names<ramp::PatternKind>(),
                     .required = true},
                    PictureArgument({".png", ".ktx2", ".dds"}, job->output),
                    {"--size", "WxH", "In pixels, each 64 to 8192 (default 1280x720)",
                     [job](Text t) { job->settings.size = ramp::ParsePatternSize(t); }},
                    PathArgument("--image", "FILE", "For logo: the picture whose shape is drawn", job->logo),
                    {"--levels", "A,B,...",
                     "For logo, three codes (default 2,6,64); for peak and paper-white, each patch's cd/m2",
                     [job](Text t) { job->settings.levels = ramp::ParsePatternLevels(t); }},
                    {"--no-labels", "", "Leave out all text, for a game that draws its own",
                     [job](Text) { job->settings.has_labels = false; }},
                    {"--force", "", "Replace a KTX2 or DDS file that is no pattern of lintex's",
                     [job](Text) { job->force = true; }}},
      .run = [job] { return WritePattern(*job); },
  };
  AddArguments(command, LimitArguments(job->limits));
  return command;
}

}  // namespace lintex::cli
