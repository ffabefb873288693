// What the real binary puts into its output files.
#include "cli/cli_support.h"
#include "image/half.h"
#include "support/reference_mips.h"

namespace lintex::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST_F(Cli, NoContainerLetsACurveApplyTwice) {
  Png("a_albedo.png", Image8(2, 2, 4, {128, 64, 200, 255}));
  for (const std::string_view step : {"ktx2",
                                      "dds",
                                      "exr",
                                      "png",
                                      "tiff",
                                      "hdr",
                                      "tga",
                                      "dds --format u16",
                                      "png --format u8",
                                      "tiff --format u16",
                                      "ktx2 --zstd",
                                      "exr --mips full",
                                      "png --output-transfer gamma:2.2",
                                      "ktx2 --output-transfer gamma:2.2",
                                      "dds --output-transfer srgb",
                                      "tiff --output-transfer srgb",
                                      "exr --output-transfer srgb",
                                      "png --output-transfer pq --paper-white 100 --primaries bt2020",
                                      "ktx2 --format u16 --output-transfer pq --paper-white 300",
                                      "png --primaries acescg",
                                      "png --primaries p3 --output-transfer srgb",
                                      "dds --primaries bt2020",
                                      "exr --primaries acescg",
                                      "tga --output-transfer gamma:2.2"}) {
    const std::string name = fmt::format("b_albedo.{}", Split(step, ' ')[0]);
    Files(fmt::format("convert a_albedo.png -o b_albedo.{}", step));
    EXPECT_THAT(Codes(Files(fmt::format("convert {} -o c.png --format srgb8", name))[0]), IsEmpty()) << step;
    const std::array<int, 4> codes = Codes8(LoadImage(dir / "c.png").pixels);
    const int within = step == "hdr" ? 1 : 0;  // RGBE has eight bits for the brightest channel.
    for (size_t c = 0; c < 4; ++c) EXPECT_NEAR(codes[c], (std::array{128, 64, 200, 255})[c], within) << step;
  }
}

TEST_F(Cli, PremultipliedAlphaIsRecordedInEveryContainer) {
  Png("a_albedo.png",
      Image8(2, 2, 4, {60, 60, 60, 204}));  // Dark, so that the pixels alone would not tell how.
  for (const char* name : {"b.ktx2", "b.dds", "b.png", "b.tiff", "b.tga"}) {
    Files(fmt::format("convert a_albedo.png -o {} --format srgb8 --output-alpha premultiplied", name));
    EXPECT_EQ(Codes8(LoadImage(dir / name).pixels)[0],
              std::lround(255 * LightToSrgb(0.8 * SrgbToLight(60 / 255.0))))
        << name;
    Files(fmt::format("convert {} -o c.png --role color --format srgb8", name));
    EXPECT_NEAR(Codes8(LoadImage(dir / "c.png").pixels)[0], 60, 1) << name;
  }
}

TEST_F(Cli, AnEightBitPngTaggedLinearIsObeyedWithAWarning) {
  Bytes tag;
  AppendPngChunk(tag, "gAMA", Bytes{0, 1, 0x86, 0xA0});
  dir.Write("a_albedo.png", EncodePng(Image8(1, 1, 3, {128}), tag));
  EXPECT_THAT(Codes(Files("convert a_albedo.png -o a.ktx2")[0]), ElementsAre("doubtful-gamma-tag"));
  EXPECT_NEAR(LoadImage(dir / "a.ktx2").pixels.At(0, 0)[0], 0.502, 1e-3);

  dir.Write(
      "m.gltf",
      R"({"images": [{"uri": "a_albedo.png"}], "textures": [{"source": 0}], "materials": [{"emissiveTexture": {"index": 0}}]})");
  EXPECT_EQ(Files("inspect a_albedo.png")[0]["input_transfer"], "srgb") << "glTF ignores such tags";
}

