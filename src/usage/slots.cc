#include "usage/slots.h"
#include "base/words.h"
#include "color/transfer.h"
#include "findings/codes.h"

#include <algorithm>

namespace lintex {
namespace {

const ImageUse* FirstOf(std::span<const ImageUse> uses, std::initializer_list<SlotKind> kinds) {
  const auto found = std::find_first_of(uses.begin(), uses.end(), kinds.begin(), kinds.end(),
                                        [](const ImageUse& use, SlotKind kind) { return use.kind == kind; });
  return found == uses.end() ? nullptr : &*found;
}

using Uses = std::vector<const ImageUse*>;

// Slots come before hints.
Uses UsesFrom(const Evidence& evidence, bool sidecars) {
  Uses found;
  for (const auto* uses : {&evidence.uses, &evidence.hints}) {
    for (const ImageUse& use : *uses) {
      if (use.is_sidecar == sidecars) found.push_back(&use);
    }
  }
  return found;
}

template <typename Test>
const ImageUse* FirstWhere(const Uses& uses, const Test& test) {
  const auto found = std::ranges::find_if(uses, [&](const ImageUse* use) { return test(*use); });
  return found == uses.end() ? nullptr : *found;
}

const ImageUse* FirstWithAlpha(const Uses& uses, AlphaContent content) {
  return FirstWhere(uses, [&](const ImageUse& use) { return use.Alpha() == content; });
}

// A sidecar's own description names the setting that bears on the role.
std::string DescribeSetting(const ImageUse& use) {
  return use.is_sidecar ? fmt::format("the import settings in {}", use.material) : Describe(use);
}

void SettleCutoff(const Uses& uses, Usage& usage) {
  std::vector<std::optional<double>> cutoffs;
  for (const ImageUse* use : uses) {
    if (use->Alpha() == AlphaContent::kOpacity) cutoffs.push_back(use->alpha_cutoff);
  }
  std::ranges::sort(cutoffs);
  // Keeping coverage would change what a material that blends shows.
  if (!cutoffs.front()) return;
  usage.alpha_cutoff = cutoffs[(cutoffs.size() - 1) / 2];
  usage.has_other_cutoffs = cutoffs.front() != cutoffs.back();
}

// `opacity` is one of `uses`.
void ApplyOpacity(const Uses& uses, const ImageUse& opacity, Usage& usage) {
  if (!IsPicture(usage.role)) {
    usage.alpha_holds = {AlphaContent::kData, Confidence::kHigh, DescribeSetting(opacity)};
    return;
  }
  usage.alpha_holds = {AlphaContent::kOpacity, Confidence::kHigh, DescribeSetting(opacity)};
  SettleCutoff(uses, usage);
  const ImageUse* opaque = FirstWhere(uses, [](const ImageUse& use) {
    return use.kind == SlotKind::kColor && use.alpha && use.alpha != AlphaContent::kOpacity;
  });
  if (opaque == nullptr) return;
  usage.alpha_holds.confidence = Confidence::kLow;
  usage.alpha_holds.reason += fmt::format(" takes it for opacity, and {} does not", Describe(*opaque));
}

void ApplyNoOpacity(AlphaContent content, const ImageUse& use, Usage& usage) {
  usage.alpha_holds = {content, Confidence::kHigh, DescribeSetting(use)};
}

// What a material reads in alpha outranks a sidecar, and that outranks a material that ignores alpha.
void ApplyAlpha(const Uses& materials, const Uses& sidecars, Usage& usage) {
  using enum AlphaContent;
  if (const ImageUse* opacity = FirstWithAlpha(materials, kOpacity))
    return ApplyOpacity(materials, *opacity, usage);
  // A slot that does not tell may well blend. That its image is also in a specular slot, say, is no proof
  // against it, since artists fill such slots with the color map.
  const ImageUse* open = FirstWhere(materials, [&](const ImageUse& use) {
    return !use.Alpha() &&
           (IsPicture(usage.role) ? use.kind == SlotKind::kColor && use.strength == UseStrength::kSlot
                                  : true);
  });
  const ImageUse* reader = FirstWhere(materials, [&](const ImageUse& use) {
    return use.Alpha() == kData &&
           (open == nullptr || use.kind == SlotKind::kColor || use.kind == SlotKind::kAlphaData);
  });
  if (reader != nullptr) return ApplyNoOpacity(kData, *reader, usage);
  if (const ImageUse* opacity = FirstWithAlpha(sidecars, kOpacity))
    return ApplyOpacity(sidecars, *opacity, usage);
  const ImageUse* ignores = FirstWithAlpha(sidecars, kUnread);
  if (ignores == nullptr && open == nullptr) {
    // Of a picture, only a slot that shows it can tell.
    ignores = FirstWhere(materials, [&](const ImageUse& use) {
      const bool shows = use.kind == SlotKind::kColor || use.kind == SlotKind::kColorIfHued;
      return use.alpha == kUnread && (shows || !IsPicture(usage.role));
    });
  }
  if (ignores != nullptr) ApplyNoOpacity(kUnread, *ignores, usage);
}

// Texels that one sampler shows as they are must stay so, whatever the others do.
void ApplySampling(const Uses& uses, Usage& usage) {
  if (const ImageUse* exact =
          FirstWhere(uses, [](const ImageUse& use) { return use.sampling == Sampling::kExact; }))
    usage.sampling = {Sampling::kExact, Confidence::kHigh, DescribeSetting(*exact)};
}

// A slot with no wrap beside one that has may differ between its axes.
std::optional<Wrap> AgreedWrap(const Uses& materials, const Uses& sidecars) {
  const ImageUse* first = FirstWhere(materials, [](const ImageUse& use) { return use.wrap.has_value(); });
  if (first == nullptr) return sidecars.empty() ? std::nullopt : sidecars.front()->wrap;
  const auto differs = [&](const ImageUse& use) {
    return use.wrap != first->wrap && (use.wrap || use.strength == UseStrength::kSlot);
  };
  return FirstWhere(materials, differs) == nullptr ? first->wrap : std::nullopt;
}

void ApplyChannels(const Uses& materials, Usage& usage) {
  ChannelSet read;
  for (const ImageUse* use : materials) read |= use->channels;
  usage.reads_beyond_red = (read & ChannelsNamed("gba")).any();
  if (read.any() && std::ranges::all_of(materials, [](const ImageUse* use) { return use->channels.any(); }))
    usage.read = read;
}

// Such a setting is mostly a slip, but a renderer obeys it.
void WarnOfCurveOnData(std::span<const ImageUse> slots, Usage& usage) {
  const auto encoded = std::ranges::find_if(slots, [](const ImageUse& use) {
    return use.color_space && use.color_space->transfer.curve != Curve::kLinear &&
           use.channels != ChannelsNamed("a");
  });
  if (encoded == slots.end() || !encoded->color_space) return;
  Finding warning = MakeWarning(
      FindingCode::kColorTagOnData,
      fmt::format(
          "its values are kept as they are, but {} says that they are {}, so a renderer may decode them",
          Describe(*encoded), TransferName(encoded->color_space->transfer)),
      fmt::format("set the color space to raw in the material; or --role color decodes them, and --role {} "
                  "confirms that they stay",
                  Name(usage.role)));
  warning.cause = "data maps have a color curve in their materials";
  usage.findings.push_back(std::move(warning));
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
  const Uses materials = UsesFrom(evidence, /*sidecars=*/false);
  const Uses sidecars = UsesFrom(evidence, /*sidecars=*/true);
  ApplyChannels(materials, usage);
  ApplyAlpha(materials, sidecars, usage);
  ApplySampling(sidecars, usage);
  ApplySampling(materials, usage);
  // What lies past the edge of a tile is another tile, and never its own far side.
  usage.wrap = evidence.tiles ? Wrap::kClamp : AgreedWrap(materials, sidecars);
  if (!IsPicture(usage.role) && !evidence.forced) WarnOfCurveOnData(evidence.uses, usage);
}

}  // namespace lintex
