// --min-psnr: a lossy output is close to its source, or the report says that it is not.
#pragma once

#include "pipeline/stages.h"

namespace lintex {

// Whether the whole has that quality, and no small area is grossly under it.
bool MeetsFloor(const VisibleError& error, double floor);

// Whether a texture of this recipe may have to be made again by a better one.
bool CanRise(const Recipe& recipe);

// Leads one texture from its first recipe to one that meets the floor.
class QualityFloor {
 public:
  // What the next recipe is to be resolved with.
  const Trial& trial() const { return trial_; }

  // False if a better recipe is to be tried. Else it adds what the user should know: that the format was
  // raised, or that the quality is low all the same.
  bool Accepts(const Made& made, const Recipe& recipe, std::vector<Finding>& findings);

 private:
  Trial trial_;
  std::string first_shortfall_;
};

}  // namespace lintex
