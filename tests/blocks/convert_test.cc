// Block compression as users meet it: through the binary.
#include "cli/cli_support.h"
#include "codecs/encode.h"
#include "kernels/simd.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::IsSupersetOf;

class Shipping : public Cli {
 protected:
  void Paint(std::string_view name, const std::function<Rgba(int x, int y)>& paint) const {
    Png(name, LevelImage(PaintTexture({.shape = {24, 24}}, paint)));
  }

  // Bumps; `finish` may change each texel.
  void Normals(
      std::string_view name, const std::function<void(Rgba&)>& finish = [](Rgba&) {}) const {
    Paint(name, [&](int x, int y) {
      const double nx = 0.5 * std::sin(x * 0.524), ny = 0.5 * std::cos(y * 0.785);
      Rgba texel = Stored(nx, ny, std::sqrt(1 - nx * nx - ny * ny));
      finish(texel);
      return texel;
    });
  }

  void Sky(std::string_view name, const std::function<Rgba(int x, int y)>& paint) const {
    dir.Write(name, EncodeFile(PaintTexture({.format = Format::kF32, .shape = {24, 24}}, paint),
                               {Container::kExr}));
  }

  // One texture for each row of the presets' table, in the order of their names.
  void WriteTree() const {
    Png("in/a_albedo.png", NoiseImage(24, 24, {SampleType::kU8, 3}, 1));
    Sky("in/b_skybox.exr", [](int x, int y) {
      return Rgba{static_cast<float>(x), static_cast<float>(y), 9, 1};
    });
    Normals("in/c_normal.png");
    Normals("in/d_normal.png", [](Rgba& texel) { texel[3] = texel[0] * texel[1]; });
    Paint("in/e_normal.png", [](int x, int y) {
      const double around = x * 0.262, down = (y + 0.5) * 0.131;
      return Stored(std::sin(down) * std::cos(around), std::sin(down) * std::sin(around), std::cos(down));
    });
    Png("in/f_roughness.png", NoiseImage(24, 24, {SampleType::kU8, 1}, 2));
    Png("in/g_orm.png", NoiseImage(24, 24, {SampleType::kU8, 3}, 3));
  }

  uint32_t WordAt(std::string_view name, size_t offset) const {
    return ReadLittle<uint32_t>(ReadBytes(dir / name), offset);
  }

  // The word at `offset` of each output.
  std::vector<uint32_t> WordsAt(std::string_view flags, size_t offset) const {
    std::vector<uint32_t> words;
    // No block format brings noise up to the floor of quality.
    for (const nlohmann::json& file :
         Files(fmt::format("convert in -o out --strict --min-psnr 0 {}", flags))) {
      EXPECT_EQ(file["levels"], 5);
      words.push_back(WordAt(file["output"].get<std::string>(), offset));
    }
    return words;
  }

  nlohmann::json One(std::string_view arguments) const {
    return Files(fmt::format("convert {}", arguments)).at(0);
  }

  static constexpr size_t kVkFormat = 12, kFourCc = 84, kDxgiFormat = 128;

 private:
  static Rgba Stored(double x, double y, double z) {
    const auto stored = [](double value) { return static_cast<float>(value / 2 + 0.5); };
    return {stored(x), stored(y), stored(z), 1};
  }
};

TEST_F(Shipping, PresetsDeclareTheFormatOfEachRole) {
  WriteTree();
  EXPECT_THAT(WordsAt("--preset desktop", kVkFormat), ElementsAre(146, 143, 141, 145, 145, 139, 145));
  EXPECT_THAT(WordsAt("--preset desktop --container dds", kDxgiFormat),
              ElementsAre(99, 95, 83, 98, 98, 80, 98));
  EXPECT_THAT(WordsAt("--preset mobile", kVkFormat), ElementsAre(166, 123, 157, 157, 157, 165, 165));
  EXPECT_THAT(WordsAt("--preset gles3", kVkFormat), ElementsAre(148, 123, 155, 151, 147, 153, 147));
  EXPECT_THAT(WordsAt("--preset desktop --data-format bc1", kVkFormat),
              ElementsAre(146, 143, 141, 145, 145, 131, 131));
}

