// Digests that tell contents apart by accident, not against an adversary.
#pragma once

#include <atomic>
#include <filesystem>
#include <map>
#include <mutex>
#include <string>

#include "base/bytes.h"

namespace lintex {

using Digest = uint64_t;
inline constexpr Digest kNoDigest = 0;  // No content has it.

// XXH3.
Digest DigestOf(ByteView bytes);
inline Digest DigestOf(std::string_view text) { return DigestOf(AsBytes(text)); }
// The same, without holding the file whole. kNoDigest if it cannot be read.
Digest DigestOfFile(const std::filesystem::path& path);

// XXH3 with 128 bits, for what decides that an output need not be made: the inputs' contents and the
// settings.
struct WideDigest {
  uint64_t high = 0;
  uint64_t low = 0;

  bool is_known() const { return high != 0 || low != 0; }  // One that is not matches nothing.
  std::string ToHex() const { return fmt::format("{:016x}{:016x}", high, low); }

  friend bool operator==(const WideDigest&, const WideDigest&) = default;
};
WideDigest WideDigestOf(ByteView bytes);
inline WideDigest WideDigestOf(std::string_view text) { return WideDigestOf(AsBytes(text)); }
// Not known if it cannot be read.
WideDigest WideDigestOfFile(const std::filesystem::path& path);

// Another digest, for a file that is written in pieces, in any order and from several threads. It is taken
// while each piece is in the cache. It is a sum over the file's pages, and so does not depend on where the
// pieces end.
class PiecewiseDigest {
 public:
  // No byte may come twice. Those that never come count as zero.
  void Add(uint64_t offset, ByteView piece);
  Digest Finish(uint64_t file_size) const;

  // kNoDigest if it cannot be read.
  static Digest OfFile(const std::filesystem::path& path);

 private:
  struct PartialPage {
    Bytes bytes;
    size_t filled = 0;
  };

  void AddToPartialPage(uint64_t offset, ByteView part);

  std::atomic<uint64_t> sum_ = 0;
  std::mutex mutex_;
  std::map<uint64_t, PartialPage> partial_pages_;  // By index.
};

}  // namespace lintex
