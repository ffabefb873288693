#include "usage/conventional_names.h"

#include <fmt/format.h>

#include <algorithm>

#include "usage/clues.h"

#include "base/spelling.h"

namespace lintex {
namespace {

std::optional<Verdict> ReadOffNormalName(const NameHint& name, SuffixUse use, const PixelEvidence& pixels) {
  const std::string says = DescribeName(name);
  if (pixels.look.kind == LookKind::kNormal)
    return MakeVerdict(Role::kNormal, true, says, pixels.look.reason);
  // A folder that has _n beside its base colors means it, however odd one file looks.
  const bool is_habit = use == SuffixUse::kBesideColor || use == SuffixUse::kBesidePlain;
  if (!(name.term.firm || is_habit) || !name.is_suffix) return std::nullopt;
  if (pixels.CouldBeVectors()) return MakeVerdict(Role::kNormal, true, says, "the texels could be vectors");
  // Engines that make their normals from heights name the heights so too.
  if (pixels.HoldsNoVectors()) return MakeVerdict(Role::kData, false, says, "but it is gray, as heights are");
  // "Normal" is also the state of a button.
  if (name.term.firm && pixels.IsSprite() && !pixels.IsGray()) return std::nullopt;
  return MakeVerdict(Role::kNormal, false, says, "but the texels do not look like vectors");
}

std::optional<Verdict> ReadOffColorName(const NameHint& name, const PixelEvidence& pixels) {
  const std::string says = DescribeName(name);
  if (pixels.look.kind == LookKind::kColorTable)
    return MakeVerdict(Role::kData, false, says, "but " + pixels.look.reason);
  // "emissive_mask", "diffuse_roughness": with no alpha to describe, the second word describes the map.
  if (!name.second_word.empty() && pixels.IsGray() && pixels.stats.channels[3].full == 1)
    return MakeVerdict(name.term.is_extra ? Role::kColor : Role::kData, false, says, pixels.look.reason);
  const bool is_plain = name.term.firm || name.word.starts_with("col") || name.word == "bc";
  // Some names start with the role. In the middle, it may be what a map was made from: "wall_diffuse_edges".
  if (is_plain && (name.is_suffix || (pixels.IsGray() && name.set.empty())))
    return MakeVerdict(Role::kColor, true, says);
  return std::nullopt;
}

std::optional<Verdict> ReadOffDataName(const NameHint& name, const Siblings& siblings,
                                       const PixelEvidence& pixels) {
  const std::string says = DescribeName(name);
  // "leaf_opacity" may be the whole sprite.
  if (name.term.meaning == Meaning::kOpacity && pixels.IsSprite() && !pixels.IsGray()) return std::nullopt;
  // A normal needs only two channels, which leaves room for two more maps.
  if (name.follows_normal && !pixels.IsGray() && !IsPackedWord(name.word)) {
    return MakeVerdict(pixels.CouldBeVectors() ? Role::kNormal : Role::kData, false, says,
                       "but it also says 'normal', and has more than one map");
  }
  if (name.term.firm)
    return name.is_suffix ? std::optional(MakeVerdict(Role::kData, true, says)) : std::nullopt;
  const bool is_word = name.word.size() > 1;
  // Three masks in one image can look like anything, so the set decides.
  if (!siblings.color_map.empty() && !name.set.empty() && (is_word || pixels.IsGray()))
    return MakeVerdict(Role::kData, true, says, fmt::format("a sibling is the '{}' map", siblings.color_map));
  if (!pixels.IsGray() || pixels.IsSprite() || IsThingWord(name.word)) return std::nullopt;
  // A letter is only a guess, so siblings are weighed if there are any.
  if (!is_word &&
      (siblings.has_plain || !siblings.other_map.empty() || siblings.suffix_use != SuffixUse::kUnclear))
    return std::nullopt;
  return MakeVerdict(Role::kData, is_word, says, pixels.look.reason);
}

// Shaders read noise as numbers. But a ground may be painted with it too.
Verdict ReadOffNoiseName(const NameHint& name, const PixelEvidence& pixels) {
  const std::string says = DescribeName(name);
  const auto is_shaded = [](float correlation) { return correlation > 0.8F; };
  if (!pixels.IsGray() && std::ranges::all_of(pixels.stats.correlation, is_shaded))
    return MakeVerdict(Role::kData, false, says, "but it has the hues of a picture");
  // In "fire_noise" the noise may be what is shown.
  const bool follows_a_thing =
      name.suffix.size() > name.word.size() && !IsLetterOrDigit(name.suffix[0]) && !IsNoiseWord(name.set);
  if (follows_a_thing) return MakeVerdict(Role::kData, false, says, "but it may be a picture of something");
  return MakeVerdict(Role::kData, true, says);
}

}  // namespace

std::optional<Verdict> ReadConventionalName(const NameHint& name, const Siblings& siblings,
                                            const PixelEvidence& pixels) {
  const std::string says = DescribeName(name);
  const Meaning meaning = name.term.meaning;
  const Look& look = pixels.look;
  if (meaning == Meaning::kNormal) return ReadOffNormalName(name, siblings.suffix_use, pixels);
  if (IsNoiseWord(name.word)) return ReadOffNoiseName(name, pixels);
  if (meaning == Meaning::kTable && name.term.firm) return MakeVerdict(Role::kData, true, says);
  if (meaning == Meaning::kBump && look.kind == LookKind::kNormal)
    return MakeVerdict(Role::kNormal, true, says, look.reason);
  if (pixels.IsPlainlyNormal())
    return MakeVerdict(Role::kNormal, !name.term.firm, says,
                       (name.term.NamesRole() ? "but " : "") + look.reason);
  if (meaning == Meaning::kColor) return ReadOffColorName(name, pixels);
  if (look.kind == LookKind::kColorTable) return MakeVerdict(Role::kData, true, says, look.reason);
  if (meaning == Meaning::kData || meaning == Meaning::kOpacity)
    return ReadOffDataName(name, siblings, pixels);
  // Old games use a copy of the picture for its heights.
  if (meaning == Meaning::kBump && name.term.firm && !pixels.IsGray() && !name.set.empty() &&
      siblings.HasBaseColor() && !pixels.CouldBeVectors())
    return MakeVerdict(Role::kData, false, says, "it is not gray, but its set already has a base color");
  if (!pixels.IsGray()) return std::nullopt;
  if (meaning == Meaning::kBump)
    return MakeVerdict(Role::kData, true, says, "it is gray, so it holds heights");
  if (meaning != Meaning::kColorIfHued) return std::nullopt;
  return MakeVerdict(Role::kData, siblings.suffix_use == SuffixUse::kBesideColor, says, look.reason);
}

}  // namespace lintex
