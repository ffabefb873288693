// Results that may not change by accident. The scripts say how to add a case or to record a corrected result.
#include "support/run.h"

namespace lintex::test {
namespace {

void ExpectToPass(const std::string& python, const char* script, const char* flag, const std::string& value) {
  const RunResult run =
      RunTool(".", {python, "-B", ToUtf8(SourceDir() / "scripts" / script), flag, value, LintexPath()});
  EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
}

std::string ParamAsName(const testing::TestParamInfo<std::string>& info) { return info.param; }

using PinnedHashes = testing::TestWithParam<std::string>;

TEST_P(PinnedHashes, AreUnchanged) {
  REQUIRE_TOOL("python3");
  ExpectToPass("python3", "pinned.py", "--section", GetParam());
}

INSTANTIATE_TEST_SUITE_P(Of, PinnedHashes, testing::Values("lintex", "libdeflate", "zstd"), ParamAsName);

using RecordedPsnr = testing::TestWithParam<std::string>;

TEST_P(RecordedPsnr, IsKept) {
  REQUIRE_SHARED_DATA();
  REQUIRE_PYTHON();
  ExpectToPass(Python(), "block_quality.py", "--formats", GetParam());
}

INSTANTIATE_TEST_SUITE_P(Of, RecordedPsnr, testing::Values("bc", "astc", "uastc", "etc", "eac"), ParamAsName);

}  // namespace
}  // namespace lintex::test
