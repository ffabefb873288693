// The bookkeeping of the search: which blocks get which work, and in which order. It is the same on every
// target, and no block's result depends on another block.
#pragma once

#include <vector>

#include "blocks/astc/block.h"
#include "blocks/astc/ldr/catalog.h"

namespace lintex::blocks::astc {

// Blocks that are not flat, and that all have alpha or are all opaque.
struct Task {
  std::span<const uint8_t> rgba;
  std::span<const uint32_t> members;  // Which of its blocks.
  Footprint footprint;
  bool has_alpha;
  bool is_srgb;
  const Effort& effort;
};

// An encoding of a block, as far as it has been settled.
struct Trial {
  uint32_t block;
  float error;
  Family family;
  uint16_t variant;  // The pattern, or the channel of the second plane.
  uint16_t option;
  uint16_t modes;  // Four bits for the endpoint mode of each subset.
};

inline constexpr float kUnknownError = 1e20F;

struct Winner {
  float error = kUnknownError;
  Block block;
};

// The work that is done in vectors. Each call takes one to lanes() trials of one family.
class Workshop {
 public:
  virtual size_t lanes() const = 0;
  // Each of these two adds, for each trial, ways to go on with it whose errors are below its own.
  virtual void Propose(std::span<const Trial> blocks, const FamilyCatalog& choices,
                       const FamilyEffort& effort, std::vector<Trial>& shapes) = 0;
  virtual void Estimate(std::span<const Trial> shapes, const FamilyCatalog& choices,
                        std::vector<Trial>& trials) = 0;
  // Of one grid. Sets their true errors, and replaces the winners of their blocks where they are better.
  virtual void Fit(std::span<Trial> trials, const FamilyCatalog& choices, const Care& care,
                   std::span<Winner> winners) = 0;

 protected:
  ~Workshop() = default;
};

// Writes each member to its place in `out`.
void Search(const Task& task, Workshop& workshop, uint8_t* out);

}  // namespace lintex::blocks::astc
