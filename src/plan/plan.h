// What a job will read and write, settled before any texture is touched.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "helper/ocio_files.h"
#include "plan/inputs.h"
#include "plan/rules.h"
#include "plan/task.h"

namespace lintex {

// An image that has no output of its own: a rule skips it or takes it into a cube, or it is only in its
// model.
struct UnmadeTexture {
  Source source;
  std::string output_name;  // That it would have.
  bool is_named = false;    // As in Node.
};

// What a job's inputs hold. The plans of all its targets share it.
struct FoundInputs {
  // Throws UsageError if the job or a rules file cannot be understood.
  FoundInputs(const Job& job, OutputFolders output_folders);

  // Before any input was read.
  std::chrono::system_clock::time_point start = std::chrono::system_clock::now();
  RuleBook rules;
  Inputs inputs;
  EvidenceFinder finder;
  OcioFiles ocio_files;
};

struct Plan {
  std::shared_ptr<FoundInputs> found;
  std::string target;  // Empty in a job without targets.
  RuleBook rules = found->rules.InTarget(target);
  // Parts of `found`.
  std::chrono::system_clock::time_point start = found->start;
  std::span<const Model> models = found->inputs.models;  // Sources point into these.
  const EvidenceFinder* finder = &found->finder;
  OcioFiles* ocio_files = &found->ocio_files;

  // The nodes of all shards. The others point to the tasks that they wait for.
  std::vector<Task> tasks;
  std::vector<std::unique_ptr<Node>> other_nodes;

  std::vector<FileReport> others;  // Of inputs that are no node, but have something to report.
  std::vector<fs::path> searched;  // The folders and models that were searched, and the rules that skip.
  InputScope scope;
  std::vector<fs::path> passed_over;  // Images that are left out, or gave way to a better source.
  std::vector<UnmadeTexture> unmade;
  bool output_is_file = false;

  // Each comes after those that it waits for.
  std::vector<const Node*> Nodes() const;
  std::vector<Node*> Nodes();

  // Those of the rules and the flags, for a file that is no texture.
  TextureOptions OptionsFor(const fs::path& file, const Job& job) const;

  void NoteUnmade(const Task& task) { unmade.push_back({task.origin, task.output.name, task.is_named}); }
};

// Whether the packs and cubes of rules files are planned. A command that only reads each file has no use for
// them.
enum class RuleAssemblies { kMake, kIgnore };

// A job that makes one texture in memory has no output, and is planned as if that were a file.
enum class OutputPlace { kDisk, kMemory };

// Whether the job's output is one texture or model, and not a folder.
bool OutputIsFile(const Job& job);

// The plan of one target, for a job that has the target's own output. Throws as FoundInputs does.
Plan MakePlan(const Job& job, std::shared_ptr<FoundInputs> found, std::string target,
              RuleAssemblies rule_assemblies, OutputPlace place);

// For a command that has neither targets nor shards. The others call PlanTargets.
Plan MakePlan(const Job& job, OutputFolders output_folders = OutputFolders::kPassOver,
              RuleAssemblies rule_assemblies = RuleAssemblies::kMake);

}  // namespace lintex
