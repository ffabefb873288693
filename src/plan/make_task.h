// From inputs, their rules and the flags to tasks.
#pragma once

#include "plan/inputs.h"
#include "plan/rules.h"
#include "plan/task.h"

namespace lintex {

// The task has no output yet.
Task MakeTask(const Input& input, AppliedRules rules, const TextureOptions& flags);

// One task whose pictures are those of `parts`, in their order.
Task JoinTasks(std::vector<Task> parts, const JoinedPictures& joined);

// `input` stands for the pack as a whole, where its name and its folder count. Each file of `parts` is read
// once.
Task MakePackTask(const Input& input, const std::vector<PackPart>& parts, AppliedRules rules,
                  const TextureOptions& flags);

// Where the task is for one tile of a UDIM set, adds the other tiles that it may read to its inputs. They
// need not be inputs of the job. The task's options must be final.
void AddFurtherTiles(const EvidenceFinder& finder, Task& task);

// Gives the task its output: the name of `relative_path` in `folder`, with the container's extension.
void NameOutput(Task& task, fs::path relative_path, const fs::path& folder);

}  // namespace lintex
