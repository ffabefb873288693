#include "init/groups.h"

#include <map>
#include <tuple>

#include "base/folder.h"
#include "options/glob_set.h"
#include "usage/name_hint.h"

namespace lintex {
namespace {

struct Candidate {
  FileGroup group;
  size_t suggestions = 0;
};

// By kind, then by the length of a suffix, then by the glob.
using Candidates = std::map<std::tuple<FileGroup::Kind, size_t, std::string>, Candidate>;

void Suggest(const FileGroup& group, size_t rank, Candidates& candidates) {
  Candidate& candidate =
      candidates.try_emplace({group.kind, rank, group.glob}, Candidate{group}).first->second;
  ++candidate.suggestions;
  candidate.group.names_color |= group.names_color;
}

void SuggestGroupsOf(const SurveyedImage& image, const std::string& prefix, Candidates& candidates) {
  using enum FileGroup::Kind;
  const std::string folder = image.path.substr(0, image.path.rfind('/') + 1);
  const std::string_view stem = StemOf(std::string_view(image.path).substr(folder.size()));
  Suggest({.kind = kFolder,
           .glob = EscapeGlob(prefix + folder) + '*',
           .phrase = "are in " + (folder.empty() ? "the top folder" : folder),
           .is_top_folder = folder.empty()},
          0, candidates);
  if (const size_t digits = stem.find_last_not_of("0123456789") + 1; digits < stem.size()) {
    const std::string start = folder + std::string(stem.substr(0, digits));
    Suggest({kSeries, EscapeGlob(prefix + start) + "[0-9]*", "are numbered after " + start}, 0, candidates);
  }
  if (const std::optional<std::string> glob = GlobForSuffix(stem, image.suffix)) {
    Suggest({kSuffix, EscapeGlob(prefix) + *glob, "end in " + image.suffix, image.suffix_names_color},
            image.suffix.size(), candidates);
  }
}

}  // namespace

std::vector<FileGroup> FindFileGroups(const std::vector<SurveyedImage>& images, const std::string& prefix) {
  Candidates candidates;
  for (const SurveyedImage& image : images) SuggestGroupsOf(image, prefix, candidates);
  std::vector<FileGroup> groups;
  std::vector<Glob> globs;
  for (auto& [key, candidate] : candidates) {
    if (candidate.suggestions < kMinConventionFiles) continue;
    globs.emplace_back(candidate.group.glob);
    groups.push_back(std::move(candidate.group));
  }
  // A glob can match more than the files that suggested it, and is judged on all that it matches.
  const GlobSet set(std::move(globs));
  for (size_t i = 0; i < images.size(); ++i) {
    for (const size_t group : set.Matching(prefix + images[i].path)) groups[group].members.push_back(i);
  }
  std::erase_if(groups, [](const FileGroup& group) { return group.members.size() < kMinConventionFiles; });
  return groups;
}

}  // namespace lintex
