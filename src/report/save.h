#pragma once

#include <string_view>

#include "lintex/report.h"

namespace lintex {

// Writes a file that tells of a run, such as its JSON report. Throws rather than overwrite one of the run's
// own files.
void SaveAbout(const Report& report, const std::filesystem::path& path, std::string_view text);

}  // namespace lintex
