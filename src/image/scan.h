// Exact facts about all the texels of an image. Each stops at the first texel that says otherwise.
#pragma once

#include "image/image.h"

namespace lintex {

// A question about a row. Unlike a lambda it can be compared, so that a PixelStream knows it when it comes
// again.
struct RowTest {
  bool (*holds)(const TexelRow& row, float value);
  float value = 0;

  bool operator()(const TexelRow& row) const { return holds(row, value); }
  friend bool operator==(const RowTest&, const RowTest&) = default;
};

bool HoldsInEachRow(const Image& image, RowTest test);

// An image without an alpha channel has an alpha of 1.
bool AlphaIsEverywhere(const Image& image, float alpha);

bool AlphaIsZeroOrOne(const Image& image);

// Red, green and blue are equal.
bool IsGrayEverywhere(const Image& image);

bool BlueIsEverywhere(const Image& image, float blue);

}  // namespace lintex
