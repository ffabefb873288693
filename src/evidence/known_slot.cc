#include "evidence/known_slot.h"

#include <algorithm>
#include <set>

#include "base/text.h"

namespace lintex {
namespace {

constexpr auto kAlphaBit = static_cast<size_t>(Channel::kAlpha);

}  // namespace

const KnownSlot* FindKnownSlot(std::span<const KnownSlot> table, std::string_view name) {
  const auto found =
      std::ranges::find_if(table, [&](const KnownSlot& slot) { return IsListed(name, slot.names); });
  return found == table.end() ? nullptr : &*found;
}

ImageUse UseOfKnownSlot(const KnownSlot& slot, std::string description) {
  ImageUse use{slot.kind, std::move(description)};
  for (size_t i = 0; i < slot.reads.size(); ++i) {
    const char letter = slot.reads[i];
    use.channels[i] = letter != '-';
    if (letter == 'r' || letter == 's') use.roughness = RoughnessUse{static_cast<Channel>(i), letter == 's'};
    if (i != kAlphaBit || letter == '?') continue;
    use.alpha = letter == '-'   ? AlphaContent::kUnread
                : letter == 'o' ? AlphaContent::kOpacity
                                : AlphaContent::kData;
  }
  return use;
}

AlphaSetting AlphaSetting::Cutout(double threshold, double factor) {
  const bool cuts = threshold > 0 && threshold < factor;
  return {AlphaContent::kOpacity, cuts ? std::optional(threshold / factor) : std::nullopt};
}

void AlphaSetting::ApplyTo(ImageUse& use) const {
  use.alpha = content;
  use.alpha_cutoff = cutoff;
  if (use.channels.any()) use.channels[kAlphaBit] = content != AlphaContent::kUnread;
}

void ReadOnlyChannels(ChannelSet channels, ImageUse& use) {
  use.channels = channels;
  if (use.roughness) use.roughness->channel.reset();
  for (size_t i = 0; i < channels.size(); ++i) {
    if (use.roughness && channels == ChannelSet().set(i)) use.roughness->channel = static_cast<Channel>(i);
  }
  if (channels.none() || (channels[kAlphaBit] && channels.count() > 1)) return;
  if (!channels[kAlphaBit]) {
    use.alpha = AlphaContent::kUnread;
  } else if (use.kind == SlotKind::kCoverage) {
    use.alpha = AlphaContent::kOpacity;
  } else {
    use.alpha = AlphaContent::kData;
    use.kind = SlotKind::kAlphaData;
  }
}

void YieldToOpacity(std::span<const UseInMaterial> uses) {
  std::set<std::string_view> blended;
  for (const UseInMaterial& one : uses) {
    if (one.use->Alpha() == AlphaContent::kOpacity) blended.insert(one.place);
  }
  for (const UseInMaterial& one : uses) {
    if (one.use->alpha == AlphaContent::kUnread && blended.contains(one.place)) one.use->alpha.reset();
  }
}

void YieldToOpacity(std::span<MaterialImage> images) {
  std::vector<UseInMaterial> uses;
  for (MaterialImage& image : images) {
    for (ImageUse& use : image.uses) uses.push_back({image.name + image.asset_id, &use});
  }
  YieldToOpacity(uses);
}

}  // namespace lintex
