// What --engine chooses. scripts/test-engines.sh holds the table to the engines themselves.
#include <gmock/gmock.h>

#include "engines/choice.h"
#include "engines/platform.h"
#include "image/pixel_facts.h"
#include "pipeline/recipe/engine_fit.h"
#include "pipeline/requests.h"
#include "pipeline/source/identify.h"
#include "pipeline/stages.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;

struct TextureKind {
  std::string_view name;
  std::string_view flags;
  PixelLayout layout;
  std::vector<double> texels;
};

const TextureKind kTextureKinds[] = {
    {"color", "role=color", {SampleType::kU8, 3}, {200, 90, 40}},
    {"cutout", "role=color", {SampleType::kU8, 4}, {200, 90, 40, 255, 200, 90, 40, 0}},
    {"ui", "role=ui", {SampleType::kU8, 4}, {200, 90, 40, 128}},
    {"normal", "role=normal", {SampleType::kU8, 3}, {128, 128, 255}},
    {"gray", "role=data", {SampleType::kU8, 1}, {90}},
    {"deep", "role=data", {SampleType::kU16, 1}, {9000}},
    {"packed", "role=data", {SampleType::kU8, 4}, {10, 90, 200, 30}},
    {"table", "role=data sampling=exact", {SampleType::kU8, 3}, {10, 90, 200}},
    {"hdr", "role=color", {SampleType::kF32, 3}, {4, 2, 0.5}},
};

const TextureKind& KindCalled(std::string_view name) {
  return *std::ranges::find(kTextureKinds, name, &TextureKind::name);
}

// As a job asks, which names the container before it decodes.
CookRequest RequestOfKind(const TextureKind& kind, const Shape& shape, std::string_view flags) {
  CookRequest request = RequestForImage(
      {MakeImage(shape.width, shape.height * shape.pictures(), kind.layout, kind.texels), shape},
      fmt::format("{} {}", kind.flags, flags));
  request.inputs[0].context.sampling = request.options.sampling;
  request.options.container = ContainerOf(request.options, {shape, IsFloat(kind.layout.type)});
  return request;
}

// "ktx2 BC7_SRGB 40x24 6", from the bytes of the file; or else the error.
std::string OutcomeOf(std::string_view kind, const Shape& shape, std::string_view flags) {
  std::string outcome;
  const std::string error = ErrorOf([&] {
    const CookedFile file =
        CookFile(RequestOfKind(KindCalled(kind), shape, fmt::format("quality=fast {}", flags)));
    const SourceImage image = DecodeImage(file.bytes, "", {});
    outcome = fmt::format("{}{} {} {}x{} {}", image.has_legacy_header ? "legacy " : "",
                          ToLower(Name(image.file_type)),
                          image.stored_format ? image.stored_format->Name() : "image", image.shape.width,
                          image.shape.height, image.stored_levels);
    for (const Finding& finding : file.report.findings) {
      if (finding.level > Severity::kNote) outcome += " " + finding.code;
    }
  });
  return outcome + error;
}

constexpr Shape kEven = {16, 16}, kOdd = {13, 6}, kSmallCube = {.width = 8, .height = 8, .faces = 6};

