#include "usage/pack_usage.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "usage/alpha_usage.h"

namespace lintex {
namespace {

// The part whose red, green and blue stay where they were, if its role is sure and is no data.
const PackedFrom* FindWholePart(std::span<const PackedFrom> channels) {
  if (channels.size() < 3 || channels[0].usage == nullptr) return nullptr;
  for (size_t c = 0; c < 3; ++c) {
    if (channels[c].usage != channels[0].usage || channels[c].channel != static_cast<Channel>(c))
      return nullptr;
  }
  const Usage& usage = *channels[0].usage;
  const bool is_whole =
      usage.role == Role::kNormal ? !UsesAlpha(usage.normal.layout) : usage.role != Role::kData;
  return is_whole && usage.confidence == Confidence::kHigh ? channels.data() : nullptr;
}

bool IsAlphaOfPicture(const PackedFrom& from) {
  return from.usage != nullptr && from.channel == Channel::kAlpha && IsPicture(from.usage->role);
}

Judged<AlphaContent> AlphaFrom(const PackedFrom& from) {
  if (from.usage == nullptr) return {AlphaContent::kOpacity};
  const std::string reason = fmt::format("it is packed from {}", ValidUtf8(from.evidence->file_name));
  if (IsAlphaOfPicture(from))
    return {from.usage->alpha_holds.value == AlphaContent::kOpacity ? AlphaContent::kOpacity
                                                                    : AlphaContent::kData,
            from.usage->alpha_holds.confidence, reason};
  const bool is_opacity = from.evidence->name.term.meaning == Meaning::kOpacity ||
                          std::ranges::count(from.evidence->uses, SlotKind::kCoverage, &ImageUse::kind) > 0;
  return {is_opacity ? AlphaContent::kOpacity : AlphaContent::kData, Confidence::kHigh, reason};
}

// A channel that is read texel by texel must stay exact, whatever is packed beside it.
void TakeSampling(std::span<const PackedFrom> channels, Usage& usage) {
  bool are_all_tables = true;
  for (const PackedFrom& from : channels) {
    if (from.usage == nullptr) continue;
    are_all_tables = are_all_tables && from.usage->is_table;
    if (from.usage->sampling.value == Sampling::kExact && usage.sampling.reason.empty()) {
      usage.sampling = {Sampling::kExact, Confidence::kHigh,
                        fmt::format("it is packed from {}: {}", ValidUtf8(from.evidence->file_name),
                                    from.usage->sampling.reason)};
    }
  }
  if (are_all_tables && usage.sampling.value == Sampling::kExact) usage.is_table = true;
}

}  // namespace

Usage SettlePackUsage(std::span<const PackedFrom> channels, Evidence given, const SourceImage& packed) {
  const PackedFrom* whole = FindWholePart(channels);
  if (!given.forced && whole == nullptr) given.forced = {Role::kData, "it is a pack of channels"};
  if (!given.forced) {
    given.forced = {whole->usage->role, fmt::format("its red, green and blue are those of {}",
                                                    ValidUtf8(whole->evidence->file_name))};
  }
  // The parts tell what alpha is, so the pixels are not asked.
  const bool tells_alpha = channels.size() == 4 && IsPicture(given.forced->role) && !given.input_alpha;
  const Judged<AlphaContent> alpha = tells_alpha ? AlphaFrom(channels[3]) : Judged<AlphaContent>();
  if (tells_alpha)
    given.input_alpha = alpha.value == AlphaContent::kData ? AlphaMode::kChannel : AlphaMode::kStraight;
  Usage usage = SettleUsage(given, packed);
  if (tells_alpha) usage.alpha_holds = alpha;
  if (tells_alpha && IsAlphaOfPicture(channels[3])) TakeCutoffAndDoubts(*channels[3].usage, usage);
  TakeSampling(channels, usage);
  // Its channels are maps of their own, even where they happen to be equal.
  usage.reads_beyond_red = packed.pixels.layout().channels >= 3;
  if (whole != nullptr && usage.role == Role::kColor) {
    usage.color_space = whole->usage->color_space;
    usage.unknown_color_space = whole->usage->unknown_color_space;
  }
  return usage;
}

}  // namespace lintex
