#include "init/conventions.h"

#include <gmock/gmock.h>

#include <random>

#include "base/words.h"
#include "options/glob.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Sure from a probability of 1 on. The rest of the probability goes to another role.
SurveyedImage Surveyed(const std::string& stem, const std::string& suffix, Role role, float probability = 1) {
  SurveyedImage image = {
      .path = stem + suffix + ".png", .suffix = suffix, .role = role, .is_sure = probability == 1};
  image.odds[static_cast<size_t>(role)] = probability;
  image.odds[role == Role::kColor ? 2 : 0] = 1 - probability;
  return image;
}

void AddMany(std::vector<SurveyedImage>& images, int count, const std::string& stem,
             const std::string& suffix, Role role, float probability = 1) {
  for (int i = 0; i < count; ++i)
    images.push_back(Surveyed(stem + std::to_string(images.size()), suffix, role, probability));
}

std::vector<std::string> Lines(const std::vector<ProposedRule>& rules) {
  std::vector<std::string> lines;
  for (const ProposedRule& rule : rules) {
    for (const ProposedRule::Match& match : rule.matches)
      lines.push_back(fmt::format("{} {}", match.glob, Name(rule.role)));
  }
  return lines;
}

TEST(Conventions, ASuffixSettlesItsOddFiles) {
  std::vector<SurveyedImage> images;
  AddMany(images, 9, "t", "_q", Role::kData);
  AddMany(images, 1, "t", "_q", Role::kColor, 0.6F);
  AddMany(images, 5, "t", "_wall", Role::kColor);
  const ProposedRules rules = ProposeRules(images, "");
  EXPECT_THAT(Lines(rules.settled), ElementsAre("**/*_q.* data"));
  EXPECT_THAT(rules.settled[0].comment,
              HasSubstr("10 files end in _q: 9 surely data by name and pixels, 1 in doubt."));
  EXPECT_THAT(rules.doubtful, IsEmpty());
}

TEST(Conventions, GuessesAloneAreLeftToAPerson) {
  std::vector<SurveyedImage> images;
  AddMany(images, 30, "t", "_q", Role::kData, 0.7F);
  AddMany(images, 1, "odd[", "", Role::kColor, 0.6F);
  const ProposedRules rules = ProposeRules(images, "art/");
  EXPECT_THAT(rules.settled, IsEmpty());
  EXPECT_THAT(Lines(rules.doubtful), ElementsAre("art/**/*_q.* data", "art/odd[[]30.png color"));
  EXPECT_EQ(rules.doubtful_images, 31);
}

TEST(Conventions, GuessesOfColorAreNotLockedInAndASetHasOneColor) {
  std::vector<SurveyedImage> images;
  for (const std::string set : {"a/wall", "a/roof", "b/door"})
    images.push_back(Surveyed(set, "_zt", Role::kColor, 0.96F));
  EXPECT_THAT(ProposeRules(images, "").settled, IsEmpty());
  EXPECT_THAT(Lines(ProposeRules(images, "").doubtful), ElementsAre("**/*_zt.* color"));
  for (const std::string set : {"a/wall", "b/door"}) {
    images.push_back(Surveyed(set, "_farb", Role::kColor));
    images.push_back(Surveyed(set, "_rel", Role::kNormal));
  }
  EXPECT_THAT(Lines(ProposeRules(images, "").doubtful), ElementsAre("**/*_zt.* data"));
}

TEST(Conventions, ASuffixWhoseFilesDisagreeGetsNoRuleButARareExceptionIsListed) {
  std::vector<SurveyedImage> images;
  AddMany(images, 1, "t", "_q", Role::kColor);
  AddMany(images, 9, "t", "_q", Role::kNormal);
  EXPECT_THAT(ProposeRules(images, "").settled, IsEmpty());
  AddMany(images, 30, "t", "_q", Role::kNormal);
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("**/*_q.* normal", "t0_q.png color"));
}

TEST(Conventions, AFolderIsAConventionToo) {
  std::vector<SurveyedImage> images;
  AddMany(images, 10, "baked/t", "", Role::kData);
  AddMany(images, 4, "baked/t", "", Role::kData, 0.8F);
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("baked/* data"));
}

TEST(Conventions, NeverChangeASureRoleAndLeaveNoGuessOut) {
  std::mt19937 random(3);
  for (int round = 0; round < 40; ++round) {
    std::vector<SurveyedImage> images;
    for (int group = 0; group < 5; ++group) {
      const std::string suffix = std::array{"", "_n", "_an", "n", "_s"}[random() % 5];
      AddMany(images, 1 << random() % 6, std::array{"a/t", "b/t", "t"}[random() % 3], suffix,
              static_cast<Role>(random() % 3), random() % 3 == 0 ? 0.9F : 1);
    }
    const ProposedRules rules = ProposeRules(images, "");
    const auto role_under = [](const std::vector<ProposedRule>& list, const std::string& path) {
      std::optional<Role> role;
      for (const ProposedRule& rule : list) {
        for (const ProposedRule::Match& match : rule.matches)
          role = match.glob == path || (match.glob.ends_with('*') && Glob(match.glob).Matches(path))
                     ? rule.role
                     : role;
      }
      return role;
    };
    for (const SurveyedImage& image : images) {
      const std::optional<Role> settled = role_under(rules.settled, image.path);
      const std::optional<Role> doubtful = role_under(rules.doubtful, image.path);
      EXPECT_EQ(doubtful.has_value(), !image.is_sure && !settled) << image.path;
      EXPECT_TRUE(!image.is_sure || settled.value_or(image.role) == image.role) << image.path;
    }
  }
}

}  // namespace
}  // namespace lintex::test
