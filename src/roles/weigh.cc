#include "roles/weigh.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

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

bool IsSprite(const PixelStats& stats) { return stats.transparent > 0.02F && stats.transparent < 1; }

// Gray is the hard case: masks and sprites look alike. Data maps are nearly always named as such.
Verdict WeighUnnamedGray(const Evidence& e, const std::string& cause) {
  if (IsSprite(e.stats)) {
    return Say(Role::kColor, true, cause, "it is gray with transparent parts, like a sprite");
  }
  if (!e.siblings.color_map.empty() && !e.siblings.normal_map.empty() && e.name.word.size() <= 4) {
    return Say(Role::kData, false, cause, "it is gray, and " + Beside(e.siblings.color_map));
  }
  // A name like "image2" could not have said so. Lights and lettering, which are color, are mostly black.
  if (e.name.word.empty() && !e.stats.flat && e.stats.background < 0.5F) {
    const ChannelStats& gray = e.stats.channels[0];
    if (e.stats.one_channel) return Say(Role::kData, false, cause, "it is stored as one channel");
    if (gray.mean > 0.7F && gray.full > 0.05F && gray.near_ends < 0.85F && e.stats.colors >= 6) {
      return Say(Role::kData, false, cause, "it is white with soft shadows, like occlusion");
    }
  }
  return Say(Role::kColor, false, cause, e.look.reason);
}

Verdict WeighUnnamed(const Evidence& e, const std::string& cause = "no role word in the name") {
  const Look& look = e.look;
  if (look.kind == LookKind::kNormal) return Say(Role::kNormal, look.clear, cause, look.reason);
  if (!e.siblings.derived_map.empty()) {
    return Say(Role::kColor, true, cause,
               fmt::format("its '{}' map is named after it", e.siblings.derived_map));
  }
  if (look.kind == LookKind::kGray) return WeighUnnamedGray(e, cause);
  if (look.kind == LookKind::kHued) return Say(Role::kColor, look.clear, cause, look.reason);
  if (look.kind == LookKind::kColorTable) return Say(Role::kData, true, cause, look.reason);
  // Bright cartoon art can look packed too, and is what a person's name for a file more often hides.
  if (look.clear || e.name.word.empty() || (e.name.is_serial && !e.stats.flat))
    return Say(Role::kData, false, cause, look.reason);
  return Say(Role::kColor, false, cause, "its channels could also be packed data");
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

// Enough to back a name. It takes in a map that was saved through a curve, or has something else in blue.
bool CouldBeVectors(const PixelStats& stats) {
  const auto& [red, green, blue, alpha] = stats.channels;
  const bool bluish = blue.mean > 0.7F && blue.mean > std::max(red.mean, green.mean) + 0.1F &&
                      std::min(red.mean, green.mean) > 0.15F && std::abs(red.mean - green.mean) < 0.15F;
  const bool sloped =
      std::abs(red.mean - 0.5F) < 0.04F && std::abs(green.mean - 0.5F) < 0.04F && stats.correlation[0] < 0.8F;
  return !stats.IsGray() && (bluish || sloped || stats.unit >= 0.9F);
}

Verdict WeighColorWord(const Evidence& e) {
  const std::string cause = Cause(e.name);
  const bool gray = e.look.kind == LookKind::kGray;
  if (IsPlainlyNormal(e) || e.look.kind == LookKind::kColorTable) return Overrule(e);
  // "emissive_mask", "diffuse_roughness": with no alpha to describe, the second word describes the map.
  if (!e.name.second_word.empty() && gray && e.stats.channels[3].full == 1) {
    return Say(e.name.word.starts_with("emi") ? Role::kColor : Role::kData, false, cause, e.look.reason);
  }
  if (!e.name.is_suffix && e.look.kind == LookKind::kPacked && e.look.clear) return Overrule(e);
  if (e.name.term.firm || e.name.word.starts_with("col") || e.name.word == "bc")
    return Say(Role::kColor, true, cause);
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
    return Say(Role::kColor, true, cause,
               fmt::format("it is a state, like the sibling '{}'", e.siblings.other_state));
  }
  if (CouldBeVectors(e.stats))
    return Say(Role::kNormal, e.name.term.firm && e.name.is_suffix, cause, "the texels could be vectors");
  if (!e.name.term.firm || !e.name.is_suffix || (IsSprite(e.stats) && !e.stats.IsGray())) return Overrule(e);
  return Say(Role::kNormal, false, cause, "but the texels do not look like vectors");
}

Verdict WeighDataWord(const Evidence& e) {
  const std::string cause = Cause(e.name);
  if (IsPlainlyNormal(e)) return Overrule(e);
  if (e.name.term.firm) {
    if (!e.name.is_suffix && e.look.kind == LookKind::kHued && e.look.clear) return Overrule(e);
    return Say(Role::kData, e.name.is_suffix || e.look.kind == LookKind::kPacked || e.name.set.empty(),
               cause);
  }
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
  // "Hand_R" and "Arm" are more often painted than packed.
  const bool is_limb = e.name.word.size() == 1 || (e.name.word == "arm" && e.name.set.empty());
  if (is_limb && e.look.kind == LookKind::kPacked && !e.look.clear) return WeighUnnamed(e, cause);
  if (IsSprite(e.stats) && e.look.kind == LookKind::kGray)
    return Say(Role::kColor, false, cause, "but it has transparent parts, like a sprite");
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
      if (e.look.kind == LookKind::kHued && IsSprite(e.stats)) return Overrule(e);
      return WeighDataWord(e);
    case Meaning::kData:
      return WeighDataWord(e);
    case Meaning::kTable:
      if (e.name.term.firm) return Say(Role::kData, true, Cause(e.name));
      return e.look.kind == LookKind::kHued ? Say(Role::kColor, false, Cause(e.name), "but " + e.look.reason)
                                            : Say(Role::kData, false, Cause(e.name));
    case Meaning::kBump:
      if (e.look.kind == LookKind::kHued && e.look.clear && !CouldBeVectors(e.stats)) return Overrule(e);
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