TEST(Engines, GetWhatTheirLoadersAreKnownToTake) {
  struct Case {
    std::string_view flags, kind;
    Shape shape;
    std::string_view outcome;
  };
  const Case cases[] = {
      {"engine=godot3", "gray", kEven, "legacy dds R8G8B8A8_UNORM 16x16 5"},
      {"engine=godot3 preset=desktop", "color", kOdd, "legacy dds BC1_UNORM 16x8 5"},
      {"engine=godot3 preset=desktop mips=none", "cutout", {10, 10}, "legacy dds BC3_UNORM 12x12 1"},
      {"engine=godot3 preset=desktop mips=2", "normal", kEven, "legacy dds BC5_UNORM 16x16 5"},
      {"engine=godot3 preset=desktop", "color", {2, 1}, "legacy dds BC1_UNORM 4x4 3"},
      {"engine=godot3 preset=mobile", "ui", kOdd, "legacy dds R8G8B8A8_UNORM 13x6 1"},
      {"engine=godot3 preset=desktop", "hdr", kOdd, "hdr image 13x6 1"},
      {"engine=godot4 preset=desktop", "color", kEven, "dds BC7_SRGB 16x16 5"},
      {"engine=godot4 preset=mobile", "color", {12, 12}, "ktx2 ASTC_4x4_SRGB 12x12 4"},
      {"engine=godot4 format=uastc", "color", kEven, "ktx2 UASTC_RGB_SRGB 16x16 5 misread-by-engine"},
      {"engine=bevy preset=web", "color", kEven, "ktx2 UASTC_RGB_SRGB 16x16 5"},
      {"engine=bevy preset=mobile", "color", kEven, "ktx2 ASTC_4x4_SRGB 16x16 5"},
      {"engine=bevy", "table", {16, 1}, "ktx2 R8G8B8A8_UNORM 16x2 1"},
      {"engine=webgpu preset=mobile", "color", {12, 18}, "ktx2 ASTC_6x6_SRGB 12x18 5"},
      {"engine=webgpu format=astc6x6", "color", kEven, "ktx2 ASTC_6x6_SRGB 18x18 5"},
      {"engine=webgpu preset=desktop size=13x6", "color", kEven, "ktx2 R8G8B8A8_SRGB 13x6 4"},
      {"engine=webgpu preset=desktop", "gray", kEven, "ktx2 BC4_UNORM 16x16 5"},
      {"engine=webgpu mips=none", "gray", {8200, 1}, "ktx2 R8_UNORM 8192x1 1"},
      {"engine=three preset=desktop", "hdr", kEven, "ktx2 R9G9B9E5_UFLOAT 16x16 5"},
      {"engine=three preset=desktop", "hdr", kSmallCube, "dds BC6H_UFLOAT 8x8 4"},
      {"engine=three preset=mobile", "hdr", kSmallCube, "dds BC6H_UFLOAT 8x8 4 not-loadable"},
      {"engine=three preset=desktop", "gray", kEven, "ktx2 BC7_UNORM 16x16 5"},
      {"engine=three format=u8", "gray", kEven, "ktx2 R8G8B8A8_UNORM 16x16 5"},
      {"engine=three format=bc4", "gray", kEven, "ktx2 BC4_UNORM 16x16 5 misread-by-engine"},
      {"engine=three format=bc4 swizzle=r", "gray", kEven, "ktx2 BC4_UNORM 16x16 5"},
      {"engine=three format=bc5s", "normal", kEven, "ktx2 BC5_SNORM 16x16 5 misread-by-engine"},
      {"engine=three preset=gles3", "packed", kEven, "ktx2 UASTC_RGBA_UNORM 16x16 5"},
      {"engine=babylon preset=desktop", "normal", kEven, "ktx BC7_UNORM 16x16 5"},
      {"engine=playcanvas preset=gles3", "cutout", kOdd, "ktx ETC2_RGBA_UNORM 13x6 4"},
      {"engine=filament preset=web", "color", kSmallCube, "ktx R8G8B8A8_SRGB 8x8 4"},
      {"engine=love preset=mobile", "color", kOdd, "ktx ASTC_6x6_SRGB 13x6 4"},
      {"engine=d3d9 preset=desktop", "cutout", kSmallCube, "legacy dds BC3_UNORM 8x8 4"},
      {"container=astc", "color", kOdd, "astc ASTC_6x6_UNORM 13x6 1"},
      {"container=astc", "hdr", kOdd, "astc ASTC_4x4_SFLOAT 13x6 1"},
  };
  for (const auto& [flags, kind, shape, outcome] : cases)
    EXPECT_EQ(OutcomeOf(kind, shape, flags), outcome) << flags << ", " << kind;
}

TEST(Engines, RefuseWhatTheUserInsistsOnAndNameWhatLoads) {
  EXPECT_EQ(
      OutcomeOf("hdr", kEven, "engine=three format=bc6h"),
      "three does not load bc6h from ktx2 files; use --format rgb9e5, or --format bc6h --container dds");
  EXPECT_THAT(OutcomeOf("color", kEven, "engine=bevy color-format=etc1s"),
              HasSubstr("use --color-format uastc"));
  EXPECT_THAT(OutcomeOf("color", kEven, "engine=godot3 container=ktx2"),
              HasSubstr("godot3 loads no ktx2 files; it loads dds"));
  EXPECT_THAT(OutcomeOf("color", kEven, "engine=godot3 dds-legacy=false"),
              HasSubstr("it loads with --dds-legacy"));
  EXPECT_THAT(OutcomeOf("packed", kEven, "engine=three format=etc2"),
              HasSubstr("it loads with --format uastc"));
  EXPECT_THAT(OutcomeOf("color", kEven, "engine=webgpu format=bc7 size=13x6"),
              HasSubstr("only in whole blocks of 4x4"));
  EXPECT_THAT(OutcomeOf("color", kSmallCube, "engine=filament preset=web container=ktx2"),
              HasSubstr("--container ktx"));
  EXPECT_THAT(OutcomeOf("hdr", kSmallCube, "engine=three container=ktx2"),
              HasSubstr("--format bc6h --container dds"));
  EXPECT_THAT(OutcomeOf("color", kSmallCube, "engine=love"), HasSubstr("love does not load a cube"));
}

