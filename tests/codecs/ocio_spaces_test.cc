// Which space of an OpenColorIO config a file is read in, and what spaces of data do.
#include "cli/cli_support.h"
#include "codecs/encode.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::FloatNear;

// "dim" holds half the light, and "dimmer" a quarter.
constexpr std::string_view kConfigWithRules = R"(ocio_profile_version: 2
roles: {default: dimmer, scene_linear: ACEScg}
displays: {screen: [!<View> {name: plain, colorspace: ACEScg}]}
inactive_colorspaces: [dimmer]
file_rules:
  - !<Rule> {name: plates, colorspace: dim, pattern: "*/plates/*", extension: exr}
  - !<Rule> {name: ColorSpaceNamePathSearch}
  - !<Rule> {name: Default, colorspace: default}
colorspaces:
  - !<ColorSpace> {name: ACEScg}
  - !<ColorSpace> {name: numbers, isdata: true}
  - !<ColorSpace>
    name: dim
    to_scene_reference: !<MatrixTransform> {matrix: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1]}
  - !<ColorSpace>
    name: dimmer
    to_scene_reference: !<MatrixTransform> {matrix: [4, 0, 0, 0, 0, 4, 0, 0, 0, 0, 4, 0, 0, 0, 0, 1]}
)";

class OcioSpaces : public Cli {
 protected:
  void SetUp() override { dir.Write("c.ocio", kConfigWithRules); }

  // (0.8, 0.4, 0.2), tagged as BT.709, as most programs tag anything.
  void Exr(std::string_view name, bool by_lintex = false) const {
    const TextureInfo info{.format = Format::kF32, .primaries = Primaries::kBt709};
    Bytes file = EncodeFile(PaintTexture(info,
                                         [](int, int) {
                                           return Rgba{0.8F, 0.4F, 0.2F, 1};
                                         }),
                            {Container::kExr});
    if (!by_lintex) file.at(AsText(file).find("lintex alpha")) = 'L';
    dir.Write(name, file);
  }

  Rgba Converted(std::string_view arguments) const {
    Files(fmt::format("convert {} --ocio c.ocio --role color --format f32 -o o.ktx2 --strict", arguments));
    return LoadImage(dir / "o.ktx2").pixels.At(0, 0);
  }

  static auto IsTimes(float gain) {
    return testing::ElementsAre(FloatNear(0.8F * gain, 1e-4F), FloatNear(0.4F * gain, 1e-4F),
                                FloatNear(0.2F * gain, 1e-4F), 1);
  }
};

TEST_F(OcioSpaces, DataAtEitherEndLeavesTheValuesUnchanged) {
  Exr("a.exr");
  for (const char* flags :
       {"--input-colorspace numbers", "--input-colorspace numbers --output-colorspace dim",
        "--input-colorspace raw --output-colorspace ACEScg", "--output-colorspace numbers",
        "--input-colorspace dim --output-colorspace numbers"})
    EXPECT_THAT(Converted(fmt::format("a.exr {}", flags)), IsTimes(1)) << flags;
  Png("a.png", Image8(1, 1, 3, {204, 102, 51}));
  EXPECT_THAT(Converted("a.png --output-colorspace numbers"), IsTimes(1));
}

TEST_F(OcioSpaces, AnInactiveOneCanBeNamed) {
  Exr("a.exr");
  EXPECT_THAT(Converted("a.exr --input-colorspace dimmer --output-colorspace ACEScg"), IsTimes(4));
  EXPECT_THAT(Converted("a.exr --input-colorspace ACEScg --output-colorspace dimmer"), IsTimes(0.25F));
}

TEST_F(OcioSpaces, AMaterialMayNameOne) {
  Exr("a.exr");
  dir.Write("m.mtlx",
            "<materialx><image name='i' type='color3'><input name='file' type='filename' value='a.exr' "
            "colorspace='dimmer'/></image><standard_surface name='s' type='surfaceshader'>"
            "<input name='base_color' type='color3' nodename='i'/></standard_surface></materialx>");
  EXPECT_THAT(Converted("a.exr --output-colorspace ACEScg"), IsTimes(4));
}

TEST_F(OcioSpaces, FileRulesNameWhatNoFlagOrLabelDoes) {
  for (const char* name : {"wall_BaseColor_ACEScg.exr", "plates/a.exr", "dim/a.exr"}) Exr(name);
  Exr("plates/own.exr", /*by_lintex=*/true);
  EXPECT_THAT(Converted("wall_BaseColor_ACEScg.exr --primaries acescg"), IsTimes(1));
  EXPECT_THAT(Converted("plates/a.exr --primaries acescg"), IsTimes(2));
  EXPECT_THAT(Converted("plates/a.exr --input-transfer linear"), IsTimes(1));
  EXPECT_THAT(Converted("plates/own.exr"), IsTimes(1));
  EXPECT_THAT(Converted("dim/a.exr"), IsTimes(1));  // Neither a folder's name nor the default rule counts.
}

TEST_F(OcioSpaces, ARecordedConversionOutranksTheRulesAndNeedsTheConfig) {
  REQUIRE_TOOL("maketx");
  Exr("plates/a.exr");
  const RunResult run =
      RunTool(dir.path(), {"maketx", "--colorconfig", "c.ocio", "--colorconvert", "dim", "dimmer", "-d",
                           "float", "plates/a.exr", "-o", "plates/made.exr"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  EXPECT_THAT(Converted("plates/made.exr --primaries acescg"), IsTimes(2));
  EXPECT_THAT(Codes(Files("inspect plates/made.exr --role color")[0]),
              testing::Contains("unknown-color-space"));
}

}  // namespace
}  // namespace lintex::test
