// Sources that would all be written to one output.
#pragma once

#include <functional>

#include "plan/plan.h"

namespace lintex {

// A glTF texture's fallback gives way to its best source, and a DDS or KTX2 file to the source beside it.
// They are passed over with a note. Any tasks that still share an output all get an error.
//
// `folds_case` says whether the output folder ignores letter case. It is asked only if that matters.
void SettleClashes(Plan& plan, const std::function<bool()>& folds_case);

}  // namespace lintex
