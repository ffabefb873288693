// Which files a job takes, and what their outputs are called.
#include "cli/cli_support.h"
#include "os/paths.h"
#include "plan/clashes.h"

namespace lintex::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using FileChoice = Cli;

TEST_F(FileChoice, AClashOffersFixesThatWork) {
  Color("in/x_albedo.png");
  Color("in/x_albedo.tga");
  EXPECT_THAT(Lintex("convert in -o out").err, AllOf(HasSubstr("--keep-extension"), HasSubstr("--exclude")));
  EXPECT_THAT(Outputs(), IsEmpty());
  Files("convert in -o both --keep-extension");
  EXPECT_THAT(Outputs("both"), ElementsAre("x_albedo.png.ktx2", "x_albedo.tga.ktx2"));
  EXPECT_EQ(Files("convert in -o one --exclude *.tga").at(0)["input"], "in/x_albedo.png");

  Color("other/x_albedo.png");
  EXPECT_THAT(Lintex("convert in/x_albedo.png other -o out").err, HasSubstr("--root"));
  Files("convert in/x_albedo.png other -o out --root .");
  EXPECT_THAT(Outputs(), ElementsAre("in/x_albedo.ktx2", "other/x_albedo.ktx2"));
}

TEST_F(FileChoice, NamesThatDifferInCaseClashWhereTheFileSystemFoldsIt) {
  for (const char* name : {"in/Wall.png", "in/wall.tga", "in/Ä/b.png", "in/ä/b.tga", "in/c.png"}) Color(name);
  dir.Write("probe", "");
  const bool folds_case = fs::exists(dir / "PROBE");
  EXPECT_EQ(os::FoldsCase(dir / "out/new"), folds_case);
  Plan plan = MakePlan({.inputs = {dir / "in"}, .output = dir / "out"});
  const auto failures = [&] {
    return std::ranges::count_if(plan.tasks, [](const Task& task) { return !task.error.empty(); });
  };
  EXPECT_EQ(failures(), folds_case ? 4 : 0);
  RefuseClashes(plan, [] { return true; });
  EXPECT_EQ(failures(), 4);
}

TEST_F(FileChoice, OutputFoldersThatAreOneClash) {
  Color("in/a/x.png");
  Color("in/b/x.png");
  fs::create_directories(dir / "out/a");
  MakeLink("a", dir / "out/b");
  Files("convert in -o out", 1);
  EXPECT_THAT(Outputs(), IsEmpty());
}

TEST_F(FileChoice, ACookedCopyGivesWayToTheSourceBesideIt) {
  Color("in/x_albedo.png");
  Files("convert in/x_albedo.png -o in/x_albedo.dds");
  Files("convert in/x_albedo.png -o in/x_albedo.ktx2");
  const nlohmann::json files = Files("convert in -o out --strict");
  ASSERT_EQ(files.size(), 3);
  EXPECT_EQ(files[0]["input"], "in/x_albedo.png");
  EXPECT_THAT(Codes(files[1]), ElementsAre("passed-over"));
  EXPECT_THAT(Outputs(), ElementsAre("x_albedo.ktx2"));
  Files("convert in -o all --keep-extension");
  EXPECT_EQ(Outputs("all").size(), 3);
  Files("convert in -o out --exclude *.png", 1);
}

TEST_F(FileChoice, AGltfTextureWithAFallbackHasOneOutput) {
  Color("in/image.png");
  Color("in/image.webp");
  dir.Write("in/m.gltf", R"({"images": [{"uri": "image.webp"}, {"uri": "image.png"}],
    "textures": [{"source": 1, "extensions": {"EXT_texture_webp": {"source": 0}}}],
    "materials": [{"emissiveTexture": {"index": 0}}]})");
  for (const char* input : {"in", "in/m.gltf"}) {
    EXPECT_EQ(Files(fmt::format("convert {} -o out --strict", input)).at(0)["input"], "in/image.png");
    EXPECT_THAT(Outputs(), ElementsAre("image.ktx2"));
  }
}

TEST_F(FileChoice, ExcludeTakesNamesFoldersAndPaths) {
  for (const char* name : {"in/a.png", "in/b.tga", "in/wip/c.png", "in/ui/wip/d.TGA"}) Color(name);
  const auto taken = [&](std::string_view arguments) {
    std::string stems;
    for (const nlohmann::json& file : Files(fmt::format("{} --role color", arguments)))
      stems += ToUtf8(PathFromUtf8(file["input"].get<std::string>()).stem());
    return stems;
  };
  EXPECT_EQ(taken("inspect in --exclude *.tga"), "ac");
  EXPECT_EQ(taken("inspect in --exclude wip"), "ab");
  EXPECT_EQ(taken("inspect in --exclude wip/**"), "abd");
  EXPECT_EQ(taken("inspect in --exclude in/ui/ --exclude a.*"), "bc");
  EXPECT_EQ(taken("inspect in --exclude in"), "abdc") << "a bare name is not held against the input itself";
  EXPECT_EQ(taken("check in/a.png in/b.tga --exclude *.png"), "b");
  EXPECT_EQ(Lintex("inspect in --exclude [a").exit_code, 2);
}