TEST_F(Shipping, ThreadsAndInstructionSetsNeverChangeTheBytes) {
  WriteTree();
  Png("in/h_albedo.png", NoiseImage(200, 140, {SampleType::kU8, 4}, 4));
  for (const char* preset : {"desktop", "mobile"}) {
    int runs = 0;
    const auto bytes = [&](const std::string& flags) {
      const std::string out = fmt::format("{}{}", preset, ++runs);
      Files(fmt::format("convert in -o {} --quality fast --preset {} {}", out, preset, flags));
      Bytes all;
      for (const std::string& name : Outputs(out)) Append(all, ReadBytes(dir / out / name));
      return all;
    };
    const Bytes expected = bytes("--threads 1 --simd scalar");
    for (const Simd simd : SupportedSimd())
      EXPECT_TRUE(bytes(fmt::format("--threads {} --simd {}", 2 * runs, Name(simd))) == expected)
          << Name(simd);
  }
}

TEST_F(Shipping, EachAstcSizeIsForKtx2Alone) {
  Png("a_albedo.png", Image8(13, 13, 3, {128}));
  uint32_t vk_format = 158;
  for (const char* size : {"4x4", "5x4", "5x5", "6x5", "6x6", "8x5", "8x6", "8x8", "10x5", "10x6", "10x8",
                           "10x10", "12x10", "12x12"}) {
    EXPECT_THAT(Codes(One(fmt::format("a_albedo.png -o a.ktx2 --quality fast --format astc{}", size))),
                IsEmpty());
    EXPECT_EQ(WordAt("a.ktx2", kVkFormat), std::exchange(vk_format, vk_format + 2));
    EXPECT_THAT(Codes8(LoadImage(dir / "a.ktx2").pixels, 12, 12), ElementsAre(128, 128, 128, 255));
  }
  const RunResult run = Lintex("convert a_albedo.png -o a.dds --format astc4x4");
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, testing::HasSubstr("bc7"));
}

TEST_F(Shipping, Gles3WritesOnlyWhatOpenGlEsLoads) {
  // Noise is under the floor in any block format.
  Png("a_albedo.png", NoiseImage(24, 24, {SampleType::kU8, 3}, 1));
  EXPECT_EQ(One("a_albedo.png -o a.ktx2 --preset gles3")["format"], "srgb8");
  Png("a_height.png", NoiseImage(24, 24, {SampleType::kU16, 1}, 2));
  EXPECT_EQ(One("a_height.png -o a.ktx2 --preset gles3 --min-psnr 45")["format"], "u8");
  EXPECT_EQ(One("a_height.png -o a.ktx2 --preset gles3 --sampling exact")["format"], "f32");
  EXPECT_EQ(One("a_albedo.png a_albedo.png --volume -o a.ktx2 --preset gles3 --min-psnr 0")["format"],
            "srgb8");
  EXPECT_THAT(Codes(One("a_albedo.png a_albedo.png --volume -o a.ktx2 --format etc2")),
              Contains("not-loadable"));
  EXPECT_EQ(Lintex("convert a_albedo.png -o a.dds --preset gles3").exit_code, 2);
}

TEST_F(Shipping, EacKeepsASlopeThatEightBitsWouldBand) {
  const Texture slope =
      PaintTexture({.format = Format::kU16, .channels = 1, .shape = {64, 64}},
                   [](int x, int y) { return Rgba{0.4F + static_cast<float>(x + y) / 3000}; });
  Png("a_height.png", LevelImage(slope));
  EXPECT_THAT(Codes(One("a_height.png -o a.ktx2 --preset gles3")), IsEmpty());
  EXPECT_LT(LargestDifference(LevelImage(slope), LoadImage(dir / "a.ktx2").pixels, 1), 0.25 / 255);
  const nlohmann::json smaller = One("a_height.png -o a.ktx2 --preset gles3 --smallest 60");
  EXPECT_EQ(smaller["format"], "eac-r11");
  EXPECT_LT(smaller["width"], 64);
}

