// The rules that `lintex init` writes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lintex {

// A rule with a wildcard also takes the files that are added later. So its key is default-role or
// default-alpha, which settle only guesses. Other keys are for rules that name each file.
struct ProposedRule {
  struct Match {
    std::string glob;
    std::string comment;
  };
  std::string comment;
  std::vector<Match> matches;
  std::string_view key;
  std::string_view value;
};

struct ProposedRules {
  std::vector<ProposedRule> settled;  // Later ones win.
  // For the images that are still a guess. A person should confirm these.
  std::vector<ProposedRule> doubtful;
  size_t doubtful_images = 0;
};

}  // namespace lintex
