// Sub, Average and Paeth need the texel to the left, so one row cannot be spread over a vector. Several rows
// can: each lane takes a row, and runs a texel behind the lane above it, whose results it needs.
#include "kernels/unfilter.h"

#include <algorithm>
#include <cstring>

#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/unfilter.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lintex::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

struct Row {
  uint8_t* bytes;
  const uint8_t* above;
  PngFilter filter;
};

Row RowOf(const FilteredRows& rows, int y) {
  uint8_t* bytes = rows.data + static_cast<size_t>(y) * (rows.row_bytes + 1) + 1;
  return {bytes, y == 0 ? rows.above : bytes - rows.row_bytes - 1, static_cast<PngFilter>(bytes[-1])};
}

// Bytes begin..end of one row, for edges and small images.
void UnfilterSpan(const Row& row, size_t begin, size_t end, size_t step) {
  uint8_t* bytes = row.bytes;
  const uint8_t* above = row.above;
  // By value: a store of bytes could alias anything that is held by reference.
  const auto add = [bytes, above, end, step](size_t i, auto predict) {
    for (; i < std::min(step, end); ++i) bytes[i] = static_cast<uint8_t>(bytes[i] + predict(0, above[i], 0));
    for (; i < end; ++i)
      bytes[i] = static_cast<uint8_t>(bytes[i] + predict(bytes[i - step], above[i], above[i - step]));
  };
  switch (row.filter) {
    case PngFilter::kNone:
      return;
    case PngFilter::kSub:
      return add(begin, [](int left, int, int) { return left; });
    case PngFilter::kUp: {
      const hn::ScalableTag<uint8_t> d;
      for (; begin + hn::Lanes(d) <= end; begin += hn::Lanes(d)) {
        hn::StoreU(hn::Add(hn::LoadU(d, bytes + begin), hn::LoadU(d, above + begin)), d, bytes + begin);
      }
      return add(begin, [](int, int up, int) { return up; });
    }
    case PngFilter::kAverage:
      return add(begin, [](int left, int up, int) { return (left + up) / 2; });
    case PngFilter::kPaeth:
      return add(begin, [](uint8_t left, uint8_t up, uint8_t corner) { return Paeth(left, up, corner); });
  }
}

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128

using D = hn::ScalableTag<uint8_t>;
using V = hn::Vec<D>;
constexpr size_t kVectorBytes = HWY_MAX_BYTES;
constexpr size_t kBlocks = kVectorBytes / 16;

// Each 16-byte block of a vector comes from, and goes to, a place of its own.
template <class Tag>
HWY_INLINE hn::Vec<Tag> LoadBlocks(Tag d, const uint8_t* const* from, size_t offset) {
  if constexpr (hn::MaxLanes(Tag()) == 16) {
    return hn::LoadU(d, from[0] + offset);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(d, LoadBlocks(half, from + hn::MaxLanes(Tag()) / 32, offset),
                       LoadBlocks(half, from, offset));
  }
}
template <class Tag>
HWY_INLINE void StoreBlocks(Tag d, hn::Vec<Tag> vector, uint8_t* const* to, size_t offset) {
  if constexpr (hn::MaxLanes(Tag()) == 16) {
    hn::StoreU(vector, d, to[0] + offset);
  } else {
    const hn::Half<Tag> half;
    StoreBlocks(half, hn::LowerHalf(half, vector), to, offset);
    StoreBlocks(half, hn::UpperHalf(half, vector), to + hn::MaxLanes(Tag()) / 32, offset);
  }
}

template <typename Lane>
HWY_INLINE void Interleave(V& a, V& b) {
  const hn::Repartition<Lane, D> d;
  const V lower = hn::BitCast(D(), hn::InterleaveLower(d, hn::BitCast(d, a), hn::BitCast(d, b)));
  b = hn::BitCast(D(), hn::InterleaveUpper(d, hn::BitCast(d, a), hn::BitCast(d, b)));
  a = lower;
}

