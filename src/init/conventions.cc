#include "init/conventions.h"

#include <algorithm>
#include <map>
#include <utility>

#include <set>
#include "base/spelling.h"
#include "base/words.h"
#include "options/glob_set.h"
#include "usage/name_hint.h"

namespace lintex {
namespace {

constexpr size_t kMinConventionFiles = 3;  // Two alike can be chance.
// A rule also takes the files that are added later, so it needs far more than a majority: the mean
// probability of its role over all its files, and at most one sure exception in so many.
constexpr double kMinMeanOdds = 0.85;
constexpr size_t kFilesPerException = 20;

constexpr Role kGuessedRoles[] = {Role::kColor, Role::kNormal, Role::kData};

// The files that one glob matches.
struct Group {
  std::string glob;
  std::string phrase;  // "end in _s"
  bool is_folder = false;
  bool names_color = false;
  std::vector<size_t> members;
};

struct Tally {
  Role role = Role::kColor;  // The likeliest, over all the members.
  double mean_odds = 0;
  size_t in_material = 0;  // These count the members that are sure to be of that role,
  size_t by_look = 0;
  size_t guesses = 0;
  size_t exceptions = 0;  // and this those that are sure to be of another.
};

Tally TallyOf(const Group& group, const std::vector<SurveyedImage>& images) {
  Tally tally;
  for (const Role role : kGuessedRoles) {
    double sum = 0;
    for (const size_t i : group.members) sum += images[i].odds[static_cast<size_t>(role)];
    const double mean = sum / static_cast<double>(group.members.size());
    if (mean > tally.mean_odds) tally = {role, mean};
  }
  for (const size_t i : group.members) {
    const SurveyedImage& image = images[i];
    ++(!image.is_sure             ? tally.guesses
       : image.role != tally.role ? tally.exceptions
       : image.is_in_material     ? tally.in_material
                                  : tally.by_look);
  }
  return tally;
}

std::string EvidenceOf(const Group& group, const Tally& tally) {
  std::string text = fmt::format("{} files {}:", group.members.size(), group.phrase);
  const auto add = [&](size_t count, std::string_view what) {
    if (count > 0) text += fmt::format(" {} {},", count, what);
  };
  add(tally.in_material, fmt::format("used as {} by materials", Name(tally.role)));
  add(tally.by_look, fmt::format("surely {} by name and pixels", Name(tally.role)));
  add(tally.guesses, "in doubt");
  add(tally.exceptions, "surely something else (see below)");
  text.back() = '.';
  return text + fmt::format(" On average {:.0f}% likely to be {}.", 100 * tally.mean_odds, Name(tally.role));
}

// "art/wall" for "art/wall_n.png".
std::string_view SetOf(const SurveyedImage& image) {
  const size_t end = image.path.rfind('.');
  return std::string_view(image.path).substr(0, end - std::min(end, image.suffix.size()));
}

// The sets that surely have their base color and a normal map, whatever their suffixes are.
std::set<std::string_view> FindFullSets(const std::vector<SurveyedImage>& images) {
  std::set<std::string_view> with_color;
  for (const SurveyedImage& image : images) {
    if (image.is_sure && image.role == Role::kColor) with_color.insert(SetOf(image));
  }
  std::set<std::string_view> full;
  for (const SurveyedImage& image : images) {
    if (image.is_sure && image.role == Role::kNormal && with_color.contains(SetOf(image)))
      full.insert(SetOf(image));
  }
  return full;
}

// Folders come first, so that a suffix wins over its folder. A short suffix comes before one that ends in it.
std::vector<Group> FindGroups(const std::vector<SurveyedImage>& images, const std::string& prefix) {
  std::map<std::string, size_t> folders;
  std::map<std::pair<size_t, std::string>, std::pair<size_t, bool>> suffixes;
  for (const SurveyedImage& image : images) {
    ++folders[image.path.substr(0, image.path.rfind('/') + 1)];
    if (image.suffix.empty()) continue;
    auto& [count, names_color] = suffixes[{image.suffix.size(), image.suffix}];
    ++count;
    names_color |= image.suffix_names_color;
  }
  std::vector<Group> groups;
  for (const auto& [folder, count] : folders) {
    if (count >= kMinConventionFiles && !folder.empty())
      groups.push_back({EscapeGlob(prefix + folder) + '*', "are in " + folder, /*is_folder=*/true});
  }
  for (const auto& [key, seen] : suffixes) {
    if (seen.first >= kMinConventionFiles)
      groups.push_back({EscapeGlob(prefix) + "**/*" + EscapeGlob(key.second) + ".*", "end in " + key.second,
                        false, seen.second});
  }
  // A glob can match more than the files that suggested it, and is judged on all that it matches.
  std::vector<Glob> globs;
  globs.reserve(groups.size());
  for (const Group& group : groups) globs.emplace_back(group.glob);
  const GlobSet set(std::move(globs));
  for (size_t i = 0; i < images.size(); ++i) {
    for (const size_t group : set.Matching(prefix + images[i].path)) groups[group].members.push_back(i);
  }
  std::erase_if(groups, [](const Group& group) { return group.members.size() < kMinConventionFiles; });
  return groups;
}

class RuleProposer {
 public:
  RuleProposer(const std::vector<SurveyedImage>& images, std::string prefix)
      : images_(images),
        prefix_(std::move(prefix)),
        groups_(FindGroups(images, prefix_)),
        full_sets_(FindFullSets(images)),
        ruled_(images.size()),
        is_listed_(images.size()) {}

