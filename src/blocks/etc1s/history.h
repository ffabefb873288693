// The selectors that a slice of BasisLZ used lately, which are cheaper to name again than the others. This
// is the "approximate move to front" of the KTX specification.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace lintex::blocks::etc1s {

class SelectorHistory {
 public:
  static constexpr size_t kWrittenSize = 64;  // In the files that lintex writes.
  static constexpr int kUnused = -1;

  // A reader starts with 0 in every slot. A writer does not rely on that.
  explicit SelectorHistory(size_t size = kWrittenSize, int first_value = kUnused)
      : slots_(size, first_value), next_(size / 2) {}

  size_t size() const { return slots_.size(); }
  int operator[](size_t slot) const { return slots_[slot]; }
  // size() if it is in no slot.
  size_t Find(int selector) const {
    return static_cast<size_t>(std::ranges::find(slots_, selector) - slots_.begin());
  }

  // Returns the slot that it took.
  size_t Add(int selector) {
    const size_t slot = next_;
    slots_[slot] = selector;
    next_ = slot + 1 == size() ? size() / 2 : slot + 1;
    return slot;
  }
  // Returns the slot that it changed places with.
  size_t Use(size_t slot) {
    std::swap(slots_[slot], slots_[slot / 2]);
    return slot / 2;
  }

 private:
  std::vector<int> slots_;
  size_t next_;
};

}  // namespace lintex::blocks::etc1s
