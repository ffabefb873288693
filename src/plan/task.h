// The making of one output.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "evidence/finder.h"
#include "lintex/convert.h"
#include "pipeline/request.h"
#include "plan/source.h"
#include "store/digest.h"

namespace lintex {

struct TaskInput {
  InputSlot slot = InputSlot::kPicture;
  Source source;
};

// An entry for each of a task's inputs. It is empty if the pipeline never asked for that input, and else
// holds the digest of what was read, or kNoDigest where none was taken.
using InputReads = std::vector<std::optional<Digest>>;

struct Task {
  std::vector<TaskInput> inputs;  // The first is a picture, and names the task.
  Assembly assembly;
  fs::path output;         // Empty if the job has none.
  TextureOptions options;  // The rules' and the job's, merged; paths are those of this texture.
  fs::path rules;          // The rules file that was consulted, if any.
  std::optional<ForcedRole> forced_role;
  std::string error;        // If set, why the task cannot be done.
  std::string output_name;  // The output's path below the output folder; empty if the output is a file.
  bool is_named = false;    // As in Input, like the next.
  bool is_excluded = false;
  std::shared_ptr<const std::vector<fs::path>> listed_models;  // As in AppliedRules.

  std::string title;  // For a pack or a cube of a rules file, which its first input does not name: "the pack
                      // wall_orm".

  const Source& MainSource() const { return inputs.front().source; }
  EvidenceQuery QueryFor(const Source& source) const;
  // For pipeline/cook.h. It refers to this task's sources, and reads each only when the pipeline asks for it.
  // The inputs are in the same order.
  CookRequest ToRequest(const Job& job, const EvidenceFinder& finder) const;

  // All that shapes the output but the inputs' contents: the source's name, the options, and what materials,
  // sidecars and siblings say. It does not depend on the current folder.
  std::string Fingerprint(const EvidenceFinder& finder) const;
  // Its rules file, and the materials and sidecars that speak of its pictures.
  std::vector<fs::path> SettingsFiles(const EvidenceFinder& finder) const;
};

}  // namespace lintex
