// The container of a texture whose engine leaves a choice. It is settled while planning, since it names the
// output.
#pragma once

#include "plan/task.h"

namespace lintex {

// By its name and its header.
bool HoldsFloats(const Source& source, const Limits& limits);

// Sets it in the task's options, if they name an engine and no container. Where it depends on the role or on
// the range of the values, the pictures are decoded for that.
void SettleContainer(const Job& job, const EvidenceFinder& finder, Task& task);

}  // namespace lintex
