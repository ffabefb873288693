// The roles of a public set of textures, labelled by the material slots that their authors used them in.
#include "support/run.h"

namespace lintex::test {
namespace {

TEST(RoleAccuracy, MeetsItsTargetsOnThePublicSet) {
  REQUIRE_SHARED_DATA();
  REQUIRE_TOOL("python3");
  const TempDir dir;
  const RunResult run =
      RunTool(dir.path(), {"python3", ToUtf8(SourceDir() / "scripts/role_accuracy.py"),
                           ToUtf8(SharedData("roles")), "--lintex", LintexPath(), "--check"});
  EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
}

}  // namespace
}  // namespace lintex::test
