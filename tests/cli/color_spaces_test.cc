// Which of a flag, a material and a file names the color space, built in or from an OpenColorIO config.
#include "cli/cli_support.h"
#include "codecs/encode.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// "shot" is (linear / 4) ^ (1/2), with red and blue exchanged.
constexpr std::string_view kOcioConfig = R"(ocio_profile_version: 2
roles: {scene_linear: work, default: work}
displays: {screen: [!<View> {name: plain, colorspace: work}]}
colorspaces:
  - !<ColorSpace> {name: work, aliases: [lin_ap1_scene]}
  - !<ColorSpace>
    name: shot
    to_scene_reference: !<GroupTransform>
      children:
        - !<ExponentTransform> {value: 2}
        - !<MatrixTransform> {matrix: [0, 0, 4, 0, 0, 4, 0, 0, 4, 0, 0, 0, 0, 0, 0, 1]}
)";

class ColorSpaces : public Cli {
 protected:
  void Floats(std::string_view name, std::optional<Primaries> primaries, Transfer transfer = kLinear) const {
    const TextureInfo info{.format = Format::kF32, .transfer = transfer, .primaries = primaries};
    const Texture texture = PaintTexture(info, [](int, int) { return Rgba{0.5F, 0.2F, 0.1F, 1}; });
    Bytes file = EncodeFile(texture, {ContainerOfExtension(LowerExtension(name)).value()});
    file.at(AsText(file).find("lintex alpha")) = 'L';  // As if another program had written it.
    dir.Write(name, file);
  }

  Rgba Converted(std::string_view arguments, int level = 0) const {
    Files(fmt::format("convert {} --format f32 -o o.ktx2", arguments));
    return LevelOf(LoadImage(dir / "o.ktx2"), level).At(0, 0);
  }

  static auto IsColor(double r, double g, double b) {
    return ElementsAre(testing::FloatNear(static_cast<float>(r), 1e-3F),
                       testing::FloatNear(static_cast<float>(g), 1e-3F),
                       testing::FloatNear(static_cast<float>(b), 1e-3F), 1);
  }
  // (0.5, 0.2, 0.1) as it is, and from ACEScg and P3 by the published matrices.
  static auto IsUnchanged() { return IsColor(0.5, 0.2, 0.1); }
  static auto IsFromAcesCg() { return IsColor(0.720, 0.162, 0.0775); }
  static auto IsFromP3() { return IsColor(0.5675, 0.1874, 0.0843); }
};

TEST_F(ColorSpaces, AFlagOutranksAMaterialWhichOutranksTheFile) {
  Floats("a_albedo.exr", Primaries::kP3);
  EXPECT_THAT(Converted("a_albedo.exr"), IsFromP3());
  EXPECT_THAT(Converted("a_albedo.exr --input-transfer linear"), IsUnchanged());
  EXPECT_THAT(Files("inspect a_albedo.exr --input-transfer linear")[0]
                  .at("findings")
                  .at(0)
                  .at("fix")
                  .get<std::string>(),
              HasSubstr("--input-primaries p3 keeps them; --input-primaries bt709 confirms it"));
  EXPECT_THAT(Converted("a_albedo.exr --input-transfer linear --input-primaries p3 --strict"), IsFromP3());
  EXPECT_THAT(Converted("a_albedo.exr --input-transfer linear --input-primaries bt709 --strict"),
              IsUnchanged());
  EXPECT_THAT(Converted("a_albedo.exr --input-primaries acescg"), IsFromAcesCg());
  dir.Write("a.mtlx", R"(<materialx version="1.38"><image name="i" type="color3">
    <input name="file" type="filename" value="a_albedo.exr" colorspace="acescg"/></image>
    <standard_surface name="s" type="surfaceshader"><input name="base_color" type="color3" nodename="i"/></standard_surface>
    </materialx>)");
  EXPECT_THAT(Converted("a_albedo.exr"), IsFromAcesCg());
  EXPECT_THAT(Converted("a_albedo.exr --input-colorspace lin_displayp3"), IsFromP3());
  EXPECT_THAT(Converted("a_albedo.exr --input-primaries bt709"), IsUnchanged());
  EXPECT_THAT(Converted("a_albedo.exr --input-colorspace raw --primaries p3"), IsUnchanged());
  EXPECT_THAT(Converted("a_albedo.exr --output-colorspace lin_ap1_scene"), IsUnchanged());
  EXPECT_EQ(LoadImage(dir / "o.ktx2").color.chromaticities, ChromaticitiesOf(Primaries::kAcesCg));
}

