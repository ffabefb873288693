// How many levels the output has, and where they come from.
#pragma once

#include "pipeline/recipe/recipe.h"
#include "pipeline/recipe/size.h"

namespace lintex {

struct Levels {
  Sizing size;  // Of level 0.
  int count = 1;
  std::optional<int> first_kept;  // Under --mips keep, the source's level that becomes level 0.
};

Levels ResolveLevels(const SourceImage& source, const TextureOptions& options, Container container,
                     const FormatInfo& format, std::vector<Finding>& findings);

}  // namespace lintex