TEST_F(FileChoice, RulesSkipAndKeepExtensions) {
  for (const char* name : {"in/a_albedo.png", "in/a_albedo.tga", "in/b_albedo.png"}) Color(name);
  dir.Write("in/lintex.toml",
            "[[rule]]\nmatch = '*.png'\nskip = true\n[[rule]]\nmatch = 'a*'\nskip = false\nkeep-extension = "
            "true\n");
  Files("convert in -o out");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.png.ktx2", "a_albedo.tga.ktx2"));
  EXPECT_EQ(Files("check in").size(), 2);
  const RunResult run = Lintex("convert in/b_albedo.png -o b.ktx2");
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, HasSubstr("--no-skip"));
  Files("convert in/b_albedo.png -o b.ktx2 --no-skip");
}

TEST_F(FileChoice, AnOutputNamedLikeAnotherTextureTypeIsNoFolder) {
  Color("a_albedo.png");
  for (const char* name : {"x.pvr", "x.gif", "x.AVIF", "x.basis"}) {
    const RunResult run = Lintex(fmt::format("convert a_albedo.png -o {}", name));
    EXPECT_EQ(run.exit_code, 2);
    EXPECT_THAT(run.err, HasSubstr(fmt::format("-o {}/", name)));
    EXPECT_FALSE(fs::exists(dir / name));
    for (const char* end : {"/", ""}) Files(fmt::format("convert a_albedo.png -o {}{}", name, end));
    EXPECT_THAT(Outputs(name), ElementsAre("a_albedo.ktx2"));
  }
  Files("convert a_albedo.png -o cooked.v2");
}

TEST_F(FileChoice, ASearchPassesOverOutputFoldersUnlessTheyAreNamed) {
  Color("a/x_albedo.png");
  Color("a/together/y_albedo.png");
  Files("convert a/together -o a/together");
  for (const char* output : {"pc", "mobile", "pc", "mobile"}) Files(fmt::format("convert a -o a/{}", output));
  for (const char* output : {"a/pc", "a/mobile"})
    EXPECT_THAT(Outputs(output), ElementsAre("together/y_albedo.ktx2", "x_albedo.ktx2"));
  EXPECT_EQ(Files("inspect a/pc").size(), 2);
  EXPECT_EQ(Files("check a").size(), 7) << "cooked files are checked too";
}

TEST_F(FileChoice, AnArtistsFileInAnOutputFolderIsStillASource) {
  for (const char* name : {"old/kept_albedo.png", "old/lost_albedo.png", "a/mixed/own_albedo.png"})
    Color(name);
  Files("convert old -o a/mixed --container tga");
  fs::remove(dir / "old/lost_albedo.png");
  Files("convert a -o out");
  EXPECT_THAT(Outputs(), ElementsAre("mixed/lost_albedo.ktx2", "mixed/own_albedo.ktx2"));
}

TEST_F(FileChoice, FoldersThatLinkToEachOtherAreBounded) {
  for (int i = 0; i < 7; ++i) {
    Color(fmt::format("in/{}/t_albedo.png", i));
    for (int j = 0; j < 7; ++j) MakeLink(fmt::format("../{}", j), dir / fmt::format("in/{}/to{}", i, j));
  }
  EXPECT_THAT(Lintex("convert in -o out").err, HasSubstr("--exclude"));
  EXPECT_LE(Outputs().size(), 14);
  EXPECT_EQ(Files("inspect in --exclude to? --strict").size(), 7);
}

TEST_F(FileChoice, LinksThatDoubleAtEachStepAreBoundedAndPlainOnesAllCount) {
  for (int i = 0; i <= 24; ++i) fs::create_directory(dir / std::to_string(i));
  for (int i = 0; i < 24; ++i) {
    for (const char* name : {"l", "r"})
      MakeLink(fmt::format("../{}", i + 1), dir / fmt::format("{}/{}", i, name));
  }
  EXPECT_THAT(Lintex("inspect 0").err, HasSubstr("passed-over"));
  Color("24/t_albedo.png");
  EXPECT_EQ(Files("inspect 21 --strict").size(), 8);
}

TEST_F(FileChoice, SortedCubeFacesGoByTheirNames) {
  const auto reds = [&](const std::vector<std::string>& names) {
    std::vector<std::string> arguments = {"convert", "--cubemap", "--role", "data", "-o", "sky.dds"};
    arguments.insert(arguments.end(), names.begin(), names.end());
    EXPECT_EQ(RunLintex(dir, arguments).exit_code, 0);
    std::string order;
    const Image faces = LoadImage(dir / "sky.dds").pixels;
    for (int face = 0; face < 6; ++face) order += std::to_string(Codes8(faces, 0, face)[0]);
    return order;
  };
  for (const char* set : {"sky_posx sky_negx sky_posy sky_negy sky_posz sky_negz", "px nx py ny pz nz",
                          "c+X c-X c+Y c-Y c+Z c-Z", "pos-x_hd neg-x_hd pos-y_hd neg-y_hd pos-z_hd neg-z_hd",
                          "Right left Top bottom front Back", "0 1 2 3 4 5"}) {
    std::vector<std::string> names;
    for (const std::string_view name : Split(set, ' ')) {
      Png(fmt::format("{}.png", name), Image8(1, 1, 3, {static_cast<double>(names.size())}));
      names.push_back(fmt::format("{}.png", name));
    }
    EXPECT_EQ(reds({names[1], names[0], names[2], names[3], names[4], names[5]}), "102345") << set;
    std::ranges::sort(names);
    EXPECT_EQ(reds(names), "012345") << set;
    std::ranges::sort(names, {}, ToLower);
    EXPECT_EQ(reds(names), "012345") << set;
  }
}

}  // namespace
}  // namespace lintex::test
