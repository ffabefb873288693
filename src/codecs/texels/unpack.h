// From the levels of a GPU container to a SourceImage.
#pragma once

#include "codecs/decode.h"

namespace lintex {

// For red, green, blue and alpha: which stored channel ('r', 'g', 'b', 'a') or constant ('0', '1') it shows.
using Swizzle = std::array<char, 4>;

// A format of one color channel shows as gray.
Swizzle DefaultSwizzle(const TexelFormat& format);

// How a file stores its texels.
struct TexelStorage {
  TexelFormat format;
  Swizzle swizzle{};
  Shape shape;                     // Of level 0.
  std::array<bool, 3> reversed{};  // Along x, y and z.

  PixelLayout DecodedLayout() const;
};

// Where a level lies. The slices of a volume follow each other.
struct LevelBytes {
  ByteView bytes;
  uint64_t row_stride = 0;
  uint64_t face_stride = 0;  // From one face or layer to the next.
};

// For estimates, which do not know what limits the user has set.
inline constexpr Limits kNoLimits = {UINT64_MAX, UINT64_MAX};

// Checks the counts in a header against the limits. The result is 2D and no array unless the counts say so.
Shape CheckedShape(const Limits& limits, uint64_t width, uint64_t height, uint64_t depth, uint64_t faces,
                   uint64_t layers);

// From the counts of a KTX header of either version, where 0 leaves out a dimension or says that it is no
// array.
Shape CheckedKtxShape(const Limits& limits, uint32_t width, uint32_t height, uint32_t depth, uint32_t faces,
                      uint32_t layers);

DecodedSize EstimateSizeOf(const TexelStorage& storage);

// All pictures of a level, upright and stacked. Throws if `stored` is too short. What the texels of level 0
// give reason to say is added to `findings`.
Image UnpackLevel(const TexelStorage& storage, int level, const LevelBytes& stored,
                  std::vector<Finding>& findings);

// A SourceImage without pixels, which holds what follows from the storage alone.
SourceImage DescribeStorage(const TexelStorage& storage, FileType file_type);

}  // namespace lintex
