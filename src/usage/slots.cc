#include "usage/slots.h"

#include <algorithm>

namespace lintex {
namespace {

const ImageUse* FirstOf(std::span<const ImageUse> uses, std::initializer_list<SlotKind> kinds) {
  const auto found = std::find_first_of(uses.begin(), uses.end(), kinds.begin(), kinds.end(),
                                        [](const ImageUse& use, SlotKind kind) { return use.kind == kind; });
  return found == uses.end() ? nullptr : &*found;
}

std::optional<Wrap> AgreedWrap(std::span<const ImageUse> uses) {
  const auto agrees = [&](const ImageUse& use) { return use.wrap == uses.front().wrap; };
  return !uses.empty() && std::ranges::all_of(uses, agrees) ? uses.front().wrap : std::nullopt;
}

}  // namespace

Verdict WeighSlots(std::span<const ImageUse> uses, const NameHint& name, const SourceImage& source) {
  const auto settled = [](Role role, const ImageUse& use) {
    return Verdict{role, Confidence::kHigh, Describe(use)};
  };
  if (const ImageUse* color = FirstOf(uses, {SlotKind::kColor})) {
    if (const ImageUse* other = FirstOf(uses, {SlotKind::kNormal, SlotKind::kData, SlotKind::kBump})) {
      Fail("used as color ({}) and as {} ({}); settle it with --role or a rule in lintex.toml",
           Describe(*color), other->kind == SlotKind::kNormal ? "a normal map" : "data", Describe(*other));
    }
    return settled(Role::kColor, *color);
  }
  if (const ImageUse* normal = FirstOf(uses, {SlotKind::kNormal})) return settled(Role::kNormal, *normal);
  if (const ImageUse* bump = FirstOf(uses, {SlotKind::kBump}))
    return WeighBump(TakeSample(source), name, Describe(*bump));
  if (const ImageUse* data = FirstOf(uses, {SlotKind::kData})) return settled(Role::kData, *data);
  if (const ImageUse* open = FirstOf(uses, {SlotKind::kColorIfHued}))
    return WeighByChroma(TakeSample(source), Describe(*open));
  return settled(Role::kData, uses.front());
}

void ApplySlotSettings(std::span<const ImageUse> uses, Usage& decision) {
  const auto is_coverage = [](const ImageUse& use) {
    return use.kind == SlotKind::kCoverage || use.alpha == AlphaMode::kStraight;
  };
  const auto is_channel = [](const ImageUse& use) {
    return use.kind == SlotKind::kAlphaData || use.alpha == AlphaMode::kChannel;
  };
  for (const ImageUse& use : uses) {
    decision.reads_beyond_red |= use.reads_beyond_red;
  }
  decision.wrap = AgreedWrap(uses);
  if (decision.role != Role::kColor) return;
  if (std::any_of(uses.begin(), uses.end(), is_coverage)) {
    // Only glTF says how coverage is stored; elsewhere the image file does.
    decision.alpha = decision.under_gltf ? std::optional(AlphaMode::kStraight) : std::nullopt;
    std::vector<std::optional<double>> cutoffs;
    for (const ImageUse& use : uses) {
      if (is_coverage(use)) cutoffs.push_back(use.alpha_cutoff);
    }
    std::ranges::sort(cutoffs);
    // Keeping coverage would change what a material that blends shows.
    if (!cutoffs.front()) return;
    decision.alpha_cutoff = cutoffs[(cutoffs.size() - 1) / 2];
    decision.has_other_cutoffs = cutoffs.front() != cutoffs.back();
  } else if (std::any_of(uses.begin(), uses.end(), is_channel)) {
    decision.alpha = AlphaMode::kChannel;
  }
}

}  // namespace lintex