// Within each block: rows of texels become texels of rows, and back.
HWY_INLINE void Transpose(V (&v)[2]) { Interleave<uint64_t>(v[0], v[1]); }
HWY_INLINE void Transpose(V (&v)[4]) {
  Interleave<uint32_t>(v[0], v[1]);
  Interleave<uint32_t>(v[2], v[3]);
  Interleave<uint64_t>(v[0], v[2]);
  Interleave<uint64_t>(v[1], v[3]);
  std::swap(v[1], v[2]);
}

// All ones in the lanes whose row has that filter.
struct FilterLanes {
  V sub, up, average, paeth;
};

HWY_INLINE V Predict(const FilterLanes& is, V left, V up, V corner) {
  const D d;
  const V low = hn::Min(left, up);
  const V high = hn::Max(left, up);
  const V u = hn::SaturatedSub(high, corner);
  const V v = hn::SaturatedSub(corner, low);
  const auto pick_low = hn::Eq(hn::SaturatedSub(u, hn::SaturatedSub(v, u)), hn::Zero(d));
  const auto pick_high = hn::Eq(hn::SaturatedSub(v, hn::SaturatedSub(u, v)), hn::Zero(d));
  const V paeth = hn::IfThenElse(pick_high, high, hn::IfThenElse(pick_low, low, corner));
  const V average = hn::Sub(hn::AverageRound(left, up), hn::And(hn::Xor(left, up), hn::Set(d, 1)));
  return hn::OrAnd(hn::OrAnd(hn::OrAnd(hn::And(up, is.up), left, is.sub), average, is.average), paeth,
                   is.paeth);
}

// One group of rows, with a lane of kLane bytes for each texel.
template <size_t kLane>
class Wavefront {
 public:
  static constexpr size_t kPerBlock = 16 / kLane;  // Rows in a block, and texels in a step.
  static constexpr size_t kRows = kBlocks * kPerBlock;
  // Blocks hand their last row on through memory, so they keep far enough apart for the stores to land.
  static constexpr size_t kBlockLag = 12;
  static constexpr size_t kNarrowest = kBlocks * kBlockLag + 64;

  Wavefront(const FilteredRows& rows, int first, ByteRange columns)
      : step_(static_cast<size_t>(rows.texel_bytes)), columns_(columns) {
    for (size_t r = 0; r < kRows; ++r) rows_[r] = RowOf(rows, first + static_cast<int>(r));
  }

  bool NeedsLeft() const {
    return std::any_of(rows_, rows_ + kRows, [](const Row& row) {
      return row.filter != PngFilter::kNone && row.filter != PngFilter::kUp;
    });
  }

  void Run() {
    for (size_t r = 0; r < kRows; ++r) UnfilterSpan(rows_[r], columns_.begin, Start(r), step_);
    const size_t done = Sweep();
    for (size_t r = 0; r < kRows; ++r) UnfilterSpan(rows_[r], Start(r) + done, columns_.end, step_);
  }

 private:
  // The byte of row `r` where the sweep takes over.
  size_t Start(size_t r) const {
    return columns_.begin + ((kBlocks - 1 - r / kPerBlock) * kBlockLag + kPerBlock - r % kPerBlock) * step_;
  }

  template <typename ByteOf>
  static HWY_INLINE V MakeLanes(const ByteOf& byte_of) {
    uint8_t bytes[kVectorBytes];
    for (size_t i = 0; i < kVectorBytes; ++i) bytes[i] = static_cast<uint8_t>(byte_of(i / kLane, i % kLane));
    return hn::LoadU(D(), bytes);
  }

  V Having(PngFilter filter) const {
    return MakeLanes([&](size_t r, size_t) { return rows_[r].filter == filter ? 255 : 0; });
  }

  // The top lane of each block takes texel kIndex of `tops`; the others take the lane above them.
  template <size_t kIndex>
  static HWY_INLINE void Step(const FilterLanes& is, V tops, V (&texels)[kPerBlock], V& left, V& corner) {
    constexpr int kShift = 16 - kLane * (kIndex + 1);
    if constexpr (kShift > 0) tops = hn::ShiftLeftBytes<kShift>(D(), tops);
    const V up = hn::CombineShiftRightBytes<16 - kLane>(D(), left, tops);
    left = texels[kIndex] = hn::Add(texels[kIndex], Predict(is, left, up, corner));
    corner = up;
  }

