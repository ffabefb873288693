#include "check/subject.h"
#include "engines/platform.h"
#include "engines/stand_ins.h"
#include "findings/codes.h"
#include "pipeline/recipe/engine_fit.h"

namespace lintex {
namespace {

// With these, lintex chooses the container, the format and the size anew.
std::string AdviceToCookAgain(const EngineInfo& engine, const TextureFile& file) {
  const Preset preset = PresetOfFamily(file.format);
  const TextureInfo plain = {.format = file.format.is_float() ? Format::kF16 : Format::kU8,
                             .shape = file.shape,
                             .alpha = AlphaMode::kNone};
  if (file.shape.pictures() > 1 && FlagsThatLoad(engine, plain, file.container).empty() &&
      FlagsThatLoad(engine, {.format = Format::kUastc, .shape = file.shape}, file.container).empty())
    return "lintex extract writes each of its pictures to a file of its own";
  return fmt::format("convert its source, or else this file, with --engine {}{}", engine.name,
                     preset == Preset::kNone ? "" : fmt::format(" --preset {}", Name(preset)));
}

}  // namespace

void CheckForEngine(const Subject& subject, const EngineInfo& engine, std::vector<Finding>& findings) {
  const TextureFile file = FileAsRead(subject.source);
  const Judgment judgment = JudgeFile(engine, file);
  const uint64_t texels = file.shape.texels();
  if (!judgment.Loads()) {
    findings.push_back(MakeFinding(FindingCode::kNotLoadable, Severity::kError,
                                   DescribeObstacle(engine, file, judgment.obstacle),
                                   AdviceToCookAgain(engine, file), texels));
    return;
  }
  if (std::string misreading = DescribeMisreading(engine, file, judgment, UseOf(subject.role));
      !misreading.empty())
    findings.push_back(MakeWarning(FindingCode::kMisreadByEngine, std::move(misreading),
                                   AdviceToCookAgain(engine, file), texels));
}

}  // namespace lintex
