#include "blocks/etc1s/table.h"

#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/etc1s/table.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

using etc1s::Table;

// A row is in each lane, and the earlier of equal rows wins, so the width of a vector changes nothing.
size_t LeastProduct(const Table::Group* groups, size_t count, const etc1s::Terms& query, int* by_position) {
  constexpr size_t kVectors = Table::kGroup / kLanes;
  std::array<Floats, kVectors> least, rows;
  least.fill(Splat(kWorstError));
  rows.fill(Splat(0));
  for (size_t group = 0; group < count; ++group) {
    std::array<Floats, kVectors> sums;
    sums.fill(Splat(0));
    for (size_t term = 0; term < query.size(); ++term) {
      const Floats factor = Splat(query[term]);
      for (size_t v = 0; v < kVectors; ++v)
        sums[v] = sums[v] + factor * hn::LoadU(kFloats, &groups[group][term][v * kLanes]);
    }
    for (size_t v = 0; v < kVectors; ++v) {
      const Floats row = hn::Iota(kFloats, 0) + Splat(static_cast<int>(group * Table::kGroup + v * kLanes));
      rows[v] = hn::IfThenElse(sums[v] < least[v], row, rows[v]);
      least[v] = hn::Min(sums[v], least[v]);
    }
  }
  Floats lowest = least[0], first = Splat(kWorstError);
  for (const Floats& each : least) lowest = hn::Min(lowest, each);
  lowest = hn::MinOfLanes(kFloats, lowest);
  for (size_t v = 0; v < kVectors; ++v) {
    first = hn::IfThenElse(least[v] == lowest, hn::Min(first, rows[v]), first);
    if (by_position != nullptr) hn::StoreU(hn::ConvertTo(kInts, rows[v]), kInts, by_position + v * kLanes);
  }
  return static_cast<size_t>(hn::GetLane(hn::MinOfLanes(kFloats, first)));
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks::etc1s {

Table::Table(size_t rows, const Terms& blank, Simd simd)
    : groups_(DivideUp(rows, kGroup)), least_(LINTEX_DISPATCH(simd, LeastProduct)) {
  for (size_t row = 0; row < groups_.size() * kGroup; ++row) Set(row, blank);
}

}  // namespace lintex::blocks::etc1s
#endif
