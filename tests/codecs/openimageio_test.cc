// Files that pass between lintex and OpenImageIO's tools keep their meaning.
#include "cli/cli_support.h"
#include "codecs/recorded_space.h"
#include "color/spaces.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;

TEST(RecordedSpace, IsThatOfTheLastConversionThatCanBeToldOf) {
  const std::array<std::string_view, 3> cases[] = {
      {"maketx --colorconvert sRGB ACEScg a.png -o a.tx", "", "ACEScg"},
      {R"(oiiotool a.png --colorconvert:unpremult=1 "sRGB - Texture" "Film log" -o a.exr)", "", "Film log"},
      {"oiiotool a.png --tocolorspace acescg --resize 50% --tocolorspace lin_ap0 -o a.exr", "", "lin_ap0"},
      {"maketx a.exr", "oiiotool a.png --tocolorspace acescg -o a.exr\nmaketx a.exr", "acescg"},
      {"oiiotool a.png -o b.exr --tocolorspace acescg -o a.exr", "", ""},
      {"oiiotool a.exr --ociodisplay sRGB Film -o a.tif", "oiiotool a.png --tocolorspace acescg -o a.exr",
       ""},
      {"maketx --colorconvert Raw ACEScg a.png", "", ""},
      {"maketx --colorconvert sRGB", "", ""},
      {"oiiotool colorconvert a b", "", ""},
  };
  for (const auto& [command, history, space] : cases) {
    SourceImage source = AsSource(Image8(1, 1, 3, {0}));
    ApplyRecordedSpace({"OpenImageIO 2.4.7.1 : " + std::string(command), history}, source);
    EXPECT_EQ(source.color.recorded_space, space) << command;
  }
  SourceImage saved_again = AsSource(Image8(1, 1, 3, {0}));
  ApplyRecordedSpace({"An editor", "oiiotool a.png --tocolorspace acescg -o a.exr"}, saved_again);
  EXPECT_EQ(saved_again.color.recorded_space, "");
}

TEST(RecordedSpace, ReplacesTheTagsThatWereCopiedFromTheInput) {
  const auto after = [](const ToolRecords& records) {
    SourceImage source = AsSource(Image8(1, 1, 3, {0}));
    source.color = {.transfer = kSrgb, .chromaticities = ChromaticitiesOf(Primaries::kP3), .origin = "a tag"};
    ApplyRecordedSpace(records, source);
    return ColorSpace{source.color.transfer.value(), source.color.chromaticities.value()};
  };
  EXPECT_EQ(after({"OpenImageIO : oiiotool --colorconvert srgb_displayp3 acescg"}),
            FindColorSpace("lin_ap1_scene"));
  EXPECT_EQ(after({"OpenImageIO : oiiotool --colorconvert sRGB linear"}), FindColorSpace("lin_p3d65_scene"));
  EXPECT_EQ(after({.label = "acescg"}), FindColorSpace("srgb_p3d65_scene"));
}

using WithOpenImageIo = Cli;

TEST_F(WithOpenImageIo, ACurveThatItHasUndoneIsNotUndoneAgain) {
  REQUIRE_TOOL("oiiotool");
  Color("a.png");
  for (const std::string name : {"a_albedo.tif", "a_albedo.png"}) {
    RunTool(dir.path(),
            {"oiiotool", "a.png", "--colorconvert", "sRGB", "linear", "-d", "uint16", "-o", name});
    Files("convert " + name + " -o o.ktx2 --format srgb8 --strict");
    EXPECT_EQ(Codes8(LoadImage(dir / "o.ktx2").pixels), (std::array{200, 90, 40, 255})) << name;
  }
  RunTool(dir.path(), {"oiiotool", "a.png", "--iscolorspace", "sRGB", "-d", "float", "-o", "a_albedo.exr"});
  Files("convert a_albedo.exr -o o.ktx2 --format srgb8 --strict");
  EXPECT_EQ(Codes8(LoadImage(dir / "o.ktx2").pixels), (std::array{200, 90, 40, 255}));
}

TEST_F(WithOpenImageIo, ItFindsSrgbInATiffOrTxOfSrgbAlone) {
  REQUIRE_TOOL("iinfo");
  Color("a_albedo.png");
  const auto is_srgb = [&](const std::string& output, std::string_view flags) {
    Files(fmt::format("convert a_albedo.png -o {} {}", output, flags));
    return RunTool(dir.path(), {"iinfo", "-v", output}).out.find("oiio:ColorSpace: \"sRGB\"") !=
           std::string::npos;
  };
  EXPECT_TRUE(is_srgb("a.tx", "--format srgb8"));
  EXPECT_TRUE(is_srgb("a.tif", "--format srgb8"));
  EXPECT_FALSE(is_srgb("b.tx", "--format f16"));
  EXPECT_FALSE(is_srgb("c.tx", "--role data"));
}

// The texture system answers for a texture of one color from oiio:ConstantColor, and for any other from its
// texels.
TEST_F(WithOpenImageIo, TheConstantColorOfATxIsWhatItsTexelsRead) {
  REQUIRE_TOOL("testtex");
  Image image = Image8(8, 8, 4, {204, 102, 51, 128});
  Png("flat_albedo.png", image);
  image.Set(7, 7, {0, 0, 0, 1});
  Png("dotted_albedo.png", image);
  for (const char* flags :
       {"--format srgb8 --output-alpha straight", "--format f16 --output-alpha straight", "--format f16"}) {
    const auto sampled = [&](std::string_view name) {
      Files(fmt::format("convert {} -o a.tx --input-alpha straight --force {}", name, flags));
      RunTool(dir.path(), {"testtex", "--res", "8", "8", "--nowarp", "--wrap", "clamp", "--threads", "1",
                           "-d", "float", "-o", "sampled.exr", "a.tx"});
      return LoadImage(dir / "sampled.exr").pixels.At(1, 1);
    };
    const Rgba from_texels = sampled("dotted_albedo.png");
    EXPECT_THAT(sampled("flat_albedo.png"), testing::Pointwise(testing::FloatNear(1e-5F), from_texels))
        << flags;
    EXPECT_THAT(std::string(AsText(ReadBytes(dir / "a.tx"))), HasSubstr("oiio:ConstantColor"));
  }
}

}  // namespace
}  // namespace lintex::test
