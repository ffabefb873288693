#include "pipeline/source/pack.h"

#include "pipeline/edits/channels.h"
#include "pipeline/mips/condition.h"

namespace lintex {
namespace {

// The narrowest type that holds every value of both.
SampleType CommonType(SampleType a, SampleType b) {
  const auto [narrow, wide] = std::minmax(a, b);
  return narrow == SampleType::kU16 && wide == SampleType::kF16 ? SampleType::kF32 : wide;
}

Image Resampled(const SourceImage& part, const Shape& shape, SampleType type, const CookRequest& request,
                std::vector<Finding>& findings) {
  const PixelLayout layout = part.pixels.layout();
  const Recipe recipe = {.output = {.format = InfoOf(type).format,
                                    .channels = layout.channels == 1 ? 1 : 4,
                                    .shape = shape,
                                    .role = Role::kData,
                                    .alpha = AlphaMode::kChannel,
                                    .wrap = request.options.wrap.value_or(Wrap::kClamp)},
                         .alpha = {layout.has_alpha() ? AlphaUse::kApart : AlphaUse::kNone},
                         .filter = request.options.filter.value_or(Filter::kBox)};
  return Condition(part, {recipe, request.simd}, findings).TakeImage(0, type);
}

// The curve must not follow from the pack's own type, which another part may have widened to floats.
void TakeColorOfPart(std::span<const SourceImage> parts, std::span<const Usage> usages,
                     std::span<const PackedChannel> channels, SourceImage& packed) {
  const std::optional<size_t> input = channels.front().input;
  const auto is_from_it = [&](const PackedChannel& from) {
    return from.input == input && from.channel != Channel::kAlpha;
  };
  if (!input || channels.size() < 3 || usages[*input].role != Role::kColor ||
      !std::ranges::all_of(channels.first(3), is_from_it))
    return;
  const SourceImage& part = parts[*input];
  if (!usages[*input].under_gltf) packed.color = part.color;
  packed.has_wide_integers = IsFloat(packed.pixels.layout().type) && !part.StoresFloats();
  if (channels.size() == 4 && channels[3].input == input && channels[3].channel == Channel::kAlpha) {
    packed.alpha = part.alpha;
    packed.premultiplied_in_light = part.premultiplied_in_light;
  }
}

}  // namespace

SourceImage Pack(std::vector<SourceImage> parts, std::span<const Usage> usages, const CookRequest& request) {
  SourceImage packed = {.shape = parts.at(0).shape};
  Shape& shape = packed.shape;
  SampleType type = SampleType::kU8;
  for (size_t i = 0; i < parts.size(); ++i) {
    const Shape& own = parts[i].shape;
    if (std::tie(own.depth, own.faces, own.layers) != std::tie(shape.depth, shape.faces, shape.layers))
      Fail("{}: its faces, layers or slices differ from those of {}", request.inputs[i].name,
           request.inputs[0].name);
    shape.width = std::max(shape.width, own.width);
    shape.height = std::max(shape.height, own.height);
    type = CommonType(type, parts[i].pixels.layout().type);
    for (Finding& finding : parts[i].findings) {
      if (i > 0) finding.message = fmt::format("{}: {}", request.inputs[i].name, finding.message);
      packed.findings.push_back(std::move(finding));
    }
  }
  CheckLimits(request.limits, shape.width, shape.height, shape.pictures());

  std::vector<ChannelFeed> feeds;
  for (const auto& [input, channel, constant] : std::get<PackedChannels>(request.assembly).channels) {
    if (input && channel == Channel::kAlpha && !parts.at(*input).pixels.layout().has_alpha())
      Fail("{} has no alpha channel", request.inputs[*input].name);
    feeds.push_back({input ? &parts.at(*input).pixels : nullptr, channel, constant});
  }
  for (SourceImage& part : parts) {
    if (part.shape.width == shape.width && part.shape.height == shape.height) continue;
    const bool stores_floats = part.StoresFloats();
    part.pixels = Resampled(part, shape, type, request, packed.findings);
    part.has_wide_integers = IsFloat(type) && !stores_floats;
  }
  packed.pixels = Compose(feeds, {shape.width, shape.height, shape.pictures(), type}, request.simd);
  TakeColorOfPart(parts, usages, std::get<PackedChannels>(request.assembly).channels, packed);
  return packed;
}

std::vector<PackedFrom> SwizzledOrigins(std::vector<PackedFrom> origins, const TextureOptions& options) {
  if (!options.swizzle) return origins;
  std::vector<PackedFrom> moved;
  for (const ChannelSelector selector : *options.swizzle) {
    const bool is_constant = selector == ChannelSelector::kZero || selector == ChannelSelector::kOne;
    const auto from = static_cast<size_t>(selector);
    moved.push_back(is_constant || from >= origins.size() ? PackedFrom() : origins[from]);
  }
  return moved;
}

}  // namespace lintex