TEST_F(ColorSpaces, WrongNamesAndContradictionsAreRefused) {
  Color("a_albedo.png");
  for (const auto& [flags, message] :
       {std::pair("--input-colorspace acesgc", "did you mean 'acescg'"),
        {"--output-colorspace adobergb", "writes only"},
        {"--input-colorspace acescg --input-transfer srgb", "--input-transfer"},
        {"--output-colorspace acescg --primaries p3", "--primaries"}}) {
    const RunResult run = Lintex(fmt::format("convert a_albedo.png -o o.ktx2 {}", flags));
    EXPECT_EQ(run.exit_code, 2) << flags;
    EXPECT_THAT(run.err, HasSubstr(message));
  }
  Normal("a_normal.png");
  for (const char* flags :
       {"--input-colorspace acescg", "--input-primaries p3", "--output-colorspace acescg"})
    EXPECT_THAT(Codes(Files(fmt::format("inspect a_normal.png {}", flags))[0]), ElementsAre("option-unused"))
        << flags;
}

TEST_F(ColorSpaces, TheProfileOfAFloatTiffIsAWarningWhoseFixWorks) {
  Floats("a_albedo.tif", Primaries::kBt709, kSrgb);
  const nlohmann::json finding = Files("inspect a_albedo.tif")[0].at("findings").at(0);
  EXPECT_EQ(finding.at("level"), "warning");
  EXPECT_EQ(finding.at("fix"), "--input-transfer srgb applies it");
  EXPECT_THAT(Converted("a_albedo.tif"), IsUnchanged());
  EXPECT_THAT(Converted("a_albedo.tif --input-transfer srgb --strict"),
              IsColor(SrgbToLight(0.5), SrgbToLight(0.2), SrgbToLight(0.1)));
}

TEST_F(ColorSpaces, A32BitIntegerTiffIsSrgbWithOrWithoutAProfile) {
  REQUIRE_TOOL("oiiotool");
  Floats("float.tif", Primaries::kBt709, kSrgb);
  RunTool(dir.path(), {"oiiotool", "float.tif", "-d", "uint32", "-o", "a_albedo.tif", "--eraseattrib",
                       "ICCProfile.*", "-o", "b_albedo.tif"});
  EXPECT_FALSE(LoadImage(dir / "a_albedo.tif").color.icc.empty());
  for (const char* name : {"a_albedo.tif", "b_albedo.tif"})
    EXPECT_THAT(Converted(name), IsColor(SrgbToLight(0.5), SrgbToLight(0.2), SrgbToLight(0.1))) << name;
}

TEST_F(ColorSpaces, OcioReadsAnySpaceOfAConfig) {
  dir.Write("c.ocio", kOcioConfig);
  Floats("a_albedo.exr", Primaries::kBt709);
  EXPECT_THAT(Converted("a_albedo.exr --ocio c.ocio --input-colorspace scene_linear"), IsFromAcesCg());
  const std::string_view from_shot =
      "a_albedo.exr --ocio c.ocio --input-colorspace shot --output-colorspace work";
  EXPECT_THAT(Converted(from_shot), IsColor(0.04, 0.16, 1));
  EXPECT_EQ(LoadImage(dir / "o.ktx2").color.chromaticities, ChromaticitiesOf(Primaries::kAcesCg));

  const RunResult typo = Lintex("convert a_albedo.exr -o o.ktx2 --ocio c.ocio --input-colorspace shoot");
  EXPECT_NE(typo.exit_code, 0);
  EXPECT_THAT(typo.err, HasSubstr("did you mean 'shot'"));
  dir.Write("bad.ocio", "not: [a config");
  EXPECT_THAT(Lintex("inspect a_albedo.exr --ocio bad.ocio --input-colorspace acescg").err,
              HasSubstr("--ocio bad.ocio: "));
}

TEST_F(ColorSpaces, OcioWritesMipsThatWereAveragedInLinearLight) {
  dir.Write("c.ocio", kOcioConfig);
  Png("in/a_albedo.png", Image8(2, 1, 3, {0, 51, 255, 255, 51, 255}));
  const std::string_view line =
      "convert in -o out --format u8 --ocio c.ocio --input-colorspace shot --output-colorspace shot";
  EXPECT_THAT(Codes(Files(line)[0]), ElementsAre("unknown-color-space"));
  const SourceImage result = LoadImage(dir / "out/a_albedo.ktx2");
  EXPECT_THAT(Codes8(result.pixels), ElementsAre(0, 51, 255, 255));
  EXPECT_THAT(Codes8(result.mips.at(0)), ElementsAre(180, 51, 255, 255));  // The root of a half.
  EXPECT_FALSE(result.stored_format->is_srgb() || result.color.chromaticities);

  EXPECT_EQ(Files(line)[0].at("status"), "unchanged");
  dir.Write("c.ocio", std::string(kOcioConfig) + "# Edited.\n");
  EXPECT_EQ(Files(line)[0].at("status"), "converted");
}

}  // namespace
}  // namespace lintex::test
