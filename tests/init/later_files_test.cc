// The rules of `lintex init`, and the files that are added after it.
#include <random>
#include <regex>

#include "check/check_support.h"

namespace lintex::test {
namespace {

class AfterInit : public Workshop {
 protected:
  // The role and the alpha of each file of the tree that is sure of both.
  std::map<std::string, std::string> SureUsages(const std::string& tree,
                                                std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"inspect", tree, "--json"});
    const Json report = Json::parse(Lintex(flags).out);
    std::map<std::string, std::string> usages;
    for (const Json& file : report.at("files")) {
      const Json& alpha = file.at("alpha");
      if (file.at("confidence") == "high" && (alpha.is_null() || alpha.at("confidence") == "high"))
        usages[file.at("input")] = file.at("role").dump() + (alpha.is_null() ? "" : alpha.at("value").dump());
    }
    return usages;
  }

  // As a person who agrees with every guess would leave it.
  void InitAndAccept(const std::string& tree) const {
    const RunResult run = Lintex({"init", tree, "-o", "-"});
    ASSERT_EQ(run.exit_code, 0) << run.err;
    const size_t guesses = std::min(run.out.find("\n##"), run.out.size());
    dir_.Write(
        tree + "/lintex.toml",
        run.out.substr(0, guesses) + std::regex_replace(run.out.substr(guesses), std::regex("\n#"), "\n"));
  }
};

Rgba LeatherDisc(float u, float v) { return std::hypot(u - 0.5F, v - 0.5F) < 0.4F ? Leather(u, v) : Rgba{}; }

TEST_F(AfterInit, NoRuleOverrulesWhatIsSure) {
  const std::array<Texels, 5> looks = {Leather, Waves, Grain, CutOrTinted, LeatherDisc};
  const std::array suffixes = {"p", "_q", "Map", "_n", "_albedo", ""};
  const std::array later_words = {"_normalma", "_normal", "_albedo", "_roughness", ""};
  const std::array folders = {"/", "/a/", "/b/"};
  dir_.Write("none.toml", "");
  std::mt19937 random(24);
  for (int round = 0; round < 4; ++round) {
    const std::string tree = fmt::format("tree{}", round);
    std::vector<std::pair<std::string, std::string>> habits;
    for (int habit = 0; habit < 3; ++habit) {
      const std::string start = tree + folders[random() % folders.size()] + "unit";
      const std::string suffix = suffixes[random() % suffixes.size()];
      const Texels& look = looks[random() % looks.size()];
      for (int i = 0; i < 8; ++i) Png(fmt::format("{}{}{}{}.png", start, habit, i, suffix), look, 4, 32, 32);
      habits.emplace_back(start, suffix);
    }
    InitAndAccept(tree);
    EXPECT_EQ(Lintex({"inspect", tree, "--strict"}).exit_code, 0) << ReadText(dir_ / tree / "lintex.toml");
    for (int i = 0; i < 20; ++i) {
      const auto& [start, suffix] = habits[random() % habits.size()];
      const char* word = later_words[random() % later_words.size()];
      Png(fmt::format("{}9{}{}{}.png", start, i, word, suffix), looks[random() % looks.size()], 4, 32, 32);
    }
    const auto sure = SureUsages(tree, {"--rules", "none.toml"});
    EXPECT_GT(sure.size(), 4U);
    EXPECT_THAT(SureUsages(tree), ::testing::IsSupersetOf(sure)) << ReadText(dir_ / tree / "lintex.toml");
  }
}

TEST_F(AfterInit, ALetterAfterANumberIsNoEndingOfOtherWords) {
  for (int i = 1; i < 7; ++i) Png(fmt::format("art/unit{}p.png", i), i < 3 ? Bark : Grain);
  InitAndAccept("art");
  EXPECT_THAT(ReadText(dir_ / "art/lintex.toml"), Not(HasSubstr("*p.*")));
  Png("art/tank_normalmap.png", Waves);
  EXPECT_EQ(SureUsages("art").at("art/tank_normalmap.png"), "\"normal\"");
}

TEST_F(AfterInit, OneWarningAndOneRuleSettleAConventionOfAlpha) {
  for (const char* unit : {"knight", "archer", "monk", "king"})
    Png(fmt::format("art/{}.png", unit), CutOrTinted, 4);
  Png(
      "art/ghost.png",
      [](float u, float v) {
        return Rgba{Leather(u, v)[0], Leather(u, v)[1], Leather(u, v)[2], 0};
      },
      4);
  EXPECT_THAT(Lintex({"inspect", "art"}).err,
              HasSubstr("4 color maps have an alpha that may be opacity or other data"));
  const std::string rules = Lintex({"init", "art", "-o", "-"}).out;
  EXPECT_THAT(rules, ::testing::ContainsRegex("# match = \"\\*\"\n# default-alpha = "));
  dir_.Write("art/lintex.toml", "[[rule]]\nmatch = '*'\ndefault-alpha = 'channel'\ndefault-role = 'color'");
  EXPECT_EQ(Lintex({"convert", "art", "-o", "out", "--strict"}).exit_code, 0);
  EXPECT_EQ(SureUsages("art").at("art/ghost.png"), "\"color\"\"channel\"");
}

}  // namespace
}  // namespace lintex::test
