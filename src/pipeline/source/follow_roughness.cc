#include "pipeline/source/follow_roughness.h"

#include <algorithm>

#include "pipeline/recipe/normals.h"
#include "usage/roughness_map.h"

namespace lintex {
namespace {

bool IsAmong(Channel channel, std::span<const Channel> channels) {
  return std::ranges::count(channels, channel) > 0;
}

// The mips can change only one kind at a time, so the first channel's kind counts.
void AddChannel(size_t index, bool is_smoothness, RoughnessEvidence& evidence) {
  const auto channel = static_cast<Channel>(index);
  if (!evidence.use) evidence.use = {channel, is_smoothness};
  if (evidence.use->is_smoothness == is_smoothness) evidence.moved_to.push_back(channel);
}

}  // namespace

RoughnessEvidence LocateRoughness(const Evidence& context, const SourceImage& source) {
  RoughnessEvidence evidence = FindRoughness(context, source);
  if (evidence.use) evidence.moved_to = RoughnessChannels(evidence, source);
  return evidence;
}

RoughnessEvidence RoughnessOfPack(std::span<const RoughnessEvidence> inputs,
                                  std::span<const PackedChannel> pack) {
  RoughnessEvidence packed;
  for (size_t i = 0; i < pack.size(); ++i) {
    if (!pack[i].input) continue;
    const RoughnessEvidence& part = inputs[*pack[i].input];
    if (IsAmong(pack[i].channel, part.moved_to)) AddChannel(i, part.use->is_smoothness, packed);
  }
  return packed;
}

RoughnessEvidence RoughnessAfterEdits(RoughnessEvidence before, const TextureOptions& options) {
  using enum ChannelSelector;
  if (!before.use) return before;
  const std::vector<ChannelSelector> swizzle =
      options.swizzle.value_or(std::vector{kRed, kGreen, kBlue, kAlpha});
  const std::vector<Channel> inverted = options.invert.value_or(std::vector<Channel>());
  RoughnessEvidence after;
  for (size_t i = 0; i < swizzle.size(); ++i) {
    if (swizzle[i] != kZero && swizzle[i] != kOne &&
        IsAmong(static_cast<Channel>(swizzle[i]), before.moved_to))
      AddChannel(i, before.use->is_smoothness != IsAmong(static_cast<Channel>(i), inverted), after);
  }
  after.says_other = !after.use;
  return after;
}

}  // namespace lintex
