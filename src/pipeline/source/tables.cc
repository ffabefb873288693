#include "pipeline/source/tables.h"

#include "base/folder.h"
#include "base/text.h"
#include "findings/codes.h"
#include "image/grading_table.h"
#include "usage/vocabulary.h"

namespace lintex {
namespace {

bool NameSaysGradingTable(std::string_view file_name) {
  const std::vector<std::string> words = WordsOfName(StemOf(file_name));
  // Tables for lighting have two dimensions.
  return AnyIsAmong(words, "lut clut colorlut hald haldclut") && !AnyIsAmong(words, "brdf dfg ggx ltc");
}

// A role that is given outranks the file's own word.
bool RoleRulesOutTable(const SourceImage& source, const Evidence& evidence) {
  if (evidence.forced) return evidence.forced->role != Role::kData;
  const Term& term = evidence.name.term;
  const bool names_picture = term.meaning == Meaning::kColor || term.meaning == Meaning::kNormal;
  // Before other words it may describe the table: "color_grade".
  return source.cooked_role == Role::kUi || (names_picture && term.firm && evidence.name.is_suffix);
}

}  // namespace

std::optional<std::string> RestackIfTable(SourceImage& source, const Evidence& evidence) {
  if (source.is_color_table || RoleRulesOutTable(source, evidence)) return std::nullopt;
  const Shape sheet = source.shape;
  const bool is_named = NameSaysGradingTable(evidence.file_name);
  const bool by_texels = StackGradingTable(source, TableEvidence::kTexels);
  if (!by_texels && !(is_named && StackGradingTable(source, TableEvidence::kName))) return std::nullopt;
  return fmt::format("its {}x{} picture was restacked as {} slices, since {}", sheet.width, sheet.height,
                     source.shape.depth, by_texels ? "its colors run as a table's do" : "its name says so");
}

void WarnOfEditedTable(SourceImage& source, const TextureOptions& options) {
  if (!source.is_color_table) return;
  const auto warn = [&](FindingCode code, std::string_view flag, std::string_view effect) {
    source.findings.push_back(
        MakeWarning(code, fmt::format("it is a lookup table, and {} {}", flag, effect),
                    fmt::format("leave it out of the flag or the rule that sets {}", flag)));
  };
  if (options.flip_x == true) warn(FindingCode::kTexelsChanged, "--flip-x", "reverses its X axis");
  if (options.flip_y == true && IsGradingVolume(source) && !IsUpsideDown(source))
    warn(FindingCode::kTableUpsideDown, "--flip-y", "reverses its green axis");
  if (options.flip_y == true && !IsGradingVolume(source) && source.shape.height > 1)
    warn(FindingCode::kTexelsChanged, "--flip-y", "reverses the order of its frames");
  if (options.swizzle) warn(FindingCode::kTexelsChanged, "--swizzle", "moves its channels");
  if (options.invert && !options.invert->empty())
    warn(FindingCode::kTexelsChanged, "--invert", "changes its entries");
  if (options.height_to_normal) {
    warn(FindingCode::kTexelsChanged, "--height-to-normal", "makes a normal map of it");
    source.is_color_table = false;
  }
}

}  // namespace lintex
