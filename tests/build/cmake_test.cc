// lintex_add_textures(), from the installed package.
#include "build/build_support.h"

namespace lintex::test {
namespace {

class CMakeProject : public Build {
 protected:
  void SetUp() override {
    SKIP_IF_SANITIZED();
    REQUIRE_TOOL("ninja");
    Install();
    Color("my game/art/wall/a_albedo.png");
    Gray("my game/art/wall/plain.png");
    Color("my game/art/ui/big sign_albedo.png");
  }

  RunResult Configure(std::string_view generator, std::string_view arguments) const {
    dir.Write("my game/CMakeLists.txt",
              fmt::format("cmake_minimum_required(VERSION 3.20)\nproject(game NONE)\n"
                          "find_package(lintex REQUIRED)\n"
                          "file(GLOB_RECURSE art CONFIGURE_DEPENDS art/*.png)\n"
                          "lintex_add_textures(cooked {})\n"
                          "file(WRITE ${{CMAKE_BINARY_DIR}}/outputs.txt \"${{outputs}}\")\n",
                          arguments));
    return Shell(fmt::format("cmake -S 'my game' -B b -G '{}' -DCMAKE_PREFIX_PATH=$PWD/prefix", generator));
  }

  FileNames RebuiltAfter(std::string_view change) const {
    return WrittenBy("b/cooked",
                     [&] { Do(fmt::format("sleep 0.02; (cd 'my game/art'; {}); cmake --build b", change)); });
  }

