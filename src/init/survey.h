// The first step of `lintex init`: every image of a tree, judged with every material of the tree.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lintex/convert.h"
#include "usage/scores.h"

namespace lintex {

// Of a color map whose alpha was judged, or is told by a material.
struct SurveyedAlpha {
  bool is_opacity = true;
  bool is_sure = false;
  bool is_warned_of = false;  // A guess that --strict refuses.
  std::string reason;
  bool needs_far_material = false;  // One that a conversion would not find.
};

struct SurveyedImage {
  std::string path;    // From the tree's folder.
  std::string suffix;  // As SuffixOf gives it.
  bool suffix_names_color = false;
  Role role = Role::kColor;
  bool is_sure = false;
  RoleOdds odds{};
  std::string reason;
  bool is_in_material = false;
  // Its role is sure only by a material that a conversion would not find.
  bool needs_far_material = false;
  // No default can settle it: its materials contradict each other, or it would surely have another role
  // without the far ones.
  bool needs_own_rule = false;
  std::optional<SurveyedAlpha> alpha;
  std::string far_sampler;  // The sampler of a far material, where only that makes its sampling exact.
};

struct TreeSurvey {
  std::vector<SurveyedImage> images;  // In the order of the search.
  // From the tree's folder: models that a conversion of the tree reads, but one of a lone image would not.
  std::vector<std::string> far_models;
  size_t unreadable = 0;
  size_t under_other_rules = 0;  // Left out, because a subfolder has rules of its own.
};

// The job's one input is the tree's folder. Roles that existing rules give are not taken as evidence.
TreeSurvey SurveyTree(const Job& job);

}  // namespace lintex
