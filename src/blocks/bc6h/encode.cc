// BC6H interpolates the bits of halves as if they were integers, stretched to 0..65535. The fit works on that
// scale too, where a difference is close to a ratio of light. The modes are those of the chapter on BPTC in
// the Khronos Data Format Specification.
#include "blocks/bc6h/encode.h"

#include "blocks/bc6h/block.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/bc6h/encode.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/partitions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

struct Effort {
  int partitions;
  int rounds;  // Of solving for endpoints and choosing indices.
};

// Time grows with the product of the two. docs/compression.md gives the error and the speed of each quality.
Effort EffortOf(Quality quality) {
  return quality == Quality::kFast      ? Effort{.partitions = 1, .rounds = 1}
         : quality == Quality::kDefault ? Effort{.partitions = 3, .rounds = 2}
                                        : Effort{.partitions = 8, .rounds = 4};
}

// The endpoints of all subsets, in the mode that each lane has chosen.
struct Endpoints {
  Floats mode;
  std::array<Color<3>, 4> codes;
  std::array<Color<3>, 4> values;
};

struct Encoding {
  Endpoints endpoints;
  Floats partition;
  PerTexel indices;
  Floats error;
};

void TakeEndpoints(Mask mask, const Endpoints& from, Endpoints& to) {
  to.mode = hn::IfThenElse(mask, from.mode, to.mode);
  for (int e = 0; e < 4; ++e) {
    Take(mask, from.codes[e], to.codes[e]);
    Take(mask, from.values[e], to.values[e]);
  }
}

// Sets one channel of endpoint `e` to the code nearest `value` that the mode can store.
HWY_INLINE void SetNearest(const bc6h::Mode& mode, int e, int c, Floats value, Endpoints& endpoints) {
  const auto step = static_cast<float>(1 << (16 - mode.endpoint_bits));
  const Floats last = Splat((1 << mode.endpoint_bits) - 1);
  Floats code = Clamp(hn::Floor(value * Splat(1 / step)), Splat(0), last);
  if (e > 0 && mode.has_differences()) {
    const int reach = 1 << (mode.other_bits[c] - 1);
    code = Clamp(code, endpoints.codes[0][c] - Splat(reach), endpoints.codes[0][c] + Splat(reach - 1));
  }
  const Floats middle = hn::Floor((code + Splat(0.5F)) * Splat(step));
  endpoints.codes[e][c] = code;
  endpoints.values[e][c] =
      hn::IfThenZeroElse(code == Splat(0), hn::IfThenElse(code == last, Splat(65535), middle));
}

// Modes trade precision for reach. The lines' own costs tell which loses least, with no look at the texels.
HWY_NOINLINE Endpoints Quantize(std::span<const Line<3>> lines) {
  auto best = Zeros<Endpoints>(), endpoints = best;
  Floats best_cost = Splat(kWorstError);
  for (int number = 0; number < bc6h::kModeCount; ++number) {
    const bc6h::Mode& mode = bc6h::kModes[number];
    if (static_cast<size_t>(mode.subsets) != lines.size()) continue;
    endpoints.mode = Splat(number);
    Floats cost = Splat(0);
    for (int s = 0; s < mode.subsets; ++s) {
      const Line<3>& line = lines[s];
      const Floats follows = line.cost01 / line.cost11;
      for (int c = 0; c < 3; ++c) {
        SetNearest(mode, 2 * s, c, line.ends[0][c], endpoints);
        const Floats miss = endpoints.values[2 * s][c] - line.ends[0][c];
        SetNearest(mode, 2 * s + 1, c, line.ends[1][c] - follows * miss, endpoints);
        cost = cost + CostOfMoving(line, miss, endpoints.values[2 * s + 1][c] - line.ends[1][c]);
      }
    }
    TakeEndpoints(cost < best_cost, endpoints, best);
    best_cost = hn::Min(cost, best_cost);
  }
  return best;
}