  // Returns how many bytes of each row it did.
  size_t Sweep() {
    const D d;
    const size_t step = step_;
    const size_t stride = kPerBlock * step;
    const FilterLanes is = {Having(PngFilter::kSub), Having(PngFilter::kUp), Having(PngFilter::kAverage),
                            Having(PngFilter::kPaeth)};
    const V spread = MakeLanes([&](size_t r, size_t c) { return r % kPerBlock * step + c; });
    const V gather = MakeLanes([&](size_t r, size_t c) {
      const size_t i = std::min(r % kPerBlock * kLane + c, stride - 1);
      return i / step * kLane + i % step;
    });
    const auto is_ours = hn::MaskFromVec(
        MakeLanes([&](size_t r, size_t c) { return r % kPerBlock * kLane + c < stride ? 255 : 0; }));
    V left = MakeLanes([&](size_t r, size_t c) { return rows_[r].bytes[Start(r) - step + c]; });
    V corner = MakeLanes([&](size_t r, size_t c) { return rows_[r].above[Start(r) - step + c]; });

    uint8_t* places[kPerBlock][kBlocks];
    const uint8_t* tops[kBlocks];
    for (size_t r = 0; r < kRows; ++r) places[r % kPerBlock][r / kPerBlock] = rows_[r].bytes + Start(r);
    for (size_t b = 0; b < kBlocks; ++b) tops[b] = rows_[b * kPerBlock].above + Start(b * kPerBlock);

    V stored[kPerBlock];
    for (size_t i = 0; i < kPerBlock; ++i) stored[i] = LoadBlocks(d, places[i], 0);
    const size_t last = columns_.end - Start(0) - stride - 16;
    size_t at = 0;
    for (; at <= last; at += stride) {
      V texels[kPerBlock];
      for (size_t i = 0; i < kPerBlock; ++i) texels[i] = hn::TableLookupBytes(stored[i], spread);
      Transpose(texels);
      const V top = hn::TableLookupBytes(LoadBlocks(d, tops, at), spread);
      Step<0>(is, top, texels, left, corner);
      Step<1>(is, top, texels, left, corner);
      if constexpr (kPerBlock == 4) {
        Step<2>(is, top, texels, left, corner);
        Step<3>(is, top, texels, left, corner);
      }
      Transpose(texels);
      for (size_t i = 0; i < kPerBlock; ++i) {
        const V finished = hn::IfThenElse(is_ours, hn::TableLookupBytes(texels[i], gather), stored[i]);
        // Loaded before the store that overlaps it, which the load would otherwise wait for.
        stored[i] = LoadBlocks(d, places[i], at + stride);
        StoreBlocks(d, finished, places[i], at);
      }
    }
    return at;
  }

  size_t step_;
  ByteRange columns_;
  Row rows_[kRows];
};

// Returns how many rows it did, from `first` on: a whole group or none.
template <size_t kLane>
int UnfilterGroup(const FilteredRows& rows, int first, ByteRange columns) {
  using Group = Wavefront<kLane>;
  if (first + Group::kRows > static_cast<size_t>(rows.count) ||
      columns.end - columns.begin < Group::kNarrowest * rows.texel_bytes)
    return 0;
  Group group(rows, first, columns);
  if (!group.NeedsLeft()) return 0;
  group.Run();
  return Group::kRows;
}

#else

template <size_t kLane>
int UnfilterGroup(const FilteredRows&, int, ByteRange) {
  return 0;
}

#endif

void UnfilterRows(const FilteredRows& rows, ByteRange columns) {
  for (int y = 0; y < rows.count;) {
    const int done =
        rows.texel_bytes <= 4 ? UnfilterGroup<4>(rows, y, columns) : UnfilterGroup<8>(rows, y, columns);
    if (done == 0)
      UnfilterSpan(RowOf(rows, y), columns.begin, columns.end, static_cast<size_t>(rows.texel_bytes));
    y += std::max(done, 1);
  }
}

}  // namespace
}  // namespace lintex::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::kernels {

void Unfilter(Simd simd, const FilteredRows& rows, ByteRange columns) {
  LINTEX_DISPATCH(simd, UnfilterRows)(rows, columns);
}

}  // namespace lintex::kernels
#endif
