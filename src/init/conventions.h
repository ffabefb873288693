// The second step of `lintex init`: from what each file is to the few rules that say so.
#pragma once

#include "init/proposed_rules.h"
#include "init/survey.h"

namespace lintex {

// `prefix` leads from the rules file's folder to the tree's: it is empty, or ends in a slash.
ProposedRules ProposeRules(const std::vector<SurveyedImage>& images, const std::string& prefix);

}  // namespace lintex
