// Keeping a cache within its size, by dropping the entries that were used longest ago.
//
// Listing a large cache after every run would be slow, so the file "usage" keeps a tally: the size at the
// last listing, and what runs have added since. It is only a hint. If it is damaged or old, the entries are
// listed again.
#pragma once

#include <atomic>
#include <mutex>

#include "base/text.h"
#include "state/digest.h"

namespace lintex {

fs::path PathOfEntry(const fs::path& folder, const WideDigest& key);

// Members may be called from several threads, and throw nothing. Only files that are named as PathOfEntry
// names them, and abandoned temporary files beside those, are ever removed.
class CacheSize {
 public:
  CacheSize(fs::path folder, uint64_t limit) : folder_(std::move(folder)), limit_(limit) {}

  uint64_t limit() const { return limit_; }

  // Settles now and then, so that a long run does not overshoot by much.
  void NoteStored(uint64_t bytes);
  void Settle();

 private:
  fs::path folder_;
  uint64_t limit_;
  std::atomic<uint64_t> untallied_ = 0;
  std::mutex mutex_;
};

}  // namespace lintex
