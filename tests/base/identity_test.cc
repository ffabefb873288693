#include <gmock/gmock.h>

#include "base/version.h"
#include "support/run.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;

TEST(BuildIdentity, NamesTheSourcesAndEachLibrary) {
  EXPECT_THAT(BuildIdentity(), HasSubstr(std::string(Version())));
  EXPECT_THAT(BuildIdentity(), HasSubstr(std::string(SourceDigest())));
  EXPECT_EQ(SourceDigest().size(), 32);
  std::vector<std::string> libraries = {"lcms2", "zstd", "deflate", "jpeg", "OpenEXR", "tiff", "webp"};
  if (kOpenImageIo.is_built_in) libraries.insert(libraries.end(), {"OpenImageIO", "OpenColorIO", "heif"});
  for (const std::string& name : libraries) EXPECT_THAT(BuildIdentity(), HasSubstr(", " + name + " "));
  EXPECT_THAT(BuildIdentity(), testing::Not(HasSubstr("unknown")));
}

TEST(BuildIdentity, FollowsTheSourcesButNotTheirPlaceOrLineEnds) {
  REQUIRE_TOOL("cmake");
  const auto generated = [](std::string_view name, std::string_view text) {
    const TempDir root;
    root.Write(name, text);
    root.Write("library_versions.txt", "webp 1.2.4");
    const std::string place = ToUtf8(root.path());
    const RunResult run = RunTool(root.path(), {"cmake", "-DROOT=" + place, "-DFOLDER=" + place, "-P",
                                                ToUtf8(SourceDir() / "cmake/build_identity.cmake")});
    EXPECT_EQ(run.exit_code, 0) << run.err;
    return ReadText(root / "built_from.cc");
  };
  const std::string first = generated("src/helper/programs/a.cc", "int a;\n");
  EXPECT_EQ(generated("src/helper/programs/a.cc", "int a;\r\n"), first);
  EXPECT_NE(generated("src/helper/programs/a.cc", "int b;\n"), first);
  EXPECT_NE(generated("src/helper/programs/b.cc", "int a;\n"), first);
}

}  // namespace
}  // namespace lintex::test
