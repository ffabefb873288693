// From a task to its source, role and recipe: the part of the way that every command shares.
#pragma once

#include "batch/plan.h"
#include "codecs/decode.h"
#include "pipeline/mips/condition.h"

namespace lintex {

struct Identified {
  SourceImage source;  // Upright, and joined if the task has several sources.
  RoleDecision role;
};

// Decodes the task's sources and decides their role. Both go into `report`, with their findings.
Identified Identify(const Task& task, const Job& job, const RoleFinder& finder, const DecodeOptions& decoding,
                    FileReport& report);

struct Prepared {
  SourceImage source;
  Recipe recipe;
};

// Identify, and then the recipe, which also goes into `report`.
Prepared Prepare(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report);

// Reads the normal map that the recipe's roughness needs, if it needs one.
std::optional<NormalSpread> MeasurePairedNormals(const Task& task, const Job& job, const RoleFinder& finder,
                                                 const Recipe& recipe);

// The finished texture, whole in memory. The error of any block compression goes into `report`.
Texture MakeTexture(Prepared prepared, const Task& task, const Job& job, const RoleFinder& finder,
                    FileReport& report);

}  // namespace lintex