TEST_F(Shipping, Etc2HasAlphaWhereItIsUsedOrTheFileToReplaceHasIt) {
  Png("opaque.png", Image8(8, 8, 4, {200, 90, 40, 255}));
  Png("soft.png", Image8(8, 8, 4, {200, 90, 40, 100}));
  EXPECT_EQ(One("opaque.png -o rgb.ktx2 --role color --format etc2 --mips none")["gpu_bytes"], 32);
  EXPECT_EQ(One("soft.png -o rgba.ktx2 --role color --format etc2 --mips none")["gpu_bytes"], 64);
  EXPECT_EQ(One("opaque.png -o a.ktx2 --role color --like rgba.ktx2")["gpu_bytes"], 64);
  EXPECT_EQ(WordAt("a.ktx2", kVkFormat), 152);
  EXPECT_EQ(LargestDifference(LoadImage(dir / "a.ktx2").pixels, LoadImage(dir / "rgb.ktx2").pixels), 0);
  EXPECT_THAT(Codes(One("soft.png -o b.ktx2 --role color --like rgb.ktx2")), Contains("alpha-dropped"));
  EXPECT_EQ(WordAt("b.ktx2", kVkFormat), 148);
  EXPECT_EQ(LargestDifference(LoadImage(dir / "b.ktx2").pixels, LoadImage(dir / "rgb.ktx2").pixels), 0);
  EXPECT_THAT(Codes(One("soft.png -o c.ktx2 --role color --format etc2a1")), Contains("alpha-dropped"));
}

TEST_F(Shipping, HdrAstcKeepsLightAndWarnsOfNegativeValues) {
  Sky("sky.exr", [](int x, int) { return Rgba{300, 20, x < 12 ? 0.5F : -0.5F, 1}; });
  for (const auto& [format, vk_format] :
       {std::pair{"astc4x4-hdr", 1000066000}, {"astc6x6-hdr", 1000066004}}) {
    EXPECT_EQ(Codes(One(fmt::format("sky.exr -o a.ktx2 --role color --format {}", format))),
              Codes(One("sky.exr -o bc.ktx2 --role color --format bc6h")));
    EXPECT_EQ(WordAt("a.ktx2", kVkFormat), vk_format);
    EXPECT_EQ(LoadImage(dir / "a.ktx2").pixels.At(0, 0), (Rgba{300, 20, 0.5F, 1}));
    EXPECT_EQ(LoadImage(dir / "a.ktx2").pixels.At(23, 0), (Rgba{300, 20, 0, 1}));
    EXPECT_EQ(One("a.ktx2 -o b.ktx2 --format same")["format"], format);
  }
}

TEST_F(Shipping, Gray128StaysSoUnderAnSrgbTag) {
  Png("a_albedo.png", Image8(4, 4, 1, {128}));
  One("a_albedo.png -o a.dds --format bc7");
  One("a.dds -o b.dds --format bc7");
  EXPECT_EQ(WordAt("b.dds", kDxgiFormat), 99);
  EXPECT_THAT(Codes8(LoadImage(dir / "b.dds").pixels), ElementsAre(128, 128, 128, 255));
}