// Sets the members' indices and returns their squared error. Texel 0 keeps to the first half of its ramp,
// since exchanging the first two endpoints could put the others out of reach.
HWY_NOINLINE Floats ChooseIndices(const Texels<3>& texels, const PerTexel& members, const Color<3>& from,
                                  const Color<3>& to, Ramp ramp, PerTexel& indices) {
  Color<3> span;
  for (int c = 0; c < 3; ++c) span[c] = to[c] - from[c];
  const Floats scale = Splat(ramp.last_index) / hn::Max(Dot(span, span), Splat(kTiny));
  Floats error = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    Color<3> miss;
    for (int c = 0; c < 3; ++c) miss[c] = texels[i][c] - from[c];
    const Floats last = Splat(i == 0 ? ramp.last_index / 2 : ramp.last_index);
    const Floats index = Clamp(hn::Round(Dot(miss, span) * scale), Splat(0), last);
    const Floats weight = WeightOf(index, ramp);
    for (int c = 0; c < 3; ++c) miss[c] = miss[c] - span[c] * weight;
    error = error + Dot(miss, miss) * members[i];
    indices[i] = hn::IfThenElse(members[i] > Splat(0), index, indices[i]);
  }
  return error;
}

HWY_NOINLINE void TryPartition(const Texels<3>& texels, int count, const Floats& partitions, int rounds,
                               Encoding& best) {
  const Ramp ramp{count == 1 ? 15 : 7, 64};
  const auto last = static_cast<float>(ramp.last_index);
  std::array<Subset<3>, 2> subsets;
  auto indices = Zeros<PerTexel>();
  for (int s = 0; s < count; ++s) {
    subsets[s] = MakeSubset(texels, MembersOf(PartitionsOf(count), partitions, s));
    const PerTexel spread = SpreadIndices(subsets[s].projections, 0, last, ramp);
    const Mask is_mirrored = spread[0] > Splat(last / 2);
    for (int i = 0; i < kTexels; ++i) {
      indices[i] = indices[i] +
                   hn::IfThenElse(is_mirrored, Splat(last) - spread[i], spread[i]) * subsets[s].members[i];
    }
  }
  for (int round = 0; round < rounds; ++round) {
    std::array<Line<3>, 2> lines;
    for (int s = 0; s < count; ++s) lines[s] = SolveLine(subsets[s], indices, ramp);
    const Endpoints endpoints = Quantize({lines.data(), static_cast<size_t>(count)});
    Floats error = Splat(0);
    for (int s = 0; s < count; ++s) {
      error = error + ChooseIndices(texels, subsets[s].members, endpoints.values[2 * s],
                                    endpoints.values[2 * s + 1], ramp, indices);
    }
    const Mask is_better = error < best.error;
    TakeEndpoints(is_better, endpoints, best.endpoints);
    Take(is_better, indices, best.indices);
    best.partition = hn::IfThenElse(is_better, partitions, best.partition);
    best.error = hn::Min(error, best.error);
  }
}

bc6h::Block BlockOf(const Encoding& encoding, size_t lane) {
  bc6h::Block block{ByteOf(encoding.endpoints.mode, lane), ByteOf(encoding.partition, lane)};
  for (int e = 0; e < 4; ++e) {
    for (int c = 0; c < 3; ++c)
      block.endpoints[e][c] = static_cast<int>(LaneOf(encoding.endpoints.codes[e][c], lane));
  }
  for (int i = 0; i < kTexels; ++i) block.indices[i] = ByteOf(encoding.indices[i], lane);
  return block;
}

void EncodeBc6h(std::span<const HalfBlock> blocks, Quality quality, uint8_t* out) {
  const Effort effort = EffortOf(quality);
  for (size_t first = 0; first < blocks.size(); first += kLanes) {
    const size_t count = std::min(kLanes, blocks.size() - first);
    Texels<3> texels = PickChannels<3>(LoadTexels(blocks.subspan(first, count)));
    for (Color<3>& texel : texels) {
      // The middle of the values that decode to this half.
      for (Floats& channel : texel) channel = (channel + Splat(0.5F)) * Splat(64.0F / 31);
    }
    auto best = Zeros<Encoding>();
    best.error = Splat(kWorstError);
    TryPartition(texels, 1, Splat(0), effort.rounds, best);
    const Candidates candidates =
        RankPartitions(MeasurePartitions(texels, PartitionsOf(2).first(bc6h::kPartitionCount)), 3);
    for (int i = 0; i < effort.partitions; ++i) TryPartition(texels, 2, candidates[i], effort.rounds, best);
    for (size_t lane = 0; lane < count; ++lane) bc6h::Pack(BlockOf(best, lane), out + 16 * (first + lane));
  }
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

void bc6h::Encode(std::span<const HalfBlock> blocks, Quality quality, Simd simd, uint8_t* out) {
  LINTEX_DISPATCH(simd, EncodeBc6h)(blocks, quality, out);
}

}  // namespace lintex::blocks
#endif
