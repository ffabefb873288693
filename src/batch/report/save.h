#pragma once

#include <span>
#include <string_view>

#include "lintex/report.h"

namespace lintex {

// Throws UsageError if `path`, for a report or a depfile, is named like a texture, a model or a rules file,
// or is one of `inputs`. A forgotten argument, as in `--report *.png`, would otherwise destroy a source.
void CheckPathForAbout(const std::filesystem::path& path, std::span<const std::filesystem::path> inputs);

// Writes a file that tells of a run, such as its JSON report. Throws rather than overwrite one of the run's
// own files.
void SaveAbout(const Report& report, const std::filesystem::path& path, std::string_view text);

}  // namespace lintex
