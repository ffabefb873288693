// Findings are told once for each cause.
#include "report/groups.h"

#include "cli/cli_support.h"
#include "report/json.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;

std::vector<std::string> GroupedLines(const std::vector<Finding>& one_for_each_file) {
  Report report;
  for (const Finding& finding : one_for_each_file)
    report.files.push_back({.input = fmt::format("{}.png", report.files.size()), .findings = {finding}});
  std::vector<std::string> lines;
  for (const FindingLine& line : GroupFindings(report, [](const auto&, const auto&) { return true; }))
    lines.push_back(line.text);
  return lines;
}

const Finding kSuffixGuess = {"role-guessed",  Severity::kWarning,
                              "taken as data", 0,
                              "pass --role",   "files ending in _s were taken as data",
                              "add a rule"};

TEST(FindingGroups, GoByCause) {
  Finding other = kSuffixGuess;
  other.cause = "gray files were taken as color";
  EXPECT_THAT(GroupedLines({kSuffixGuess, other, kSuffixGuess, kSuffixGuess, kSuffixGuess, kSuffixGuess}),
              ElementsAre("5 files ending in _s were taken as data (0.png, 2.png, 3.png and 2 more); add a "
                          "rule [role-guessed]",
                          "1.png: taken as data; pass --role [role-guessed]"));
}

TEST(FindingGroups, GoByCodeWhereThereIsNoCauseButKeepErrorsApart) {
  const auto nan = [](const char* message) {
    return Finding{"nan", Severity::kWarning, message, 0, "repair it"};
  };
  EXPECT_THAT(GroupedLines({nan("a"), nan("a")}), ElementsAre("2 files: a (0.png, 1.png); repair it [nan]"));
  EXPECT_THAT(GroupedLines({nan("a"), nan("b")}),
              ElementsAre("0.png: a; repair it [nan]", "1.png: b; repair it [nan]"));
  EXPECT_THAT(GroupedLines({nan("a"), nan("b"), nan("c"), nan("d")}),
              ElementsAre("4 files: texels are not a number (0.png, 1.png, 2.png and 1 more); repair it; "
                          "--verbose tells each [nan]"));
  EXPECT_EQ(GroupedLines(std::vector(9, Finding{"nan", Severity::kError, "a"})).size(), 9);
}

TEST(FindingGroups, KeepTheirCauseThroughJson) {
  const Finding read = OutcomeFromJson(OutcomeToJson({.findings = {kSuffixGuess}})).findings.at(0);
  EXPECT_EQ(read.cause, kSuffixGuess.cause);
  EXPECT_EQ(read.group_fix, kSuffixGuess.group_fix);
}

TEST_F(Cli, EveryCommandGroupsItsFindingsUnlessItIsVerbose) {
  for (unsigned i = 0; i < 9; ++i)
    Png(fmt::format("in/thing{}.png", i), NoiseImage(16, 16, {SampleType::kU8, 1}, 1));
  const auto guesses = [&](const std::string& line) {
    const RunResult run = Lintex(line);
    const std::string text = run.out + run.err;
    return std::ranges::count_if(Split(text, '\n'),
                                 [](std::string_view each) { return each.ends_with("[role-guessed]"); });
  };
  for (const std::string line :
       {"convert in -o out", "convert in -o out", "inspect in", "check in", "preview in -o p.html"}) {
    EXPECT_EQ(guesses(line), 1) << line;
    EXPECT_EQ(guesses(line + " -v"), 9) << line;
    EXPECT_EQ(guesses(line + " -q"), 0) << line;
  }
  for (const nlohmann::json& file : Files("convert in -o out"))
    EXPECT_THAT(Codes(file), testing::Contains("role-guessed"));
  for (const int k : {1, 2}) Lintex(fmt::format("convert in -o out --shard {0}/2 --report s{0}.json", k));
  EXPECT_EQ(guesses("merge s1.json s2.json -o all.json"), 1);
}

}  // namespace
}  // namespace lintex::test
