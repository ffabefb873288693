// The tasks that make environment maps.
#pragma once

#include "plan/plan.h"

namespace lintex {

// Makes an environment map of a task for a cube. Its three outputs are named after `relative_path`, which has
// the source's extension, and lie in `folder`.
void TurnIntoEnvironment(Task& cube, const fs::path& relative_path, const fs::path& folder);

// For a job of environment maps: makes one of each task that is still that of a plain image, or of them all
// where they are the faces of a cube.
void MakeEnvironmentsOfImages(const Job& job, Plan& plan);

}  // namespace lintex
