// The rules of `lintex init` for what alpha holds.
#pragma once

#include "init/groups.h"
#include "init/proposed_rules.h"

namespace lintex {

// Adds to `rules`, and returns the images whose alpha is left to a person.
std::vector<size_t> ProposeAlphaRules(const std::vector<SurveyedImage>& images,
                                      const std::vector<FileGroup>& groups, const std::string& prefix,
                                      ProposedRules& rules);

}  // namespace lintex
