#include "roles/weigh.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "roles/clues.h"
#include "roles/pixel_rules.h"

namespace lintex {
namespace {

// A weighed role is `high` from this probability on. docs/roles.md has the rate of mistakes that results.
constexpr float kLeastSure = 0.97F;
// Less will do for a hued picture that no clue opposes: most of the doubt there comes from odd maps in the
// labelled sets, which nearly always have a name or a set that gives them away.
constexpr float kLeastSurePicture = 0.9F;
// A normal map that takes a curve is ruined, whereas a picture that is taken for one is soon noticed. So
// color must be this many times as likely.
constexpr float kColorOverNormal = 4;
// A clue counts as support, and is named in the reason, if it multiplies the odds by this much.
constexpr float kLeastSupport = 1.5F;

Verdict Say(Role role, bool sure, const std::string& first, const std::string& second = "") {
  return {role, sure ? Confidence::kHigh : Confidence::kLow, second.empty() ? first : first + "; " + second};
}

struct Pixels {
  explicit Pixels(const TexelSample& sample) : stats(MeasurePixels(sample)), look(LookOf(stats)) {}

  bool IsGray() const { return look.kind == LookKind::kGray; }
  bool IsSprite() const { return stats.transparent > 0.02F && stats.transparent < 1; }
  // A flat (128, 128, 255) could be anything.
  bool IsPlainlyNormal() const { return look.kind == LookKind::kNormal && look.clear && stats.colors > 4; }

  // Enough to back a name. It takes in a map that was saved through a curve, or has something else in blue.
  bool CouldBeVectors() const {
    const auto& [red, green, blue, alpha] = stats.channels;
    const bool bluish = blue.mean > 0.7F && blue.mean > std::max(red.mean, green.mean) + 0.1F &&
                        std::min(red.mean, green.mean) > 0.15F && std::abs(red.mean - green.mean) < 0.15F;
    const bool sloped = std::abs(red.mean - 0.5F) < 0.04F && std::abs(green.mean - 0.5F) < 0.04F &&
                        stats.correlation[0] < 0.8F;
    return !IsGray() && (bluish || sloped || stats.unit >= 0.9F);
  }

