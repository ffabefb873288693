// Encoding a batch of shapes in one grid. Endpoints are solved by least squares for the weights, and the
// weights chosen again for the rounded endpoints, in turn. MulAdd is used here only where its result is
// exact.
#if defined(LINTEX_BLOCKS_ASTC_FIT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ASTC_FIT_INL
#undef LINTEX_BLOCKS_ASTC_FIT_INL
#else
#define LINTEX_BLOCKS_ASTC_FIT_INL
#endif

#include "blocks/astc/ldr/endpoints-inl.h"
#include "blocks/astc/ldr/weights-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::astc_ldr {

// The options of the lanes.
struct FitOptions {
  WeightScale weight_scale;
  Floats endpoint_range;
  Floats may_mix;                          // 1 or 0.
  std::array<Floats, kMostSubsets> modes;  // Without offsets.
};

struct Encoding {
  Floats error;
  std::array<RoundedEnds, kMostSubsets> ends;
  std::array<Weights, 2> weights;  // By plane.
};

// Of a line's weights, their squares, and their products with the channels.
struct WeightSums {
  Floats weights;
  Floats squares;
  Rgba products;
};

template <size_t kChannels>
HWY_NOINLINE void SumWeights(const Batch& batch, const Shape& shape, int line, const Field& weights,
                             WeightSums& out) {
  auto sums = Zeros<WeightSums>();
  const Floats subset = Splat(shape.SubsetOf(line));
  for (int i = 0; i < batch.texels; ++i) {
    const Floats weight = hn::IfThenElseZero(shape.subset_of[i] == subset, weights[i]);
    sums.weights = sums.weights + weight;
    sums.squares = hn::MulAdd(weight, weight, sums.squares);
    for (size_t c = 0; c < kChannels; ++c)
      sums.products[c] = hn::MulAdd(weight, batch.colors[i][c], sums.products[c]);
  }
  out = sums;
}

// The error of a line's texels, as they are decoded to bytes: from the high byte in sRGB, and else from a
// half.
template <size_t kChannels>
HWY_NOINLINE void AddLineError(const Batch& batch, const Shape& shape, int line, const RoundedEnds& rounded,
                               const Field& weights, bool is_srgb, Floats& error) {
  const Floats widen = Splat(is_srgb ? 256 : 257), narrow = Splat(is_srgb ? 0x1p-14F : 255 * 0x1p-22F);
  const Floats kept_bits = hn::BitCast(kFloats, hn::Set(kInts, is_srgb ? -1 : -(1 << 13))),
               subset = Splat(shape.SubsetOf(line));
  Color<kChannels> starts, steps, squares;
  for (size_t c = 0; c < kChannels; ++c) {
    starts[c] = rounded.ends[0][c] * widen * Splat(kFullWeight) + Splat(32);
    steps[c] = (rounded.ends[1][c] - rounded.ends[0][c]) * widen;
    squares[c] = Splat(0);
  }
  for (int i = 0; i < batch.texels; ++i) {
    const Mask is_member = shape.subset_of[i] == subset;
    for (size_t c = 0; c < kChannels; ++c) {
      const Floats decoded =
          hn::Round(hn::And(hn::MulAdd(weights[i], steps[c], starts[c]), kept_bits) * narrow);
      const Floats miss = hn::IfThenElseZero(is_member, decoded - batch.colors[i][c]);
      squares[c] = hn::MulAdd(miss, miss, squares[c]);
    }
  }
  for (size_t c = 0; c < kChannels; ++c)
    error = error + hn::IfThenElseZero(shape.HasChannel(line, static_cast<int>(c)), squares[c]);
}

// How far each end is moved outwards for a fresh start, in steps.
inline constexpr float kNudges[][2] = {
    {0.4F, 0.4F}, {-0.4F, -0.4F}, {0.4F, -0.4F}, {-0.4F, 0.4F},  {0.6F, 0},  {0, 0.6F},
    {-0.6F, 0},   {0, -0.6F},     {0.9F, 0.9F},  {0.25F, 0},     {0, 0.25F}, {-0.25F, 0},
    {0, -0.25F},  {1.2F, 0},      {0, 1.2F},     {-0.8F, -0.8F},
};

