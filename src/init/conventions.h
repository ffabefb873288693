// The second step of `lintex init`: from what each file is to the few rules that say so.
#pragma once

#include <string>
#include <vector>

#include "init/survey.h"

namespace lintex {

struct ProposedRule {
  struct Match {
    std::string glob;
    std::string comment;
  };
  std::string comment;
  std::vector<Match> matches;
  Role role = Role::kColor;
};

struct ProposedRules {
  // Later ones win. Under them, no image whose role is sure gets another.
  std::vector<ProposedRule> settled;
  // For the images that are still a guess. A person should confirm these.
  std::vector<ProposedRule> doubtful;
  size_t doubtful_images = 0;
};

// `prefix` leads from the rules file's folder to the tree's: it is empty, or ends in a slash.
ProposedRules ProposeRules(const std::vector<SurveyedImage>& images, const std::string& prefix);

}  // namespace lintex
