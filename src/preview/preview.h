// One web page that shows what convert would make of each texture.
#pragma once

#include <string>

#include "plan/plan.h"

namespace lintex {

struct Preview {
  Report report;     // As Inspect's, with the findings of converting and of checking each source.
  std::string html;  // Self-contained.
};

// Converts in memory; the job needs no output.
Preview MakePreview(const Job& job, const Plan& plan);

}  // namespace lintex