class Fitter {
 public:
  HWY_INLINE Fitter(const Batch& batch, const Shape& shape, const Catalog& catalog, const Grid& grid,
                    const FitOptions& options, bool is_srgb)
      : batch_(batch), shape_(shape), catalog_(catalog), grid_(grid), options_(options), is_srgb_(is_srgb) {}

  HWY_NOINLINE void Fit(const Care& care, Encoding& best) {
    wishes_.has_costs = shape_.subsets > 1;
    for (int plane = 0; plane < shape_.planes; ++plane)
      grid_.is_full ? StartFull(plane, care.spans) : StartCoarse(plane, care.spans);
    constexpr float kNoNudge[2] = {0, 0};
    Round(kNoNudge);
    best.error = now_.error;
    std::copy_n(now_.ends.begin(), shape_.subsets, best.ends.begin());
    CopyWeights(now_, best);
    for (int round = 1; round < care.rounds; ++round) {
      Round(kNoNudge);
      KeepIfBetter(best);
    }
    for (const auto& nudge : std::span(kNudges).first(std::min<size_t>(care.nudges, std::size(kNudges)))) {
      CopyWeights(best, now_);
      for (int plane = 0; plane < shape_.planes; ++plane)
        Infill(grid_, now_.weights[plane], of_texel_[plane]);
      Round(nudge);
      KeepIfBetter(best);
      Round(kNoNudge);
      KeepIfBetter(best);
    }
  }

 private:
  HWY_NOINLINE void CopyWeights(const Encoding& from, Encoding& to) const {
    for (int plane = 0; plane < shape_.planes; ++plane)
      std::copy_n(from.weights[plane].begin(), grid_.weights(), to.weights[plane].begin());
  }

  HWY_NOINLINE void KeepIfBetter(Encoding& best) const {
    const Mask is_better = now_.error < best.error;
    if (!IsAny(is_better)) return;
    best.error = hn::Min(best.error, now_.error);
    for (int subset = 0; subset < shape_.subsets; ++subset)
      TakeEnds(is_better, now_.ends[subset], best.ends[subset]);
    for (int plane = 0; plane < shape_.planes; ++plane) {
      for (int i = 0, count = grid_.weights(); i < count; ++i)
        best.weights[plane][i] = Select(is_better, now_.weights[plane][i], best.weights[plane][i]);
    }
  }

  // With a weight for each texel, each subset has a span of its own.
  HWY_NOINLINE void StartFull(int plane, int spans) {
    const int texels = batch_.texels;
    const Field& places = shape_.places[plane];
    for (int subset = 0; subset < shape_.subsets; ++subset) {
      auto members = Zeros<Weights>();
      for (int i = 0; i < texels; ++i) members[i] = OneWhere(shape_.Has(subset, i));
      Span span;
      FindSpan(std::span(places).first(texels), members.data(), options_.weight_scale, spans, span);
      for (int i = 0; i < texels; ++i) {
        const Floats weight = span.WeightOf(places[i]);
        wishes_.weights[i] = subset == 0 ? weight : Select(shape_.Has(subset, i), weight, wishes_.weights[i]);
      }
    }
    ChooseWeights(plane);
  }

