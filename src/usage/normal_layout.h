// Which channels of a normal map hold its vectors, and in what range.
#pragma once

#include <optional>

#include "image/source_image.h"

namespace lintex {

// Where a layout keeps the components of a vector.
struct VectorChannels {
  Channel x = Channel::kRed;
  Channel y = Channel::kGreen;
  std::optional<Channel> z;
  bool repeats_green = false;  // Red and blue are copies of green.
};

constexpr VectorChannels ChannelsOf(NormalLayout layout) {
  using enum Channel;
  switch (layout) {
    case NormalLayout::kTangent:
    case NormalLayout::kObject:
      return {kRed, kGreen, kBlue};
    case NormalLayout::kTwoChannel:
    case NormalLayout::kPacked:
      break;
    case NormalLayout::kAlphaGreen:
      return {kAlpha, kGreen};
    case NormalLayout::kYyyx:
      return {kAlpha, kGreen, std::nullopt, /*repeats_green=*/true};
    case NormalLayout::kRxgb:
      return {kAlpha, kGreen, kBlue};
    case NormalLayout::kXxxy:
      return {kGreen, kAlpha, std::nullopt, /*repeats_green=*/true};
  }
  return {};
}

constexpr bool StoresZ(NormalLayout layout) { return ChannelsOf(layout).z.has_value(); }

// Whether alpha holds a component of the vector.
constexpr bool UsesAlpha(NormalLayout layout) {
  return ChannelsOf(layout).x == Channel::kAlpha || ChannelsOf(layout).y == Channel::kAlpha;
}

struct NormalEncoding {
  NormalLayout layout = NormalLayout::kTangent;
  NormalRange range = NormalRange::kUnsigned;
  // The source has no blue to keep, so an output that has one gets Z there. A stored blue of 0 is not such a
  // case: it may be the metalness of a packed map.
  bool lacks_blue = false;
  bool is_close = false;  // Whether blue holds Z or other data was hard to tell.
};

// What the user said of a normal map.
struct GivenNormals {
  std::optional<NormalLayout> layout;
  std::optional<NormalRange> range;  // Only a float image can be signed.
};

// Takes from the pixels what is not given.
NormalEncoding FindNormalEncoding(const SourceImage& source, const GivenNormals& given = {});

}  // namespace lintex
