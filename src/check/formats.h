// The result of a check, for people and for CI servers. Its JSON is that of every report.
#pragma once

#include <string>

#include "lintex/report.h"

namespace lintex {

// Whether the file cannot be read, or has an error or, under `strict`, a warning.
bool Fails(const FileReport& file, bool strict);

// "12 files checked, 1 failed: 1 error, 2 warnings, 0 notes"
std::string SummarizeCheck(const Report& report, bool strict);

// The findings of at least this level, grouped by cause. If `is_verbose`, a line for each, and for each
// texture.
std::string CheckToText(const Report& report, Severity least, bool is_verbose);

// GitHub refuses a run that has more.
inline constexpr size_t kMostSarifResults = 25'000;

struct SarifLog {
  std::string text;
  std::string left_out;  // A sentence on the results that did not fit, which the log holds too. Or empty.
};

// SARIF 2.1.0, with a result for each finding and for each file that cannot be read. Where there are too
// many, the most severe are kept.
SarifLog CheckToSarif(const Report& report, size_t most_results = kMostSarifResults);

// A test case for each file.
std::string CheckToJunit(const Report& report, bool strict);

}  // namespace lintex