TEST(Engines, NameTheObstacleOfTheFormatThatComesNearest) {
  EXPECT_THAT(OutcomeOf("color", {18, 10}, "engine=filament preset=desktop mips=keep"),
              HasSubstr("UASTC_RGB_SRGB only in whole blocks"));
  EXPECT_THAT(OutcomeOf("color", kSmallCube, "engine=godot3 preset=desktop"),
              HasSubstr("does not load a cube in BC1"));
}

TEST(Engines, OfferOnlyWhatKeepsAllAsTheFixOfALoss) {
  const auto fix_for = [](std::string_view flags) {
    const CookedFile file = CookFile(RequestOfKind(KindCalled("deep"), kEven, flags));
    return file.Find("depth-narrowed") != nullptr ? file.Find("depth-narrowed")->fix : "no loss";
  };
  EXPECT_EQ(fix_for("engine=godot3"), "no format that godot3 loads keeps it");
  EXPECT_EQ(fix_for("engine=three preset=desktop quality=fast"), "--format f32 keeps it");
  EXPECT_EQ(fix_for("engine=three format=f32"), "no loss");
}

TEST(Engines, LoadEveryFormatThatARefusalNames) {
  for (const EngineInfo& engine : AllEngines()) {
    for (const FormatInfo& format : AllFormats()) {
      const std::string flags = fmt::format("engine={} format={}", engine.name, format.name);
      const std::string error = ErrorOf([&] { CheckOptions(OptionsOf(flags)); });
      if (error.empty()) continue;
      ASSERT_THAT(error, HasSubstr("; use --format ")) << flags;
      for (const std::string_view advice :
           Split(std::string_view(error).substr(error.find("--format")), ',')) {
        const std::vector<std::string_view> words = Split(advice.substr(advice.find("--format")), ' ');
        const std::string better =
            fmt::format("engine={} format={} {}{}", engine.name, words.at(1),
                        words.size() > 2 ? "container=" : "", words.size() > 2 ? words.at(3) : "");
        EXPECT_EQ(ErrorOf([&] { CheckOptions(OptionsOf(better)); }), "") << flags;
      }
    }
  }
}

// Its blocks are left zero: only what a loader looks at is made.
Bytes FileOfRecipe(const Recipe& recipe, bool uses_alpha) {
  TextureInfo info = recipe.StoredInfo();
  if (recipe.compression)
    info.channels = HasOptionalAlpha(info.format) && !uses_alpha ? 3 : InfoOf(info.format).channels;
  Texture texture(info);
  for (Buffer& level : texture.levels) std::fill_n(level.data(), level.size(), 0);
  return TextureToBytes(texture, recipe.file);
}

void ExpectLoadedAndReadRightly(const EngineInfo& engine, const Recipe& recipe, const Identified& texture) {
  if (!IsGpuContainer(recipe.file.container)) return;
  const bool uses_alpha = !AllTexelsAre(texture.source, TexelTrait::kOpaque);
  const TextureFile file = FileAsRead(DecodeImage(FileOfRecipe(recipe, uses_alpha), "", {}));
  const Judgment judgment = JudgeFile(engine, file);
  ASSERT_TRUE(judgment.Loads()) << DescribeObstacle(engine, file, judgment.obstacle);
  EXPECT_EQ(DescribeMisreading(engine, file, judgment, UseOf(texture.role)), "");
  EXPECT_TRUE(file.format.has_alpha() || !uses_alpha) << file.format.Name();
  EXPECT_EQ(file.shape.pictures(), texture.source.shape.pictures());
}

class EveryEngine : public testing::TestWithParam<Engine> {};

INSTANTIATE_TEST_SUITE_P(Engines, EveryEngine,
                         testing::Values(Engine::kGodot3, Engine::kGodot4, Engine::kBevy, Engine::kWebGpu,
                                         Engine::kThree, Engine::kBabylon, Engine::kPlayCanvas,
                                         Engine::kFilament, Engine::kLove, Engine::kD3d9),
                         [](const auto& each) { return std::string(Name(each.param)); });

TEST_P(EveryEngine, ListsOnlyFormatsThatExist) {
  // Only masks and old OpenGL numbers give these.
  constexpr std::string_view kWithoutRow = "ETC1 R8A8 B5G5R5";
  for (const Loader& loader : InfoOf(GetParam()).loaders) {
    for (const std::string_view word : Split(loader.formats, ' ')) {
      const Loader alone = {loader.container, std::string(word)};
      EXPECT_TRUE(
          IsListed(word, kWithoutRow) ||
          std::ranges::any_of(AllTexelFormats(), [&](const TexelFormat& row) { return alone.Lists(row); }))
          << word;
    }
  }
}

