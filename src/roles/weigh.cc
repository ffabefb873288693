#include "roles/weigh.h"

#include <fmt/core.h>

namespace lintex {
namespace {

Verdict Say(Role role, bool sure, const std::string& first, const std::string& second = "") {
  return {role, sure ? Confidence::kHigh : Confidence::kLow, second.empty() ? first : first + "; " + second};
}

std::string Cause(const NameHint& name) {
  if (name.word.size() <= 2) return fmt::format("name has _{}", name.word);
  return fmt::format("name says '{}{}{}'", name.word, name.second_word.empty() ? "" : " ", name.second_word);
}

std::string Beside(const std::string& word) { return fmt::format("a sibling is the '{}' map", word); }

// Gray is the hard case: masks and sprites look alike. Data maps are nearly always named as such.
Verdict WeighUnnamedGray(const Evidence& e, const std::string& cause) {
  if (!e.siblings.derived_map.empty()) {
    return Say(Role::kColor, true, cause, fmt::format("its '{}' map is named after it", e.siblings.derived_map));
  }
  if (e.stats.transparent > 0.02F && e.stats.transparent < 1) {
    return Say(Role::kColor, true, cause, "it is gray with transparent parts, like a sprite");
  }
  if (!e.siblings.color_map.empty() && !e.siblings.normal_map.empty() && e.name.word.size() <= 4) {
    return Say(Role::kData, false, cause, "it is gray, and " + Beside(e.siblings.color_map));
  }
  if (e.texel_format.starts_with("BC4")) return Say(Role::kData, false, cause, "it is stored as BC4");
  return Say(Role::kColor, false, cause, e.look.reason);
}

Verdict WeighUnnamed(const Evidence& e, const std::string& cause = "no role word in the name") {
  const Look& look = e.look;
  if (look.kind == LookKind::kNormal) return Say(Role::kNormal, look.clear, cause, look.reason);
  if (e.texel_format.ends_with("SRGB") || e.texel_format.ends_with("SRGB_BLOCK")) {
    return Say(Role::kColor, true, cause, "it is stored as " + e.texel_format);
  }
  if (look.kind == LookKind::kGray) return WeighUnnamedGray(e, cause);
  if (look.kind == LookKind::kHued) return Say(Role::kColor, look.clear, cause, look.reason);
  if (look.kind == LookKind::kPacked && !e.siblings.derived_map.empty()) return WeighUnnamedGray(e, cause);
  return Say(Role::kData, look.clear, cause, look.reason);
}

// For a word that the pixels contradict.
Verdict Overrule(const Evidence& e) {
  Verdict verdict = WeighUnnamed(e, Cause(e.name) + ", but that does not fit");
  if (e.name.term.firm) verdict.confidence = Confidence::kLow;
  return verdict;
}

// A flat (128, 128, 255) could be anything, so it does not count against a name.
bool IsPlainlyNormal(const Evidence& e) {
  return e.look.kind == LookKind::kNormal && e.look.clear && (e.stats.colors > 4 || !e.name.term.firm);
}

Verdict WeighColorWord(const Evidence& e) {
  const std::string cause = Cause(e.name);
  const bool gray = e.look.kind == LookKind::kGray;
  if (IsPlainlyNormal(e) || e.look.kind == LookKind::kColorTable) return Overrule(e);
  // "emissive_mask", "diffuse_roughness": with no alpha to describe, the second word describes the map.
  if (!e.name.second_word.empty() && gray && e.stats.channels[3].full == 1) {
    return Say(e.name.word.starts_with("emi") ? Role::kColor : Role::kData, false, cause, e.look.reason);
  }
  if (e.name.term.firm || e.name.word.starts_with("col")) return Say(Role::kColor, true, cause);
  if (e.look.kind == LookKind::kHued) return Say(Role::kColor, true, cause, e.look.reason);
  if (e.look.kind == LookKind::kNormal) return Overrule(e);
  // _d is also displacement, and _c a packed map.
  if ((e.name.word == "d" || e.name.word == "c") && !e.siblings.color_map.empty()) {
    return Say(Role::kData, false, cause, e.look.reason + ", and " + Beside(e.siblings.color_map));
  }
  const bool in_a_set = !e.siblings.normal_map.empty() && e.name.word != "d";
  return Say(Role::kColor, in_a_set, cause, e.look.reason);
}

Verdict WeighNormalWord(const Evidence& e) {
  const std::string cause = Cause(e.name);
  if (e.look.kind == LookKind::kNormal) return Say(Role::kNormal, true, cause, e.look.reason);
  if (!e.siblings.other_state.empty()) {
    return Say(Role::kColor, true, cause, fmt::format("it is a state, like the sibling '{}'", e.siblings.other_state));
  }
  // Such as a map that was saved through a curve, or one with something else in blue.
  const auto& [red, green, blue, alpha] = e.stats.channels;
  const bool bluish = blue.mean > 0.7F && blue.mean > red.mean + 0.1F && blue.mean > green.mean + 0.1F;
  const bool sloped = std::abs(red.mean - 0.5F) < 0.04F && std::abs(green.mean - 0.5F) < 0.04F && !e.stats.IsGray();
  if (bluish || sloped || e.stats.unit >= 0.7F) return Say(Role::kNormal, e.name.term.firm, cause, "the texels could be vectors");
  if (!e.name.term.firm) return Overrule(e);
  return Say(Role::kNormal, false, cause, "but the texels do not look like vectors");
}

Verdict WeighDataWord(const Evidence& e) {
  const std::string cause = Cause(e.name);
  if (IsPlainlyNormal(e)) return Overrule(e);
  if (e.name.term.firm) return Say(Role::kData, true, cause);
  if (!e.siblings.derived_map.empty() || (e.name.word == "r" && !e.siblings.left_side.empty())) {
    return WeighUnnamed(e, cause + ", but not as a suffix");
  }
  const std::string& sibling = e.siblings.color_map.empty() ? e.siblings.normal_map : e.siblings.color_map;
  if (e.look.kind == LookKind::kHued) {
    // Three masks in one image can look like anything, so the set decides.
    if (e.siblings.color_map.empty()) {
      Verdict verdict = Overrule(e);
      if (e.name.word.size() > 1 && e.name.word != "arm") verdict.confidence = Confidence::kLow;
      return verdict;
    }
    return Say(Role::kData, e.name.word.size() > 1, cause, Beside(sibling));
  }
  if (!sibling.empty()) return Say(Role::kData, true, cause, e.look.reason + ", and " + Beside(sibling));
  if (e.stats.transparent > 0.02F && e.look.kind == LookKind::kGray) return Say(Role::kColor, false, cause, "but it has transparent parts, like a sprite");
  // A gray "metal" is as often a picture of metal.
  const bool sure = e.name.word.size() > 1 && (e.look.kind == LookKind::kPacked || e.name.word != "metal");
  return Say(Role::kData, sure, cause, e.look.reason);
}

}  // namespace

Verdict WeighBump(const Look& look, const std::string& cause) {
  if (look.kind == LookKind::kGray) return Say(Role::kData, true, cause, "it is gray, so it holds heights");
  if (look.kind == LookKind::kNormal) return Say(Role::kNormal, true, cause, look.reason);
  return Say(Role::kData, false, cause, "it is neither gray nor a normal map");
}

Verdict WeighByChroma(const Look& look, const std::string& cause) {
  if (look.kind == LookKind::kGray) return Say(Role::kData, false, cause, look.reason);
  return Say(Role::kColor, look.kind == LookKind::kHued, cause, "it has chroma");
}

Verdict Weigh(const Evidence& e) {
  switch (e.name.term.meaning) {
    case Meaning::kColor:
      return WeighColorWord(e);
    case Meaning::kNormal:
      return WeighNormalWord(e);
    case Meaning::kOpacity:
      // "leaf_opacity" may be the whole sprite.
      if (e.look.kind == LookKind::kHued && e.stats.transparent > 0.02F) return Overrule(e);
      return WeighDataWord(e);
    case Meaning::kData:
      return WeighDataWord(e);
    case Meaning::kTable:
      if (e.name.term.firm) return Say(Role::kData, true, Cause(e.name));
      return e.look.kind == LookKind::kHued ? Say(Role::kColor, false, Cause(e.name), "but " + e.look.reason)
                                            : Say(Role::kData, false, Cause(e.name));
    case Meaning::kBump:
      if (!e.name.term.firm && e.look.kind == LookKind::kHued) return Overrule(e);
      return WeighBump(e.look, Cause(e.name));
    case Meaning::kColorIfHued:
      if (IsPlainlyNormal(e)) return Overrule(e);
      return WeighByChroma(e.look, Cause(e.name));
    case Meaning::kNone:
    case Meaning::kLeft:
    case Meaning::kState:
      break;
  }
  return WeighUnnamed(e);
}

}  // namespace lintex
