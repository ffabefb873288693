#include "check/check.h"

#include <cmath>

#include "check/subject.h"
#include "engines/choice.h"
#include "findings/checks.h"
#include "findings/codes.h"
#include "findings/value_faults.h"
#include "helper/reader_programs.h"
#include "image/half.h"
#include "image/scan.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/recipe/color_options.h"
#include "pipeline/recipe/storage.h"
#include "plan/models.h"
#include "run/schedule.h"

namespace lintex {
namespace {

using enum Severity;

void Drop(std::vector<Finding>& findings, FindingCode code) {
  std::erase_if(findings, [&](const Finding& finding) { return HasCode(finding, code); });
}

bool IsUnorm(const SourceImage& source) {
  return source.stored_format && source.stored_format->numeric == Numeric::kUnorm;
}

// A fault that follows from the role is no surer than the role.
Severity ErrorUnlessGuessed(const Subject& subject) {
  return subject.role.confidence == Confidence::kHigh ? kError : kWarning;
}

void CheckTagOnData(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  for (Finding& finding : findings) {
    if (!HasCode(finding, FindingCode::kColorTagOnData)) continue;
    finding.count = source.shape.texels();
    finding.fix = "export it without a color profile, or other tools may apply it";
    if (!subject.is_cooked()) continue;
    finding =
        MakeFinding(FindingCode::kColorTagOnData, ErrorUnlessGuessed(subject),
                    fmt::format("this {} map is tagged with a curve ({}), which changes its values when read",
                                Name(subject.role.role), source.color.origin),
                    "cook it again in a UNORM format; if it is color, say so with --role or a rule",
                    source.shape.texels());
  }
  // It counts as color only because of its sRGB format, which is what may be wrong.
  if (subject.role.role != Role::kColor || !subject.role.overruled) return;
  findings.push_back(MakeWarning(
      FindingCode::kColorTagOnData,
      fmt::format("it is taken as color for its tag ({}) alone, though it may be {}: {}", source.color.origin,
                  Name(subject.role.overruled->role), subject.role.overruled->reason),
      "say which it is with --role or a rule; data must be cooked again in a UNORM format",
      source.shape.texels()));
}

void CheckCookedColorTag(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  if (!IsUnorm(source) || source.stored_format->bits() > 8 ||
      source.color.transfer.value_or(kLinear) != kLinear)
    return;
  // An .astc file has no way to say sRGB, and some engines do not ask the file.
  const bool is_told_elsewhere =
      subject.engine != nullptr && (subject.engine->ignores_srgb_tag || source.has_legacy_header);
  if (source.file_type == FileType::kAstc || (is_told_elsewhere && !source.color.transfer)) return;
  // Plain UNORM in DDS is no tag: many engines read it through an sRGB view. Linear with no primaries is how
  // KTX2 says "not color", and only a firm name or the user is surer than that.
  const Usage& role = subject.role;
  const bool is_sure =
      source.color.transfer && (source.color.chromaticities || role.is_named_color || role.is_assigned);
  findings.push_back(
      MakeFinding(FindingCode::kColorTaggedLinear, is_sure ? ErrorUnlessGuessed(subject) : kWarning,
                  fmt::format("this color map is stored as {}, which a GPU takes as linear: sRGB values look "
                              "washed out, and linear ones band",
                              source.stored_format->Name()),
                  "cook it again in an sRGB format; for art that blends in gamma space, give it the role ui",
                  source.shape.texels()));
  if (source.color.transfer) return;
  findings.back().cause = fmt::format("color maps are {} files that do not say sRGB",
                                      source.file_type == FileType::kKtx ? "KTX" : "DDS");
  findings.back().group_fix =
      "if the engine reads them through an sRGB view, --ignore color-tagged-linear says so; else cook them "
      "again in an sRGB format";
}

// A material may overrule the tag, but other programs will still obey it.
void CheckSourceColorTag(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  if (source.pixels.layout().type != SampleType::kU8 || subject.options.input_transfer ||
      subject.options.input_colorspace)
    return;
  std::vector<Finding> known;
  const ColorReading tagged = ResolveColorReading(source, {Role::kColor}, {}, known);
  if (tagged.transfer != kLinear || !tagged.icc.empty()) return;
  Drop(findings, FindingCode::kDoubtfulGammaTag);
  findings.push_back(
      MakeWarning(FindingCode::kColorTaggedLinear,
                  "this 8-bit color map is tagged linear: either the tag is wrong, or dark areas band",
                  "export it as sRGB, or say what it holds with --input-transfer", source.shape.texels()));
}

// Returns whether FP16 holds all values.
bool CheckFloats(const SourceImage& source, std::vector<Finding>& findings) {
  if (!IsFloat(source.pixels.layout().type)) return true;
  constexpr Range kHalfRange = {-kMaxHalf, kMaxHalf};
  ValueFaults faults({kHalfRange, kHalfRange});
  for (int level = 0; level <= std::ssize(source.mips); ++level) {
    ForEachTexel(level == 0 ? source.pixels : source.mips[level - 1], [&](const Rgba& texel, int x, int y) {
      faults.Count(std::span(texel).first(3), texel[3], {x, y, level});
    });
  }
  const std::vector<Finding> found = faults.Findings(kError);
  findings.insert(findings.end(), found.begin(), found.end());
  return found.empty();
}

void CheckAlpha(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  if (!source.pixels.layout().has_alpha() || subject.options.input_alpha == AlphaMode::kNone) return;
  // Most cooked formats have an alpha channel whether or not it is wanted. These two pay for it.
  const bool has_a_choice =
      !subject.is_cooked() || source.IsStoredAs(Packing::kBc2) || source.IsStoredAs(Packing::kBc3);
  if (has_a_choice && AlphaIsEverywhere(source.pixels, 1)) {
    findings.push_back(
        MakeNote(FindingCode::kUnusedAlpha, "alpha is opaque everywhere",
                 subject.is_cooked() ? "BC1 holds the same in half the size" : "export it without alpha",
                 source.shape.texels()));
  }
  ResolveInputAlpha(source, subject.role, subject.options, findings);
}

void CheckPackedMap(const Subject& subject, std::vector<Finding>& findings) {
  if (subject.role.role != Role::kData || !NamesPackedMap(subject.name) || !subject.stats.IsGray()) return;
  findings.push_back(MakeWarning(
      FindingCode::kGrayPackedMap,
      fmt::format("its name says '{}', but all its channels hold the same map", subject.name.word),
      "export it again with a map in each channel, or rename it", subject.source.shape.texels()));
}

void CheckSubject(const Subject& subject, std::string_view path, FileReport& report) {
  const SourceImage& source = subject.source;
  std::vector<Finding>& findings = report.findings;
  const TextureOptions options =
      WithSpaceOfFile(subject.options, source.color, subject.role, path, &ReaderPrograms(), findings);
  const ColorReading reading =
      ResolveColorReading(source, subject.role, options, findings, &ReaderPrograms());
  if (reading.ocio) report.ocio_space = reading.ocio->from;
  if (reading.icc.empty() && !reading.ocio) report.input_transfer = reading.transfer;
  CheckTagOnData(subject, findings);
  const bool is_in_range = CheckFloats(source, findings);
  if (subject.role.role == Role::kColor) {
    (subject.is_cooked() ? CheckCookedColorTag : CheckSourceColorTag)(subject, findings);
    if (reading.icc.empty() && is_in_range) {
      const Shades shades(source.pixels.layout().type, reading.transfer);
      CheckMips(source, shades, findings);
      CheckCurveCount(subject, shades, findings);
    }
  }
  // It looks like color, and counts as data only because it was cooked as that.
  const std::optional<Verdict>& overruled = subject.role.overruled;
  if (subject.role.role == Role::kData && source.cooked_role && overruled &&
      overruled->confidence == Confidence::kHigh)
    CheckCookedColorTag(subject, findings);
  CheckNormals(subject, findings);
  CheckPackedMap(subject, findings);
  CheckAlpha(subject, findings);
  if (subject.engine != nullptr && subject.is_cooked()) {
    CheckForEngine(subject, *subject.engine, findings);
  } else if (!source.IsStoredAs(Packing::kAstc)) {  // ASTC takes any size in most APIs.
    const bool is_in_blocks = source.stored_format && source.stored_format->is_block();
    // No preset puts an exact texture into blocks.
    if (is_in_blocks || !IsExact(subject.role)) CheckBlockSize(source.shape, is_in_blocks, findings);
  }
  std::stable_sort(findings.begin(), findings.end(),
                   [](const Finding& a, const Finding& b) { return a.level > b.level; });
}

}  // namespace

Image Thin(const Image& image, int side) {
  const int64_t width = std::min(image.width(), side);
  const int64_t height = std::min(image.height(), side);
  Image thin(static_cast<int>(width), static_cast<int>(height), {image.layout().type, 4});
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      // Each row starts a little further on, and each column too, so as not to fall in step with stripes.
      const auto from_x = static_cast<int>((x * height + y) * image.width() / (width * height));
      const auto from_y = static_cast<int>((y * width + x) * image.height() / (width * height));
      thin.Set(x, y, image.At(from_x, from_y));
    }
  }
  return thin;
}

