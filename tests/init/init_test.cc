// `lintex init`, through the real program.
#include <gmock/gmock.h>

#include <regex>

#include "support/run.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// A gray ramp, which could be color or data.
std::string GrayPicture() {
  std::string text = "P3 16 16 255\n";
  for (int i = 0; i < 256; ++i) text += fmt::format("{0} {0} {0}\n", 64 + i / 2);
  return text;
}

class Init : public testing::Test {
 protected:
  RunResult Run(std::vector<std::string> arguments) { return RunLintex(dir_, std::move(arguments)); }
  std::string RoleOf(const std::string& file, std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"inspect", file, "--strict", "--report", "-"});
    const RunResult run = Run(more);
    std::smatch role;
    return run.exit_code == 0 && std::regex_search(run.out, role, std::regex("\"role\": ?\"(\\w+)"))
               ? role[1].str()
               : "fails";
  }

  TempDir dir_;
};

TEST_F(Init, AfterItAFileConvertsTheSameAloneAsInItsTree) {
  dir_.Write("tree/a/b/c/one.ppm", GrayPicture());
  dir_.Write("tree/x/m.gltf", R"({"images": [{"uri": "../a/b/c/one.ppm"}], "textures": [{"source": 0}],
      "materials": [{"pbrMetallicRoughness": {"metallicRoughnessTexture": {"index": 0}}}]})");
  const auto convert_alone = [&] {
    Run({"convert", "tree/a/b/c/one.ppm", "-o", "alone.ktx2", "--filter", "kaiser"});
    return ReadBytes(dir_ / "alone.ktx2");
  };
  ASSERT_EQ(Run({"convert", "tree", "-o", "out", "--filter", "kaiser"}).exit_code, 0);
  const Bytes in_tree = ReadBytes(dir_ / "out/a/b/c/one.ktx2");
  EXPECT_NE(convert_alone(), in_tree);
  ASSERT_EQ(Run({"init", "tree"}).exit_code, 0);
  EXPECT_EQ(convert_alone(), in_tree);
  ASSERT_EQ(Run({"convert", "tree", "-o", "out", "--filter", "kaiser", "--strict"}).exit_code, 0);
  EXPECT_EQ(ReadBytes(dir_ / "out/a/b/c/one.ktx2"), in_tree);
}

TEST_F(Init, WritesDownWhatFarMaterialsSayWhereverTheRulesGo) {
  const std::string name = "tree/a/b/c/o\"n[e] #.ppm";
  dir_.Write(name, GrayPicture());
  dir_.Write("tree/x/y/m.tres",
             "[ext_resource type='Texture2D' path='res://a/b/c/o\"n[e] #.ppm' id=1]\n[resource]\nao_texture "
             "= ExtResource(1)");
  EXPECT_EQ(RoleOf(name), "fails");
  ASSERT_EQ(Run({"init", "tree/", "-o", "config/r.toml"}).exit_code, 0);
  EXPECT_THAT(ReadText(dir_ / "config/r.toml"), HasSubstr("'ao_texture' in m.tres"));
  EXPECT_EQ(RoleOf(name, {"--rules", "config/r.toml"}), "data");
  ASSERT_EQ(Run({"init", "tree"}).exit_code, 0);
  EXPECT_EQ(RoleOf(name), "data");
}

TEST_F(Init, DoubtfulFilesStayGuessesUntilTheirRuleIsUncommented) {
  const std::string name = "tree/new\nline.ppm";
  dir_.Write(name, GrayPicture());
  dir_.Write("tree/broken.png", "no image");
  const RunResult run = Run({"init", "tree"});
  EXPECT_THAT(run.err, HasSubstr("left to settle: 1"));
  EXPECT_EQ(RoleOf(name), "fails");
  const std::string text = ReadText(dir_ / "tree/lintex.toml");
  EXPECT_THAT(text, HasSubstr("1 more could not be read"));
  dir_.Write("tree/lintex.toml", std::regex_replace(text.substr(text.find("\n##")), std::regex("\n#"), "\n"));
  EXPECT_NE(RoleOf(name), "fails");
}

TEST_F(Init, NeverReplacesAFile) {
  dir_.Write("tree/a.ppm", GrayPicture());
  dir_.Write("tree/Lintex.TOML", "# mine");
  MakeLink("nowhere", dir_ / "link.toml");
  EXPECT_EQ(Run({"init", "tree"}).exit_code, 2);
  for (const char* output : {"tree/a.ppm", "new/../tree/a.ppm", "link.toml", "tree"})
    EXPECT_EQ(Run({"init", "tree", "-o", output}).exit_code, 2) << output;
  EXPECT_THAT(Run({"init", "tree", "-o", "-"}).out, HasSubstr("a.ppm"));
  EXPECT_THAT(FilesBelow(dir_ / "tree"), testing::ElementsAre("Lintex.TOML", "a.ppm"));
  EXPECT_EQ(ReadText(dir_ / "tree/a.ppm"), GrayPicture());
}

TEST_F(Init, HeedsTheRulesFilesAboveAndBelow) {
  dir_.Write("lintex.toml", "");
  dir_.Write("tree/a.ppm", GrayPicture());
  dir_.Write("tree/ui/lintex.toml", "");
  dir_.Write("tree/ui/icon.ppm", GrayPicture());
  EXPECT_THAT(Run({"init", "tree", "--naming", "unity"}).err, HasSubstr("lintex.toml no longer applies"));
  EXPECT_THAT(ReadText(dir_ / "tree/lintex.toml"),
              testing::AllOf(Not(HasSubstr("icon")), HasSubstr("naming = \"unity\"")));
}

TEST_F(Init, NeedsAFolderOfImages) {
  EXPECT_EQ(Run({"init", "absent"}).exit_code, 2);
  EXPECT_EQ(Run({"init", "."}).exit_code, 1);
  EXPECT_THAT(FilesBelow(dir_.path()), testing::IsEmpty());
}

}  // namespace
}  // namespace lintex::test
