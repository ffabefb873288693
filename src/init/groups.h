// The files of a tree that one glob could give a rule to.
#pragma once

#include <string>
#include <vector>

#include "init/survey.h"

namespace lintex {

inline constexpr size_t kMinConventionFiles = 3;  // Two alike can be chance.

struct FileGroup {
  enum class Kind {
    kFolder,
    kSeries,  // Names in one folder that differ only in the number at their end.
    kSuffix,
  };

  Kind kind = Kind::kFolder;
  std::string glob;
  std::string phrase;  // "end in _s"
  bool names_color = false;
  bool is_top_folder = false;
  std::vector<size_t> members;  // All the images that the glob matches.
};

// In the order of their kinds, so that as rules a suffix wins over its folder. A short suffix comes before
// one that ends in it. `prefix` leads from the rules file's folder to the tree's.
std::vector<FileGroup> FindFileGroups(const std::vector<SurveyedImage>& images, const std::string& prefix);

}  // namespace lintex
