// The writing of one glTF model, which follows that of its textures.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/text.h"
#include "lintex/convert.h"

namespace lintex {

struct ModelTask {
  fs::path path;
  fs::path output;  // These three are as in Task.
  std::string output_name;
  bool is_named = false;
  std::map<size_t, size_t> textures;  // For each image that is converted: its task's position in the plan.
  std::map<std::string, fs::path> files;  // Its buffers and images, by their URIs.
  std::vector<Finding> findings;
  std::string error;
};

bool IsGltfFile(const fs::path& path);

// Whether the job's output is a model. Throws UsageError if the options for models do not suit the job.
bool OutputIsModel(const Job& job);

struct Input;
struct Plan;

// Adds a ModelTask for each glTF file among `inputs`, which are those of the plan's models. Where the output
// is a model, only the tasks that it needs remain.
void PlanModels(const Job& job, const std::vector<Input>& inputs, Plan& plan);

}  // namespace lintex