Identified CheckTexture(const CookRequest& request, FileReport& report, Engine engine) {
  Identified identified = Identify(request, StoredMips::kAll, report);
  const SourceImage& source = identified.source;
  const Subject subject = {.source = source,
                           .options = request.options,
                           .role = identified.role,
                           .name = request.inputs.front().context.name,
                           .stats = SamplePixels(source),
                           .engine = engine == Engine::kNone ? nullptr : &InfoOf(engine)};
  // Nothing is about to be done to a cooked file on the strength of a guess.
  if (subject.is_cooked()) {
    for (const FindingCode code :
         {FindingCode::kRoleGuessed, FindingCode::kAlphaGuessed, FindingCode::kAlphaUsesDiffer})
      Drop(report.findings, code);
  }
  report.levels = 1 + static_cast<int>(source.mips.size());
  CheckRuledRole(subject, request.inputs.front().context, report.findings);
  CheckSubject(subject, request.inputs.front().name, report);
  report.status = Status::kInspected;
  return identified;
}

Plan PlanCheck(const Job& job) {
  // The job's engine judges the files as they are, and not what the rules would make of them.
  Job without_engine = job;
  without_engine.options.engine.reset();
  Plan plan =
      MakePlan(without_engine,
               EngineOf(job.options) != nullptr ? OutputFolders::kSearchForEngine : OutputFolders::kSearch,
               RuleAssemblies::kIgnore);
  if (const EngineInfo* engine = EngineOf(job.options)) JudgeModelsForEngine(*engine, plan);
  return plan;
}

Report Check(const Job& job, const Plan& plan) {
  Job lenient = job;
  lenient.strict = false;
  return RunPlan(plan, lenient, [&](const Task& task, FileReport& report) {
    CheckTexture(task.ToRequest(job, *plan.finder), report,
                 job.options.engine.value_or(task.options.engine.value_or(Engine::kNone)));
  });
}

}  // namespace lintex
