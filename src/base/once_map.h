#pragma once

#include <map>
#include <mutex>
#include <optional>

namespace lintex {

// A thread-safe cache that makes each value once. Only callers with the same key wait for each other.
template <typename Key, typename Value>
class OnceMap {
 public:
  // The value lives as long as the map. If `make` throws, the next call tries again.
  template <typename Make>
  const Value& Get(const Key& key, const Make& make) {
    Entry& entry = EntryFor(key);
    const std::lock_guard lock(entry.mutex);
    if (!entry.value) entry.value.emplace(make());
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<Value> value;
  };

  Entry& EntryFor(const Key& key) {
    const std::lock_guard lock(mutex_);
    return entries_[key];
  }

  std::mutex mutex_;
  std::map<Key, Entry> entries_;
};

}  // namespace lintex
