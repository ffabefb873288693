#include "usage/guesses.h"

#include <algorithm>

#include "base/folder.h"
#include "base/spelling.h"
#include "base/text.h"
#include "findings/codes.h"
#include "options/rules_parser.h"

namespace lintex {
namespace {

constexpr std::string_view kRunInit =
    "run `lintex init` on the tree, and settle the files that it lists in lintex.toml";

// The answer that a guess would most likely have to give way to.
Role RunnerUp(const Verdict& verdict) {
  if (!verdict.odds) return verdict.role == Role::kColor ? Role::kData : Role::kColor;
  RoleOdds odds = *verdict.odds;
  if (static_cast<size_t>(verdict.role) < odds.size()) odds[static_cast<size_t>(verdict.role)] = -1;
  return static_cast<Role>(std::ranges::max_element(odds) - odds.begin());
}

std::string_view WhatItHolds(Role role) {
  if (role == Role::kNormal) return "for a normal map";
  return role == Role::kData ? "for values such as roughness or a mask" : "for a picture";
}

// It offers both answers, so that the reader decides and does not just lock the guess in.
std::string OfferRule(const std::string& match, Role guess, Role other) {
  return fmt::format(
      "add to lintex.toml a [[rule]] with match = {} and role = \"{}\" {}, or role = \"{}\" {}", match,
      Name(guess), WhatItHolds(guess), Name(other), WhatItHolds(other));
}

std::string OfferAlphaRule(const std::string& match, std::string_view key) {
  return fmt::format(
      "add to lintex.toml a [[rule]] with match = {0} and {1} = \"straight\" for opacity, or {1} = "
      "\"channel\" for gloss, team colors or another mask",
      match, key);
}

std::string MatchForFile(const Evidence& evidence) {
  return TomlString("**/" + EscapeGlob(evidence.file_name));
}

// Whether the file's suffix is a convention of its tree.
bool SharesSuffix(const Evidence& evidence) {
  const SuffixUse use = evidence.siblings.suffix_use;
  const NameHint& name = evidence.name;
  if (use == SuffixUse::kBesideColor || evidence.siblings.number_use != NumberUse::kNone) return true;
  // Where a material uses the file, its siblings may not be read. The slot shows the word to be a suffix.
  return name.term.NamesRole() && name.is_suffix && (use != SuffixUse::kUnclear || !evidence.uses.empty());
}

// The value of `match` in one rule for this file and its like, if there can be one.
std::optional<std::string> MatchForConvention(const Evidence& evidence) {
  if (!SharesSuffix(evidence)) return std::nullopt;
  const std::optional<std::string> glob = GlobForSuffix(StemOf(evidence.file_name), SuffixOf(evidence));
  return glob ? std::optional(TomlString(*glob)) : std::nullopt;
}

}  // namespace

std::string SuffixOf(const Evidence& evidence) {
  const bool is_numbered = evidence.siblings.number_use != NumberUse::kNone;
  return FoldCase(is_numbered ? NumberSuffix(StemOf(evidence.file_name))
                              : std::string_view(evidence.name.suffix));
}

Finding WarnOfGuessedRole(const Verdict& verdict, const Evidence& evidence) {
  const Role role = verdict.role;
  Finding warning = MakeWarning(
      FindingCode::kRoleGuessed, fmt::format("taken as {}, which is a guess: {}", Name(role), verdict.reason),
      "pass --role, or " + OfferRule(MatchForFile(evidence), role, RunnerUp(verdict)));
  if (const std::optional<std::string> match = MatchForConvention(evidence)) {
    warning.cause =
        fmt::format("files ending in {} were taken as {}", ValidUtf8(SuffixOf(evidence)), Name(role));
    warning.group_fix = OfferRule(*match, role, role == Role::kColor ? Role::kData : Role::kColor);
  } else {
    warning.cause = fmt::format("files were taken as {}, each by a guess", Name(role));
    warning.group_fix = kRunInit;
  }
  return warning;
}

Finding WarnOfGuessedAlpha(const Judged<AlphaContent>& alpha, const Evidence& evidence) {
  const std::string_view taken = alpha.value == AlphaContent::kOpacity ? "opacity" : "other data";
  Finding warning = MakeWarning(
      FindingCode::kAlphaGuessed,
      fmt::format("alpha is taken as {}, which is a guess and changes the mips: {}", taken, alpha.reason),
      "pass --input-alpha straight or --input-alpha channel, or " +
          OfferAlphaRule(MatchForFile(evidence), "input-alpha"));
  // One line for both answers, since one convention has one.
  if (const std::optional<std::string> match = MatchForConvention(evidence)) {
    warning.cause = fmt::format("files ending in {} have an alpha that may be opacity or other data",
                                ValidUtf8(SuffixOf(evidence)));
    warning.group_fix = OfferAlphaRule(*match, "default-alpha");
  } else {
    warning.cause = "color maps have an alpha that may be opacity or other data";
    warning.group_fix =
        fmt::format("--default-alpha straight or --default-alpha channel settles them all; or {}", kRunInit);
  }
  return warning;
}

}  // namespace lintex