TEST_P(EveryEngine, LoadsEveryRoleAndShapeUnderEveryPreset) {
  const EngineInfo& engine = InfoOf(GetParam());
  const std::pair<Shape, uint32_t> shapes[] = {
      {kEven, 0},
      {kOdd, 0},
      {{1, 1}, 0},
      {{.width = 10, .height = 10, .faces = 6}, kTakesCubes},
      {{.width = 7, .height = 5, .layers = 2, .is_array = true}, kTakesArrays},
      {{.width = 6, .height = 5, .depth = 2, .dimensions = Dimensions::k3d}, kTakesVolumes}};
  for (const auto& [shape, trait] : shapes) {
    const bool has_shape = std::ranges::any_of(
        engine.loaders, [trait = trait](const Loader& loader) { return loader.Has(trait); });
    for (const TextureKind& kind : kTextureKinds) {
      FileReport unused;
      const Identified texture = Identify(RequestOfKind(kind, shape, ""), StoredMips::kSkip, unused);
      for (const std::string_view preset : Names<Preset>()) {
        SCOPED_TRACE(fmt::format("{}, {}, {}x{} in {} pictures", preset, kind.name, shape.width, shape.height,
                                 shape.pictures()));
        const CookRequest request =
            RequestOfKind(kind, shape, fmt::format("engine={} preset={}", engine.name, preset));
        FileReport report;
        if (!has_shape) {
          EXPECT_THAT(ErrorOf([&] { ChooseRecipe(texture, request, report); }), HasSubstr("lintex extract"));
          continue;
        }
        const Recipe recipe = ChooseRecipe(texture, request, report);
        ExpectLoadedAndReadRightly(engine, recipe, texture);
        // So does each format that the floor may move to.
        for (const Format better : recipe.compression.value_or(Compression()).better)
          ExpectLoadedAndReadRightly(engine, ChooseRecipe(texture, request, report, {better}), texture);
      }
    }
  }
}

TEST(Engines, HoldTheFloorAndTheSmallestToWhatTheyLoad) {
  const auto report_of = [](const Image& image, std::string_view flags) {
    return CookFile(RequestForImage(SourceOfImage(image), fmt::format("quality=fast {}", flags))).report;
  };
  const Image noise = NoisyImage(24, 24, 3), flat = Image8(48, 48, 3, {90});
  EXPECT_EQ(report_of(noise, "engine=godot3 preset=desktop").format, Format::kSrgb8);
  // Its KTX 1 has no plain format to rise to.
  const FileReport stuck = report_of(noise, "engine=babylon preset=mobile");
  EXPECT_EQ(stuck.format, Format::kAstc4x4);
  EXPECT_EQ(stuck.findings.back().code, "low-quality");

  EXPECT_EQ(report_of(flat, "role=data engine=webgpu preset=desktop smallest=40").format, Format::kBc4);
  EXPECT_EQ(report_of(flat, "role=data engine=three preset=desktop smallest=40").format, Format::kBc1);
  EXPECT_EQ(report_of(flat, "role=data engine=bevy preset=web smallest=40").format, Format::kUastc);
  const FileReport smallest = report_of(flat, "engine=webgpu preset=mobile smallest=40");
  EXPECT_LT(smallest.width, 48);
  EXPECT_EQ(smallest.width % InfoOf(smallest.format.value()).block_width, 0);
}

TEST(Engines, WithMaterialsGetXInRedAndNormalsFromZeroToOne) {
  CookRequest request = RequestForImage(SourceOfImage(Image8(4, 4, 4, {255, 77, 0, 204})),
                                        "role=normal engine=three normal-layout=dxt5nm");
  const CookedFile moved = CookFile(request);
  EXPECT_THAT(Codes8(DecodeLevels(moved.bytes).at(0)), testing::ElementsAre(204, 77, 216, 255));
  EXPECT_EQ(moved.Find("misread-by-engine"), nullptr);
  const Image signed_normals = MakeImage(4, 4, {SampleType::kF32, 3}, {-0.6, 0, 0.8});
  EXPECT_NEAR(Cook(signed_normals, "role=normal normal-range=signed engine=three").Level(0).At(0, 0)[0], 0.2,
              1e-6);
  EXPECT_NEAR(Cook(signed_normals, "role=normal normal-range=signed engine=webgpu").Level(0).At(0, 0)[0],
              -0.6, 1e-6);
}

}  // namespace
}  // namespace lintex::test
