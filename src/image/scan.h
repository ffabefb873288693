// Exact facts about all the texels of an image. Each stops at the first texel that says otherwise.
#pragma once

#include "image/image.h"

namespace lintex {

// An image without an alpha channel is opaque, and one of a single color channel is gray.
enum class TexelTrait { kOpaque, kClear, kOpaqueOrClear, kGray, kWithoutBlue };
inline constexpr size_t kTexelTraits = 5;

bool AllTexelsAre(const TexelRow& row, TexelTrait trait);
bool AllTexelsAre(const Image& image, TexelTrait trait);

// `alpha` is 0 or 1.
inline bool AlphaIsEverywhere(const Image& image, float alpha) {
  return AllTexelsAre(image, alpha == 0 ? TexelTrait::kClear : TexelTrait::kOpaque);
}
inline bool AlphaIsZeroOrOne(const Image& image) { return AllTexelsAre(image, TexelTrait::kOpaqueOrClear); }
inline bool IsGrayEverywhere(const Image& image) { return AllTexelsAre(image, TexelTrait::kGray); }

}  // namespace lintex
