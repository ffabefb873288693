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
      lines.push_back(fmt::format("{} {}", match.glob, rule.value));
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

TEST(Conventions, ASuffixWhoseFilesDisagreeGetsNoRuleUnlessTheExceptionIsRare) {
  std::vector<SurveyedImage> images;
  AddMany(images, 1, "t", "_q", Role::kColor);
  AddMany(images, 9, "t", "_q", Role::kNormal);
  EXPECT_THAT(ProposeRules(images, "").settled, IsEmpty());
  AddMany(images, 30, "t", "_q", Role::kNormal);
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("**/*_q.* normal"));
}

TEST(Conventions, ASeriesOrAFolderIsAConventionToo) {
  std::vector<SurveyedImage> images;
  AddMany(images, 10, "baked/t", "", Role::kData);
  AddMany(images, 4, "baked/t", "", Role::kData, 0.8F);
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("baked/t[0-9]* data"));
  for (SurveyedImage& image : images) image.path.insert(image.path.size() - 4, "x");
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("baked/* data"));
}

TEST(Conventions, ARuleNamesWholeWords) {
  std::vector<SurveyedImage> images;
  AddMany(images, 5, "unit", "p", Role::kData);
  for (const char* stem : {"wall", "roof", "door"}) {
    images.push_back(Surveyed(stem, "ao", Role::kData));
    images.push_back(Surveyed(stem, "gloss", Role::kData));
  }
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("**/*[0-9]p.* data", "**/*gloss.* data"));
}

TEST(Conventions, ManyLikeGuessesGetOneLine) {
  std::vector<SurveyedImage> images;
  AddMany(images, 64, "fx/grain_", "", Role::kColor, 0.6F);
  EXPECT_THAT(Lines(ProposeRules(images, "").doubtful), ElementsAre("fx/grain_[0-9]* color"));
  for (SurveyedImage& image : images) image.path.insert(image.path.size() - 4, "x");
  EXPECT_THAT(Lines(ProposeRules(images, "").doubtful), ElementsAre("fx/* color"));
}

TEST(Conventions, SureAlphasSettleTheGuessesThatLeanTheirWay) {
  std::vector<SurveyedImage> images;
  AddMany(images, 6, "units/t", "x", Role::kColor);
  for (size_t i = 0; i < images.size(); ++i)
    images[i].alpha = {.is_opacity = false, .is_sure = i < 3, .is_warned_of = i >= 3};
  EXPECT_THAT(Lines(ProposeRules(images, "").settled), ElementsAre("**/*[0-9]x.* channel"));
  images.back().alpha = {.is_opacity = true, .is_warned_of = true};
  const ProposedRules rules = ProposeRules(images, "");
  EXPECT_THAT(rules.settled, IsEmpty());
  EXPECT_THAT(Lines(rules.doubtful), ElementsAre("**/*[0-9]x.* channel"));
  EXPECT_EQ(rules.doubtful_images, 3);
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
    const auto key_under = [](const std::vector<ProposedRule>& list, const std::string& path) {
      std::string_view key;
      for (const ProposedRule& rule : list) {
        for (const ProposedRule::Match& match : rule.matches) {
          if (match.glob == path || (match.glob.ends_with('*') && Glob(match.glob).Matches(path)))
            key = rule.key;
        }
      }
      return key;
    };
    for (const SurveyedImage& image : images) {
      const std::string_view settled = key_under(rules.settled, image.path);
      const std::string_view doubtful = key_under(rules.doubtful, image.path);
      EXPECT_TRUE(image.is_sure ? settled != "role" && doubtful != "role"
                                : settled.empty() != doubtful.empty())
          << image.path;
    }
  }
}

}  // namespace
}  // namespace lintex::test
