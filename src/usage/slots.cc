#include "usage/slots.h"

#include <algorithm>

namespace lintex {
namespace {

const ImageUse* FirstOf(std::span<const ImageUse> uses, std::initializer_list<SlotKind> kinds) {
  const auto found = std::find_first_of(uses.begin(), uses.end(), kinds.begin(), kinds.end(),
                                        [](const ImageUse& use, SlotKind kind) { return use.kind == kind; });
  return found == uses.end() ? nullptr : &*found;
}

using Witnesses = std::vector<const ImageUse*>;

// The slots that `speaks` accepts or, if there are none, such settings of sidecars. Guesses are no witnesses.
template <typename Speaks>
Witnesses FindWitnesses(const Evidence& evidence, const Speaks& speaks) {
  Witnesses witnesses;
  for (const auto* uses : {&evidence.uses, &evidence.hints}) {
    for (const ImageUse& use : *uses) {
      if (use.strength <= UseStrength::kSetSidecar && speaks(use)) witnesses.push_back(&use);
    }
    if (!witnesses.empty()) break;
  }
  return witnesses;
}

std::optional<AlphaContent> AlphaOf(const ImageUse& use) {
  if (use.alpha) return use.alpha;
  if (use.kind == SlotKind::kCoverage) return AlphaContent::kOpacity;
  return use.kind == SlotKind::kAlphaData ? std::optional(AlphaContent::kData) : std::nullopt;
}

const ImageUse* FirstWithAlpha(const Witnesses& witnesses, AlphaContent content) {
  const auto found = std::ranges::find_if(witnesses, [&](auto use) { return AlphaOf(*use) == content; });
  return found == witnesses.end() ? nullptr : *found;
}

void SettleCutoff(const Witnesses& witnesses, Usage& usage) {
  std::vector<std::optional<double>> cutoffs;
  for (const ImageUse* use : witnesses) {
    if (AlphaOf(*use) == AlphaContent::kOpacity) cutoffs.push_back(use->alpha_cutoff);
  }
  std::ranges::sort(cutoffs);
  // Keeping coverage would change what a material that blends shows.
  if (!cutoffs.front()) return;
  usage.alpha_cutoff = cutoffs[(cutoffs.size() - 1) / 2];
  usage.has_other_cutoffs = cutoffs.front() != cutoffs.back();
}

void ApplyOpacity(const Witnesses& witnesses, const ImageUse& opacity, Usage& usage) {
  usage.alpha_holds = {AlphaContent::kOpacity, Confidence::kHigh, Describe(opacity)};
  // Only glTF says how coverage is stored; elsewhere the image file does.
  usage.alpha = usage.under_gltf ? std::optional(AlphaMode::kStraight) : std::nullopt;
  SettleCutoff(witnesses, usage);
  const auto opaque = std::ranges::find_if(witnesses, [](const ImageUse* use) {
    return use->kind == SlotKind::kColor && AlphaOf(*use) != AlphaContent::kOpacity;
  });
  if (opaque == witnesses.end()) return;
  usage.alpha_holds.confidence = Confidence::kLow;
  usage.alpha_holds.reason += fmt::format(" takes it for opacity, and {} does not", Describe(**opaque));
}

void ApplyAlpha(const Evidence& evidence, Usage& usage) {
  const Witnesses witnesses = FindWitnesses(evidence, [](const ImageUse& use) { return AlphaOf(use); });
  const ImageUse* opacity = FirstWithAlpha(witnesses, AlphaContent::kOpacity);
  if (opacity != nullptr && IsPicture(usage.role)) return ApplyOpacity(witnesses, *opacity, usage);
  const ImageUse* reader = opacity != nullptr ? opacity : FirstWithAlpha(witnesses, AlphaContent::kData);
  // A color slot that does not tell may well blend.
  const bool is_open = std::ranges::any_of(evidence.uses, [](const ImageUse& use) { return !AlphaOf(use); });
  if (reader != nullptr) {
    usage.alpha_holds = {AlphaContent::kData, Confidence::kHigh, Describe(*reader)};
  } else if (!witnesses.empty() && !is_open) {
    usage.alpha_holds = {AlphaContent::kUnread, Confidence::kHigh, Describe(*witnesses.front())};
  } else {
    return;
  }
  if (usage.role == Role::kColor) usage.alpha = AlphaMode::kChannel;
}

// Texels that one sampler shows as they are must stay so, whatever the others do.
void ApplySampling(const Evidence& evidence, Usage& usage) {
  const Witnesses witnesses = FindWitnesses(evidence, [](const ImageUse& use) { return use.sampling; });
  const auto exact = std::ranges::find(witnesses, Sampling::kExact, &ImageUse::sampling);
  if (exact != witnesses.end()) usage.sampling = {Sampling::kExact, Confidence::kHigh, Describe(**exact)};
}

std::optional<Wrap> AgreedWrap(std::span<const ImageUse> uses) {
  const auto agrees = [&](const ImageUse& use) { return use.wrap == uses.front().wrap; };
  return !uses.empty() && std::ranges::all_of(uses, agrees) ? uses.front().wrap : std::nullopt;
}

void ApplyChannels(std::span<const ImageUse> uses, Usage& usage) {
  ChannelSet read;
  for (const ImageUse& use : uses) read |= use.channels;
  usage.reads_beyond_red = (read & ChannelsNamed("gba")).any();
  if (read.any() && std::ranges::all_of(uses, [](const ImageUse& use) { return use.channels.any(); }))
    usage.read = read;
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

void ApplySlotSettings(const Evidence& evidence, Usage& usage) {
  ApplyChannels(evidence.uses, usage);
  ApplyAlpha(evidence, usage);
  ApplySampling(evidence, usage);
  usage.wrap = AgreedWrap(evidence.uses);
}

void ApplySlotSettings(std::span<const ImageUse> uses, Usage& usage) {
  ApplySlotSettings(Evidence{.uses = {uses.begin(), uses.end()}}, usage);
}

}  // namespace lintex
