// Which channels of a normal map hold its vectors, and in what range.
#pragma once

#include <optional>

#include "image/source_image.h"

namespace lintex {

constexpr bool StoresZ(NormalLayout layout) {
  return layout == NormalLayout::kTangent || layout == NormalLayout::kObject;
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
