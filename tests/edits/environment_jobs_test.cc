// Environment maps as nodes of a job.
#include "edits/edit_support.h"

namespace lintex::test {
namespace {

class EnvironmentJobs : public Cli {
 protected:
  void Sky(std::string_view name, double red = 200) const { Png(name, Image8(8, 4, 3, {red, 90, 40})); }
};

TEST_F(EnvironmentJobs, AreReusedCachedAndMadeAgainWhenAFileIsLost) {
  Sky("sky.png");
  const auto status = [&](std::string_view flags) {
    return Files(fmt::format("envmap sky.png --size 8x8 {}", flags))[0]["status"];
  };
  EXPECT_EQ(status("-o out --cache kept"), "converted");
  ASSERT_THAT(Outputs(), ElementsAre("sky_diffuse.ktx2", "sky_sh.json", "sky_specular.ktx2"));
  EXPECT_EQ(status("-o out"), "unchanged");
  status("-o other --cache kept");
  for (const std::string& name : Outputs())
    EXPECT_EQ(ReadText(dir / "other" / name), ReadText(dir / "out" / name));
  fs::remove(dir / "out/sky_diffuse.ktx2");
  EXPECT_EQ(status("-o out"), "converted");
  // Without the state, lintex knows its own harmonics and keeps another's.
  fs::remove_all(dir / "out/.lintex");
  EXPECT_EQ(status("-o out"), "converted");
  dir.Write("out/sky_sh.json", "{}");
  EXPECT_EQ(Lintex("envmap sky.png --size 8x8 -o out").exit_code, 1);
  EXPECT_EQ(ReadText(dir / "out/sky_sh.json"), "{}");
}

TEST_F(EnvironmentJobs, TheDepfileHasARuleForEachFile) {
  Sky("sky.png");
  Files("envmap sky.png --size 8x8 -o out --depfile sky.d");
  for (const char* name : {"sky_specular.ktx2", "sky_diffuse.ktx2", "sky_sh.json"})
    EXPECT_THAT(ReadText(dir / "sky.d"), HasSubstr(fmt::format("out/{}: \\\n  sky.png\n", name)));
}

TEST_F(EnvironmentJobs, ALargestSizeIsFittedToTheEngine) {
  Sky("sky.png");
  EXPECT_EQ(Files("envmap sky.png -o out --engine three --max-size 12")[0]["width"], 8);
}

TEST_F(EnvironmentJobs, ARuleMakesThemAndTheyGoWithIt) {
  Sky("in/day.png");
  for (const char* face : {"px", "nx", "py", "ny", "pz", "nz"}) Color(fmt::format("in/night/{}.png", face));
  const std::string cubes = "[[cube]]\nmatch = ['day.png', 'night/']\n";
  dir.Write("in/lintex.toml", cubes + "[[envmap]]\nmatch = ['day.png', 'night/']\nsize = '8x8'\n");
  Files("convert in -o out");
  EXPECT_THAT(Outputs(),
              ElementsAre("day.ktx2", "day_diffuse.ktx2", "day_sh.json", "day_specular.ktx2", "night.ktx2",
                          "night_diffuse.ktx2", "night_sh.json", "night_specular.ktx2"));
  for (const nlohmann::json& file : Files("envmap in -o out --prune")) EXPECT_EQ(file["status"], "unchanged");
  EXPECT_EQ(Outputs().size(), 8);
  EXPECT_EQ(Files("preview in -o page.html").size(), 4);
  dir.Write("in/lintex.toml", cubes);
  Files("convert in -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("day.ktx2", "night.ktx2"));
}

TEST_F(EnvironmentJobs, AnEngineGetsAContainerWhoseCubesHoldTheirRange) {
  Sky("sky.png");
  EXPECT_EQ(Files("envmap sky.png -o out --size 16x16 --engine three")[0]["format"], "bc6h");
  EXPECT_THAT(Outputs(), ElementsAre("sky_diffuse.dds", "sky_sh.json", "sky_specular.dds"));
  EXPECT_EQ(Files("envmap sky.png -o out --size 16x16 --engine babylon")[0]["levels"], 5);
}

TEST_F(EnvironmentJobs, TheSpecularCubeOfAGraySkyStaysColorAndItsLevelsAreNotLostUnsaid) {
  Png("night.png", Image8(8, 4, 3, {10, 10, 10}));
  for (const std::string_view container : {"ktx2", "dds", "ktx"}) {
    Files(fmt::format("envmap night.png -o out --size 16x16 --container {}", container));
    const auto again = [&](std::string_view more) {
      return Files(fmt::format("convert out/night_specular.{} -o again.ktx2 {}", container, more))[0];
    };
    EXPECT_THAT(Codes(again("--preset desktop")), ElementsAre("authored-mips")) << container;
    const nlohmann::json kept = again("--preset desktop --mips keep --strict");
    EXPECT_EQ(kept["role"], "color") << container;
    EXPECT_EQ(kept["format"], "bc6h") << container;
    EXPECT_EQ(kept["levels"], 2) << container;
  }
}

TEST_F(EnvironmentJobs, WhatCannotBeDoneIsRefused) {
  Sky("sky.png");
  Color("square.png");
  for (const auto& [arguments, cause] :
       {std::pair{"sky.png -o sky.ktx2", "three files"},
        {"sky.png -o -", "not to standard output"},
        {"sky.png -o out --engine babylon --size 12x12", "such a size loads"},
        {"square.png -o out", "2:1 panorama"},
        {"sky.png -o out --size 8x4", "must be square"},
        {"sky.png -o out --mips keep", "levels of its own"},
        {"sky.png -o out --alpha-coverage 0.5", "cannot be made with --alpha-coverage"},
        {"sky.png -o out --container png", "does not fit"},
        {"--brdf sky.png -o brdf.ktx2", "cannot go with an input"},
        {"--brdf -o out", "one file"}}) {
    const RunResult run = Lintex(fmt::format("envmap {}", arguments));
    EXPECT_NE(run.exit_code, 0) << arguments;
    EXPECT_THAT(run.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace lintex::test
