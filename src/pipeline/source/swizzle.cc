#include "pipeline/source/swizzle.h"

#include <algorithm>

#include "findings/codes.h"
#include "image/scan.h"
#include "pipeline/edits/channels.h"
#include "pipeline/edits/image_rows.h"

namespace lintex {
namespace {

using Selectors = std::vector<ChannelSelector>;

// The swizzle that changes nothing. Gray stays one channel unless only a part of it is inverted.
Selectors OwnChannels(const SourceImage& source, const std::vector<Channel>& inverted) {
  using enum ChannelSelector;
  const PixelLayout layout = source.pixels.layout();
  const auto inverts = [&](Channel channel) {
    return std::count(inverted.begin(), inverted.end(), channel) > 0;
  };
  const bool stays_gray =
      layout.channels < 3 && (inverts(Channel::kRed) ? inverts(Channel::kGreen) == inverts(Channel::kBlue)
                                                     : !inverts(Channel::kGreen) && !inverts(Channel::kBlue));
  Selectors own = stays_gray ? Selectors{kRed} : Selectors{kRed, kGreen, kBlue};
  if (layout.has_alpha()) own.push_back(kAlpha);
  return own;
}

std::vector<ChannelFeed> FeedsFor(const Image& image, const Selectors& selectors,
                                  const std::vector<Channel>& inverted, bool is_signed) {
  std::vector<ChannelFeed> feeds;
  for (size_t i = 0; i < selectors.size(); ++i) {
    const ChannelSelector selector = selectors[i];
    ChannelFeed& feed = feeds.emplace_back();
    if (selector == ChannelSelector::kZero || selector == ChannelSelector::kOne) {
      feed.constant = selector == ChannelSelector::kOne ? 1 : 0;
    } else {
      feed = {&image, static_cast<Channel>(selector)};
    }
    const Channel channel = selectors.size() == 2 && i == 1 ? Channel::kAlpha : static_cast<Channel>(i);
    if (std::count(inverted.begin(), inverted.end(), channel) == 0) continue;
    feed.scale = -1;
    feed.offset = is_signed ? 0 : 1;
  }
  return feeds;
}

// What the file said of its channels no longer holds once they have moved.
void DescribeSwizzled(SourceImage& source, const Selectors& swizzle) {
  const auto colors =
      Selectors(swizzle.begin(), swizzle.begin() + std::min<ptrdiff_t>(std::ssize(swizzle), 3));
  source.chosen_channels = static_cast<int>(swizzle.size());
  if (swizzle.size() < 4 || swizzle[3] != ChannelSelector::kAlpha) {
    source.alpha = swizzle.size() == 4 ? std::optional(AlphaMode::kStraight) : std::nullopt;
  }
  // One or two channels make no picture, and alpha never takes a curve.
  if (swizzle.size() < 3 || std::count(colors.begin(), colors.end(), ChannelSelector::kAlpha) > 0) {
    source.color.not_color = true;
    source.color.origin = "--swizzle";
  }
}

}  // namespace

void SwizzleAndFlip(SourceImage& source, const TextureOptions& options, Simd simd) {
  const std::vector<Channel> inverted = options.invert.value_or(std::vector<Channel>());
  const bool flip_x = options.flip_x.value_or(false);
  const bool flip_y = options.flip_y.value_or(false);
  if (!options.swizzle && inverted.empty() && !flip_x && !flip_y) return;
  const std::optional<AlphaMode> alpha = options.input_alpha ? options.input_alpha : source.alpha;
  const bool is_premultiplied = alpha == AlphaMode::kPremultiplied ||
                                alpha == AlphaMode::kPremultipliedEncoded ||
                                alpha == AlphaMode::kPremultipliedLinear;
  if (!inverted.empty() && is_premultiplied && !AlphaIsEverywhere(source.pixels, 1) &&
      (!options.swizzle || options.swizzle->size() == 4))
    Fail(
        "--invert would spoil its premultiplied color; --input-alpha straight inverts the values as they are "
        "stored");

  Selectors selectors = options.swizzle ? *options.swizzle : OwnChannels(source, inverted);
  const bool inverts_alpha = std::count(inverted.begin(), inverted.end(), Channel::kAlpha) > 0;
  if (!options.swizzle && inverts_alpha && !source.pixels.layout().has_alpha())
    source.findings.push_back(
        MakeNote(FindingCode::kOptionUnused, "--invert a is unused: it needs an alpha channel"));
  // In an Image two channels are gray and alpha, so red and green get an empty blue.
  if (options.swizzle && selectors.size() == 2) selectors.push_back(ChannelSelector::kZero);
  if (options.swizzle) DescribeSwizzled(source, *options.swizzle);
  EditEachLevel(source, [&](const Image& level, const Shape& shape) {
    return Compose(FeedsFor(level, selectors, inverted, source.is_signed),
                   {shape.width, shape.height, shape.pictures(), level.layout().type, flip_x, flip_y}, simd);
  });
}

}  // namespace lintex
