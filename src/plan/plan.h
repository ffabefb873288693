// What a job will read and write, settled before any texture is touched.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "plan/inputs.h"
#include "plan/model_task.h"
#include "plan/rules.h"
#include "plan/task.h"
#include "report/shards.h"

namespace lintex {

struct Plan {
  std::chrono::system_clock::time_point start =
      std::chrono::system_clock::now();  // Before any input was read.
  std::vector<Model> models;             // Sources point into these.
  std::unique_ptr<const RuleBook> rules;
  std::unique_ptr<const EvidenceFinder> finder;
  std::vector<Task> tasks;
  std::vector<ModelTask> model_tasks;
  std::vector<FileReport> others;  // As in Inputs.
  std::vector<fs::path> searched;  // As in Inputs, and the rules files that skip an image.
  InputScope scope;
  std::vector<fs::path> passed_over;  // Images that are excluded, or gave way to a better source.
  bool output_is_file = false;
  std::optional<ShardPart> part;  // If the job is a shard,
  std::vector<Task> elsewhere;    // the other shards have these tasks.
};

// Whether the packs and cubes of rules files are planned. A command that only reads each file has no use for
// them.
enum class RuleAssemblies { kMake, kIgnore };

// Throws UsageError if the job or a rules file cannot be understood.
Plan MakePlan(const Job& job, OutputFolders output_folders = OutputFolders::kPassOver,
              RuleAssemblies rule_assemblies = RuleAssemblies::kMake);

}  // namespace lintex
