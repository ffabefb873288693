// Telling a run's findings once for each cause, and not once for each file.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lintex/report.h"

namespace lintex {

struct FindingLine {
  Severity level = Severity::kNote;
  std::string
      text;  // As DescribeFinding gives it, or "412 files ending in _s were taken as data (...); ...".
};

// The findings that `is_shown` picks, in the order of each cause's first file. Errors are never grouped.
std::vector<FindingLine> GroupFindings(
    const Report& report, const std::function<bool(const FileReport&, const Finding&)>& is_shown);

}  // namespace lintex
