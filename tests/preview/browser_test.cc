// The review page in real browsers. The checks are the scripts of this folder.
#include <gmock/gmock.h>

#include "support/run.h"

namespace lintex::test {
namespace {

void DrivePagesIn(const std::string& browser) {
  REQUIRE_TOOL(browser);
  REQUIRE_TOOL("node");
  REQUIRE_PYTHON();
  REQUIRE_PRESENT(fs::exists(SourceDir() / "tests/node_modules/puppeteer-core"),
                  "npm's puppeteer-core (scripts/test.sh --all installs it)");
  const TempDir dir;
  const fs::path scripts = SourceDir() / "tests/preview";
  const RunResult made = RunTool(dir.path(), {Python(), ToUtf8(scripts / "make_pages.py"), LintexPath()});
  ASSERT_EQ(made.exit_code, 0) << made.err;
  const RunResult driven = RunTool(dir.path(), {"node", ToUtf8(scripts / "run.mjs"), browser});
  EXPECT_EQ(driven.exit_code, 0) << driven.out << driven.err;
  EXPECT_THAT(driven.out, testing::HasSubstr("passed: "));
}

TEST(Browser, ChromiumShowsTheReviewPage) { DrivePagesIn("chromium"); }

TEST(Browser, FirefoxShowsTheReviewPage) { DrivePagesIn("firefox-esr"); }

}  // namespace
}  // namespace lintex::test
