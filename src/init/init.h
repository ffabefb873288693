// `lintex init`: surveys a tree and writes its rules file.
#pragma once

#include <filesystem>
#include <string>

#include "lintex/convert.h"

namespace lintex {

struct InitResult {
  std::string text;
  std::filesystem::path written;  // Empty if the text was only asked for.
  size_t images = 0;
  size_t rules = 0;
  size_t doubtful_images = 0;
  std::filesystem::path hidden_rules;  // A rules file further up, which the new one replaces for this tree.
};

// The job's one input is the tree's folder. `output` is the file to write, "-" for none, or empty for
// lintex.toml in that folder. Throws UsageError, before the survey, if the file is there already.
InitResult InitRules(const Job& job, const std::filesystem::path& output);

}  // namespace lintex
