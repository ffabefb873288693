// The error of level 0, measured run by run.
#pragma once

#include <vector>

#include "blocks/distinct.h"
#include "blocks/error_sum.h"
#include "blocks/gather.h"

namespace lintex::blocks {

// For `plain` texels that are stored in that many channels. What is not stored is not measured.
ErrorMetric MetricOf(const TextureInfo& plain, Visibility visibility, int stored_channels);

class LevelMeasure {
 public:
  // `runs` is how many there will be at most.
  LevelMeasure(const Shape& shape, Footprint footprint, const ErrorMetric& metric, size_t runs);

  // `source` and `decoded` hold the distinct blocks of the run. Threads may add runs of different numbers at
  // the same time.
  void AddRun(size_t number, const BlockRun& run, const DistinctBlocks& distinct, const uint8_t* source,
              const uint8_t* decoded);

  ErrorSum Sum() const;

 private:
  Shape shape_;
  Footprint footprint_;
  ErrorMetric metric_;
  std::vector<ErrorSum> of_runs_;
  std::vector<float> of_blocks_;  // The visible squared error.
};

}  // namespace lintex::blocks
