// Filters each step of a chain from the one before it, in unrounded floats and in parallel bands.
//
// A band pulls rows through a few steps at once and keeps only those that the filter still needs, so no large
// step is ever held whole. Every row is a function of its position alone: bands recompute what they need of
// their neighbors' rows, and the result does not depend on how the work was split.
#pragma once

#include <cfloat>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "image/row_source.h"
#include "image/shape.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex {

// Weighted sums of values up to this cannot overflow.
inline constexpr float kLargestFiltered = FLT_MAX / 8;

struct Cascade {
  std::vector<Shape> steps;  // The source, then one of any size, then ever smaller ones.
  int planes = 0;
  Filter filter = Filter::kBox;
  Wrap wrap = Wrap::kClamp;
  std::optional<Shape> content;  // If set, the source fills only this much of step 1, and its edges the rest.
  bool crosses_seams = false;  // The steps are cubes, and past a face's edge the filter reads the next face.
  bool has_slow_rows = false;  // Rows take far longer to finish than to decode, as when they are compressed.
};

// What one thread does with rows. They are numbered through all the pictures of a step.
class RowWorker {
 public:
  virtual ~RowWorker() = default;

  // Fills `row` with row `y` of the source. Among all calls for one y, exactly one is `owned`.
  virtual void Load(int y, bool owned, PlaneRow row) = 0;
  // Takes each row of each later step once, and must not change it.
  virtual void Take(int step, int y, PlaneRow row) = 0;
  // Called after each band. A band lies within one face of one layer.
  virtual void EndBand() {}
};

// With a `stream`, each band starts as soon as its rows of the source are decoded.
void RunCascade(const Cascade& cascade, const kernels::RowKernels& kernels,
                const std::function<std::unique_ptr<RowWorker>()>& make_worker, RowStream* stream = nullptr);

}  // namespace lintex
