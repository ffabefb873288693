// Rows of float planes, as the kernels take them.
#pragma once

#include <algorithm>

#include "kernels/rows.h"
#include "os/buffer.h"

namespace lintex {

// One row: a plane for each channel.
struct PlaneRow {
  float* data = nullptr;
  size_t pitch = 0;

  float* operator[](int plane) const { return data + static_cast<size_t>(plane) * pitch; }
  // Up to four planes, for a kernel.
  kernels::Planes First(int planes) const {
    kernels::Planes some{};
    for (int plane = 0; plane < planes; ++plane) some[plane] = (*this)[plane];
    return some;
  }
};

inline kernels::ConstPlanes Const(const kernels::Planes& planes) {
  return {planes[0], planes[1], planes[2], planes[3]};
}

// Starts out as zeros, so that the padding never holds values that are slow to compute with.
class PlaneRows {
 public:
  PlaneRows() = default;
  PlaneRows(int width, int planes, size_t rows = 1)
      // The extra vector keeps the planes of power-of-two rows out of each other's cache sets.
      : pitch_(RoundUp(static_cast<size_t>(width), kernels::kPlanePadding) + kernels::kPlanePadding),
        stride_(pitch_ * static_cast<size_t>(planes)),
        storage_(stride_ * rows * sizeof(float)) {
    std::fill_n(storage_.data(), storage_.size(), 0);
  }

  PlaneRow operator[](size_t row) {
    return {reinterpret_cast<float*>(storage_.data()) + row * stride_, pitch_};
  }

 private:
  size_t pitch_ = 0;
  size_t stride_ = 0;
  Buffer storage_;
};

}  // namespace lintex
