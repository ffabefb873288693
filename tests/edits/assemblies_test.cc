// Packs, cubes and volumes from the command line and from rules, and `lintex extract`.
#include "edits/edit_support.h"
#include "lintex/convert.h"

namespace lintex::test {
namespace {

class Assemblies : public Edits {
 protected:
  void Gray(std::string_view name, double code, int side = 4) const {
    Png(name, Image8(side, side, 1, {code}));
  }
  void Faces(std::string_view folder) const {
    double code = 0;
    for (const char* face : {"posx", "negx", "posy", "negy", "posz", "negz"})
      Gray(fmt::format("{}/{}.png", folder, face), code += 10);
  }
  // The status of each output, as "name status".
  std::vector<std::string> Statuses(std::string_view arguments, int exit_code = 0) const {
    std::vector<std::string> lines;
    for (const nlohmann::json& file : Files(arguments, exit_code))
      lines.push_back(
          fmt::format("{} {}", file["output"].get<std::string>(), file["status"].get<std::string>()));
    return lines;
  }
  void PackRules(std::string_view more = "") const {
    dir.Write("a/lintex.toml", fmt::format("{}{}", R"(
      [[rule]]
      match = ["**/*_ao.*", "**/*_gloss.*"]
      skip = true
      [[pack]]
      match = "**/*_ao.*"
      output = "{base}_orm"
      red = "{base}_ao{ext}"
      green = "{base}_gloss{ext}"
      invert = "g"
    )",
                                           more));
  }
};

TEST_F(Assemblies, PackTakesFilesChannelsAndConstants) {
  Gray("ao.png", 10, 2);
  Gray("gloss.png", 55);
  Png("mask.png", Image8(4, 4, 4, {1, 2, 3, 77}));
  const std::string parts = "--red ao.png --green gloss.png --blue 0.2 --alpha mask.png:a --invert g";
  const nlohmann::json file = Files(fmt::format("pack {} -o wall_orm.ktx2 --depfile d", parts)).at(0);
  EXPECT_EQ(file["role"], "data");
  EXPECT_EQ(file["width"], 4);
  EXPECT_THAT(Codes8(Load("wall_orm.ktx2").mips.at(1)), ElementsAre(10, 200, 51, 77));
  EXPECT_THAT(ReadText(dir / "d"),
              testing::AllOf(HasSubstr("ao.png"), HasSubstr("gloss.png"), HasSubstr("mask.png")));
  EXPECT_EQ(Files("inspect " + parts).at(0)["format"], "u8");
  EXPECT_EQ(Lintex("preview -o page.html " + parts).exit_code, 0);

  Job job = {.output = dir / "library.ktx2", .options = {.invert = std::vector{Channel::kGreen}}};
  job.pack = {{dir / "ao.png"}, {dir / "gloss.png"}, {.constant = 0.2}, {dir / "mask.png", Channel::kAlpha}};
  lintex::Convert(job);
  EXPECT_EQ(ReadBytes(dir / "library.ktx2"), ReadBytes(dir / "wall_orm.ktx2"));
}

TEST_F(Assemblies, PackRefusesWhatItCannotDo) {
  Gray("ao.png", 10);
  const RunResult missing = Lintex("pack --red ao.png --green gone.png -o a.ktx2");
  EXPECT_EQ(missing.exit_code, 1);
  EXPECT_THAT(missing.err, HasSubstr("gone.png"));
  EXPECT_EQ(Lintex("pack --red 1 --green ao.png -o ao.png").exit_code, 1);
  for (const char* arguments : {"-o a.ktx2", "--red 1 -o a.ktx2", "--red ao.png --blue 255 -o a.ktx2",
                                "--red ao.png:x -o a.ktx2", "--red ao.png -o folder"})
    EXPECT_EQ(Lintex(fmt::format("pack {}", arguments)).exit_code, 2) << arguments;
  EXPECT_THAT(FilesBelow(dir.path()), ElementsAre("ao.png"));
}

TEST_F(Assemblies, PackAgreesWithOiiotool) {
  REQUIRE_TOOL("oiiotool");
  for (const unsigned i : {0, 1, 2}) Png(fmt::format("{}.png", i), NoiseImage(9, 5, {SampleType::kU8, 1}, i));
  Files("pack --red 0.png --green 1.png --blue 2.png -o ours.png");
  ASSERT_EQ(RunTool(dir.path(), {"oiiotool", "0.png", "1.png", "2.png", "--chappend", "--chappend",
                                 "--chnames", "R,G,B", "-o", "theirs.tiff"})
                .exit_code,
            0);
  EXPECT_EQ(LargestDifference(Load("ours.png").pixels, Load("theirs.tiff").pixels), 0);
}

TEST_F(Assemblies, ARulesPackIsPartOfTheIncrementalBuild) {
  PackRules();
  Gray("a/w/wall_ao.png", 10);
  Gray("a/w/wall_gloss.png", 55);
  Color("a/keep_albedo.png");
  const auto status = [&](int exit_code = 0) {
    return Statuses("convert a -o out --prune", exit_code).at(1);
  };
  EXPECT_EQ(status(), "out/w/wall_orm.ktx2 converted");
  EXPECT_THAT(Outputs(), ElementsAre("keep_albedo.ktx2", "w/wall_orm.ktx2"));
  EXPECT_EQ(status(), "out/w/wall_orm.ktx2 unchanged");
  Gray("a/w/wall_gloss.png", 155);
  EXPECT_EQ(status(), "out/w/wall_orm.ktx2 converted");
  PackRules("blue = 1");
  EXPECT_EQ(status(), "out/w/wall_orm.ktx2 converted");
  EXPECT_THAT(Codes8(Load("out/w/wall_orm.ktx2").pixels), ElementsAre(10, 100, 255, 255));

  for (const char* shard : {"1/2", "2/2"}) Files(fmt::format("convert a -o shards --shard {}", shard));
  EXPECT_EQ(ReadBytes(dir / "shards/w/wall_orm.ktx2"), ReadBytes(dir / "out/w/wall_orm.ktx2"));

  fs::remove(dir / "a/w/wall_gloss.png");
  EXPECT_EQ(status(1), "out/w/wall_orm.ktx2 failed");
  EXPECT_THAT(Lintex("inspect a").err, HasSubstr("wall_gloss.png"));
  fs::remove(dir / "a/w/wall_ao.png");
  Files("convert a -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("keep_albedo.ktx2"));
}

TEST_F(Assemblies, ARulesCubeStandsForItsFaces) {
  dir.Write("a/lintex.toml", "[[cube]]\nmatch = ['skies/*/', '*_pano.png']\nrole = 'data'\n");
  Faces("a/skies/day");
  Png("a/night_pano.png", Image8(16, 8, 3, {9}));
  EXPECT_THAT(Statuses("convert a -o out"),
              ElementsAre("out/night_pano.ktx2 converted", "out/skies/day.ktx2 converted"));
  EXPECT_EQ(Load("out/night_pano.ktx2").shape.faces, 6);
  for (int face = 0; face < 6; ++face)
    EXPECT_EQ(Codes8(Load("out/skies/day.ktx2").pixels, 0, 4 * face)[0], 10 * face + 10);
  Gray("a/skies/day/negz.png", 99);
  EXPECT_THAT(Statuses("convert a -o out"),
              ElementsAre("out/night_pano.ktx2 unchanged", "out/skies/day.ktx2 converted"));
  Files("convert a/skies/day/posy.png -o alone");
  EXPECT_EQ(ReadBytes(dir / "alone/day.ktx2"), ReadBytes(dir / "out/skies/day.ktx2"));
  EXPECT_EQ(Files("check a").size(), 7);

  fs::remove(dir / "a/skies/day/posy.png");
  EXPECT_THAT(Lintex("convert a -o out").err, HasSubstr("holds 5 images"));
  fs::remove_all(dir / "a/skies");
  Files("convert a -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("night_pano.ktx2"));
}

TEST_F(Assemblies, BadRulesAreRefusedByLine) {
  Color("a/x.png");
  for (const char* rules :
       {"[[pack]]\nmatch = '*'\nred = 'x.png'", "[[pack]]\nmatch = '*'\noutput = 'o'\nred = 0",
        "[[cube]]\nrole = 'data'", "[[pack]]\nmatch = '*'\noutput = '../o'\nred = 'x.png'",
        "[[cube]]\nmatch = '*'\nred = 'x.png'", "[pack]\nmatch = '*'",
        "[[pack]]\nmatch = '*'\noutput = 'o'\nred = 'x.png'\nblue = 7"}) {
    dir.Write("a/lintex.toml", rules);
    const RunResult run = Lintex("convert a -o out");
    EXPECT_EQ(run.exit_code, 2) << rules;
    EXPECT_THAT(run.err, HasSubstr("lintex.toml:")) << rules;
  }
}

TEST_F(Assemblies, ExtractedFacesMakeTheSameCubeAgain) {
  Faces("in");
  Files(
      "convert in/posx.png in/negx.png in/posy.png in/negy.png in/posz.png in/negz.png --cubemap --role "
      "color --format srgb8 -o sky.dds");
  Files("extract sky.dds -o out");
  std::string faces;
  for (const std::string& name : Outputs()) faces += " out/" + name;
  EXPECT_EQ(faces,
            " out/sky_negx.png out/sky_negy.png out/sky_negz.png out/sky_posx.png out/sky_posy.png "
            "out/sky_posz.png");
  Files(fmt::format("convert{} --cubemap --role color --format srgb8 -o again.dds", faces));
  EXPECT_EQ(ReadBytes(dir / "again.dds"), ReadBytes(dir / "sky.dds"));

  Files("extract sky.dds -o out --levels");
  EXPECT_EQ(Outputs().size(), 18);
  Gray("out/sky_posz.png", 1);
  EXPECT_THAT(Lintex("extract sky.dds -o out").err, HasSubstr("--force"));
  EXPECT_EQ(Codes8(Load("out/sky_posz.png").pixels)[0], 1);
  Files("extract sky.dds -o out --force");
  EXPECT_EQ(Codes8(Load("out/sky_posz.png").pixels)[0], 50);
}

TEST_F(Assemblies, AVolumeOfFloatsComesApartAsExr) {
  Gray("in/2.png", 255);
  Gray("in/10.png", 0);
  Files("convert in --volume --role data --format f16 -o fog.ktx2");
  EXPECT_EQ(Load("fog.ktx2").shape.depth, 2);
  Files("extract fog.ktx2 -o out");
  EXPECT_THAT(Outputs(), ElementsAre("fog_slice0.exr", "fog_slice1.exr"));
  EXPECT_EQ(Load("out/fog_slice0.exr").pixels.At(0, 0)[0], 1);
  EXPECT_EQ(Lintex("convert in --volume --array -o fog.ktx2").exit_code, 2);
}

}  // namespace
}  // namespace lintex::test
