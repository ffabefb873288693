// The node that makes one texture: of one image, of packed channels, or of joined pictures. That of an
// environment map is the specular cube, and has the diffuse cube and the harmonics as side files.
#pragma once

#include <memory>
#include <optional>
#include <set>

#include "evidence/finder.h"
#include "plan/node.h"

namespace lintex {

struct Task : Node {
  Assembly assembly;
  std::optional<ForcedRole> forced_role;
  std::shared_ptr<const std::vector<fs::path>> listed_models;  // Those that its rules file lists.
  bool is_excluded = false;                                    // By --exclude.
  bool is_environment = false;
  bool is_in_model = false;                  // A glTF model that is written takes it.
  std::span<const ImageUse> only_uses;       // If it is transient, the slots of that model.
  std::set<Format> formats_for_all_targets;  // As in AppliedRules, without those of the flags.

  EvidenceQuery QueryFor(const Source& source) const;
  // For pipeline/cook.h. It refers to this task's sources, and reads each only when the pipeline asks for it.
  // The inputs are in the same order. Where the options depend on the role, it
  // decodes the pictures, and throws as Cook would. An environment map is filtered at once, and the only
  // input is then its specular cube.
  CookRequest ToRequest(const Job& job, const EvidenceFinder& finder) const;
  // The same, but that of an environment map is still for its sky. It reads through `io` if there is one.
  CookRequest RequestForSources(const Job& job, const EvidenceFinder& finder, NodeIo* io = nullptr) const;

  std::string Settings(const Plan& plan) const override;
  std::vector<fs::path> SharedFiles(const Plan& plan) const override;
  std::vector<fs::path> SettingsFiles(const Plan& plan) const override;
  uint64_t Footprint(const Limits& limits) const override;
  void Make(const Job& job, const Plan& plan, NodeIo& io, FileReport& report) const override;
  void Inspect(const Job& job, const Plan& plan, FileReport& report) const override;
  void Refresh(FileReport& report) const override;
};

}  // namespace lintex
