// What BC6H and BC7 share: partitions, weights and the bit stream. From the chapter on BPTC in the Khronos
// Data Format Specification.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "base/bytes.h"
#include "blocks/texels.h"

namespace lintex::blocks {

// A division of a block's texels into one, two or three subsets, each with endpoints of its own.
struct Partition {
  std::array<uint16_t, 3> members{};  // A bit for each texel.
  // The texel of each subset whose index lacks its top bit, which is taken to be 0.
  std::array<uint8_t, 3> anchors{};
  std::array<uint8_t, 3> sizes{};

  int SubsetOf(int texel) const { return (members[1] >> texel & 1) + 2 * (members[2] >> texel & 1); }
  // The first texel is always one, so the 0 of a subset that is not there does no harm.
  unsigned AnchorBits() const { return 1U << anchors[0] | 1U << anchors[1] | 1U << anchors[2]; }
};

// All 64 into that many subsets.
std::span<const Partition> PartitionsOf(int subsets);
inline const Partition& PartitionOf(int subsets, int number) { return PartitionsOf(subsets)[number]; }

// The share of the second endpoint, in 64ths. The specification's tables are this rounded quotient.
constexpr int WeightOf(int index, int bits) {
  const int last = (1 << bits) - 1;
  return (128 * index + last) / (2 * last);
}

constexpr int Interpolate(int from, int to, int weight) {
  return (from * (64 - weight) + to * weight + 32) >> 6;
}

// Takes up to 63 bits at a time from a block of 128, lowest first.
class BitReader {
 public:
  explicit BitReader(const uint8_t* block)
      : low_(LoadAs<uint64_t>(block)), high_(LoadAs<uint64_t>(block + 8)) {}

  int Take(int bits) { return static_cast<int>(TakeLong(bits)); }
  uint64_t TakeLong(int bits) {
    if (bits == 0) return 0;
    const uint64_t value = low_ & ((uint64_t{1} << bits) - 1);
    low_ = low_ >> bits | high_ << (64 - bits);
    high_ >>= bits;
    return value;
  }

 private:
  uint64_t low_;
  uint64_t high_;
};

// The reverse. The bits are in place once exactly 128 have been put.
class BitWriter {
 public:
  void Put(int value, int bits) { PutLong(static_cast<uint64_t>(value), bits); }
  void PutLong(uint64_t value, int bits) {
    if (bits == 0) return;
    low_ = low_ >> bits | high_ << (64 - bits);
    high_ = high_ >> bits | value << (64 - bits);
  }
  void Store(uint8_t* block) const {
    StoreAs(block, low_);
    StoreAs(block + 8, high_);
  }

 private:
  uint64_t low_ = 0;
  uint64_t high_ = 0;
};

using Indices = std::array<uint8_t, kTexels>;

// The bits of all indices together: each has `bits`, but an anchor one less.
inline int IndexFieldBits(const Partition& partition, int bits) {
  return kTexels * bits - 1 - (partition.anchors[1] != 0 ? 1 : 0) - (partition.anchors[2] != 0 ? 1 : 0);
}

inline Indices TakeIndices(BitReader& reader, const Partition& partition, int bits) {
  uint64_t field = reader.TakeLong(IndexFieldBits(partition, bits));
  // Gives each anchor its top bit back.
  for (unsigned anchors = partition.AnchorBits(); anchors != 0; anchors &= anchors - 1) {
    const uint64_t below = (uint64_t{1} << (std::countr_zero(anchors) * bits + bits - 1)) - 1;
    field = (field & below) | (field & ~below) << 1;
  }
  Indices indices;
  for (int texel = 0; texel < kTexels; ++texel)
    indices[texel] = static_cast<uint8_t>(field >> texel * bits & ((1U << bits) - 1));
  return indices;
}

inline void PutIndices(BitWriter& writer, const Indices& indices, const Partition& partition, int bits) {
  uint64_t field = 0;
  for (int texel = 0; texel < kTexels; ++texel) field |= uint64_t{indices[texel]} << texel * bits;
  int dropped = 0;
  for (unsigned anchors = partition.AnchorBits(); anchors != 0; anchors &= anchors - 1) {
    const uint64_t below = (uint64_t{1} << (std::countr_zero(anchors) * bits + bits - 1 - dropped++)) - 1;
    field = (field & below) | (field >> 1 & ~below);
  }
  writer.PutLong(field, IndexFieldBits(partition, bits));
}

// Mirrors the indices of a subset if its anchor has the top bit set. Returns whether it did, in which case
// the subset's endpoints must change places.
inline bool MirrorForAnchor(Indices& indices, const Partition& partition, int subset, int bits) {
  if (indices[partition.anchors[subset]] >> (bits - 1) == 0) return false;
  for (int first = 0; first < kTexels; first += 4) {
    // The product puts each of four bits in a byte of its own.
    const uint32_t members = (partition.members[subset] >> first & 15U) * 0x00204081U & 0x01010101U;
    StoreAs(&indices[first], LoadAs<uint32_t>(&indices[first]) ^ members * ((1U << bits) - 1));
  }
  return true;
}

}  // namespace lintex::blocks
