// What a job will read and write, settled before any texture is touched.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "helper/ocio_files.h"
#include "plan/inputs.h"
#include "plan/rules.h"
#include "plan/task.h"
#include "report/shards.h"

namespace lintex {

// An image that has no output of its own: a rule skips it or takes it into a cube, or it is only in its
// model.
struct UnmadeTexture {
  Source source;
  std::string output_name;  // That it would have.
  bool is_named = false;    // As in Node.
};

struct Plan {
  // Before any input was read.
  std::chrono::system_clock::time_point start = std::chrono::system_clock::now();
  std::vector<Model> models;  // Sources point into these.
  std::unique_ptr<const RuleBook> rules;
  std::unique_ptr<const EvidenceFinder> finder;
  std::unique_ptr<OcioFiles> ocio_files = std::make_unique<OcioFiles>();

  // The nodes of all shards. The others point to the tasks that they wait for.
  std::vector<Task> tasks;
  std::vector<std::unique_ptr<Node>> other_nodes;

  std::vector<FileReport> others;  // Of inputs that are no node, but have something to report.
  std::vector<fs::path> searched;  // The folders and models that were searched, and the rules that skip.
  InputScope scope;
  std::vector<fs::path> passed_over;  // Images that are left out, or gave way to a better source.
  std::vector<UnmadeTexture> unmade;
  bool output_is_file = false;
  std::optional<ShardPart> part;  // If the job is a shard.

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

// Throws UsageError if the job or a rules file cannot be understood.
Plan MakePlan(const Job& job, OutputFolders output_folders = OutputFolders::kPassOver,
              RuleAssemblies rule_assemblies = RuleAssemblies::kMake);

}  // namespace lintex
