// The weights that shrink one axis.
#pragma once

#include <cstddef>
#include <vector>

#include "lintex/types.h"

namespace lintex {

// Whether the filter has negative lobes, and so can leave the range of its input.
constexpr bool Rings(Filter filter) { return filter != Filter::kBox && filter != Filter::kTriangle; }

// The texel that position `index` reads on an axis of `size` texels.
int WrapIndex(int index, int size, Wrap wrap);

// Target texel x is the sum over t < count() of source texel First(x) + t, wrapped, times Weight(x, t).
class Taps {
 public:
  // Needs from >= to. Equal sizes copy.
  Taps(Filter filter, int from, int to);

  int count() const { return count_; }
  int First(int x) const { return halves_ ? 2 * x + first_[0] : first_[x]; }
  float Weight(int x, int tap) const { return pitch_ == 0 ? weights_[tap] : weights_[tap * pitch_ + x]; }

  // A step of a mip chain, in the form that the kernel `halve` takes.
  bool halves() const { return halves_; }
  const float* weights() const { return weights_.data(); }
  size_t pitch() const { return pitch_; }

 private:
  bool halves_;
  int count_ = 0;
  size_t pitch_ = 0;
  std::vector<int> first_;
  std::vector<float> weights_;
};

}  // namespace lintex
