// What GitHub's code scanning asks of a SARIF log beyond the schema.
#include "check/check_support.h"
#include "check/formats.h"
#include "findings/codes.h"

namespace lintex::test {
namespace {

// A file with a note, one with a warning, one with another note, and one that cannot be read.
Report ReportOfAllLevels() {
  const auto file = [](const char* name, const Finding& finding) {
    return FileReport{.input = name, .status = Status::kInspected, .findings = {finding}};
  };
  const Finding note = MakeNote(FindingCode::kUnusedAlpha, "opaque");
  return {{file("a.png", note), file("b.png", MakeWarning(FindingCode::kZeroAlpha, "clear")),
           file("c.png", note), FileReport{.input = "d.png", .error = "cut short"}}};
}

TEST(SarifLimits, EveryResultHasALine) {
  const SarifLog log = CheckToSarif(ReportOfAllLevels(), 4);
  const Json run = Json::parse(log.text).at("runs").at(0);
  ASSERT_EQ(run.at("results").size(), 4U);
  for (const Json& result : run.at("results"))
    EXPECT_EQ(result.at("locations").at(0).at("physicalLocation").at("region").at("startLine"), 1);
  EXPECT_THAT(log.left_out, IsEmpty());
  EXPECT_FALSE(run.contains("invocations"));
}

TEST(SarifLimits, TheMostSevereResultsAreKeptAndTheRestCounted) {
  const SarifLog log = CheckToSarif(ReportOfAllLevels(), 3);
  const Json run = Json::parse(log.text).at("runs").at(0);
  std::vector<std::string> kept;
  for (const Json& result : run.at("results"))
    kept.push_back(result.at("locations").at(0).at("physicalLocation").at("artifactLocation").at("uri"));
  EXPECT_THAT(kept, ElementsAre("d.png", "b.png", "a.png"));
  EXPECT_THAT(log.left_out, HasSubstr("leaves out 0 errors, 0 warnings and 1 note"));
  EXPECT_EQ(run.at("invocations").at(0).at("toolExecutionNotifications").at(0).at("message").at("text"),
            log.left_out);
}

}  // namespace
}  // namespace lintex::test