TEST_F(Cli, ExifOrientationMovesTheTexelsExceptUnderGltf) {
  Bytes tag;
  AppendPngChunk(tag, "eXIf",
                 Bytes{'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0});
  dir.Write("a_height.png", EncodePng(Image8(2, 1, 1, {10, 20}), tag));
  EXPECT_THAT(Codes(Files("convert a_height.png -o a.ktx2")[0]), ElementsAre("orientation-applied"));
  EXPECT_EQ(Codes8(LoadImage(dir / "a.ktx2").pixels, 0, 1)[0], 20);
  dir.Write(
      "m.gltf",
      R"({"images": [{"uri": "a_height.png"}], "textures": [{"source": 0}], "materials": [{"occlusionTexture": {"index": 0}}]})");
  EXPECT_EQ(Files("inspect a_height.png")[0]["width"], 2);
}

TEST_F(Cli, AMaskedGltfMaterialTurnsCoverageOn) {
  Png("leaf.png", NoiseImage(64, 64, {SampleType::kU8, 4}, 1));
  Files("convert leaf.png -o by_flag.ktx2 --role color --alpha-coverage 0.8 --wrap repeat");
  dir.Write("m.gltf", R"({"images": [{"uri": "leaf.png"}], "textures": [{"source": 0}],
      "materials": [{"alphaMode": "MASK", "alphaCutoff": 0.8, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})");
  Files("convert leaf.png -o by_material.ktx2");
  Files("convert leaf.png -o off.ktx2 --alpha-coverage 0");
  EXPECT_EQ(ReadBytes(dir / "by_material.ktx2"), ReadBytes(dir / "by_flag.ktx2"));
  EXPECT_NE(ReadBytes(dir / "off.ktx2"), ReadBytes(dir / "by_flag.ktx2"));
}

TEST_F(Cli, ARulePairsRoughnessWithItsNormalMap) {
  Png("in/rock_normal.png", Image8(2, 2, 3, {204, 128, 230, 51, 128, 230}));
  Png("in/rock_roughness.png", Image8(2, 2, 1, {26}));
  Png("in/sand_roughness.png", Image8(2, 2, 1, {26}));
  dir.Write("in/lintex.toml", "[[rule]]\nmatch = '*_roughness.*'\nroughness-from = '{base}_normal{ext}'\n");
  EXPECT_THAT(Files("convert in -o out", 1)[2]["error"].get<std::string>(), HasSubstr("in/sand_normal.png"));
  const SourceImage rough = LoadImage(dir / "out/rock_roughness.ktx2");
  EXPECT_EQ(Codes8(rough.pixels)[0], 26);
  EXPECT_GT(Codes8(LevelOf(rough, 1))[0], 150);
}

TEST_F(Cli, CubesAndArraysKeepTheirOrderThroughBothContainers) {
  std::string faces;
  for (int i = 0; i < 12; ++i) {
    Png(fmt::format("in/sky{}_color.png", i), Image8(4, 4, i == 3 ? 4 : 3, {10.0 * i + 5}));
    faces += fmt::format("in/sky{}_color.png ", i);
    if (i == 5) Files(fmt::format("convert {}--cubemap -o cube.dds --format srgb8", faces));
  }
  Files(fmt::format("convert {}--cubemap --array -o cubes.ktx2 --format srgb8", faces));
  Files("convert in --array -o array.ktx2 --format srgb8");
  Files("convert cubes.ktx2 -o again.dds --format srgb8");
  for (const auto& [name, layers, sides] :
       {std::tuple("cube.dds", 1, 6), {"cubes.ktx2", 2, 6}, {"array.ktx2", 12, 1}, {"again.dds", 2, 6}}) {
    const SourceImage texture = LoadImage(dir / name);
    ASSERT_EQ(std::pair(texture.shape.layers, texture.shape.faces), std::pair(layers, sides)) << name;
    for (int i = 0; i < layers * sides; ++i)
      EXPECT_EQ(Codes8(LevelOf(texture, 2), 0, i)[0], 10 * i + 5) << name;
  }
  Png("small_color.png", Image8(2, 2, 3, {0}));
  EXPECT_THAT(Files("convert in small_color.png --array -o bad.ktx2", 1)[0]["error"].get<std::string>(),
              HasSubstr("small_color.png: it is 2x2"));
  EXPECT_THAT(Files("convert cube.dds -o flat.png", 1)[0]["error"].get<std::string>(),
              HasSubstr("--container ktx2"));
}

TEST_F(Cli, PresetsChooseByRole) {
  Color("in/a_albedo.png");
  Normal("in/b_normal.png");
  Png("in/c_normal.png", Image8(4, 4, 4, {127, 127, 255, 90}));
  Png("in/d_roughness.png", Image8(4, 4, 1, {90}));
  Png("in/e_orm.png", Image8(4, 4, 3, {255, 90, 0}));
  Files("convert in/a_albedo.png -o in/f_albedo.hdr");
  const auto formats = [&](const char* flags) {
    std::vector<std::string> names;
    for (const nlohmann::json& file : Files(fmt::format("convert in -o out {}", flags)))
      names.push_back(file["format"]);
    return names;
  };
  EXPECT_THAT(formats("--preset mobile"),
              ElementsAre("astc6x6", "astc4x4", "astc4x4", "astc6x6", "astc6x6", "rgb9e5"));
  EXPECT_THAT(formats("--preset desktop --normal-format u8"),
              ElementsAre("bc7", "u8", "u8", "bc4", "bc7", "bc6h"));
  EXPECT_THAT(formats("--preset desktop"), ElementsAre("bc7", "bc5", "bc7", "bc4", "bc7", "bc6h"));
  EXPECT_EQ(LoadImage(dir / "out/a_albedo.ktx2").stored_format->Name(), "BC7_SRGB");
  EXPECT_EQ(LoadImage(dir / "out/e_orm.ktx2").stored_format->Name(), "BC7_UNORM");
  EXPECT_THAT(Codes8(LoadImage(dir / "out/a_albedo.ktx2").pixels),
              ElementsAre(testing::AnyOf(199, 200, 201), testing::_, testing::_, 255));
}

TEST_F(Cli, BlockFormatsReportTheirErrorAndWhatTheyDrop) {
  Png("a_albedo.png", NoiseImage(12, 12, {SampleType::kU8, 4}, 1));
  Png("b_normal.png", Image8(6, 4, 3, {127, 127, 255}));
  const nlohmann::json color = Files("convert a_albedo.png -o a.dds --format bc1 --dds-legacy")[0];
  EXPECT_THAT(Codes(color), testing::UnorderedElementsAre("alpha-dropped", "legacy-dds-srgb", "low-quality"));
  EXPECT_EQ(ReadText(dir / "a.dds").substr(84, 4), "DXT1");
  EXPECT_EQ(fs::file_size(dir / "a.dds"), 128 + 8 * (9 + 4 + 1 + 1));
  EXPECT_GT(Files("convert a_albedo.png -o a.dds --format bc7")[0]["psnr"].get<double>(), 10);
  const nlohmann::json normal = Files("convert b_normal.png -o b.dds --format bc5")[0];
  EXPECT_THAT(Codes(normal), ElementsAre("block-size"));
  EXPECT_LT(normal["mean_angle"].get<double>(), 1);
  EXPECT_THAT(Codes(Files("convert a_albedo.png -o c.ktx2 --role data --format bc4")[0]),
              Contains("channel-dropped"));
}

// The largest difference from the reference, in steps of FP16.
double HalfStepsOff(const Image& level, const ReferenceLevel& reference) {
  double worst = 0;
  // A diagonal lattice that meets every row and column of a large level, and all of a small one.
  const int stride = level.width() > 512 ? 13 : 1;
  for (int y = 0; y < level.height(); ++y) {
    for (int x = y % stride; x < level.width(); x += stride) {
      const ReferenceLevel::Texel exact = reference.At(x, y);
      const Rgba texel = level.At(x, y);
      for (size_t c = 0; c < 4; ++c)
        worst = std::max(worst, std::abs(texel[c] - exact[c]) /
                                    std::ldexp(1, std::ilogb(std::max(exact[c], 0x1p-14)) - 10));
    }
  }
  return worst;
}

TEST_F(Cli, RealTexturesGetTheirRolesAndTheReferenceValues) {
  REQUIRE_SHARED_DATA();
  ASSERT_EQ(RunLintex(dir, {"convert", ToUtf8(SharedData("bench")), "-o", "out", "--report", "report.json"})
                .exit_code,
            0);
  const std::string labels = ReadText(SharedData("bench/labels.tsv"));
  const nlohmann::json files = nlohmann::json::parse(ReadText(dir / "report.json"))["files"];
  ASSERT_EQ(files.size(), 12);
  for (const nlohmann::json& file : files) {
    const fs::path input = file["input"].get<std::string>();
    SCOPED_TRACE(input);
    EXPECT_THAT(labels, HasSubstr(fmt::format("\n{}\t{}\t", ToUtf8(input.filename()),
                                              file["role"].get<std::string>())));
    const Image source = LoadImage(input).pixels;
    const SourceImage cooked = LoadImage(dir / file["output"].get<std::string>());
    if (file["role"] != "color") {
      const size_t bytes = source.layout().bytes();
      const auto width = static_cast<size_t>(source.width());
      int differences = 0;
      for (int y = 0; y < source.height(); ++y) {
        const uint8_t* from = source.Row(y);
        const uint8_t* to = cooked.pixels.Row(y);
        for (size_t x = 0; x < width; ++x, from += bytes, to += 4)
          differences += from[0] != to[0] || from[1] != to[1] || from[2] != to[2];
      }
      EXPECT_EQ(differences, 0);
      continue;
    }
    ReferenceLevel reference(source, Role::kColor);
    for (int level = 0; level < file["levels"]; ++level, reference = reference.Halved()) {
      EXPECT_LE(HalfStepsOff(LevelOf(cooked, level), reference), 0.501) << "level " << level;
    }
  }
}

}  // namespace
}  // namespace lintex::test
