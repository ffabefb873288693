// The outputs of earlier runs, where they lie among the inputs.
#pragma once

#include <vector>

#include "plan/inputs.h"
#include "plan/task.h"

namespace lintex {

// Where the output folder is also searched for inputs, drops the tasks that would convert an earlier run's
// outputs. There is a task for each input.
void DropOwnOutputs(const std::vector<Input>& inputs, const fs::path& output_folder,
                    const std::string& target, std::vector<Task>& tasks);

}  // namespace lintex
