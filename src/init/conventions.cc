#include "init/conventions.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/words.h"
#include "init/alpha_conventions.h"
#include "init/groups.h"
#include "options/glob.h"

namespace lintex {
namespace {

// A rule also settles the guesses that are added later, so it needs far more than a majority: the mean
// probability of its role over all its files, and at most one sure exception in so many.
constexpr double kMinMeanOdds = 0.85;
constexpr size_t kFilesPerException = 20;
// Guesses that share no more than a folder or a numbered name get one line only where a list would be long.
constexpr size_t kMinFilesForOneLine = 8;

constexpr Role kGuessedRoles[] = {Role::kColor, Role::kNormal, Role::kData};

struct Tally {
  Role role = Role::kColor;  // The likeliest, over all the members.
  double mean_odds = 0;
  size_t in_material = 0;  // These count the members that are sure to be of that role,
  size_t by_look = 0;
  size_t guesses = 0;
  size_t exceptions = 0;  // and this those that are sure to be of another.
};

Tally TallyOf(const FileGroup& group, const std::vector<SurveyedImage>& images) {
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

std::string EvidenceOf(const FileGroup& group, const Tally& tally) {
  std::string text = fmt::format("{} files {}:", group.members.size(), group.phrase);
  const auto add = [&](size_t count, std::string_view what) {
    if (count > 0) text += fmt::format(" {} {},", count, what);
  };
  add(tally.in_material, fmt::format("used as {} by materials", Name(tally.role)));
  add(tally.by_look, fmt::format("surely {} by name and pixels", Name(tally.role)));
  add(tally.guesses, "in doubt");
  add(tally.exceptions, "surely something else, which they stay");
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

class RuleProposer {
 public:
  RuleProposer(const std::vector<SurveyedImage>& images, std::string prefix)
      : images_(images),
        prefix_(std::move(prefix)),
        groups_(FindFileGroups(images, prefix_)),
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
    ListFiles("Files whose role is told by materials too far to find.", rules_.settled, [&](size_t i) {
      return images_[i].needs_far_material && (images_[i].needs_own_rule || ruled_[i] != images_[i].role);
    });
    ListFarSamplers();
    std::set<size_t> left;
    for (size_t i = 0; i < images_.size(); ++i) {
      if (IsDoubtful(i)) left.insert(i);
    }
    for (const FileGroup& group : groups_) {
      if (group.kind == FileGroup::Kind::kSuffix) ProposeDoubtfulSuffix(group);
    }
    for (size_t i = groups_.size(); i-- > 0;) {
      if (groups_[i].kind != FileGroup::Kind::kSuffix) ProposeDoubtfulRun(groups_[i]);
    }
    ListFiles("", rules_.doubtful, [&](size_t i) { return IsDoubtful(i); });
    for (const size_t i : ProposeAlphaRules(images_, groups_, prefix_, rules_)) left.insert(i);
    rules_.doubtful_images = left.size();
    return std::move(rules_);
  }

 private:
  bool IsDoubtful(size_t i) const {
    return !images_[i].is_sure && (images_[i].needs_own_rule || (!ruled_[i] && !is_listed_[i]));
  }

  ProposedRule RuleFor(const FileGroup& group) const {
    const Tally tally = TallyOf(group, images_);
    return {EvidenceOf(group, tally), {{group.glob}}, "default-role", Name(tally.role)};
  }

  bool Adopt(const FileGroup& group) {
    const Tally tally = TallyOf(group, images_);
    const bool is_suffix = group.kind == FileGroup::Kind::kSuffix;
    // A series or the top of a tree says no more of its color maps than that most files are color.
    if (tally.role == Role::kColor && (group.is_top_folder || group.kind == FileGroup::Kind::kSeries))
      return false;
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
      if (!is_suffix && !image.is_sure && image.role != tally.role) return false;
      unruled += ruled_[i] ? 0 : 1;
      unsettled += !ruled_[i] && (!image.is_sure || image.needs_far_material) ? 1 : 0;
    }
    // Most files are color, so that some share a folder or a last word is no convention. Their rule is
    // worth its lines only if it settles several.
    const bool is_notable = tally.role == Role::kColor ? group.names_color : is_suffix;
    if ((is_notable ? unruled : unsettled) < kMinConventionFiles) return false;
    for (const size_t i : group.members) ruled_[i] = ruled_[i].value_or(tally.role);
    return true;
  }

  // One line for a whole suffix, if a person's answer would contradict nothing that is sure.
  void ProposeDoubtfulSuffix(const FileGroup& group) {
    if (!std::ranges::all_of(group.members, [&](size_t i) { return IsDoubtful(i); })) return;
    ProposedRule& rule = rules_.doubtful.emplace_back(RuleFor(group));
    const auto in_full_sets = static_cast<size_t>(std::ranges::count_if(
        group.members, [&](size_t i) { return full_sets_.contains(SetOf(images_[i])); }));
    if (rule.value == Name(Role::kColor) && !group.names_color && 2 * in_full_sets > group.members.size()) {
      rule.value = Name(Role::kData);
      rule.comment = fmt::format(
          "{} files {}: all in doubt, but {} of their sets already have a color map and a normal map.",
          group.members.size(), group.phrase, in_full_sets);
    }
    for (const size_t i : group.members) is_listed_[i] = true;
  }

  // One line for a series or a folder, if most of it is in doubt and leans one way.
  void ProposeDoubtfulRun(const FileGroup& group) {
    const Role role = TallyOf(group, images_).role;
    size_t doubtful = 0;
    size_t alike = 0;
    for (const size_t i : group.members) {
      // The line would take the place of the rule that this guess already has.
      if (!images_[i].is_sure && !IsDoubtful(i)) return;
      doubtful += IsDoubtful(i) ? 1 : 0;
      alike += images_[i].role == role ? 1 : 0;
    }
    const size_t all = group.members.size();
    if (doubtful < kMinFilesForOneLine || 10 * alike < 9 * all ||
        (group.kind == FileGroup::Kind::kFolder && 2 * doubtful < all))
      return;
    rules_.doubtful.push_back(RuleFor(group));
    for (const size_t i : group.members) is_listed_[i] = true;
  }

  void ListFarSamplers() {
    std::vector<ProposedRule::Match> matches;
    for (const SurveyedImage& image : images_) {
      if (!image.far_sampler.empty())
        matches.push_back({EscapeGlob(prefix_ + image.path), image.far_sampler});
    }
    if (matches.empty()) return;
    rules_.settled.push_back({"Files that materials too far to find read texel by texel.", std::move(matches),
                              "sampling", Name(Sampling::kExact)});
  }

  template <typename Test>
  void ListFiles(std::string comment, std::vector<ProposedRule>& into, const Test& is_wanted) {
    std::map<Role, std::vector<ProposedRule::Match>> by_role;
    for (size_t i = 0; i < images_.size(); ++i) {
      if (is_wanted(i))
        by_role[images_[i].role].push_back({EscapeGlob(prefix_ + images_[i].path), images_[i].reason});
    }
    for (auto& [role, matches] : by_role)
      into.push_back({std::exchange(comment, ""), std::move(matches), "role", Name(role)});
  }

  const std::vector<SurveyedImage>& images_;
  std::string prefix_;
  std::vector<FileGroup> groups_;
  std::set<std::string_view> full_sets_;
  std::vector<std::optional<Role>> ruled_;  // What the conventions make of each image.
  std::vector<bool> is_listed_;             // Under a doubtful rule with a wildcard.
  ProposedRules rules_;
};

}  // namespace

ProposedRules ProposeRules(const std::vector<SurveyedImage>& images, const std::string& prefix) {
  return RuleProposer(images, prefix).Propose();
}

}  // namespace lintex
