// The recipe's changes to a whole source, which come before any row is filtered.
#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

struct Edited {
  SourceImage source;
  Recipe rest;  // What is still to be done to it.
};

// Whether ApplyEdits has anything to do. If so, it needs the source's rows.
bool HasEdits(const SourceImage& source, const Recipe& recipe);

// The only place where a recipe changes whole images. Other copies of the source stay as they are.
Edited ApplyEdits(SourceImage source, const Recipe& recipe, Simd simd, const Helper* helper,
                  std::vector<Finding>& findings);

// Takes the recipe's steps for color and normals now, and leaves level 0 as linear floats of that shape and
// type.
void ResampleAsLight(Edited& edited, Shape shape, SampleType type, Simd simd, std::vector<Finding>& findings);

}  // namespace lintex
