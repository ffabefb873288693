// Fitting one block mode and its endpoint modes to a shape.
#pragma once

#include <limits>

#include "blocks/astc/block.h"
#include "blocks/astc_hdr/shape.h"

namespace lintex::blocks::astc_hdr {

struct Candidate {
  float error = 0;  // As predicted.
  const Shape* shape = nullptr;
  const ModeOption* option = nullptr;
  std::array<astc::EndpointMode, kMostSubsets> modes{};
};

// Offers the candidates of a shape to `best`, which is kept in order and has at most `wanted`.
void Predict(const Source& source, const Shape& shape, size_t wanted, std::vector<Candidate>& best);

// Endpoints and weights are fitted to each other by turns.
class Fit {
 public:
  // The first weights span `spread` times their range, around its middle.
  Fit(const Source& source, const Candidate& candidate, float spread);

  // Returns whether that made it better.
  bool Refine();

  const Candidate& candidate() const { return *candidate_; }
  float error() const { return error_; }
  const astc::Block& block() const { return block_; }

 private:
  using GridWeights = std::array<uint8_t, kMostTexels>;

  void Infill(int plane);
  float ImproveWeights(int plane, const Plane& wanted);
  Line SolveLine(int subset) const;

  const Source* source_;
  const Candidate* candidate_;
  const Grid* grid_;
  std::array<GridWeights, 2> weights_{};
  std::array<PerTexel<float>, 2> infilled_{};
  astc::Block block_;  // The best so far, like the next.
  float error_ = std::numeric_limits<float>::max();
};

}  // namespace lintex::blocks::astc_hdr
