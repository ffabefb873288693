#include "check/check.h"

#include <cmath>

#include "batch/schedule.h"
#include "check/subject.h"
#include "findings/codes.h"
#include "image/half.h"
#include "image/scan.h"

namespace lintex {
namespace {

using enum Severity;

void Drop(std::vector<Finding>& findings, FindingCode code) {
  std::erase_if(findings, [&](const Finding& finding) { return HasCode(finding, code); });
}

bool IsUnorm(const SourceImage& source) {
  return source.gpu_format && source.gpu_format->kind == GpuFormat::Kind::kUnorm;
}

// The role is judged as convert judges it, except that an sRGB format is no evidence: it is what is on trial.
RoleDecision RoleApartFromFormat(Identified& identified, const RoleQuery& query, const RoleFinder& finder) {
  SourceImage& source = identified.source;
  if (!source.gpu_format || source.gpu_format->kind != GpuFormat::Kind::kSrgbUnorm) return identified.role;
  std::string texel_format = std::exchange(source.texel_format, "");
  RoleDecision role = finder.Decide(query, source);
  source.texel_format = std::move(texel_format);
  return role.role == Role::kColor ? identified.role : role;
}

// Linear with no primaries is how KTX2 says "not color". That outweighs a guess and casts doubt on anything
// but a firm name.
void HeedNonColorTag(Subject& subject) {
  const SourceImage& source = subject.source;
  if (subject.is_assigned || !source.gpu_format || source.gpu_format->kind == GpuFormat::Kind::kSrgbUnorm)
    return;
  if (source.cooked_role == Role::kUi) {
    subject.role = {Role::kUi, Confidence::kHigh, "lintex cooked it as ui"};
    subject.is_assigned = true;
    return;
  }
  if (subject.role.role != Role::kColor || source.color.transfer != kLinear || source.color.chromaticities)
    return;
  if (subject.role.confidence == Confidence::kLow && IsUnorm(source)) {
    subject.role = {Role::kData, Confidence::kLow, "it is tagged linear with no primaries, as data is"};
  } else if (subject.name.term.meaning != Meaning::kColor || !subject.name.term.firm) {
    subject.role.confidence = Confidence::kLow;
  }
}

// No tool puts a picture into a format of two channels or of signed values, and hardly one into BC4.
void HeedDataFormat(Subject& subject) {
  const std::string& format = subject.source.texel_format;
  const bool is_for_data = subject.source.is_signed || format.starts_with("BC4") ||
                           format.starts_with("BC5") || format.starts_with("R8G8_") ||
                           format.starts_with("R16G16_");
  if (!is_for_data || subject.is_assigned || subject.role.role != Role::kColor) return;
  if (subject.name.term.meaning != Meaning::kColor)
    subject.role = {Role::kData, Confidence::kLow, "it is stored as " + format};
}

// A fault that follows from the role is no surer than the role.
Severity ErrorUnlessGuessed(const Subject& subject) {
  return subject.role.confidence == Confidence::kHigh ? kError : kWarning;
}

void CheckTagOnData(const Subject& subject, std::vector<Finding>& findings) {
  for (Finding& finding : findings) {
    if (!HasCode(finding, FindingCode::kColorTagOnData)) continue;
    finding.count = subject.source.shape.texels();
    finding.fix = "export it without a color profile, or other tools may apply it";
    if (!subject.is_cooked()) continue;
    finding.level = ErrorUnlessGuessed(subject);
    finding.message =
        fmt::format("this {} map is tagged with a curve ({}), which changes its values when read",
                    Name(subject.role.role), subject.source.color.origin);
    finding.fix = "cook it again in a UNORM format; if it is color, say so with --role or a rule";
  }
}

void CheckCookedColorTag(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  if (!IsUnorm(source) || !source.gpu_format->is_8_bit || source.color.transfer.value_or(kLinear) != kLinear)
    return;
  // Plain UNORM in DDS is no tag: many engines read it through an sRGB view.
  findings.push_back(MakeFinding(
      FindingCode::kColorTaggedLinear, source.color.transfer ? ErrorUnlessGuessed(subject) : kWarning,
      fmt::format("this color map is stored as {}, which a GPU takes as linear: sRGB values look "
                  "washed out, and linear ones band",
                  source.texel_format),
      "cook it again in an sRGB format; for art that blends in gamma space, give it the role ui",
      source.shape.texels()));
}

// A material may overrule the tag, but other programs will still obey it.
void CheckSourceColorTag(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  if (source.pixels.layout().type != SampleType::kU8 || subject.options.input_transfer) return;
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
  std::array<Finding, 3> kinds = {
      {MakeFinding(FindingCode::kNan, kError, "NaN", "repair the source; lintex convert makes them 0"),
       MakeFinding(FindingCode::kInfinity, kError, "infinity",
                   "repair the source; lintex convert clamps them"),
       MakeWarning(FindingCode::kFp16Overflow, "values beyond FP16's 65504",
                   "scale them down, or keep them in f32")}};
  for (size_t level = 0; level <= source.mips.size(); ++level) {
    ForEachTexel(level == 0 ? source.pixels : source.mips[level - 1], [&](const Rgba& texel, int x, int y) {
      std::array<bool, 3> has{};
      for (const float value : texel) {
        if (!(std::abs(value) <= kMaxHalf)) has[std::isnan(value) ? 0 : std::isinf(value) ? 1 : 2] = true;
      }
      for (size_t kind = 0; kind < kinds.size(); ++kind) {
        if (!has[kind] || kinds[kind].count++ > 0) continue;
        kinds[kind].message += fmt::format(", first at ({}, {})", x, y);
        if (level > 0) kinds[kind].message += fmt::format(" of mip {}", level);
      }
    });
  }
  const bool is_in_range = kinds[0].count + kinds[1].count + kinds[2].count == 0;
  for (Finding& finding : kinds) {
    if (finding.count == 0) continue;
    finding.message = fmt::format("{} {} {}", finding.count,
                                  finding.count == 1 ? "texel holds" : "texels hold", finding.message);
    findings.push_back(std::move(finding));
  }
  return is_in_range;
}

void CheckAlpha(const Subject& subject, std::vector<Finding>& findings) {
  const SourceImage& source = subject.source;
  if (!source.pixels.layout().has_alpha() || subject.options.input_alpha == AlphaMode::kNone) return;
  // Most cooked formats have an alpha channel whether or not it is wanted. These two pay for it.
  const bool has_a_choice = !subject.is_cooked() || source.texel_format.starts_with("BC2") ||
                            source.texel_format.starts_with("BC3");
  if (has_a_choice && AlphaIsEverywhere(source.pixels, 1)) {
    findings.push_back(
        MakeNote(FindingCode::kUnusedAlpha, "alpha is opaque everywhere",
                 subject.is_cooked() ? "BC1 holds the same in half the size" : "export it without alpha",
                 source.shape.texels()));
  }
  const AlphaMode mode = subject.role.alpha.value_or(source.alpha.value_or(AlphaMode::kStraight));
  if (subject.role.role == Role::kColor && mode == AlphaMode::kStraight && !subject.options.input_alpha &&
      AlphaIsEverywhere(source.pixels, 0)) {
    findings.push_back(
        MakeWarning(FindingCode::kZeroAlpha, "alpha is 0 everywhere, so nothing of this color map shows",
                    "export it without alpha, or pass --input-alpha none", source.shape.texels()));
  }
}

// ASTC takes any size wherever it is supported.
void CheckBlockSize(const SourceImage& source, std::vector<Finding>& findings) {
  const Shape& shape = source.shape;
  if ((shape.width % 4 == 0 && shape.height % 4 == 0) || source.texel_format.starts_with("ASTC")) return;
  const bool is_in_blocks = source.gpu_format && source.gpu_format->block_width > 1;
  findings.push_back(MakeFinding(
      FindingCode::kBlockSize, is_in_blocks ? kWarning : kNote,
      fmt::format("{}x{} is not a multiple of 4, which Direct3D 11, WebGL and WebGPU require of BC formats",
                  shape.width, shape.height),
      fmt::format("resize or pad it to {}x{}", RoundUp(shape.width, 4), RoundUp(shape.height, 4))));
}

// "orm", "mrao", "metallicroughness" and their like.
bool NamesPackedMap(const NameHint& name) {
  const std::string& word = name.word;
  const auto has = [&](std::string_view part) { return word.find(part) != std::string::npos; };
  const bool is_initials = word.size() >= 3 && word.find_first_not_of("aemors") == std::string::npos;
  return name.term.meaning == Meaning::kData &&
         (is_initials ? has("r") && has("m") : has("rough") && has("metal"));
}

void CheckPackedMap(const Subject& subject, std::vector<Finding>& findings) {
  if (subject.role.role != Role::kData || !NamesPackedMap(subject.name) || !subject.stats.IsGray()) return;
  findings.push_back(MakeWarning(
      FindingCode::kGrayPackedMap,
      fmt::format("its name says '{}', but all its channels hold the same map", subject.name.word),
      "export it again with a map in each channel, or rename it", subject.source.shape.texels()));
}

void CheckSubject(const Subject& subject, FileReport& report) {
  const SourceImage& source = subject.source;
  std::vector<Finding>& findings = report.findings;
  const ColorReading reading = ResolveColorReading(source, subject.role, subject.options, findings);
  if (reading.icc.empty()) report.input_transfer = reading.transfer;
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
  CheckNormals(subject, findings);
  CheckPackedMap(subject, findings);
  CheckAlpha(subject, findings);
  CheckBlockSize(source, findings);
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

Identified CheckTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report) {
  Identified identified = Identify(task, job, finder, {job.limits, job.simd, /*stored_mips=*/true}, report);
  const SourceImage& source = identified.source;
  const RoleQuery query = task.QueryFor(task.sources[0]);
  Subject subject = {.source = source,
                     .options = task.options,
                     .role = RoleApartFromFormat(identified, query, finder),
                     .name = ReadName(ToUtf8(task.sources[0].Name().stem()), query.naming),
                     .is_assigned = identified.role.is_assigned,
                     .stats = SamplePixels(source)};
  HeedDataFormat(subject);
  HeedNonColorTag(subject);
  // Nothing is about to be done to a cooked file on the strength of a guess.
  if (subject.is_cooked()) Drop(report.findings, FindingCode::kRoleGuessed);
  report.role = subject.role.role;
  report.confidence = subject.role.confidence;
  report.reason = subject.role.reason;
  report.levels = 1 + static_cast<int>(source.mips.size());
  CheckSubject(subject, report);
  report.status = Status::kInspected;
  return identified;
}

Report Check(const Job& job) {
  Job lenient = job;
  lenient.strict = false;
  const Plan plan = MakePlan(lenient);
  const RoleFinder finder(plan.models);
  return RunPlan(plan, lenient,
                 [&](const Task& task, FileReport& report) { CheckTask(task, job, finder, report); });
}

}  // namespace lintex
