#include "roles/slots.h"

#include <algorithm>

namespace lintex {
namespace {

const ImageUse* FirstOf(std::span<const ImageUse> uses, std::initializer_list<SlotKind> kinds) {
  const auto found = std::find_first_of(uses.begin(), uses.end(), kinds.begin(), kinds.end(),
                                        [](const ImageUse& use, SlotKind kind) { return use.kind == kind; });
  return found == uses.end() ? nullptr : &*found;
}

// The value that all the uses that pass `counts` share.
template <typename T, typename Test>
std::optional<T> Agreed(std::span<const ImageUse> uses, std::optional<T> ImageUse::*field,
                        const Test& counts) {
  const auto first = std::find_if(uses.begin(), uses.end(), counts);
  const auto agrees = [&](const ImageUse& use) { return !counts(use) || use.*field == *first.*field; };
  return first != uses.end() && std::all_of(first, uses.end(), agrees) ? *first.*field : std::nullopt;
}

}  // namespace

Verdict WeighSlots(std::span<const ImageUse> uses, const SourceImage& source) {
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
    return WeighBump(TakeSample(source), Describe(*bump));
  if (const ImageUse* data = FirstOf(uses, {SlotKind::kData})) return settled(Role::kData, *data);
  if (const ImageUse* open = FirstOf(uses, {SlotKind::kColorIfHued}))
    return WeighByChroma(TakeSample(source), Describe(*open));
  return settled(Role::kData, uses.front());
}

void ApplySlotSettings(std::span<const ImageUse> uses, RoleDecision& decision) {
  const auto is_coverage = [](const ImageUse& use) {
    return use.kind == SlotKind::kCoverage || use.alpha == AlphaMode::kStraight;
  };
  const auto is_channel = [](const ImageUse& use) {
    return use.kind == SlotKind::kAlphaData || use.alpha == AlphaMode::kChannel;
  };
  for (const ImageUse& use : uses) {
    decision.reads_beyond_red |= use.reads_beyond_red;
  }
  decision.wrap = Agreed(uses, &ImageUse::wrap, [](const ImageUse&) { return true; });
  if (decision.role != Role::kColor) return;
  if (std::any_of(uses.begin(), uses.end(), is_coverage)) {
    // Only glTF says how coverage is stored; elsewhere the image file does.
    decision.alpha = decision.under_gltf ? std::optional(AlphaMode::kStraight) : std::nullopt;
    decision.alpha_cutoff = Agreed(uses, &ImageUse::alpha_cutoff, is_coverage);
  } else if (std::any_of(uses.begin(), uses.end(), is_channel)) {
    decision.alpha = AlphaMode::kChannel;
  }
}

}  // namespace lintex
