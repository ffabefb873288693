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

}  // namespace

SourceImage Pack(std::vector<SourceImage> parts, const CookRequest& request) {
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
    if (part.shape.width != shape.width || part.shape.height != shape.height)
      part.pixels = Resampled(part, shape, type, request, packed.findings);
  }
  packed.pixels = Compose(feeds, {shape.width, shape.height, shape.pictures(), type}, request.simd);
  return packed;
}

}  // namespace lintex
