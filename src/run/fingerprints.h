// A file for each output that changes just when the output must be made again.
//
// A build system that runs one command for each texture cannot learn from a depfile that a new sibling,
// material or sidecar bears on it. It can depend on these files instead.
#pragma once

#include "plan/keys.h"
#include "plan/targets.h"

namespace lintex {

// Writes OUTPUT.txt in place of each of the job's main outputs, unless it holds the same already. It reads
// no image. Returns every input as read, for a depfile.
InputReads WriteFingerprints(const JobPlan& whole);

}  // namespace lintex
