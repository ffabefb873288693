// --engine in jobs and in check, and what follows from KTX 1 and .astc files being inputs.
#include "cli/cli_support.h"
#include "codecs/encode.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class ForEngine : public Cli {
 protected:
  void Sky(std::string_view name) const {
    dir.Write(name,
              fmt::format("PF\n1 1\n-1.0\n{}", AsText(std::bit_cast<std::array<uint8_t, 12>>(Rgb{4, 2, 1}))));
  }
  void Faces(std::string_view folder) const {
    for (const char* face : {"posx", "negx", "posy", "negy", "posz", "negz"})
      Color(fmt::format("{}/{}.png", folder, face));
  }

 private:
  using Rgb = std::array<float, 3>;
};

TEST_F(ForEngine, EachTextureGetsAContainerThatHoldsItsKind) {
  Color("in/a_albedo.png");
  Color("in/grade_lut.png");
  Sky("in/sun_albedo.pfm");
  Faces("in/sky");
  dir.Write("in/lintex.toml",
            "[[cube]]\nmatch = 'sky/'\nrole = 'color'\n[[rule]]\nmatch = '**'\nengine = 'filament'\npreset = "
            "'web'\n");
  Files("convert in -o out --strict");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "grade_lut.ktx", "sky.ktx", "sun_albedo.ktx"));
  Files("check out --engine filament --strict");
  // A cooked source tells its shape in its header.
  Files(
      "convert out/a_albedo.ktx2 out/grade_lut.ktx out/sky.ktx out/sun_albedo.ktx -o again --engine babylon "
      "--preset web");
  EXPECT_THAT(Outputs("again"), ElementsAre("a_albedo.ktx2", "grade_lut.dds", "sky.dds", "sun_albedo.dds"));
  Files("convert in -o plain --engine none");
  EXPECT_THAT(Outputs("plain"), testing::Each(testing::EndsWith(".ktx2")));
}

TEST_F(ForEngine, ANearestSamplerGetsAContainerThatKeepsTheTexels) {
  Color("in/a.png");
  dir.Write(
      "in/m.tres",
      "[gd_resource type=\"StandardMaterial3D\"]\n[ext_resource type=\"Texture2D\" path=\"a.png\" id=\"1\"]\n"
      "[resource]\nalbedo_texture = ExtResource(\"1\")\ntexture_filter = 0\n");
  Files("convert in -o out --engine babylon --preset web --strict");
  EXPECT_THAT(Outputs(), ElementsAre("a.dds"));
}

TEST_F(ForEngine, WhatIsSaidOfOneRoleSettlesTheContainerOfThatRoleAlone) {
  Color("in/a_albedo.png");
  Png("in/a_roughness.png", Image8(4, 4, 1, {90}));
  Files("convert in -o flags --engine babylon --format f16 --color-format uastc");
  EXPECT_THAT(Outputs("flags"), ElementsAre("a_albedo.ktx2", "a_roughness.dds"));
  dir.Write("in/lintex.toml",
            "[[rule]]\nmatch = '**'\nroles = ['data']\nformat = 'f16'\n[[rule]]\nmatch = '**'\nroles = "
            "['color']\npreset = 'web'\n");
  Files("convert in -o out --engine babylon");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "a_roughness.dds"));
}

TEST_F(ForEngine, FloatsGetTheContainerOfHdrOnlyIfTheyAreHdr) {
  const auto floats = [](const Rgba& texel, Role role) {
    return EncodeFile(PaintTexture({.format = Format::kF32, .channels = 3, .shape = {4, 4}, .role = role},
                                   [&](int, int) { return texel; }),
                      {Container::kTiff});
  };
  dir.Write("in/lamp_albedo.tif", floats({4, 2, 1, 1}, Role::kUi));
  dir.Write("in/wall_normal.tif", floats({0.5, 0.5, 1, 1}, Role::kData));
  dir.Write("in/lintex.toml",
            "[[rule]]\nmatch = 'lamp*'\nrole = 'color'\n[[rule]]\nmatch = '**'\nroles = ['normal']\nformat = "
            "'bc5'\n");
  Files("convert in -o out --engine godot3 --preset desktop");
  EXPECT_THAT(Outputs(), ElementsAre("lamp_albedo.hdr", "wall_normal.dds"));
  Files("convert in/wall_normal.tif -o plain/ --engine godot3 --format auto");
  EXPECT_THAT(Outputs("plain"), ElementsAre("wall_normal.dds"));
}

TEST_F(ForEngine, CheckFindsWhatItRefusesOrMisreadsAndItsFixWorks) {
  Png("in/a_albedo.png", Image8(16, 16, 3, {200, 90, 40}));
  Png("in/a_roughness.png", Image8(16, 16, 1, {90}));
  Png("in/a_ao.png", Image8(16, 16, 1, {90}));
  Files("convert in -o desktop --preset desktop --container dds");
  Files("convert in -o bc --preset desktop");
  Files("convert in/a_albedo.png -o mobile/ --preset mobile");
  Files("convert in/a_albedo.png -o web/ --preset web");
  const nlohmann::json gray = Files("check bc --engine three");
  EXPECT_THAT(Codes(gray.at(1)), IsEmpty()) << "occlusion is read in red";
  EXPECT_THAT(Codes(gray.at(2)), ElementsAre("misread-by-engine"));

  for (const auto& [folder, engine] :
       {std::pair("desktop", "godot3"), {"mobile", "webgpu"}, {"web", "bevy"}, {"bc", "love"}}) {
    Files(fmt::format("check {}", folder));
    const nlohmann::json finding =
        Files(fmt::format("check {} --engine {}", folder, engine), 1).at(0).at("findings").at(0);
    EXPECT_EQ(finding.at("code"), "not-loadable");
    const std::string fix = finding.at("fix");
    Files(fmt::format("convert {} -o {} {}", folder, engine, fix.substr(fix.find("--engine"))));
    Files(fmt::format("check {0} --engine {0} --strict", engine));
  }
}

