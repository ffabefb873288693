// What the outputs of a run were made from, for Make and Ninja.
#pragma once

#include <string>

#include "batch/plan.h"

namespace lintex {

struct DepfileOptions {
  // If set, there is one rule, for this file. It also lists the folders and models that were searched, so
  // that a new texture is noticed. Otherwise each output has a rule.
  fs::path target;
  fs::path input_list;  // The file that named the inputs, if one did.
};

// `report` is the one that the plan led to.
std::string MakeDepfile(const Plan& plan, const RoleFinder& finder, const Report& report,
                        const DepfileOptions& options);

}  // namespace lintex
