// Which of the recorded outputs a job no longer wants, and which of those are its own.
#pragma once

#include <map>
#include <set>

#include "plan/plan.h"
#include "state/state.h"

namespace lintex {

// A file that merely cannot be reached is not gone.
bool IsGone(const fs::path& path);

enum class Unwanted {
  kSourceIsGone,
  kNoLongerMade,  // A rule skips it or takes it into a cube, or its pack has left the rules.
  kLeftItsModel,  // A side file that the model was since written without.
};

class UnwantedOutputs {
 public:
  UnwantedOutputs(const Job& job, const Plan& plan, const NodeReports& reports, const State& state);

  // The node whose main output or known side file this is, or null.
  const Node* NodeOf(const std::string& output_name) const;

  // Empty for an output that stays, though the job may not make it: that of an excluded file, of another
  // job's container, or of a model where none are written.
  std::optional<Unwanted> Judge(const Record& record);

  // Whether the record came from the job's inputs, and if a search found its source, from which folder.
  bool IsOwn(const Record& record) const {
    return InputFolderOf(record) != nullptr || WasNamedByThisJob(record);
  }
  const InputScope::Folder* InputFolderOf(const Record& record) const;

 private:
  // For a side file of what a rule made, the main output, whose fate it shares. Else the record itself.
  const Record& Leading(const Record& record) const;
  bool HasLostItsSource(const Record& record);
  bool HasLeftItsModel(const Record& record) const;
  bool IsNoLongerMade(const Record& record);
  bool WasNamedByThisJob(const Record& record) const;

  // What the job does with each source that it has not excluded. Listed on first need.
  struct Sources {
    std::map<std::pair<fs::path, std::string>, const UnmadeTexture*> unmade;  // By real path and output.
    std::multimap<fs::path, fs::path> output_folders;                         // By real path.
    std::set<std::string> made_by_rules;  // The outputs' names without extensions.
    // The source of each task that did not fail, and its output without the extensions.
    std::set<std::pair<fs::path, std::string>> made;
  };
  bool HasChosenItsContainer(const Record& record) const;
  const Sources& sources();

  const Job& job_;
  const Plan& plan_;
  const NodeReports& reports_;
  const State& state_;
  Digest flags_;
  FolderCache folders_;
  std::map<std::string_view, const Node*> planned_;
  std::map<fs::path, const Model*> models_;  // By real path.
  std::optional<Sources> sources_;
};

}  // namespace lintex
