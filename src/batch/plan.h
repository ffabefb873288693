// What a job will read and write, settled before any texture is touched.
#pragma once

#include <optional>

#include "batch/inputs.h"
#include "batch/report/shards.h"
#include "pipeline/request.h"
#include "roles/finder.h"

namespace lintex {

struct TaskInput {
  InputSlot slot = InputSlot::kPicture;
  Source source;
};

// The making of one output.
struct Task {
  std::vector<TaskInput> inputs;  // The first is a picture, and names the task.
  Assembly assembly;
  fs::path output;         // Empty if the job has none.
  TextureOptions options;  // The rules' and the job's, merged; paths are those of this texture.
  fs::path rules;          // The rules file that was consulted, if any.
  std::optional<ForcedRole> forced_role;
  std::string error;  // If set, why the task cannot be done.
  std::string place;  // The output's path below the output folder; empty if the output is a file.

  const Source& MainSource() const { return inputs.front().source; }
  RoleQuery QueryFor(const Source& source) const;
  // For pipeline/cook.h. It refers to this task's sources, and reads each only when the pipeline asks for it.
  CookRequest ToRequest(const Job& job, const RoleFinder& finder) const;
  // Its source's name and its options, in words that do not depend on the current folder.
  std::string Describe() const;
};

struct Plan {
  std::vector<Model> models;  // Sources point into these.
  std::vector<Task> tasks;
  std::vector<FileReport> others;  // As in Inputs.
  std::vector<fs::path> searched;  // Likewise.
  bool output_is_file = false;
  std::optional<ShardPart> part;  // If the job is a shard,
  std::vector<Task> elsewhere;    // whose fellows have these tasks.
};

// Throws UsageError if the job or a rules file cannot be understood.
Plan MakePlan(const Job& job);

}  // namespace lintex