TEST_F(Shipping, TheReportGivesThePsnrAndQualityRaisesIt) {
  const Image source = NoiseImage(24, 24, {SampleType::kU8, 3}, 1);
  Png("a_albedo.png", source);
  for (const char* format : {"bc1", "bc7", "astc6x6"}) {
    double before = 0;
    for (const char* quality : {"fast", "default", "best"}) {
      const nlohmann::json file =
          One(fmt::format("a_albedo.png -o a.ktx2 --format {} --quality {}", format, quality));
      const Image decoded = LoadImage(dir / "a.ktx2").pixels;
      double squares = 0;
      for (int i = 0; i < 24 * 24 * 3; ++i)
        squares += std::pow(source.At(i / 72, i / 3 % 24)[i % 3] - decoded.At(i / 72, i / 3 % 24)[i % 3], 2);
      const double psnr = -10 * std::log10(squares / (24 * 24 * 3));
      EXPECT_NEAR(file["psnr"].get<double>(), psnr, 0.001) << format;
      EXPECT_TRUE(file["mean_angle"].is_null());
      EXPECT_GT(psnr, std::exchange(before, psnr)) << format << " " << quality;
    }
  }
  EXPECT_TRUE(One("a_albedo.png -o a.ktx2")["psnr"].is_null());
}

TEST_F(Shipping, TheReportGivesTheMeanAngleOfNormals) {
  Normals("a_normal.png");
  // The same vectors, with X in alpha.
  Normals("b_normal.png", [](Rgba& texel) { texel = {1, texel[1], 0, texel[0]}; });
  for (const auto& [name, x] : {std::pair{"a_normal.png", 0}, std::pair{"b_normal.png", 3}}) {
    const nlohmann::json file = One(fmt::format("{} -o a.ktx2 --preset desktop", name));
    const auto normal = [x = x](const Rgba& texel) {
      const double nx = 2.0 * texel[x] - 1, ny = 2.0 * texel[1] - 1;
      return Vector3{nx, ny, std::sqrt(1 - nx * nx - ny * ny)};
    };
    const Image source = LoadImage(dir / name).pixels, decoded = LoadImage(dir / "a.ktx2").pixels;
    double radians = 0;
    for (int i = 0; i < 24 * 24; ++i) {
      const Vector3 a = normal(source.At(i % 24, i / 24)), b = normal(decoded.At(i % 24, i / 24));
      radians += std::acos(std::min(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], 1.0));
    }
    EXPECT_NEAR(file["mean_angle"].get<double>(), radians / (24 * 24) * 180 / std::acos(-1), 0.002) << name;
  }
}

TEST_F(Shipping, TheLegacyHeaderWarnsOfWhatItCannotSay) {
  Color("a_albedo.png");
  Normal("a_normal.png");
  const auto four_cc = [&] { return ReadText(dir / "a.dds").substr(kFourCc, 4); };
  EXPECT_THAT(Codes(One("a_albedo.png -o a.dds --format bc3 --dds-legacy")), ElementsAre("legacy-dds-srgb"));
  EXPECT_EQ(four_cc(), "DXT5");
  EXPECT_THAT(Codes(One("a_normal.png -o a.dds --preset desktop --dds-legacy")), IsEmpty());
  EXPECT_EQ(four_cc(), "ATI2");
  EXPECT_THAT(Codes(One("a_albedo.png -o a.dds --preset desktop --dds-legacy")),
              ElementsAre("option-unused"));
  EXPECT_EQ(four_cc(), "DX10");
  EXPECT_EQ(Lintex("convert a_albedo.png -o a.ktx2 --dds-legacy").exit_code, 2);
}

TEST_F(Shipping, OnlyLevelZeroMustFitDirect3dBlocks) {
  Png("a_albedo.png", Image8(12, 12, 3, {9}));
  Png("b_albedo.png", Image8(12, 10, 3, {9}));
  EXPECT_THAT(Codes(One("a_albedo.png -o a.dds --format bc1")), IsEmpty());
  EXPECT_EQ(fs::file_size(dir / "a.dds"), 148 + (9 + 4 + 1 + 1) * 8);
  EXPECT_THAT(Codes(One("b_albedo.png -o a.dds --format bc1")), ElementsAre("block-size"));
  EXPECT_THAT(Codes(One("a_albedo.png -o a.dds --format bc1 --max-size 6")), ElementsAre("block-size"));
}

