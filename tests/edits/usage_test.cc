// What is done to a texture follows from what its channels hold.
#include "build/model_support.h"
#include "edits/edit_support.h"

namespace lintex::test {
namespace {

// Red under alpha 0, with one texel in 16 blue under alpha 255.
Image MaskedImage() {
  return Drawn(16, 16, kRgba8, [](int x, int y) {
    constexpr float kHigh = 200.0F / 255, kLow = 30.0F / 255;
    return x % 4 == 0 && y % 4 == 0 ? Rgba{kLow, kLow, kHigh, 1} : Rgba{kHigh, kLow, kLow, 0};
  });
}
const auto kUnweighedMip = NearCodes(194, 30, 62, 16, 0);
const auto kWeighedMip = NearCodes(30, 30, 200, 16, 0);

std::string UsdOf(std::string_view connections, std::string_view of_texture = "") {
  return fmt::format(
      "#usda 1.0\ndef Material \"M\" {{\ndef Shader \"S\" {{\nuniform token info:id = "
      "\"UsdPreviewSurface\"\n{}\n}}\n"
      "def Shader \"T\" {{\nuniform token info:id = \"UsdUVTexture\"\nasset inputs:file = "
      "@a.png@\n{}\n}}\n}}\n",
      connections, of_texture);
}

// The roughness r, widened by normals whose mean has the length L, as docs/mips.md has it.
double Widened(double r, double length) {
  const double k = (3 * length - std::pow(length, 3)) / (1 - length * length);
  return std::pow(std::pow(r, 4) + 2 / k, 0.25);
}

class FollowsUsage : public Edits {
 protected:
  std::array<int, 4> Mip(std::string_view name, int level, int x = 0, int y = 0) const {
    return Codes8(LevelOf(Load(name), level), x, y);
  }
  // NAME.png as the base color of a glTF material with these further members.
  void BaseColor(const std::string& name, const Image& image, const nlohmann::json& material) const {
    Png(name + ".png", image);
    nlohmann::json model = ModelOf({name + ".png"});
    model["materials"][0].update(material);
    dir.Write(name + ".gltf", model.dump());
  }
  // Columns that lean left and right in turn, so that each 2 x 2 has a mean of length 0.8.
  void Ridges(std::string_view name) const {
    Png(name, MakeImage(16, 16, {SampleType::kU16, 3}, {13107, 32768, 58982, 52428, 32768, 58982}));
  }
  // Stripes of a bright color under low alpha and a dark one under high alpha, with mips that weigh nothing.
  void GameDds(std::string_view name) const {
    const TextureInfo info = {.format = Format::kU8,
                              .shape = {32, 32},
                              .levels = 6,
                              .transfer = kSrgb,
                              .primaries = Primaries::kBt709,
                              .alpha = AlphaMode::kStraight};
    Texture texture(info);
    for (size_t level = 0; level < texture.levels.size(); ++level) {
      for (size_t i = 0; i < texture.levels[level].size() / 4; ++i) {
        const std::array<uint8_t, 4> texel = level > 0    ? std::array<uint8_t, 4>{149, 110, 30, 128}
                                             : i % 2 == 0 ? std::array<uint8_t, 4>{200, 150, 30, 245}
                                                          : std::array<uint8_t, 4>{40, 20, 30, 11};
        std::ranges::copy(texel, texture.levels[level].data() + 4 * i);
      }
    }
    dir.Write(name, DdsFile(texture, DdsHeader::kLegacy));
  }
};

TEST_F(FollowsUsage, AlphaWeighsOnlyWhereItIsOpacity) {
  Png("a.png", MaskedImage());
  constexpr std::string_view kColor = "color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>\n";
  for (const auto& [input, mip] : {std::pair{"", kUnweighedMip},
                                   {"float inputs:roughness.connect = </M/T.outputs:a>", kUnweighedMip},
                                   {"float inputs:opacity.connect = </M/T.outputs:a>", kWeighedMip}}) {
    dir.Write("m.usda", UsdOf(fmt::format("{}{}", kColor, input)));
    Convert("a.png -o a.ktx2 --format srgb8 --force");
    EXPECT_THAT(Mip("a.ktx2", 2), mip) << input;
  }
}

TEST_F(FollowsUsage, CoverageLeavesAnAlphaOfDataAlone) {
  Png("a.png", MaskedImage());
  dir.Write("m.usda", UsdOf("color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>"));
  EXPECT_THAT(Codes(Convert("a.png -o a.ktx2 --format srgb8 --alpha-coverage 0.5")),
              Contains("option-unused"));
  EXPECT_THAT(Mip("a.ktx2", 1), NearCodes(176, 30, 109, 64));
}

TEST_F(FollowsUsage, AGamesOwnMipsTellWhatAlphaIs) {
  GameDds("wall_albedo.dds");
  const auto mip_1 = NearCodes(149, 110, 30, 128);
  for (const char* mips : {"", " --mips full", " --mips 2"}) {
    const nlohmann::json file =
        Convert(fmt::format("wall_albedo.dds -o same.dds --format same --force{}", mips));
    EXPECT_THAT(Codes(file), IsEmpty());
    EXPECT_EQ(file.at("alpha").at("value"), "channel");
    EXPECT_THAT(Mip("same.dds", 1), mip_1) << mips;
  }
  ASSERT_EQ(Lintex("extract wall_albedo.dds -o out").exit_code, 0);
  EXPECT_THAT(Codes8(Load("out/wall_albedo.png").pixels, 1), ElementsAre(40, 20, 30, 11));
  // A paint program leaves nothing of the file but its texels.
  Png("edited_albedo.png", Load("out/wall_albedo.png").pixels);
  EXPECT_THAT(Codes(Convert("edited_albedo.png -o back.dds --like wall_albedo.dds")), IsEmpty());
  EXPECT_THAT(Mip("back.dds", 1), mip_1);
}

TEST_F(FollowsUsage, AnAlbedoWithRoughnessAsAlphaIsColor) {
  const Image masked = MaskedImage();
  Png("wall_albedo.png", Drawn(16, 16, kRgb8, [&](int x, int y) { return masked.At(x, y); }));
  const auto alpha = [&](int x, int y) {
    return Rgba{masked.At(x, y)[3], masked.At(x, y)[3], masked.At(x, y)[3], 1};
  };
  Png("wall_roughness.png", Drawn(16, 16, kRgb8, alpha));
  Png("wall_opacity.png", Drawn(16, 16, kRgb8, alpha));
  Exr("deep_roughness.exr", 16, 16, alpha);
  for (const auto& [part, mip] : {std::pair{"wall_roughness.png", kUnweighedMip},
                                  {"deep_roughness.exr", kUnweighedMip},
                                  {"wall_opacity.png", kWeighedMip}}) {
    const nlohmann::json file =
        Files(
            fmt::format(
                "pack --red wall_albedo.png:r --green wall_albedo.png:g --blue wall_albedo.png:b --alpha {} "
                "-o wall.ktx2 --format srgb8 --force",
                part))
            .at(0);
    EXPECT_EQ(file.at("role"), "color") << part;
    EXPECT_EQ(Load("wall.ktx2").color.transfer, kSrgb) << part;
    EXPECT_THAT(Mip("wall.ktx2", 0, 1), ElementsAre(200, 30, 30, 0)) << part;
    EXPECT_THAT(Mip("wall.ktx2", 2), mip) << part;
    EXPECT_EQ(Lintex("check wall.ktx2").exit_code, 0) << part;
  }
}

TEST_F(FollowsUsage, RoughnessIsWidenedWhereTheSlotReadsIt) {
  Ridges("ridges.png");
  const std::array<int, 4> stored = {51, 77, 102, 128};
  const auto tres = [](std::string_view more) {
    return fmt::format(
        "[gd_resource type=\"StandardMaterial3D\" format=3]\n[ext_resource type=\"Texture2D\" path=\"a.png\" "
        "id=\"1\"]\n[resource]\nroughness_texture = ExtResource(\"1\")\n{}\n",
        more);
  };
  const std::tuple<std::string, std::string, size_t> materials[] = {
      {"a.texture_set.json",
       R"({"minecraft:texture_set": {"color": "#FF0000FF", "metalness_emissive_roughness": "a"}})", 2},
      {"m.tres", tres(""), 0},
      {"m.tres", tres("roughness_texture_channel = 2"), 2},
      {"m.usda", UsdOf("float inputs:roughness.connect = </M/T.outputs:r>"), 0},
      {"m.usda",
       UsdOf("color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>\n"
             "float inputs:roughness.connect = </M/T.outputs:a>"),
       3}};
  int count = 0;
  for (const auto& [name, text, channel] : materials) {
    const std::string folder = std::to_string(count++);
    Png(folder + "/a.png", Image8(16, 16, 4, {stored.begin(), stored.end()}));
    dir.Write(fmt::format("{}/{}", folder, name), text);
    Convert(fmt::format("{}/a.png -o a.ktx2 --format u8 --roughness-from ridges.png --force", folder));
    std::array<int, 4> wanted = stored;
    wanted[channel] = static_cast<int>(std::lround(255 * Widened(stored[channel] / 255.0, 0.8)));
    EXPECT_EQ(Mip("a.ktx2", 1), wanted) << text;
  }
}

TEST_F(FollowsUsage, AMaterialThatSaysSrgbOfRoughnessIsNotPassedOver) {
  Png("a.png", Image8(4, 4, 1, {128}));
  dir.Write("m.usda", UsdOf("float inputs:roughness.connect = </M/T.outputs:r>",
                            "token inputs:sourceColorSpace = \"sRGB\""));
  EXPECT_EQ(Lintex("convert a.png -o a.ktx2 --strict").exit_code, 1);
  EXPECT_THAT(Codes(Convert("a.png -o a.ktx2 --force")), Contains("color-tag-on-data"));
  Convert("a.png -o decoded.ktx2 --role color");
  EXPECT_NEAR(Load("decoded.ktx2").pixels.At(0, 0)[0], SrgbToLight(128.0 / 255), 1e-3);
}

TEST_F(FollowsUsage, ASheetThatReplacesACubeBecomesOne) {
  PrefilteredCube("cube.dds");
  Exr("strip.exr", 48, 8, [](int x, int) { return Rgba{std::floor(static_cast<float>(x) / 8), 0, 0, 1}; });
  EXPECT_THAT(Codes(Convert("strip.exr -o a.dds --like cube.dds --role color")), IsEmpty());
  const SourceImage cube = Load("a.dds");
  ASSERT_EQ(cube.shape, (Shape{.width = 8, .height = 8, .faces = 6}));
  for (int face = 0; face < 6; ++face) EXPECT_EQ(cube.pixels.At(0, 8 * face)[0], face);

  for (const auto& [width, height, faces] : {std::array{16, 12, 6}, {16, 8, 6}, {32, 16, 1}, {4, 4, 1}}) {
    Exr("b.exr", width, height, [](int, int) { return Rgba{1, 0.5F, 0, 1}; });
    const int exit_code =
        Lintex("convert b.exr -o b.dds --like cube.dds --role color --strict --force").exit_code;
    EXPECT_EQ(exit_code, faces == 6 ? 0 : 1) << width << "x" << height;
    Convert("b.exr -o b.dds --like cube.dds --role color --force");
    EXPECT_EQ(Load("b.dds").shape.faces, faces);
  }
}

// Where each layout keeps X, Y and Z, from docs/mips.md.
Rgba InLayout(std::string_view layout, const Rgba& n) {
  if (layout == "yyyx") return {n[1], n[1], n[1], n[0]};
  if (layout == "xxxy") return {n[0], n[0], n[0], n[1]};
  if (layout == "rxgb") return {0, n[1], n[2], n[0]};
  if (layout == "dxt5nm") return {1, n[1], 0, n[0]};
  return n;
}

Rgba RoughNormal(int x, int y) {
  const float nx = Scatter(x, y) - 0.5F, ny = Scatter(y + 3, x + 7) - 0.5F;
  return {(nx + 1) / 2, (ny + 1) / 2, (std::sqrt(1 - nx * nx - ny * ny) + 1) / 2, 1};
}

// The mean of 2 x 2 vectors, at unit length.
Rgba NormalOfMip1(Rgba (*normal)(int, int), int x, int y) {
  std::array<float, 3> sum{};
  for (int i = 0; i < 4; ++i) {
    for (size_t c = 0; c < 3; ++c) sum[c] += 2 * normal(2 * x + i % 2, 2 * y + i / 2)[c] - 1;
  }
  const float length = std::hypot(sum[0], sum[1], sum[2]);
  return {(sum[0] / length + 1) / 2, (sum[1] / length + 1) / 2, (sum[2] / length + 1) / 2, 1};
}

TEST_F(FollowsUsage, EveryLayoutOfNormalsIsFilteredAsVectors) {
  for (const char* layout : {"yyyx", "xxxy", "rxgb", "dxt5nm"}) {
    Png("a_normal.png", Drawn(16, 16, {SampleType::kU16, 4},
                              [&](int x, int y) { return InLayout(layout, RoughNormal(x, y)); }));
    const auto convert = [&](std::string_view flags) {
      Convert(fmt::format("a_normal.png -o a.ktx2 --force --normal-layout {}{}", layout, flags));
      return Load("a.ktx2").mips.at(0);
    };
    const Image kept = convert(""), flipped = convert(" --flip-green"),
                moved = convert(" --output-alpha none");
    for (int i = 0; i < 8; ++i) {
      const Rgba n = NormalOfMip1(RoughNormal, i, 7 - i);
      EXPECT_THAT(kept.At(i, 7 - i), Near(InLayout(layout, n), 1e-4F)) << layout;
      EXPECT_THAT(flipped.At(i, 7 - i), Near(InLayout(layout, {n[0], 1 - n[1], n[2], 1}), 1e-4F)) << layout;
      EXPECT_THAT(moved.At(i, 7 - i), Near(n, 1e-4F)) << layout;
    }
  }
}

TEST_F(FollowsUsage, NormalsGoWhereTheFileThatTheyReplaceHasThem) {
  const auto paint = [](std::string_view layout) {
    return [layout](int x, int y) { return InLayout(layout, WavyNormal(x, y)); };
  };
  for (const char* game : {"yyyx", "rxgb", "dxt5nm", "tangent"}) {
    const TextureInfo info = {.format = Format::kU8,
                              .shape = {32, 32},
                              .levels = 2,
                              .role = Role::kNormal,
                              .alpha = AlphaMode::kStraight};
    dir.Write("old_normal.dds", DdsFile(PaintTexture(info, paint(game)), DdsHeader::kLegacy));
    for (const char* own : {"tangent", "yyyx"}) {
      if (std::string_view(game) == "dxt5nm" && std::string_view(own) == "yyyx")
        continue;  // It is one already.
      Png("new_normal.png", Drawn(32, 32, kRgba8, paint(own)));
      EXPECT_THAT(Codes(Convert("new_normal.png -o new.dds --like old_normal.dds --force")), IsEmpty());
      const SourceImage made = Load("new.dds");
      EXPECT_THAT(made.pixels.At(3, 9), Near(paint(game)(3, 9), 0.006F)) << own << " to " << game;
      EXPECT_THAT(made.mips.at(0).At(1, 4), Near(InLayout(game, NormalOfMip1(WavyNormal, 1, 4)), 0.006F))
          << own << " to " << game;
    }
  }
}

TEST_F(FollowsUsage, DoomsRxgbIsWrittenBack) {
  constexpr size_t kFourCcOffset = 84;
  Png("a_normal.png",
      Drawn(32, 32, kRgba8, [](int x, int y) { return InLayout("rxgb", WavyNormal(x / 4, y / 4)); }));
  Convert("a_normal.png -o bc3.dds --format bc3 --dds-legacy --role data");
  const std::string bc3 = ReadText(dir / "bc3.dds");
  dir.Write("old_local.dds", Patched(Bytes(bc3.begin(), bc3.end()), kFourCcOffset, FourCc("RXGB")));
  Png("new_normal.png", Drawn(32, 32, kRgb8, [](int x, int y) { return WavyNormal(x / 4, y / 4); }));
  for (const char* arguments : {"old_local.dds --format same", "new_normal.png --like old_local.dds"}) {
    Convert(fmt::format("{} -o new.dds --force", arguments));
    EXPECT_EQ(ReadText(dir / "new.dds").substr(kFourCcOffset, 4), "RXGB") << arguments;
    EXPECT_THAT(Load("new.dds").pixels.At(13, 22), Near(WavyNormal(3, 5), 0.02F)) << arguments;
  }
}

TEST_F(FollowsUsage, AMaskThatCutsAtZeroShowsEveryTexel) {
  BaseColor("a", MaskedImage(), {{"alphaMode", "MASK"}, {"alphaCutoff", 0}});
  Convert("a.png -o a.ktx2 --format srgb8 --strict");
  EXPECT_THAT(Mip("a.ktx2", 2), kUnweighedMip);
}

TEST_F(FollowsUsage, OneBitOfAlphaIsCutAsTheMaterialCutsWhateverTheMips) {
  BaseColor("a", Image8(8, 8, 4, {255, 0, 0, 100}), {{"alphaMode", "MASK"}, {"alphaCutoff", 0.3}});
  for (const char* flags : {"--mips full", "--mips keep", "--alpha-coverage 0"}) {
    Convert(fmt::format("a.png -o a.ktx2 --format bc1a --strict {}", flags));
    EXPECT_THAT(Mip("a.ktx2", 0), NearCodes(255, 0, 0, 255)) << flags;
  }
}

TEST_F(FollowsUsage, ADoubtOfAlphaIsToldWhereverItChangesTexels) {
  BaseColor("a", MaskedImage(), {{"alphaMode", "BLEND"}});
  dir.Write("opaque.gltf", ModelOf({"a.png"}).dump());
  constexpr std::string_view kPack =
      "pack --red a.png:r --green a.png:g --blue a.png:b --alpha a.png:a -o p.ktx2";
  for (const std::string_view line :
       {std::string_view("convert a.png -o a.exr"), {"convert a.png -o a.tga --bleed"}, kPack})
    EXPECT_THAT(Codes(Files(line)[0]), Contains("alpha-uses-differ")) << line;
  EXPECT_THAT(Codes(Convert("a.png -o a.ktx2 --mips none")), IsEmpty());
}

TEST_F(FollowsUsage, APackKeepsTheCoverageOfItsCutout) {
  BaseColor("a",
            Drawn(32, 32, kRgba8,
                  [](int x, int y) {
                    return Rgba{1, 0, 0, Scatter(x, y) > 0.7F ? 1.0F : 0};
                  }),
            {{"alphaMode", "MASK"}});
  Files("pack --red a.png:r --green a.png:g --blue a.png:b --alpha a.png:a -o p.ktx2 --format srgb8");
  int covered = 0;
  for (int i = 0; i < 16; ++i) covered += Mip("p.ktx2", 3, i % 4, i / 4)[3] >= 128 ? 1 : 0;
  EXPECT_NEAR(covered, 0.3 * 16, 1.5);
}

TEST_F(FollowsUsage, LayersWhoseAlphasDifferAreNotJoinedInSilence) {
  BaseColor("a", MaskedImage(), {{"alphaMode", "BLEND"}});
  BaseColor("b", MaskedImage(), {{"alphaMode", "OPAQUE"}});
  for (const char* inputs : {"a.png b.png", "b.png a.png"}) {
    const std::string line = fmt::format("{} --array -o x.ktx2", inputs);
    EXPECT_THAT(Codes(Convert(line)), Contains("alpha-uses-differ"));
    EXPECT_THAT(Codes(Convert(line + " --input-alpha channel")), Not(Contains("alpha-uses-differ")));
  }
}

TEST_F(FollowsUsage, ATableStaysExactInAnArrayAndInAPack) {
  const Image table = NoiseImage(16, 16, {SampleType::kU8, 1}, 1);
  Png("skin_lut.png", table);
  Png("a_mask.png", NoiseImage(16, 16, {SampleType::kU8, 1}, 2));
  for (const auto& [line, top] : {std::pair{"convert skin_lut.png a_mask.png --array", 0},
                                  {"convert a_mask.png skin_lut.png --array", 16},
                                  {"pack --red skin_lut.png --green a_mask.png", 0}}) {
    Files(fmt::format("{} -o x.ktx2 --preset mobile --min-psnr 0", line));
    const Image made = Load("x.ktx2").pixels;
    for (int i = 0; i < 256; ++i)
      ASSERT_EQ(Codes8(made, i % 16, top + i / 16)[0], Codes8(table, i % 16, i / 16)[0]) << line;
  }
}

TEST_F(FollowsUsage, ExactColorKeepsItsSixteenBitsOrSaysSo) {
  Png("a.png", MakeImage(2, 1, {SampleType::kU16, 3}, {60000, 60000, 60000, 60001, 60001, 60001}));
  EXPECT_THAT(Codes(Convert("a.png -o a.ktx2 --role color --sampling exact")), IsEmpty());
  EXPECT_LT(Load("a.ktx2").pixels.At(0, 0)[0], Load("a.ktx2").pixels.At(1, 0)[0]);
  EXPECT_THAT(Codes(Convert("a.png -o a.ktx2 --role color --sampling exact --format srgb8")),
              Contains("texels-changed"));
}

TEST_F(FollowsUsage, ARowThatIsOnlyRepeatedHasNotChanged) {
  Png("a.png", NoiseImage(16, 1, kRgb8, 1));
  Convert("a.png -o a.ktx2 --role ui --sampling exact --size 16x2 --strict");
  for (int i = 0; i < 32; ++i)
    EXPECT_EQ(Mip("a.ktx2", 0, i % 16, i / 16), Codes8(Load("a.png").pixels, i % 16));
}

TEST_F(FollowsUsage, APackedMapThatHappensToBeGrayKeepsGreenAndBlue) {
  Png("wall_orm.png", Image8(16, 16, 3, {255, 255, 255}));
  Png("gray_orm.png", Image8(16, 16, 1, {255}));
  for (const char* line : {"convert wall_orm.png", "convert gray_orm.png",
                           "pack --red gray_orm.png --green gray_orm.png --blue gray_orm.png"})
    EXPECT_EQ(Files(fmt::format("{} -o x.dds --preset desktop --smallest 44", line))[0]["format"], "bc1")
        << line;
}

TEST_F(FollowsUsage, ANameThatListsItsMapsTellsWhereRoughnessIs) {
  Ridges("n.png");
  for (const auto& [name, channel] : {std::pair{"a_OcclusionMetallicRoughness", 2},
                                      {"a_roughness_metallic_ao", 0},
                                      {"a_OcclusionRoughnessMetallic", 1},
                                      {"old_metal_ao_roughness", 1}}) {
    std::array<int, 4> codes = {10, 20, 30, 255};
    Png(fmt::format("{}.png", name), Image8(16, 16, 3, {10, 20, 30}));
    Convert(fmt::format("{}.png -o x.ktx2 --role data --roughness-from n.png", name));
    codes[channel] = static_cast<int>(std::lround(255 * Widened(codes[channel] / 255.0, 0.8)));
    EXPECT_THAT(Mip("x.ktx2", 1), NearCodes(codes[0], codes[1], codes[2], 255)) << name;
  }
}

TEST_F(FollowsUsage, OnlyTheRoughnessOfAGrayPackedMapIsWidened) {
  Ridges("n.png");
  const auto widened = static_cast<int>(std::lround(255 * Widened(0, 0.8)));
  for (const Image& black : {Image8(16, 16, 1, {0}), Image8(16, 16, 3, {0, 0, 0})}) {
    Png("a_orm.png", black);
    Convert("a_orm.png -o x.ktx2 --roughness-from n.png");
    EXPECT_THAT(Mip("x.ktx2", 1), NearCodes(0, widened, 0, 255));
    Png("b.png", black);
    nlohmann::json model = ModelOf({"b.png"});
    model["materials"][0] = {{"pbrMetallicRoughness", {{"metallicRoughnessTexture", {{"index", 0}}}}}};
    dir.Write("b.gltf", model.dump());
    Convert("b.png -o x.ktx2 --roughness-from n.png");
    EXPECT_THAT(Mip("x.ktx2", 1), NearCodes(0, widened, 0, 255));
  }
}

TEST_F(FollowsUsage, ASecondWordPutsRoughnessInAlpha) {
  Ridges("n.png");
  Png("a_albedo_roughness.png", Image8(16, 16, 4, {200, 120, 40, 60}));
  Convert("a_albedo_roughness.png -o x.ktx2 --format srgb8 --roughness-from n.png");
  EXPECT_THAT(Mip("x.ktx2", 1),
              NearCodes(200, 120, 40, static_cast<int>(std::lround(255 * Widened(60 / 255.0, 0.8)))));
}

TEST_F(FollowsUsage, AnEnginesMaterialsGetTheZOfTwoChannels) {
  Png("a_normal.png", Drawn(16, 16, kRgb8, [](int x, int y) {
        return Rgba{WavyNormal(x, y)[0], WavyNormal(x, y)[1], 0, 1};
      }));
  Convert("a_normal.png -o a.ktx2 --engine three");
  EXPECT_THAT(Load("a.ktx2").pixels.At(3, 5), Near(WavyNormal(3, 5), 0.01F));
}

TEST_F(FollowsUsage, TheSameFormatTakesNoCurveThatGltfIgnores) {
  BaseColor("a", Image8(16, 16, 3, {200, 120, 40}), nlohmann::json::object());
  Convert("a.png -o tagged.png --format u16 --output-transfer linear");
  fs::rename(dir / "tagged.png", dir / "a.png");
  Convert("a.png -o small.png --format same --max-size 4 --force");
  EXPECT_THAT(Load("small.png").pixels.At(0, 0), Near(Load("a.png").pixels.At(0, 0), 0.001F));
}

TEST_F(FollowsUsage, OneBitOfAlphaWarnsWhereItErasesWhatIsRead) {
  const Image image = Image8(8, 8, 4, {200, 120, 60, 255, 200, 120, 60, 0});
  Png("a_maskmap.png", image);
  Png("a_albedo.png", image);
  for (const std::string format : {"bc1a", "etc2a1"}) {
    const auto codes_of = [&](const std::string& words) {
      return Codes(Convert(fmt::format("{} -o x.ktx2 --format {}", words, format)));
    };
    EXPECT_THAT(codes_of("a_maskmap.png"), Contains("channel-dropped"));
    EXPECT_THAT(codes_of("a_albedo.png --input-alpha channel"), Contains("channel-dropped"));
    EXPECT_THAT(codes_of("a_albedo.png --input-alpha straight"), Not(Contains("channel-dropped")));
  }
}

TEST_F(FollowsUsage, OurOwnColorIsNotGuessedToBeNormals) {
  Png("a.png", Drawn(16, 16, kRgb8, [](int x, int y) {
        return Rgba{0.5F + 0.2F * Scatter(x, y), 0.5F, 0.85F + 0.1F * Scatter(y, x), 1};
      }));
  ASSERT_EQ(Convert("a.png -o guess.ktx2")["confidence"], "low");
  Convert("a.png -o a.dds --role color --format srgb8");
  EXPECT_EQ(Convert("a.dds -o b.ktx2 --strict")["role"], "color");
}

TEST_F(FollowsUsage, TheOcclusionOfRoughMetalIsNoRoughness) {
  Ridges("n.png");
  Png("rough_metal_ao.png", Image8(16, 16, 1, {60}));
  Convert("rough_metal_ao.png -o x.ktx2 --roughness-from n.png");
  EXPECT_EQ(Mip("x.ktx2", 1)[0], 60);
}

TEST_F(FollowsUsage, SmallestKeepsTheStrandsOfACutout) {
  // Alpha passes the test by a little, in one column of 16.
  BaseColor("a",
            Drawn(64, 64, kRgba8,
                  [](int x, int) {
                    return Rgba{1, 0, 0, x % 16 == 5 ? 0.52F : 0.48F};
                  }),
            {{"alphaMode", "MASK"}});
  EXPECT_EQ(Convert("a.png -o a.ktx2 --preset desktop --smallest 40")["width"], 64);
}

TEST_F(FollowsUsage, AFlatFirstTileDoesNotHideTheLayoutOfItsSet) {
  Png("t/a_normal.1001.png", Image8(16, 16, 3, {128, 128, 255}));
  Png("t/a_normal.1002.png", Drawn(16, 16, kRgb8, [](int x, int y) {
        return Rgba{WavyNormal(x, y)[0], WavyNormal(x, y)[1], Scatter(x, y), 1};
      }));
  for (const nlohmann::json& file : Files("convert t -o out --preset desktop --min-psnr 0"))
    EXPECT_EQ(file["format"], "bc7");
}

TEST_F(FollowsUsage, TwoChannelsGetTheirZWhereTheFileThatTheyReplaceHasIt) {
  Png("old_normal.png", Drawn(16, 16, kRgb8, WavyNormal));
  Convert("old_normal.png -o old_normal.dds --format u8");
  Png("new_normal.png", Drawn(16, 16, kRgb8, [](int x, int y) {
        return Rgba{WavyNormal(x, y)[0], WavyNormal(x, y)[1], 0, 1};
      }));
  Convert("new_normal.png -o new.dds --like old_normal.dds");
  EXPECT_THAT(Load("new.dds").pixels.At(3, 5), Near(WavyNormal(3, 5), 0.01F));
}

TEST_F(FollowsUsage, TilesAreWarnedOfACurveOnDataAsOneFileIs) {
  for (const char* tile : {"t/r.1001.png", "t/r.1002.png"}) Png(tile, Image8(4, 4, 1, {128}));
  std::string material =
      UsdOf("float inputs:roughness.connect = </M/T.outputs:r>", "token inputs:sourceColorSpace = \"sRGB\"");
  dir.Write("t/m.usda", material.replace(material.find("a.png"), 1, "r.<UDIM>"));
  EXPECT_THAT(Codes(Convert("t -o out")), Contains("color-tag-on-data"));
}

TEST_F(FollowsUsage, AlphaOfDataGoesPastOneInHdrAstc) {
  Exr(
      "a.exr", 4, 4,
      [](int, int) {
        return Rgba{1, 1, 1, 8};
      },
      AlphaMode::kChannel);
  Convert("a.exr -o a.ktx2 --role data --format astc4x4-hdr");
  EXPECT_EQ(Load("a.ktx2").pixels.At(0, 0)[3], 8);
}

TEST_F(FollowsUsage, TheAdviceForATableSuitsIt) {
  Png("a_lut.png", NoiseImage(6, 1, {SampleType::kU16, 3}, 1));
  EXPECT_THAT(Lintex("convert a_lut.png -o a.ktx2 --role data --format bc7").err,
              HasSubstr("--format u16 keeps them"));
  EXPECT_THAT(Codes(Files("check a_lut.png")[0]), Not(Contains("block-size")));
}

TEST_F(FollowsUsage, SmallestSeesTheDetailOfBrightAndDarkFloats) {
  const auto width_of = [&](float mean, float swing, std::string_view role) {
    Exr("a.exr", 64, 64, [&](int x, int y) {
      const float value = mean + swing * (WavyNormal(x + y, 0)[0] - 0.5F) * 4;
      return Rgba{value, value, value, 1};
    });
    return Convert(fmt::format("a.exr -o a.dds --format bc6h --smallest 44 --role {}", role))["width"]
        .get<int>();
  };
  // The waves are 16 texels long, so they need more than two texels in 16.
  EXPECT_GT(width_of(100, 50, "color"), 8);
  EXPECT_GT(width_of(0.01F, 0.005F, "color"), 8);
  EXPECT_GT(width_of(1000, 30, "data"), 8);
  EXPECT_EQ(width_of(100, 0, "color"), 4);
}

}  // namespace
}  // namespace lintex::test
