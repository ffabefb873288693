// The packs, cubes and environment maps that rules files ask for.
#pragma once

#include "plan/plan.h"

namespace lintex {

// Adds a task for each pack, and puts one for each cube or environment map in the place of those of its
// faces. The plan's tasks must be those of single images, with their outputs named. Where the job's output is
// one file, only a panorama, a cross or a strip becomes a cube. A job of environment maps takes only the
// rules for those.
void AddAssemblies(const TextureOptions& flags, const Job& job, Plan& plan);

}  // namespace lintex
