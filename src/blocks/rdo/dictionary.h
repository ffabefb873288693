// Recent heads, tails or whole words, to be searched by what they look like.
#pragma once

#include <vector>

#include "blocks/rdo/rate.h"

namespace lintex::blocks::rdo {

// An Entry is a Donor with whatever else is worth keeping of it.
template <typename Entry, size_t kFeatures>
class Dictionary {
 public:
  static_assert(kFeatures % 2 == 0);
  using Features = std::array<float, kFeatures>;

  // Slots, the most promising first.
  struct Slots {
    std::array<uint32_t, kGroup> slots{};
    size_t count = 0;

    std::span<const uint32_t> view() const { return {slots.data(), count}; }
  };

  // `capacity` is a multiple of kGroup.
  Dictionary(size_t capacity, const Kernels& kernels) : capacity_(capacity), kernels_(kernels) {}

  const Entry& operator[](size_t slot) const { return entries_[slot]; }

  // Up to `most` slots that are near `features` and not far back, leaving out those that promise a cost of
  // `limit` or more.
  Slots Find(const Features& features, float scale, uint32_t position, float lambda, size_t most,
             float limit) const {
    const Shortlist list = kernels_.find_nearest(rows_.data(), rows_.size() / kGroupFloats,
                                                 {features, scale, static_cast<float>(position), lambda});
    // Costs are not negative, so they sort as their bits do.
    std::array<uint64_t, kGroup> keys{};
    Slots found;
    for (size_t place = 0; place < kGroup; ++place) {
      const size_t slot = static_cast<size_t>(list.groups[place]) * kGroup + place;
      if (slot < entries_.size() && list.costs[place] < limit)
        keys[found.count++] = uint64_t{std::bit_cast<uint32_t>(list.costs[place])} << 32 | slot;
    }
    std::sort(keys.begin(), keys.begin() + static_cast<ptrdiff_t>(found.count));
    found.count = std::min(found.count, most);
    for (size_t i = 0; i < found.count; ++i) found.slots[i] = static_cast<uint32_t>(keys[i]);
    return found;
  }

  // Once it is full, this replaces the oldest entry that has not been used of late.
  void Add(const Entry& entry, const Features& features) {
    size_t slot = entries_.size();
    if (slot < capacity_) {
      if (slot % kGroup == 0) AddGroup();
      entries_.push_back(entry);
      is_used_.push_back(0);
    } else {
      for (; is_used_[hand_] != 0; hand_ = (hand_ + 1) % capacity_) is_used_[hand_] = 0;
      slot = hand_;
      hand_ = (hand_ + 1) % capacity_;
      entries_[slot] = entry;
    }
    for (size_t feature = 0; feature < kFeatures; ++feature) Cell(slot, feature) = features[feature];
    Cell(slot, kFeatures) = static_cast<float>(entry.position);
  }

  // The entry occurs again in `donor`, which is nearer for the words to come.
  void Renew(size_t slot, const Donor& donor) {
    static_cast<Donor&>(entries_[slot]) = donor;
    Cell(slot, kFeatures) = static_cast<float>(donor.position);
    is_used_[slot] = 1;
  }

 private:
  static constexpr size_t kGroupFloats = (kFeatures + 1) * kGroup;

  void AddGroup() {
    constexpr float kFarFromAll = 1e9F;
    rows_.insert(rows_.end(), kFeatures * kGroup, kFarFromAll);
    rows_.insert(rows_.end(), kGroup, 0);
  }
  float& Cell(size_t slot, size_t feature) {
    return rows_[slot / kGroup * kGroupFloats + feature * kGroup + slot % kGroup];
  }

  size_t capacity_;
  Kernels kernels_;
  std::vector<Entry> entries_;
  std::vector<float> rows_;
  std::vector<uint8_t> is_used_;
  size_t hand_ = 0;
};

}  // namespace lintex::blocks::rdo
