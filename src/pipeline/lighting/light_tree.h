// A sky as a quadtree over its own texels. Each cell knows its energy and where that is centered, so a
// distant or dim part of the sky can be taken as one point.
#pragma once

#include <vector>

#include "pipeline/lighting/sky.h"

namespace lintex {

struct LightCell {
  kernels::PointLights lights;
  float radius = 0;  // Of a ball around the white light's direction that holds the whole cell.
};

class LightTree {
 public:
  struct Place {
    int level = 0;  // The leaves are level 0.
    int picture = 0;
    int x = 0;
    int y = 0;
  };

  // The leaves are about `finest` radians wide, or narrower.
  LightTree(const Sky& sky, double finest, Simd simd);

  std::span<const LightCell> leaves() const { return levels_.front().cells; }
  const kernels::PointLights& total() const { return total_; }

  // Visits the roots, and the children of each cell for which `opens(cell, is_leaf)` is true, depth first.
  template <typename Opens>
  void Walk(const Opens& opens) const {
    std::vector<Place> stack;
    stack.reserve(pictures_ + 3 * levels_.size());
    for (int picture = 0; picture < pictures_; ++picture)
      stack.push_back({static_cast<int>(levels_.size()) - 1, picture});
    while (!stack.empty()) {
      const Place place = stack.back();
      stack.pop_back();
      if (opens(CellAt(place), place.level == 0))
        ForEachChild(place, [&](const Place& child) { stack.push_back(child); });
    }
  }

 private:
  struct Level {
    int width = 0;
    int height = 0;  // Of one picture.
    std::vector<LightCell> cells;
  };

  const LightCell& CellAt(const Place& place) const {
    const Level& level = levels_[place.level];
    return level.cells[(static_cast<size_t>(place.picture) * level.height + place.y) * level.width + place.x];
  }

  template <typename Visit>
  void ForEachChild(const Place& place, const Visit& visit) const {
    const Level& below = levels_[place.level - 1];
    for (int y = 2 * place.y; y < std::min(2 * place.y + 2, below.height); ++y) {
      for (int x = 2 * place.x; x < std::min(2 * place.x + 2, below.width); ++x)
        visit(Place{place.level - 1, place.picture, x, y});
    }
  }

  void AddLevel();

  int pictures_;
  std::vector<Level> levels_;
  kernels::PointLights total_;
};

}  // namespace lintex