TEST_F(Shipping, WhatAFormatDropsIsSaidOnlyIfItIsUsed) {
  Png("opaque_albedo.png", Image8(4, 4, 4, {9, 80, 200, 255}));
  Png("glass_albedo.png", Image8(4, 4, 4, {9, 80, 200, 254}));
  Png("gray_orm.png", Image8(4, 4, 3, {9}));
  Png("gray_ao.png", Image8(4, 4, 3, {9}));
  Png("two_orm.png", Image8(4, 4, 3, {9, 80, 0}));
  Png("three_orm.png", Image8(4, 4, 3, {9, 80, 200}));
  Normals("two_normal.png", [](Rgba& texel) { texel[2] = 0; });
  Normals("packed_normal.png", [](Rgba& texel) { texel[2] = texel[0] * texel[1]; });
  WriteTree();
  // clang-format off
  const std::array<std::string_view, 3> cases[] = {
      {"opaque_albedo", "bc1", ""},  {"glass_albedo", "bc1", "alpha-dropped"},
      {"glass_albedo", "bc3", ""},   {"glass_albedo", "bc6h", "alpha-dropped"},
      {"gray_ao", "bc4", ""},        {"two_orm", "bc4", "channel-dropped"},
      {"gray_ao", "bc5", ""},        {"three_orm", "bc5", "channel-dropped"},
      {"two_orm", "bc5", ""},        {"packed_normal", "bc5", "channel-dropped"},
      {"two_normal", "bc5", ""},     {"in/d_normal", "bc5", "alpha-dropped"},
      {"in/c_normal", "bc5", ""},    {"in/e_normal", "bc5", "channel-dropped"},
                                     {"in/c_normal", "bc4", "channel-dropped"},
                                     {"gray_orm", "bc4", "channel-dropped"}};
  // clang-format on
  for (const auto& [name, format, code] : cases) {
    std::vector<std::string> codes = Codes(One(fmt::format("{}.png -o a.ktx2 --format {}", name, format)));
    std::erase(codes, "role-guessed");
    EXPECT_EQ(Join(std::vector<std::string_view>(codes.begin(), codes.end())), code) << name << " " << format;
  }
  EXPECT_THAT(Codes(One("opaque_albedo.png -o a.ktx2 --format bc5")), Contains("no-srgb-format"));
}

TEST_F(Shipping, OpaqueStaysOpaqueOnEveryLevel) {
  Png("a_albedo.png", NoiseImage(21, 18, {SampleType::kU8, 3}, 1));
  for (const char* format : {"bc1", "bc3", "bc7", "astc4x4", "astc10x8"}) {
    One(fmt::format("a_albedo.png -o a.ktx2 --filter lanczos --format {}", format));
    for (const Image& level : DecodeLevels(ReadBytes(dir / "a.ktx2"))) {
      for (int i = 0; i < level.width() * level.height(); ++i)
        ASSERT_EQ(level.At(i % level.width(), i / level.width())[3], 1) << format;
    }
  }
}

TEST_F(Shipping, Bc6hGetsNoNegativeOrEndlessValue) {
  Sky("a_skybox.exr", [](int x, int) { return x < 4 ? Rgba{NAN, -2, INFINITY, 1} : Rgba{2, 1e6, 2, 1}; });
  EXPECT_THAT(Codes(One("a_skybox.exr -o a.dds --preset desktop")),
              IsSupersetOf({"nan", "infinity", "clipped", "fp16-overflow"}));
  const SourceImage image = LoadImage(dir / "a.dds");
  EXPECT_THAT(image.pixels.At(0, 0), ElementsAre(0, 0, 65504, 1));
  EXPECT_THAT(image.pixels.At(4, 0), ElementsAre(2, 65504, 2, 1));
  EXPECT_FLOAT_EQ(std::round(image.mips.back().At(0, 0)[0] * 6), 10);  // Five sixths of 2.
}

}  // namespace
}  // namespace lintex::test
