#pragma once

#include <xxhash.h>

#include "base/bytes.h"

namespace lintex {

// Tells contents apart by accident, not against an adversary. It is never kNoDigest.
using Digest = uint64_t;
inline constexpr Digest kNoDigest = 0;

inline Digest DigestOf(ByteView bytes) {
  return std::max<Digest>(XXH3_64bits(bytes.data(), bytes.size()), 1);
}
inline Digest DigestOf(std::string_view text) { return DigestOf(AsBytes(text)); }

}  // namespace lintex
