// What the outputs of a run take, and whether that is too much.
#pragma once

#include <set>
#include <span>
#include <string_view>

#include "lintex/report.h"

namespace lintex {

struct Totals {
  uint64_t bytes = 0;      // Of the files.
  uint64_t gpu_bytes = 0;  // Of the textures. One that several models take counts once.
};
Totals AddUp(std::span<const FileReport* const> files);

// A failed entry that names the largest textures, if they need more than `budget` bytes of GPU memory.
std::optional<FileReport> JudgeBudget(std::span<const FileReport* const> files, uint64_t budget);

// In the order of their names. A job without targets has one with no name.
std::set<std::string_view> TargetsOf(const Report& report);
std::vector<const FileReport*> EntriesOf(const Report& report, std::string_view target);

// "12.3 kB" or "4.5 MB", in powers of 1,000.
std::string DescribeBytes(uint64_t bytes);

}  // namespace lintex