  void ExpectToRebuildJustWhatDepends(std::string_view generator) const {
    dir.Write("my game/art/wall/lintex.toml", "");
    dir.Write("my game/art/wall/m.mtl", "newmtl M\nmap_Pr plain.png\n");
    ASSERT_EQ(Configure(generator, "SOURCES ${art} BASE_DIR art").exit_code, 0);
    EXPECT_EQ(RebuiltAfter("true").size(), 3);
    EXPECT_THAT(RebuiltAfter("true"), IsEmpty());
    EXPECT_THAT(RebuiltAfter("touch wall/a_albedo.png"), ElementsAre("wall/a_albedo.ktx2"));
    EXPECT_THAT(RebuiltAfter("touch wall/m.mtl"), ElementsAre("wall/plain.ktx2"));
    EXPECT_THAT(RebuiltAfter("touch wall/lintex.toml"), ElementsAre("wall/a_albedo.ktx2", "wall/plain.ktx2"));
    EXPECT_THAT(RebuiltAfter("printf '[[rule]]\\nmatch=\"*\"\\nmips=1' >ui/lintex.toml"),
                ElementsAre("ui/big sign_albedo.ktx2"));
    EXPECT_THAT(RebuiltAfter("cp wall/a_albedo.png wall/b_albedo.png"), ElementsAre("wall/b_albedo.ktx2"));
    EXPECT_THAT(RebuiltAfter("true"), IsEmpty());
    EXPECT_THAT(RebuiltAfter("rm wall/m.mtl"), testing::Contains("wall/plain.ktx2"));
    EXPECT_THAT(RebuiltAfter("echo newmtl M >other.mtl"), IsEmpty());
    EXPECT_THAT(RebuiltAfter("echo map_Pr wall/plain.png >>other.mtl"), ElementsAre("wall/plain.ktx2"));
    EXPECT_THAT(RebuiltAfter("cp wall/plain.png wall/floor_d.png"), ElementsAre("wall/floor_d.ktx2"));
    EXPECT_THAT(RebuiltAfter("cp wall/a_albedo.png wall/floor_basecolor.jpg"),
                ElementsAre("wall/floor_d.ktx2"));
    Do("$lintex convert 'my game/art' -o direct --exclude '*.jpg'");
    ExpectSameOutputs("b/cooked", "direct");
  }
};

TEST_F(CMakeProject, NinjaRebuildsJustWhatDepends) {
  ExpectToRebuildJustWhatDepends("Ninja");
  EXPECT_THAT(Do("ninja -C b"), HasSubstr("no work to do"));
}

TEST_F(CMakeProject, MakeRebuildsJustWhatDepends) {
  REQUIRE_TOOL("make");
  ExpectToRebuildJustWhatDepends("Unix Makefiles");
  EXPECT_THAT(Configure("Unix Makefiles", "SOURCES 50%.png").err, HasSubstr("Ninja"));
}

TEST_F(CMakeProject, BuildsTheTargetsOfTheRules) {
  dir.Write("my game/art/lintex.toml", "[target.pc]\ncontainer = 'dds'\n[target.phone]\nmax-size = 2\n");
  ASSERT_EQ(Configure("Ninja", "SOURCES ${art} BASE_DIR art TARGETS pc OPTIONS --target phone").exit_code, 0);
  Do("cmake --build b; $lintex convert 'my game/art' -o direct --target all");
  for (const std::string name : {"/pc", "/phone"}) ExpectSameOutputs("b/cooked" + name, "direct" + name);
  EXPECT_THAT(WrittenBy("b/cooked/pc", [&] { Do("cmake --build b"); }), IsEmpty());

  const std::string named = "SOURCES art/wall/plain.png BASE_DIR art TARGETS pc OUTPUTS_VARIABLE outputs";
  EXPECT_THAT(Configure("Ninja", named).err, HasSubstr("CONTAINER"));
  ASSERT_EQ(Configure("Ninja", named + " CONTAINER ktx2").exit_code, 0);
  Do("cmake --build b");
  EXPECT_THAT(ReadText(dir / "b/outputs.txt"), testing::EndsWith("b/cooked/pc/wall/plain.ktx2"));
  EXPECT_TRUE(fs::exists(dir / "b/cooked/pc/wall/plain.ktx2"));
}

TEST_F(CMakeProject, LetsAnEngineChooseTheContainer) {
  ASSERT_EQ(Configure("Ninja", "SOURCES art/wall/plain.png BASE_DIR art OPTIONS --engine godot3").exit_code,
            0);
  EXPECT_THAT(RebuiltAfter("true"), ElementsAre("wall/plain.dds"));
}

TEST_F(CMakeProject, TakesNamesAsText) {
  REQUIRE_TOOL("make");
  const FileNames stems = {"$(X)", "#1", "$<CONFIG>", "t[1]", "t1", "wood (1)/it's", "a=b:c"};
  for (const std::string& stem : stems) Color("my game/art/" + stem + ".png");
  for (const char* generator : {"Ninja", "Unix Makefiles"}) {
    fs::remove_all(dir / "b");
    const RunResult run = Configure(generator, "SOURCES ${art} BASE_DIR art OPTIONS --keep-extension");
    ASSERT_EQ(run.exit_code, 0) << run.err;
    EXPECT_EQ(RebuiltAfter("true").size(), 3 + stems.size());
    EXPECT_THAT(RebuiltAfter("true"), IsEmpty());
    for (const std::string& stem : stems) Noise("my game/art/" + stem + ".png", 4, generator[0]);
    EXPECT_EQ(RebuiltAfter("true").size(), stems.size());
    Noise("my game/art/t[1].png", 8);
    EXPECT_THAT(RebuiltAfter("true"), ElementsAre("t[1].png.ktx2"));
  }
}

TEST_F(CMakeProject, TakesEveryArgumentOfRelease010) {
  dir.Write("my game/pc.toml", "[[rule]]\nmatch = '**'\nmips = 2\n");
  ASSERT_EQ(Configure("Ninja",
                      "SOURCES art/wall/a_albedo.png OUTPUT_DIR data/pc CONTAINER dds RULES pc.toml "
                      "OPTIONS --format srgb8 OUTPUTS_VARIABLE outputs")
                .exit_code,
            0);
  Do("ninja -C b; cd my*; $lintex convert --root . art/wall/a_albedo.png -o ../direct --container dds --mips "
     "2 --format srgb8");
  ExpectSameOutputs("b/data/pc", "direct");
  EXPECT_THAT(ReadText(dir / "b/outputs.txt"), testing::EndsWith("/b/data/pc/art/wall/a_albedo.dds"));
}

TEST_F(CMakeProject, RefusesWhatItCannotBuild) {
  const auto complaint = [&](std::string_view arguments) {
    const RunResult run = Configure("Ninja", arguments);
    EXPECT_NE(run.exit_code, 0) << arguments;
    return RunTool(".", {"tr", "-s", " \n", " "}, run.err).out;  // CMake wraps its messages.
  };
  EXPECT_THAT(complaint("SOURCES art"), HasSubstr("is not an image file"));
  EXPECT_THAT(complaint("SOURCES a.png a.tga"), HasSubstr("would both write"));
  EXPECT_THAT(complaint("SOURCES ../a.png"), HasSubstr("is not below BASE_DIR"));
  EXPECT_THAT(complaint("a.png"), HasSubstr("unknown arguments"));
}

}  // namespace
}  // namespace lintex::test
