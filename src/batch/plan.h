// What a job will read and write, settled before any texture is touched.
#pragma once

#include <optional>

#include "batch/inputs.h"
#include "roles/roles.h"

namespace lintex {

// The making of one output.
struct Task {
  std::vector<Source> sources;  // Several only for a cube or an array.
  fs::path output;              // Empty if the job has none.
  TextureOptions options;       // The rules' and the job's, merged; paths are those of this texture.
  fs::path rules;               // The rules file that was consulted, if any.
  std::optional<ForcedRole> forced_role;
  std::string error;  // If set, why the task cannot be done.

  RoleQuery QueryFor(const Source& source) const;
};

struct Plan {
  std::vector<Model> models;  // Sources point into these.
  std::vector<Task> tasks;
  std::vector<FileReport> others;  // As in Inputs.
  bool output_is_file = false;
};

// Throws UsageError if the job or a rules file cannot be understood.
Plan MakePlan(const Job& job);

}  // namespace lintex
