// Exit codes, silencing, the four kinds of output, and the list of codes.
#include <pugixml.hpp>
#include <regex>
#include <set>

#include "check/check_support.h"
#include "findings/codes.h"

namespace lintex::test {
namespace {

class CheckOutput : public Workshop {
 protected:
  void SetUp() override {
    Png("art/bent_n.png", Through(FromLinear, Waves));
    Png("art/old/wall_orm.png", Grain);
    Png("art/wall_albedo.png", Bark, 4);
  }
};

TEST_F(CheckOutput, ErrorsFailAndUnderStrictWarningsToo) {
  EXPECT_EQ(Lintex({"check", "art/bent_n.png"}).exit_code, 1);
  EXPECT_EQ(Lintex({"check", "art/old"}).exit_code, 0);
  EXPECT_EQ(Lintex({"check", "art/old", "--strict"}).exit_code, 1);
  EXPECT_EQ(Lintex({"check", "art/wall_albedo.png", "--strict"}).exit_code, 0);
  EXPECT_EQ(Lintex({"check", "art", "--json", "--sarif"}).exit_code, 2);
  EXPECT_EQ(Lintex({"check", "art", "--mips", "2"}).exit_code, 2);
}

TEST_F(CheckOutput, TextHasALineForEachFindingAndNothingIsWritten) {
  dir_.Write("art/broken.png", "not a picture");
  const std::vector<std::string> before = FilesBelow(dir_.path());
  const RunResult run = Lintex({"check", "art", "--ignore", "role-guessed"});
  EXPECT_THAT(Split(Trim(run.out), '\n'),
              ElementsAre(::testing::MatchesRegex("error: art/bent_n.png: .*; export .* \\[normal-gamma\\]"),
                          HasSubstr("warning: art/old/wall_orm.png: "), HasSubstr("[unused-alpha]")));
  EXPECT_THAT(run.err, HasSubstr("art/broken.png"));
  EXPECT_THAT(run.err, HasSubstr("4 files checked, 2 failed: 2 errors, 1 warning, 1 note"));
  EXPECT_THAT(Lintex({"check", "art", "-q"}).out, Not(HasSubstr("warning")));
  EXPECT_EQ(FilesBelow(dir_.path()), before);
}

TEST_F(CheckOutput, JsonHasTheShapeOfAReport) {
  const Json file = Checked("art/old/wall_orm.png");
  EXPECT_EQ(file["role"], "data");
  EXPECT_EQ(file["width"], kSide);
  EXPECT_EQ(file["findings"][0]["count"], kSide * kSide);
  EXPECT_TRUE(file["findings"][0]["fix"].is_string());
  Lintex({"check", "art/old/wall_orm.png", "--junit", "--report", "report.json"});
  EXPECT_EQ(Json::parse(ReadText(dir_ / "report.json"))["files"][0], file);
}

TEST_F(CheckOutput, RulesAndFlagsSilenceCodes) {
  dir_.Write("art/lintex.toml", R"(
    [[rule]]
    match = "old/"
    ignore = ["gray-packed-map", "nan"]
    [[rule]]
    match = "**"
    ignore = "role-guessed")");
  Png("art/new_orm.png", Grain);
  EXPECT_THAT(Found("art/old/wall_orm.png"), IsEmpty());
  EXPECT_THAT(Found("art/new_orm.png"), ElementsAre("warning gray-packed-map"));
  EXPECT_EQ(Lintex({"check", "art", "--strict", "--ignore", "normal-gamma"}).exit_code, 1);
  EXPECT_EQ(Lintex({"check", "art", "--strict", "--ignore", "normal-gamma", "--ignore", "gray-packed-map"})
                .exit_code,
            0);

  const RunResult typo = Lintex({"check", "art", "--ignore", "normal-gama"});
  EXPECT_EQ(typo.exit_code, 2);
  EXPECT_THAT(typo.err, HasSubstr("did you mean 'normal-gamma'"));
}

TEST_F(CheckOutput, AnIgnoredWarningDoesNotFailAStrictConversion) {
  std::vector<std::string> command = {
      "convert", "art/wall_albedo.png", "-o", "a.ktx2", "--strict", "--format", "rgb10a2"};
  EXPECT_EQ(Lintex(command).exit_code, 1);
  command.insert(command.end(), {"--ignore", "linear-banding"});
  const RunResult run = Lintex(command);
  EXPECT_EQ(run.exit_code, 0);
  EXPECT_THAT(run.err, Not(HasSubstr("linear-banding")));
}

TEST_F(CheckOutput, SarifNamesRulesLevelsAndUris) {
  dir_.Write("art/a b#é.png", "not a picture");
  const RunResult run = Lintex({"check", "art", "--sarif", "--ignore", "role-guessed"});
  EXPECT_EQ(run.exit_code, 1);
  const Json log = Json::parse(run.out);
  EXPECT_EQ(log["version"], "2.1.0");
  std::set<std::string> rules;
  for (const Json& rule : log["runs"][0]["tool"]["driver"]["rules"])
    rules.insert(rule["id"].get<std::string>());
  std::vector<std::string> results;
  for (const Json& result : log["runs"][0]["results"]) {
    const std::string rule = result["ruleId"];
    const std::string level = result["level"];
    const std::string uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"];
    EXPECT_THAT(rules, Contains(rule));
    EXPECT_NE(result["message"]["text"], "");
    results.push_back(fmt::format("{} {} {}", level, rule, uri));
  }
  EXPECT_THAT(
      results,
      ElementsAre("error unreadable art/a%20b%23%C3%A9.png", "error normal-gamma art/bent_n.png",
                  "warning gray-packed-map art/old/wall_orm.png", "note unused-alpha art/wall_albedo.png"));
}

TEST_F(CheckOutput, JunitHasACaseForEachFileAndNamesStayText) {
  dir_.Write("art/<a \"b\">&\x01.png", "not a picture");
  for (const bool strict : {false, true}) {
    pugi::xml_document xml;
    ASSERT_TRUE(xml.load_string(Lintex({"check", "art", "--junit", strict ? "--strict" : "-q"}).out.c_str()));
    const pugi::xml_node suite = xml.child("testsuites").child("testsuite");
    EXPECT_EQ(suite.attribute("tests").as_int(), 4);
    EXPECT_EQ(suite.attribute("errors").as_int(), 1);
    EXPECT_EQ(suite.attribute("failures").as_int(), strict ? 2 : 1);
    EXPECT_EQ(suite.select_nodes("testcase/failure").size(), strict ? 2U : 1U);
    EXPECT_STREQ(suite.select_node("testcase[error]").node().attribute("name").value(),
                 "art/<a \"b\">&\\x01.png");
    EXPECT_STREQ(suite.select_node("testcase/failure").node().attribute("type").value(), "normal-gamma");
  }
}

std::set<std::string> ListedCodes() {
  std::set<std::string> codes;
  for (const FindingKind& known : AllFindingKinds()) codes.emplace(known.code);
  return codes;
}

void AddMatches(const std::string& text, const std::regex& pattern, std::set<std::string>& into) {
  for (auto match = std::sregex_iterator(text.begin(), text.end(), pattern); match != std::sregex_iterator();
       ++match)
    into.insert((*match)[1]);
}

TEST(FindingCodes, AreThoseOfTheDocs) {
  std::set<std::string> documented;
  AddMatches(ReadText(SourceDir() / "docs/check.md"),
             std::regex(R"(\n\| `([a-z0-9-]+)` \| (error|warning|note))"), documented);
  EXPECT_THAT(documented, ::testing::ContainerEq(ListedCodes()));
}

}  // namespace
}  // namespace lintex::test