  ProposedRules Propose() && {
    // Suffixes are judged first, so that a folder gets no rule for what they already say.
    std::vector<bool> is_convention(groups_.size());
    for (size_t i = groups_.size(); i-- > 0;) is_convention[i] = Adopt(groups_[i]);
    for (size_t i = 0; i < groups_.size(); ++i) {
      if (is_convention[i]) rules_.settled.push_back(RuleFor(groups_[i]));
    }
    ListFiles("Files whose own evidence outweighs the rules above, or lies in materials too far to find.",
              rules_.settled, [&](size_t i) {
                return images_[i].is_sure &&
                       (ruled_[i] ? *ruled_[i] != images_[i].role : images_[i].needs_far_material);
              });
    for (size_t i = 0; i < images_.size(); ++i) rules_.doubtful_images += IsDoubtful(i) ? 1 : 0;
    for (const Group& group : groups_) ProposeAsDoubtful(group);
    ListFiles("", rules_.doubtful, [&](size_t i) { return IsDoubtful(i); });
    return std::move(rules_);
  }

 private:
  bool IsDoubtful(size_t i) const { return !images_[i].is_sure && !ruled_[i] && !is_listed_[i]; }

  ProposedRule RuleFor(const Group& group) const {
    const Tally tally = TallyOf(group, images_);
    return {EvidenceOf(group, tally), {{group.glob}}, tally.role};
  }

  bool Adopt(const Group& group) {
    const Tally tally = TallyOf(group, images_);
    if (tally.mean_odds < kMinMeanOdds || tally.exceptions * kFilesPerException > group.members.size())
      return false;
    // Color is what a file is taken for when nothing is known, so many such guesses prove no more than one.
    if (tally.role == Role::kColor && !group.names_color && tally.in_material + tally.by_look == 0)
      return false;
    size_t unruled = 0;
    size_t unsettled = 0;
    for (const size_t i : group.members) {
      const SurveyedImage& image = images_[i];
      // One odd file must not be settled by its neighbors alone: its own evidence has to agree.
      if (group.is_folder && !image.is_sure && image.role != tally.role) return false;
      unruled += ruled_[i] ? 0 : 1;
      unsettled += !ruled_[i] && (!image.is_sure || image.needs_far_material) ? 1 : 0;
    }
    // Most files are color, so that some share a folder or a last word is no convention. Their rule is
    // worth its lines only if it settles several.
    const bool is_notable = tally.role == Role::kColor ? group.names_color : !group.is_folder;
    if ((is_notable ? unruled : unsettled) < kMinConventionFiles) return false;
    for (const size_t i : group.members) ruled_[i] = ruled_[i].value_or(tally.role);
    return true;
  }

  // One line for a whole suffix, if a person's answer would contradict nothing that is sure.
  void ProposeAsDoubtful(const Group& group) {
    const bool is_all_doubtful =
        std::all_of(group.members.begin(), group.members.end(), [&](size_t i) { return IsDoubtful(i); });
    if (group.is_folder || !is_all_doubtful) return;
    ProposedRule& rule = rules_.doubtful.emplace_back(RuleFor(group));
    const auto in_full_sets = static_cast<size_t>(std::ranges::count_if(
        group.members, [&](size_t i) { return full_sets_.contains(SetOf(images_[i])); }));
    if (rule.role == Role::kColor && !group.names_color && 2 * in_full_sets > group.members.size()) {
      rule.role = Role::kData;
      rule.comment = fmt::format(
          "{} files {}: all in doubt, but {} of their sets already have a color map and a normal map.",
          group.members.size(), group.phrase, in_full_sets);
    }
    for (const size_t i : group.members) is_listed_[i] = true;
  }

  template <typename Test>
  void ListFiles(std::string comment, std::vector<ProposedRule>& into, const Test& is_wanted) {
    std::map<Role, std::vector<ProposedRule::Match>> by_role;
    for (size_t i = 0; i < images_.size(); ++i) {
      if (is_wanted(i))
        by_role[images_[i].role].push_back({EscapeGlob(prefix_ + images_[i].path), images_[i].reason});
    }
    for (auto& [role, matches] : by_role)
      into.push_back({std::exchange(comment, ""), std::move(matches), role});
  }

  const std::vector<SurveyedImage>& images_;
  std::string prefix_;
  std::vector<Group> groups_;
  std::set<std::string_view> full_sets_;
  std::vector<std::optional<Role>> ruled_;  // What the conventions make of each image.
  std::vector<bool> is_listed_;             // Under a doubtful suffix.
  ProposedRules rules_;
};

}  // namespace

ProposedRules ProposeRules(const std::vector<SurveyedImage>& images, const std::string& prefix) {
  return RuleProposer(images, prefix).Propose();
}

}  // namespace lintex