TEST_F(ForEngine, CheckJudgesTheFilesAndNotTheRules) {
  Color("a_albedo.png");
  Files("convert a_albedo.png -o in/a_albedo.dds --engine godot3");
  dir.Write("in/lintex.toml", "[[rule]]\nmatch = '**'\nengine = 'babylon'\nformat = 'uastc'\n");
  Files("check in --engine godot3 --strict");
  EXPECT_THAT(Codes(Files("check in").at(0)), ElementsAre("misread-by-engine"));
}

TEST_F(ForEngine, AModelGetsImagesThatItsImporterTakes) {
  Color("paint.png");
  dir.Write("m.gltf",
            R"({"asset": {"version": "2.0"}, "images": [{"uri": "paint.png"}], "textures": [{"source": 0}],
                          "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})");
  const auto model_for = [&](std::string_view flags) {
    Files(fmt::format("convert m.gltf -o m.glb --force {}", flags));
    return ReadText(dir / "m.glb");
  };
  EXPECT_THAT(model_for("--engine three"), HasSubstr("KHR_texture_basisu"));
  EXPECT_THAT(model_for("--engine bevy --preset web"),
              testing::AllOf(HasSubstr("image/png"), Not(HasSubstr("KHR_texture_basisu"))));
  const RunResult refused = Lintex("convert m.gltf -o n.glb --engine bevy --format uastc");
  EXPECT_EQ(refused.exit_code, 1);
  EXPECT_THAT(refused.err, HasSubstr("bevy takes no ktx2 images in a model; use --container png"));
}

class KtxInputs : public Cli {};

TEST_F(KtxInputs, AreReadWhereNamedAndKeepTheirRoles) {
  Normal("a_normal.png");
  Color("b_albedo.png");
  Files("convert a_normal.png -o in/a.ktx");
  Files("convert b_albedo.png -o in/b_albedo.astc");
  const nlohmann::json files = Files("convert in/a.ktx in/b_albedo.astc -o out --strict");
  EXPECT_THAT(Outputs(), ElementsAre("a.ktx2", "b_albedo.ktx2"));
  EXPECT_NE(files.at(0).at("role"), "color");
  Files("check in/a.ktx in/b_albedo.astc --strict");
  EXPECT_THAT(Codes(Files("check in").at(0)), ElementsAre("passed-over"));
  EXPECT_EQ(Files("check in --engine webgpu", 1).size(), 2);
  Files("extract in/a.ktx -o faces/");
  EXPECT_THAT(Codes8(LoadImage(dir / "faces/a.png").pixels), ElementsAre(127, 127, 255, 255));
}

// lintex 0.1 did not look at them.
TEST_F(KtxInputs, AreLeftAloneByASearch) {
  Color("in/a_albedo.png");
  for (const char* name : {"a_albedo.ktx", "z.astc"})
    Files(fmt::format("convert in/a_albedo.png -o in/{}", name));
  dir.Write("in/cut.ktx", Slice(ReadBytes(dir / "in/a_albedo.ktx"), 0, 70));
  for (const char* command :
       {"convert in -o out", "inspect in", "check in", "convert in --array -o array.ktx2"})
    EXPECT_EQ(Files(fmt::format("{} --strict", command)).size(), 1) << command;
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2"));
  EXPECT_THAT(Files("convert in/cut.ktx -o out", 1).at(0).at("error").get<std::string>(),
              HasSubstr("truncated"));
}

TEST_F(KtxInputs, ThatLintexWroteAreNoSourcesAndThoseOfOthersAreKept) {
  Color("in/a_albedo.png");
  for (const char* container : {"ktx", "astc"}) {
    for (int run = 0; run < 2; ++run)
      EXPECT_EQ(Files(fmt::format("convert in -o in --container {} --force", container)).size(), 1);
  }
  Color("art/a_albedo.png");
  Files("convert in/a_albedo.png -o theirs.astc");
  fs::copy(dir / "theirs.astc", dir / "art/a_albedo.astc");
  Files("convert art -o art --format astc4x4 --container astc", 1);
  EXPECT_EQ(ReadBytes(dir / "art/a_albedo.astc"), ReadBytes(dir / "theirs.astc"));
}

TEST_F(KtxInputs, LendTheirVeryFormatToLike) {
  Png("a_height.png", Image8(4, 4, 1, {90}));
  Files("convert a_height.png -o r8.ktx --mips 2");
  constexpr uint32_t kLuminance = 0x1909;
  dir.Write("old.ktx", Patched(Patched(Patched(ReadBytes(dir / "r8.ktx"), 24, kLuminance), 28, kLuminance),
                               32, kLuminance));
  Files("convert a_height.png -o new.ktx --like old.ktx");
  EXPECT_EQ(ReadBytes(dir / "new.ktx"), ReadBytes(dir / "old.ktx"));

  Files("convert a_height.png -o signed.dds --format bc4s --dds-legacy");
  EXPECT_THAT(Codes(Files("convert signed.dds -o same.dds --format same").at(0)), IsEmpty());
  EXPECT_EQ(ReadBytes(dir / "same.dds"), ReadBytes(dir / "signed.dds"));
}

}  // namespace
}  // namespace lintex::test