  HWY_NOINLINE void StartCoarse(int plane, int spans) {
    const int texels = batch_.texels, count = grid_.weights();
    Floats longest = Splat(0);
    for (int line = plane; line < plane + shape_.subsets; ++line)
      longest = hn::Max(longest, shape_.axes[line].high - shape_.axes[line].low);
    for (int subset = 0; subset < shape_.subsets; ++subset) {
      const Axis& axis = shape_.axes[plane + subset];
      // A short line keeps to the middle weights, where it disturbs the others least.
      const Floats length = hn::Max(axis.high - axis.low, longest * Splat(0.3F) + Splat(0.01F));
      const Floats factor = Splat(kFullWeight) / length, middle = (axis.low + axis.high) * Splat(0.5F);
      for (int i = 0; i < texels; ++i) {
        const Floats weight = (shape_.places[plane][i] - middle) * factor;
        wishes_.weights[i] = subset == 0 ? weight : Select(shape_.Has(subset, i), weight, wishes_.weights[i]);
      }
      SetCosts(subset, length * length);
    }
    Weights& weights = now_.weights[plane];
    SolveGrid(catalog_, grid_, wishes_.weights, weights);
    Weights members;
    members.fill(Splat(1));
    Span span;
    FindSpan(std::span(weights).first(count), members.data(), options_.weight_scale, spans, span);
    for (int i = 0; i < count; ++i)
      weights[i] = Clamp(span.WeightOf(weights[i]), Splat(0), Splat(kFullWeight));
    for (int i = 0; i < texels; ++i) wishes_.weights[i] = span.WeightOf(wishes_.weights[i]);
    Infill(grid_, weights, of_texel_[plane]);
    ChooseWeights(plane);
  }

  HWY_NOINLINE void SetCosts(int subset, const Floats& cost) {
    if (!wishes_.has_costs || grid_.is_full) return;
    for (int i = 0, texels = batch_.texels; i < texels; ++i)
      wishes_.costs[i] = subset == 0 ? cost : Select(shape_.Has(subset, i), cost, wishes_.costs[i]);
  }

  HWY_NOINLINE void ChooseWeights(int plane) {
    if (grid_.is_full) {
      const WeightScale scale = options_.weight_scale;
      for (int i = 0, texels = batch_.texels; i < texels; ++i)
        of_texel_[plane][i] = now_.weights[plane][i] = scale.Nearest(wishes_.weights[i]);
      return;
    }
    (wishes_.has_costs ? Sweep<true> : Sweep<false>)(grid_, wishes_, of_texel_[plane], options_.weight_scale,
                                                     now_.weights[plane]);
    Infill(grid_, now_.weights[plane], of_texel_[plane]);
  }

  HWY_NOINLINE void SolveEnds(int subset, const float (&nudge)[2], IdealEnds& ideal) const {
    ideal = Zeros<IdealEnds>();
    for (int plane = 0; plane < shape_.planes; ++plane) {
      const int line = subset + plane;
      WeightSums sums;
      (batch_.channels == 4 ? SumWeights<4> : SumWeights<3>)(batch_, shape_, line, of_texel_[plane], sums);
      const Floats count = shape_.sums[subset].count, sum = sums.weights * Splat(0x1p-6F),
                   squares = sums.squares * Splat(0x1p-12F);
      const Floats mean = sum / count, variance = squares - sum * mean;
      const Floats inverse = hn::IfThenElseZero(variance > Splat(kTiny), Inverse(variance));
      const Floats slack = count * Splat(0.002F);  // Keeps an end that no weight is near from straying.
      const std::array<Floats, 2> costs = {count - sum - sum + squares + slack, squares + slack};
      for (int c = 0; c < batch_.channels; ++c) {
        const Floats middle = shape_.axes[line].mean[c],
                     slope = (sums.products[c] * Splat(0x1p-6F) - middle * sum) * inverse;
        const Mask is_own = shape_.HasChannel(line, c);
        const Floats first = middle - slope * mean;
        for (int end = 0; end < 2; ++end) {
          ideal.ends[end][c] = Select(is_own, end == 0 ? first : first + slope, ideal.ends[end][c]);
          ideal.costs[end][c] = Select(is_own, costs[end], ideal.costs[end][c]);
        }
        ideal.shared[c] = Select(is_own, sum - squares, ideal.shared[c]);
      }
    }
    for (int c = 0; c < batch_.channels; ++c) {
      const Floats step = (ideal.ends[1][c] - ideal.ends[0][c]) / options_.weight_scale.levels;
      ideal.ends[0][c] = ideal.ends[0][c] - step * Splat(nudge[0]);
      ideal.ends[1][c] = ideal.ends[1][c] + step * Splat(nudge[1]);
      const Floats first = ClampToByte(ideal.Beside(0, c, ClampToByte(ideal.ends[1][c])));
      ideal.ends[1][c] = ClampToByte(ideal.Beside(1, c, first));
      ideal.ends[0][c] = first;
    }
  }

