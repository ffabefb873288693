// Digests that tell contents apart by accident, not against an adversary.
#pragma once

#include <atomic>
#include <filesystem>

#include "base/bytes.h"

namespace lintex {

using Digest = uint64_t;
inline constexpr Digest kNoDigest = 0;  // No content has it.

// XXH3.
Digest DigestOf(ByteView bytes);
inline Digest DigestOf(std::string_view text) { return DigestOf(AsBytes(text)); }

// The digest of a file that is written in pieces, in any order and from several threads, taken while each
// piece is in the cache. Bytes that are never written count as zero.
class PiecewiseDigest {
 public:
  explicit PiecewiseDigest(uint64_t size) : size_(size) {}

  void Add(uint64_t offset, ByteView piece);
  Digest Finish() const;

 private:
  uint64_t size_;
  std::atomic<uint32_t> crc_ = 0;
  Digest whole_ = kNoDigest;  // Set if the file came in one piece.
};

// Whether either of the above gave `digest` for what the file holds. False if it cannot be read.
bool FileHasDigest(const std::filesystem::path& path, Digest digest);

}  // namespace lintex
