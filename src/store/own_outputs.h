// Telling what lintex wrote from what an artist made.
#pragma once

#include <vector>

#include "plan/inputs.h"
#include "plan/task.h"
#include "store/record.h"

namespace lintex {

// DDS and KTX2 files are made by tools. The other types that lintex writes are also those that artists edit.
bool IsCookedFile(const fs::path& path);

// `record` is what the state holds for that path, or null. Without one it goes by the file's own marks.
bool WasWrittenByLintex(const fs::path& path, const Record* record);

// Where the output folder is also searched for inputs, drops the tasks that would convert an earlier run's
// outputs. There is a task for each input.
void DropOwnOutputs(const std::vector<Input>& inputs, const fs::path& output_folder,
                    std::vector<Task>& tasks);

}  // namespace lintex
