// Nodes that would write the same file.
//
// `folds_case` says whether the output folder ignores letter case. It is asked only if that matters.
#pragma once

#include <functional>

#include "plan/plan.h"

namespace lintex {

// A glTF texture's fallback gives way to its best source, and a DDS or KTX2 file to the source beside it.
// They are passed over with a note. Under --keep-extension, the images in m.glb and in m.gltf get a folder
// each. No node may point to a task yet.
void AvoidClashes(Plan& plan, const std::function<bool()>& folds_case);

// Any nodes that still share an output all get an error.
void RefuseClashes(Plan& plan, const std::function<bool()>& folds_case);

}  // namespace lintex