  PixelStats stats;
  Look look;
};

std::optional<Verdict> ReadOffNormalName(const NameHint& name, const Pixels& pixels) {
  const std::string says = DescribeName(name);
  if (pixels.look.kind == LookKind::kNormal) return Say(Role::kNormal, true, says, pixels.look.reason);
  if (!name.term.firm || !name.is_suffix) return std::nullopt;
  if (pixels.CouldBeVectors()) return Say(Role::kNormal, true, says, "the texels could be vectors");
  // "Normal" is also the state of a button.
  if (pixels.IsSprite() && !pixels.IsGray()) return std::nullopt;
  return Say(Role::kNormal, false, says, "but the texels do not look like vectors");
}

std::optional<Verdict> ReadOffColorName(const NameHint& name, const Pixels& pixels) {
  const std::string says = DescribeName(name);
  if (pixels.look.kind == LookKind::kColorTable)
    return Say(Role::kData, false, says, "but " + pixels.look.reason);
  // "emissive_mask", "diffuse_roughness": with no alpha to describe, the second word describes the map.
  if (!name.second_word.empty() && pixels.IsGray() && pixels.stats.channels[3].full == 1)
    return Say(name.term.is_extra ? Role::kColor : Role::kData, false, says, pixels.look.reason);
  const bool is_plain = name.term.firm || name.word.starts_with("col") || name.word == "bc";
  if (is_plain && (name.is_suffix || pixels.IsGray())) return Say(Role::kColor, true, says);
  return std::nullopt;
}

std::optional<Verdict> ReadOffDataName(const NameHint& name, const Siblings& siblings, const Pixels& pixels) {
  const std::string says = DescribeName(name);
  // "leaf_opacity" may be the whole sprite.
  if (name.term.meaning == Meaning::kOpacity && pixels.IsSprite() && !pixels.IsGray()) return std::nullopt;
  if (name.term.firm) return name.is_suffix ? std::optional(Say(Role::kData, true, says)) : std::nullopt;
  const bool is_word = name.word.size() > 1;
  // Three masks in one image can look like anything, so the set decides.
  if (!siblings.color_map.empty() && !name.set.empty() && (is_word || pixels.IsGray()))
    return Say(Role::kData, true, says, fmt::format("a sibling is the '{}' map", siblings.color_map));
  if (is_word && !IsThingWord(name.word) && pixels.IsGray() && !pixels.IsSprite())
    return Say(Role::kData, true, says, pixels.look.reason);
  return std::nullopt;
}

// A conventional name whose pixels do not object needs no weighing, so no new fit can make it a guess.
std::optional<Verdict> ReadOffName(const NameHint& name, const Siblings& siblings, const Pixels& pixels) {
  const std::string says = DescribeName(name);
  const Meaning meaning = name.term.meaning;
  const Look& look = pixels.look;
  if (meaning == Meaning::kNormal) return ReadOffNormalName(name, pixels);
  if (meaning == Meaning::kTable && name.term.firm) return Say(Role::kData, true, says);
  if (meaning == Meaning::kBump && look.kind == LookKind::kNormal)
    return Say(Role::kNormal, true, says, look.reason);
  if (pixels.IsPlainlyNormal())
    return Say(Role::kNormal, !name.term.firm, says, (name.term.NamesRole() ? "but " : "") + look.reason);
  if (meaning == Meaning::kColor) return ReadOffColorName(name, pixels);
  if (look.kind == LookKind::kColorTable) return Say(Role::kData, true, says, look.reason);
  if (meaning == Meaning::kData || meaning == Meaning::kOpacity)
    return ReadOffDataName(name, siblings, pixels);
  if (!pixels.IsGray()) return std::nullopt;
  if (meaning == Meaning::kBump) return Say(Role::kData, true, says, "it is gray, so it holds heights");
  if (meaning != Meaning::kColorIfHued) return std::nullopt;
  return Say(Role::kData, siblings.suffix_use == SuffixUse::kBesideColor, says, look.reason);
}

Role Likeliest(const RoleOdds& odds) {
  const auto& [color, normal, data] = odds;
  if (color >= data && color >= kColorOverNormal * normal) return Role::kColor;
  return normal > data ? Role::kNormal : Role::kData;
}

// By how much the odds of `role` would fall without a part of `total`.
float SupportOf(const Scores& part, const Scores& total, Role role) {
  const auto ratio = [&](const Scores& scores) {
    RoleOdds odds = OddsOf(scores);
    const float own = std::exchange(odds[static_cast<size_t>(role)], 0.0F);
    return own / (odds[0] + odds[1] + odds[2] + 1e-20F);
  };
  const Scores rest = {total.base_color - part.base_color, total.glow - part.glow, total.normal - part.normal,
                       total.data - part.data};
  return ratio(total) / (ratio(rest) + 1e-20F);
}

bool Allows(ClueKind hint, Role role) {
  using enum ClueKind;
  if (role == Role::kColor) return hint == kHintColor || hint == kHintSpecular;
  if (role == Role::kNormal) return hint == kHintNormal || hint == kHintNotColor;
  return hint == kHintData || hint == kHintNotColor || hint == kHintSpecular;
}

// Clues that many files of any role have.
bool IsFaint(ClueKind kind) {
  using enum ClueKind;
  return kind == kColorLetter || kind == kGlowLetter || kind == kDataLetter || kind == kVariant ||
         kind == kSecondColor || kind == kCodeRecurs || kind == kOthersHaveRoleWords || kind == kDefaultHint;
}

// How the clues stand to the role that won.
struct Support {
  std::string says;  // What those for it say, each after "; ".
  bool is_backed = false;
  bool is_opposed = false;
  bool name_objects = false;
};

Support FindSupport(const std::vector<Clue>& clues, const Scores& total, Role role, bool is_gray) {
  Support support;
  for (const Clue& clue : clues) {
    if (clue.kind == ClueKind::kAlways) continue;
    const float factor = SupportOf(WeightOf(clue.kind), total, role);
    // A specular map may be either.
    if (factor < 1 / kLeastSupport && clue.kind != ClueKind::kSpecularWord) {
      support.is_opposed |= !IsFaint(clue.kind);
      support.name_objects |= clue.says.empty();
    }
    if (factor < kLeastSupport) continue;
    // A gray "metal" is as often a picture of metal.
    support.is_backed |= !IsFaint(clue.kind) && !(clue.kind == ClueKind::kThingWord && is_gray);
    if (!clue.says.empty()) support.says += "; " + clue.says;
  }
  return support;
}

// Looks that hardly anything else has.
bool IsUnmistakable(const Pixels& pixels, Role role) {
  if (role == Role::kNormal) return pixels.look.kind == LookKind::kNormal && pixels.look.clear;
  return role == Role::kColor && (pixels.IsGray() ? pixels.IsSprite() : pixels.stats.above_one > 0.001F);
}

bool IsSure(const NameHint& name, const Pixels& pixels, const Support& support, Role role, float odds) {
  if (IsUnmistakable(pixels, role) && (role == Role::kNormal || !support.is_opposed)) return true;
  if (role == Role::kColor && pixels.look.kind == LookKind::kNormal && !support.is_backed) return false;
  const bool is_picture = role == Role::kColor && !pixels.IsGray() && !support.is_opposed;
  if (odds < (is_picture ? kLeastSurePicture : kLeastSure)) return false;
  // Nothing in the pixels proves data or a gray picture, and they alone do not overrule a whole word.
  if (!support.is_backed)
    return role != Role::kData && !pixels.IsGray() && !(support.name_objects && name.word.size() > 3);
  // A few lights on black are a mask or a glow map, and only a role word tells which.
  return name.term.NamesRole() || role != Role::kData || pixels.stats.background < 0.5F || !pixels.IsGray();
}

Verdict WeighClues(const NameHint& name, const std::vector<Clue>& clues, const Pixels& pixels,
                   const PixelFeatures& features) {
  Scores seen = ScorePixels(features);
  Scores total = seen;
  for (const Clue& clue : clues) total += WeightOf(clue.kind);
  const RoleOdds odds = OddsOf(total);
  const Role role = Likeliest(odds);
  const Support support = FindSupport(clues, total, role, pixels.IsGray());

  seen += WeightOf(ClueKind::kAlways);
  const Role apparent = pixels.IsGray() ? role : Likeliest(OddsOf(seen));
  std::string reason = fmt::format(
      "{}{}{}; {}{}", DescribeName(name), support.name_objects ? ", but that does not fit" : "", support.says,
      apparent == role ? "" : "yet ", DescribePixels(features, pixels.look, apparent));
  const bool sure = IsSure(name, pixels, support, role, odds[static_cast<size_t>(role)]);
  return {role, sure ? Confidence::kHigh : Confidence::kLow, std::move(reason), odds};
}

}  // namespace

Verdict Weigh(const RoleContext& context, const TexelSample& sample) {
  const Pixels pixels(sample);
  const std::vector<Clue> clues = FindClues(context);
  const bool is_disputed = HasClue(clues, ClueKind::kMapsNamedAfter) || HasClue(clues, ClueKind::kState) ||
                           HasClue(clues, ClueKind::kVariant);
  const std::optional<Verdict> named = is_disputed && !pixels.IsPlainlyNormal()
                                           ? std::nullopt
                                           : ReadOffName(context.name, context.siblings, pixels);
  const auto disputes_name = [&](const Clue& clue) {
    return IsHint(clue.kind) && (named->confidence == Confidence::kLow || !Allows(clue.kind, named->role));
  };
  if (named && std::ranges::none_of(clues, disputes_name)) return *named;
  return WeighClues(context.name, clues, pixels, MeasureFeatures(sample, pixels.stats));
}

Verdict WeighBump(const TexelSample& sample, const std::string& slot) {
  const Pixels pixels(sample);
  if (pixels.IsGray()) return Say(Role::kData, true, slot, "it is gray, so it holds heights");
  if (pixels.look.kind == LookKind::kNormal) return Say(Role::kNormal, true, slot, pixels.look.reason);
  const PixelFeatures features = MeasureFeatures(sample, pixels.stats);
  if (Likeliest(OddsOf(ScorePixels(features))) == Role::kNormal)
    return Say(Role::kNormal, false, slot, DescribePixels(features, pixels.look, Role::kNormal));
  return Say(Role::kData, false, slot, "it is neither gray nor a normal map");
}

Verdict WeighByChroma(const TexelSample& sample, const std::string& slot) {
  const Pixels pixels(sample);
  if (pixels.IsGray()) return Say(Role::kData, false, slot, pixels.look.reason);
  const RoleOdds odds = OddsOf(ScorePixels(MeasureFeatures(sample, pixels.stats)));
  return Say(Role::kColor, Likeliest(odds) == Role::kColor, slot, "it has chroma");
}

}  // namespace lintex
