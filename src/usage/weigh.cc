#include "usage/weigh.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "usage/clues.h"
#include "usage/conventional_names.h"
#include "usage/pixel_rules.h"

namespace lintex {
namespace {

// A weighed role is `high` from this probability on. docs/roles.md has the rate of mistakes that results.
constexpr float kLeastSure = 0.97F;
// Less will do for a look that hardly anything else has.
constexpr float kLeastSureLook = 0.9F;
// A clue counts as support, and is named in the reason, if it multiplies the odds by this much.
constexpr float kLeastSupport = 1.5F;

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
  if (hint == kHintSpecular) return role != Role::kNormal;
  if (hint == kSetNotColor || hint == kHintNotColor) return role != Role::kColor;
  if (hint == kSetColor || hint == kHintColor) return role == Role::kColor;
  return role == (hint == kSetNormal || hint == kHintNormal ? Role::kNormal : Role::kData);
}

// Clues that many files of any role have.
bool IsFaint(ClueKind kind) {
  using enum ClueKind;
  return kind == kColorLetter || kind == kGlowLetter || kind == kDataLetter || kind == kVariant ||
         kind == kSecondColor || kind == kSecondNumber || kind == kCodeRecurs ||
         kind == kOthersHaveRoleWords || kind == kDefaultHint;
}

// A gray "metal" is as often a picture of metal, and the one unknown map of a set may be a gray mask.
bool IsFaintIfGray(ClueKind kind) {
  using enum ClueKind;
  return kind == kThingWord || kind == kColorInside || kind == kOnlyUnknownOfSet || kind == kRecursAsColor;
}

// How the clues stand to the role that won.
struct Support {
  std::string says;  // What those for it say, each after "; ".
  bool is_backed = false;
  bool has_hint = false;
  bool is_opposed = false;
  bool name_objects = false;
  bool is_extra_map = false;  // Its unknown suffix recurs beside base colors.
};

Support FindSupport(const std::vector<Clue>& clues, const Scores& total, Role role, bool is_gray) {
  Support support{.is_extra_map = HasClue(clues, ClueKind::kRecursBesideColor)};
  for (const Clue& clue : clues) {
    if (clue.kind == ClueKind::kAlways) continue;
    const float factor = SupportOf(WeightOf(clue.kind), total, role);
    // A specular map may be either, and a picture may well be of metal.
    const bool is_open =
        clue.kind == ClueKind::kSpecularWord || (clue.kind == ClueKind::kThingWord && !is_gray);
    if (factor < 1 / kLeastSupport && !is_open) {
      support.is_opposed |= !IsFaint(clue.kind);
      support.name_objects |= clue.says.empty();
    }
    if (factor < kLeastSupport) continue;
    support.is_backed |= !IsFaint(clue.kind) && !(is_gray && IsFaintIfGray(clue.kind));
    support.has_hint |= IsHint(clue.kind);
    if (!clue.says.empty()) support.says += "; " + clue.says;
  }
  return support;
}

// Looks that hardly anything else has.
bool IsUnmistakable(const PixelEvidence& pixels, Role role) {
  if (role == Role::kNormal) return pixels.look.kind == LookKind::kNormal && pixels.look.clear;
  return role == Role::kColor && (pixels.IsGray() ? pixels.IsSprite() : pixels.stats.above_one > 0.001F);
}

bool IsSure(const NameHint& name, const PixelEvidence& pixels, const Support& support, Role role,
            float odds) {
  // Icons come in families, "arrow" and "arrow_up", which look like sets of maps.
  const bool stands = !support.is_opposed || (odds >= kLeastSureLook && !support.name_objects);
  if (IsUnmistakable(pixels, role) && (role == Role::kNormal || stands)) return true;
  if (role == Role::kColor && pixels.look.kind == LookKind::kNormal && !support.is_backed) return false;
  if (role == Role::kColor && support.is_extra_map && !support.has_hint && !name.term.NamesRole())
    return false;
  if (odds < kLeastSure) return false;
  // Nothing in the pixels proves data or a gray picture, and they alone do not overrule a whole word.
  if (!support.is_backed)
    return role != Role::kData && !pixels.IsGray() && !(support.name_objects && name.word.size() > 3);
  // A few lights on black are a mask or a glow map, and only a role word tells which.
  return name.term.NamesRole() || support.has_hint || role != Role::kData || pixels.stats.background < 0.5F ||
         !pixels.IsGray();
}

Verdict WeighClues(const NameHint& name, const std::vector<Clue>& clues, const PixelEvidence& pixels,
                   const PixelFeatures& features) {
  Scores seen = ScorePixels(features);
  Scores total = seen;
  for (const Clue& clue : clues) total += WeightOf(clue.kind);
  // What speaks for normals speaks for the heights that they would be made from.
  if (pixels.HoldsNoVectors() && total.normal > total.data) std::swap(total.normal, total.data);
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

// In a user interface, "normal" is a state, _h is horizontal or hovered, and _n is north. Its art is often
// gray, to be tinted.
std::optional<Verdict> AsInterfaceArt(const Evidence& context, const std::vector<Clue>& clues,
                                      const PixelEvidence& pixels) {
  const NameHint& name = context.name;
  const Meaning meaning = name.term.meaning;
  const bool has_other_sense =
      meaning == Meaning::kNormal ? name.word.size() <= 2 || name.word == "normal"
      : meaning == Meaning::kOpacity
          ? false
          : !name.term.firm && !name.word.starts_with("mask") && meaning != Meaning::kTable;
  const auto denies_color = [](const Clue& clue) {
    return IsHint(clue.kind) && !Allows(clue.kind, Role::kColor);
  };
  if (!has_other_sense || !context.siblings.color_map.empty() || std::ranges::any_of(clues, denies_color))
    return std::nullopt;
  const bool is_cut_out = pixels.IsSprite() && pixels.stats.background > 0;
  if (!pixels.IsGray() && (!is_cut_out || pixels.CouldBeVectors())) return std::nullopt;
  if (pixels.look.kind == LookKind::kNormal || pixels.sample.layout.type != SampleType::kU8)
    return std::nullopt;
  if (NamesInterfaceFolder(context.folder_name))
    return MakeVerdict(
        Role::kColor, true,
        fmt::format("it is in the folder '{}', of a user interface", ValidUtf8(context.folder_name)));
  for (const std::string& word : WordsOfName(StemOf(context.file_name))) {
    if (is_cut_out && IsAmong(word, "button btn cursor icon checkbox scrollbar slider toggle widget"))
      return MakeVerdict(Role::kColor, true, fmt::format("name says '{}'", word),
                         "it is cut out, as a widget is");
  }
  return std::nullopt;
}

}  // namespace

Verdict Weigh(const Evidence& context, const TexelSample& sample) {
  const PixelEvidence pixels(sample);
  std::vector<Clue> clues = FindClues(context);
  // A gray second map holds one thing, and is as likely a second color.
  if (pixels.IsGray() && !HasClue(clues, ClueKind::kSecondNumberRecurs))
    std::erase_if(clues, [](const Clue& clue) { return clue.kind == ClueKind::kSecondNumber; });
  if (std::optional<Verdict> art = AsInterfaceArt(context, clues, pixels)) return *art;
  const bool is_disputed = HasClue(clues, ClueKind::kMapsNamedAfter) || HasClue(clues, ClueKind::kState) ||
                           HasClue(clues, ClueKind::kVariant) || HasClue(clues, ClueKind::kLabPbrLetter);
  const std::optional<Verdict> named = is_disputed && !pixels.IsPlainlyNormal()
                                           ? std::nullopt
                                           : ReadConventionalName(context.name, context.siblings, pixels);
  const auto disputes_name = [&](const Clue& clue) {
    return IsHint(clue.kind) && (named->confidence == Confidence::kLow || !Allows(clue.kind, named->role));
  };
  if (named && std::ranges::none_of(clues, disputes_name)) return *named;
  return WeighClues(context.name, clues, pixels, MeasureFeatures(sample, pixels.stats));
}

Verdict WeighBump(const TexelSample& sample, const NameHint& name, const std::string& slot) {
  const PixelEvidence pixels(sample);
  if (pixels.IsGray()) return MakeVerdict(Role::kData, true, slot, "it is gray, so it holds heights");
  if (pixels.look.kind == LookKind::kNormal)
    return MakeVerdict(Role::kNormal, true, slot, pixels.look.reason);
  if (name.term.meaning == Meaning::kNormal)
    return MakeVerdict(Role::kNormal, false, slot, DescribeName(name));
  if (pixels.Apparent() == Role::kNormal)
    return MakeVerdict(Role::kNormal, false, slot, "the texels could be vectors");
  return MakeVerdict(Role::kData, false, slot, "it is neither gray nor a normal map");
}

Verdict WeighByChroma(const TexelSample& sample, const std::string& slot) {
  const PixelEvidence pixels(sample);
  if (pixels.IsGray()) return MakeVerdict(Role::kData, false, slot, pixels.look.reason);
  return MakeVerdict(Role::kColor, pixels.Apparent() == Role::kColor, slot, "it has chroma");
}

}  // namespace lintex
