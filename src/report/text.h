// The report in words.
#pragma once

#include <string>

#include "lintex/report.h"

namespace lintex {

// "1 file", "2 files"
std::string Counted(size_t count, std::string_view noun);

// "a.png", or in a target "a.png for phone".
std::string NameInTarget(const FileReport& file);

// "a.png: message; fix [code]"
std::string DescribeFinding(std::string_view file_name, const Finding& finding);
std::string DescribeFinding(const FileReport& file, const Finding& finding);

// "a.png: cause"
std::string DescribeFailure(const FileReport& file);

// "a.png -> a.ktx2: color, f16, 4x4, 3 levels (reason)"
std::string DescribeOutcome(const FileReport& file);

// "12 converted (6 color, 4 normal, 2 data), 1 failed, 9.1 MB in files, 9.0 MB on the GPU, 2 warnings"
// With targets, each has such a line, after its name.
std::string Summarize(const Report& report);

// A row for each texture, under a heading.
std::string ReportToTable(const Report& report);

bool HasFailure(const Report& report);

// How a source's color was read: a curve, "icc" or "ocio:SPACE". Empty if that was not reached.
inline constexpr std::string_view kOcioPrefix = "ocio:";
std::string InputCurveName(const FileReport& file);

}  // namespace lintex
