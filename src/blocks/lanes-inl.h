// Vectors that hold one block in each lane. No operation crosses lanes, so a block's result depends neither
// on its neighbors nor on the width of the vector.
//
// Like every *-inl.h, this is included once for each Highway target, after <hwy/highway.h>.
#if defined(LINTEX_BLOCKS_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_LANES_INL
#undef LINTEX_BLOCKS_LANES_INL
#else
#define LINTEX_BLOCKS_LANES_INL
#endif

#include "base/bytes.h"
#include "blocks/texels.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<float> kFloats{};
inline constexpr hn::ScalableTag<int32_t> kInts{};
using Floats = hn::Vec<decltype(kFloats)>;
using Ints = hn::Vec<decltype(kInts)>;
using Mask = hn::Mask<decltype(kFloats)>;
inline constexpr size_t kLanes = sizeof(Floats) / sizeof(float);

inline constexpr float kWorstError = 1e30F;

template <size_t kChannels>
using Color = std::array<Floats, kChannels>;
template <size_t kChannels>
using Texels = std::array<Color<kChannels>, kTexels>;
using PerTexel = std::array<Floats, kTexels>;

template <typename Number>
HWY_INLINE Floats Splat(Number value) {
  return hn::Set(kFloats, static_cast<float>(value));
}

// A struct or an array of vectors that are all 0. On NEON, {} would leave them as it found them.
template <typename Vectors>
HWY_INLINE Vectors Zeros() {
  Vectors zeros;
  std::memset(static_cast<void*>(&zeros), 0, sizeof(zeros));
  return zeros;
}

HWY_INLINE Floats Clamp(Floats value, Floats low, Floats high) { return hn::Min(hn::Max(value, low), high); }

HWY_INLINE float LaneOf(const Floats& vector, size_t lane) {
  return LoadAs<float>(reinterpret_cast<const uint8_t*>(&vector) + lane * sizeof(float));
}
HWY_INLINE uint8_t ByteOf(const Floats& vector, size_t lane) {
  return static_cast<uint8_t>(LaneOf(vector, lane));
}

HWY_INLINE void SetLane(Ints& vector, size_t lane, uint32_t value) {
  StoreAs(reinterpret_cast<uint8_t*>(&vector) + lane * sizeof(value), value);
}

HWY_INLINE Floats BitField(Ints words, int offset, int bits) {
  return hn::ConvertTo(kFloats, hn::And(hn::ShiftRightSame(words, offset), hn::Set(kInts, (1 << bits) - 1)));
}

// Takes `from` in the lanes of `mask`.
template <size_t kCount>
HWY_INLINE void Take(Mask mask, const std::array<Floats, kCount>& from, std::array<Floats, kCount>& to) {
  for (size_t i = 0; i < kCount; ++i) to[i] = hn::IfThenElse(mask, from[i], to[i]);
}

template <size_t kChannels>
HWY_INLINE Floats Dot(const Color<kChannels>& a, const Color<kChannels>& b) {
  Floats sum = a[0] * b[0];
  for (size_t c = 1; c < kChannels; ++c) sum = sum + a[c] * b[c];
  return sum;
}

// One to kLanes blocks. The lanes left over repeat the last.
template <typename Sample>
HWY_NOINLINE Texels<4> LoadTexels(std::span<const RgbaBlock<Sample>> blocks) {
  constexpr int kBits = 8 * sizeof(Sample), kPerWord = 32 / kBits;
  Texels<4> texels;
  for (int i = 0; i < kTexels; ++i) {
    for (int first = 0; first < 4; first += kPerWord) {
      Ints words = hn::Zero(kInts);
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const Sample* samples = blocks[std::min(lane, blocks.size() - 1)][i].data() + first;
        SetLane(words, lane, LoadAs<uint32_t>(reinterpret_cast<const uint8_t*>(samples)));
      }
      for (int c = 0; c < kPerWord; ++c) texels[i][first + c] = BitField(words, c * kBits, kBits);
    }
  }
  return texels;
}

template <size_t kChannels>
HWY_INLINE Texels<kChannels> PickChannels(const Texels<4>& texels,
                                          const std::array<int, 4>& order = {0, 1, 2, 3}) {
  Texels<kChannels> picked;
  for (int i = 0; i < kTexels; ++i) {
    for (size_t c = 0; c < kChannels; ++c) picked[i][c] = texels[i][order[c]];
  }
  return picked;
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
