// A store of finished outputs by key, which any number of runs and machines may use at once without locks.
//
// An entry is one file, DIR/lintex-1/ab/KEY.entry, that takes its name only once it is whole. It holds a
// signature, a checksum of its key and its parts, and then each part after its length. It names no file.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "lintex/report.h"
#include "os/buffer.h"
#include "state/digest.h"
#include "store/cache_size.h"

namespace lintex {

struct CacheEntry {
  std::unique_lock<std::mutex> turn;
  Buffer file;
  std::vector<ByteView> parts;  // They lie in `file`.
};

// All members may be called from several threads. None throws for what it finds in the folder.
class Cache {
 public:
  Cache(const fs::path& folder, uint64_t most_bytes);

  // Empty if there is none, or it is damaged.
  std::optional<CacheEntry> Find(const WideDigest& key);
  bool HasRoomFor(uint64_t bytes) const { return bytes <= size_.limit(); }
  void Store(const WideDigest& key, std::span<const ByteView> parts);

  // An entry passes through memory whole, which --memory does not count. So large ones take turns.
  std::unique_lock<std::mutex> TurnFor(uint64_t bytes);

  void Count(bool is_hit) { ++(is_hit ? hits_ : misses_); }
  // Brings the folder within its size. No other thread may be using the cache.
  CacheUse Finish();

 private:
  fs::path folder_;
  CacheSize size_;
  std::atomic<uint64_t> hits_ = 0;
  std::atomic<uint64_t> misses_ = 0;
  std::mutex large_entries_;
  std::once_flag first_problem_;
  std::string problem_;
};

}  // namespace lintex