  HWY_NOINLINE void ChooseEnds(const float (&nudge)[2]) {
    const EndpointScale scale = {nearest_endpoints_, options_.endpoint_range, batch_.channels};
    std::array<EndsChoice, kMostSubsets> choices;
    Floats gain = Splat(0);
    for (int subset = 0; subset < shape_.subsets; ++subset) {
      IdealEnds ideal;
      SolveEnds(subset, nudge, ideal);
      // Subsets that share a coarse grid cannot turn their weights alone.
      const Floats reversal =
          shape_.subsets > 1 && !grid_.is_full ? shape_.axes[subset].scatter.along : Splat(0);
      RoundEnds(ideal, scale, options_.modes[subset], reversal, choices[subset]);
      gain = gain + (choices[subset].plain.cost - choices[subset].with_offsets.cost);
    }
    for (int subset = 0; subset < shape_.subsets; ++subset) {
      const auto& [plain, with_offsets] = choices[subset];
      now_.ends[subset] = plain;
      TakeEnds(Select(options_.may_mix > Splat(0), plain.cost - with_offsets.cost, gain) > Splat(0),
               with_offsets, now_.ends[subset]);
    }
    const Mask is_reversed = now_.ends[0].is_reversed > Splat(0);
    if (shape_.subsets > 1 || grid_.is_full || !IsAny(is_reversed)) return;
    for (int plane = 0; plane < shape_.planes; ++plane) {
      for (Floats& weight : std::span(now_.weights[plane]).first(grid_.weights()))
        weight = Select(is_reversed, Splat(kFullWeight) - weight, weight);
      Infill(grid_, now_.weights[plane], of_texel_[plane]);
    }
  }

  HWY_NOINLINE void Round(const float (&nudge)[2]) {
    ChooseEnds(nudge);
    now_.error = Splat(0);
    for (int plane = 0; plane < shape_.planes; ++plane) {
      for (int subset = 0; subset < shape_.subsets; ++subset) {
        const std::array<Rgba, 2>& ends = now_.ends[subset].ends;
        Rgba direction;
        for (int c = 0; c < 4; ++c)
          direction[c] = hn::IfThenElseZero(shape_.HasChannel(subset + plane, c), ends[1][c] - ends[0][c]);
        const Floats squared_length = hn::Max(Dot(direction, direction), Splat(0.01F)),
                     factor = Splat(kFullWeight) / squared_length;
        for (Floats& entry : direction) entry = entry * factor;
        (batch_.channels == 4 ? ProjectTexels<4> : ProjectTexels<3>)(batch_, shape_, subset + plane,
                                                                     direction, Dot(ends[0], direction),
                                                                     wishes_.weights);
        SetCosts(subset, squared_length);
      }
      ChooseWeights(plane);
      for (int subset = 0; subset < shape_.subsets; ++subset)
        (batch_.channels == 4 ? AddLineError<4> : AddLineError<3>)(batch_, shape_, subset + plane,
                                                                   now_.ends[subset], of_texel_[plane],
                                                                   is_srgb_, now_.error);
    }
  }

  Encoding now_;
  Wishes wishes_;
  std::array<Field, 2> of_texel_;  // The infill of each plane.
  const Batch& batch_;
  const Shape& shape_;
  const Catalog& catalog_;
  const Grid& grid_;
  const FitOptions& options_;
  const float* nearest_endpoints_ = NearestEndpoints();
  bool is_srgb_;
};

}  // namespace lintex::blocks::HWY_NAMESPACE::astc_ldr
HWY_AFTER_NAMESPACE();

#endif
