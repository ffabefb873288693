// The weights that resample one axis.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/rows.h"

namespace lintex {

// Whether the filter has negative lobes, and so can leave the range of its input.
constexpr bool Rings(Filter filter) { return filter != Filter::kBox && filter != Filter::kTriangle; }

// The texel that position `index` reads on an axis of `size` texels.
int WrapIndex(int index, int size, Wrap wrap);

// Target texel x is the sum over t < count() of source texel First(x) + t, wrapped, times Weight(x, t).
class Taps {
 public:
  // Equal sizes copy. The `padding` further targets repeat the last one.
  Taps(Filter filter, int from, int to, int padding = 0);

  int count() const { return count_; }
  int First(int x) const { return halves_ ? 2 * x + first_[0] : first_[x]; }
  float Weight(int x, int tap) const { return pitch_ == 0 ? weights_[tap] : weights_[tap * pitch_ + x]; }

  // Resamples a row. `in` must be readable from First(0) to the last target's last tap, and a vector beyond.
  void Apply(const kernels::RowKernels& kernels, const float* in, float* out) const;

 private:
  int targets_;
  // A step of a mip chain, which the faster kernel `halve` takes.
  bool halves_;
  int count_ = 0;
  size_t pitch_ = 0;
  std::vector<int32_t> first_;
  std::vector<float> weights_;
};

}  // namespace lintex
