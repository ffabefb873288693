// The formats of old games, --format same, tx files, and what inspect shows of a cooked file.
#include "cli/cli_support.h"
#include "codecs/tx_metadata.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

using Formats = Cli;

// Without lintex's mark, as a game has it.
Bytes GameDds(const TextureInfo& info, DdsHeader header) {
  Bytes file = DdsFile(NoiseTexture(info), header);
  std::fill_n(&file[32], 44, 0);
  return file;
}

Bytes MaskedDds(uint32_t flags, uint32_t bits, const std::array<uint32_t, 4>& masks) {
  Bytes file = GameDds({.shape = {8, 4}}, DdsHeader::kLegacy);
  StoreAs(&file[20], bits);  // The pitch of 8 texels.
  StoreAs(&file[80], std::array{flags, 0U, bits});
  StoreAs(&file[92], masks);
  file.resize(128 + 4 * bits);
  return file;
}

// All that a loader reads before the texels.
Bytes HeaderOf(Bytes dds) {
  std::fill_n(&dds[32], 44, 0);
  dds.resize(HasText(dds, 84, "DX10") ? 148 : 128);
  return dds;
}

TEST_F(Formats, Bgra8HasBlueFirst) {
  Png("a_albedo.png", Image8(1, 1, 4, {200, 90, 40, 128}));
  Files("convert a_albedo.png -o a.dds --format bgra8");
  const Bytes file = ReadBytes(dir / "a.dds");
  EXPECT_EQ(ReadLittle<uint32_t>(file, 128), 91U);  // B8G8R8A8_UNORM_SRGB.
  EXPECT_THAT(Bytes(file.begin() + 148, file.end()), ElementsAre(40, 90, 200, 128));
}

TEST_F(Formats, Bc1aWarnsOfSoftAlphaUntilACutoffIsNamed) {
  Png("a_albedo.png", Image8(4, 4, 4, {255, 0, 0, 100, 255, 0, 0, 20}));
  EXPECT_THAT(Codes(Files("convert a_albedo.png -o a.dds --format bc1a")[0]), ElementsAre("alpha-dropped"));
  EXPECT_THAT(Codes8(LoadImage(dir / "a.dds").pixels), ElementsAre(0, 0, 0, 0));
  EXPECT_THAT(Codes(Files("convert a_albedo.png -o a.dds --format bc1a --alpha-coverage 0.3")[0]),
              ElementsAre());
  EXPECT_THAT(Codes8(LoadImage(dir / "a.dds").pixels), ElementsAre(255, 0, 0, 255));
  EXPECT_THAT(Codes8(LoadImage(dir / "a.dds").pixels, 1), ElementsAre(0, 0, 0, 0));
}

TEST_F(Formats, ADdsEditedAsPngGoesBackAsItWas) {
  using enum Format;
  const Shape shape{8, 4};
  const auto legacy = [&](Format format, int levels) {
    return GameDds({.format = format, .shape = shape, .levels = levels}, DdsHeader::kLegacy);
  };
  const std::map<std::string, Bytes> originals = {
      {"dxt1_albedo", legacy(kBc1, 4)},
      {"dxt3_albedo", legacy(kBc2, 2)},
      {"dxt5_albedo", legacy(kBc3, 1)},
      {"ati2_normal", Patched(legacy(kBc5, 4), 84, FourCc("BC5U"))},
      {"unorm_albedo", GameDds({.format = kBc7, .shape = shape, .levels = 3}, DdsHeader::kDx10)},
      {"srgb_albedo",
       GameDds({.format = kBc3, .shape = shape, .levels = 4, .transfer = kSrgb}, DdsHeader::kDx10)},
      {"srgb_roughness", GameDds({.format = kBc3, .shape = shape, .transfer = kSrgb}, DdsHeader::kDx10)},
      {"exact_bgra_albedo", legacy(kBgra8, 1)},
      {"exact_r16_height", GameDds({.format = kU16, .channels = 1, .shape = shape}, DdsHeader::kDx10)},
      {"exact_rg_mask", GameDds({.channels = 2, .shape = shape}, DdsHeader::kDx10)},
      {"exact_24_albedo", MaskedDds(0x40, 24, {0xFF0000, 0xFF00, 0xFF})},
      {"exact_565_albedo", MaskedDds(0x40, 16, {0xF800, 0x7E0, 0x1F})},
      {"exact_a8l8_albedo", MaskedDds(0x20001, 16, {0xFF, 0, 0, 0xFF00})}};
  for (const auto& [name, file] : originals) dir.Write("game/" + name + ".dds", file);
  Files("convert game -o edit --container png --color-format srgb8");
  for (const nlohmann::json& file : Files("convert edit -o mod --container dds --like ../game/{stem}.dds"))
    EXPECT_THAT(Codes(file), Not(testing::Contains("legacy-dds-srgb")));
  for (const auto& [name, file] : originals) {
    const Bytes back = ReadBytes(dir / ("mod/" + name + ".dds"));
    EXPECT_EQ(HeaderOf(back), HeaderOf(file)) << name;
    ASSERT_EQ(back.size(), file.size()) << name;
    if (name.starts_with("exact")) {
      EXPECT_TRUE(std::equal(back.begin() + 128, back.end(), file.begin() + 128)) << name;
    }
  }

  const std::string_view line = "convert edit -o mod --container dds --like ../game/{stem}.dds";
  dir.Write("game/dxt1_albedo.dds", legacy(kBc3, 1));
  for (const nlohmann::json& file : Files(line))
    EXPECT_EQ(file.at("status"), file.at("input") == "edit/dxt1_albedo.png" ? "converted" : "unchanged");
}

TEST_F(Formats, SameKeepsSrgbColorInAUnormFormatWithMipsInLinearLight) {
  Png("a_albedo.png", Image8(2, 1, 3, {0, 0, 0, 255, 255, 255}));
  dir.Write("model.dds", GameDds({.shape = {2, 1}, .levels = 2}, DdsHeader::kDx10));
  Files("convert a_albedo.png -o a.dds --format same --like model.dds");
  EXPECT_EQ(LoadImage(dir / "a.dds").stored_format->Name(), "R8G8B8A8_UNORM");
  EXPECT_THAT(Codes8(LoadImage(dir / "a.dds").mips.at(0)), ElementsAre(188, 188, 188, 255));
  // Without a model it is the source's own.
  EXPECT_EQ(Files("inspect a_albedo.png --format same")[0].at("format"), "srgb8");
}

TEST_F(Formats, SameKeepsPremultipliedAlphaAndSaysHow) {
  Png("a_albedo.png", Image8(4, 4, 4, {255, 255, 255, 128}));
  dir.Write("model.dds",
            GameDds({.format = Format::kBc3, .shape = {4, 4}, .alpha = AlphaMode::kPremultiplied},
                    DdsHeader::kLegacy));
  EXPECT_THAT(Codes(Files("convert a_albedo.png -o a.dds --like model.dds")[0]),
              ElementsAre("premultiplied-guessed"));
  EXPECT_TRUE(HasText(ReadBytes(dir / "a.dds"), 84, "DXT4"));
  Files("convert a_albedo.png -o a.dds --like model.dds --output-alpha premultiplied --strict");
}

TEST_F(Formats, SameRefusesWhatItCannotPutBack) {
  Normal("a_normal.png");
  const Bytes bc3 = GameDds({.format = Format::kBc3, .shape = {4, 4}}, DdsHeader::kLegacy);
  dir.Write("shuffled.dds", Patched(bc3, 84, FourCc("RxBG")));
  // Signed BC6H, by its DXGI number.
  dir.Write("signed.dds",
            Patched(DdsFile(NoiseTexture({.format = Format::kBc6h, .shape = {4, 4}})), 128, uint32_t{96}));
  dir.Write("plain.dds", bc3);
  for (const auto& [flags, message] : {std::pair("-o a.dds --like shuffled.dds", "order of its own"),
                                       {"-o a.dds --like signed.dds", "BC6H_SFLOAT"},
                                       {"-o a.dds --like absent.dds", "absent.dds"},
                                       {"-o a.tga --like plain.dds", "--container"}}) {
    const RunResult run = Lintex(fmt::format("convert a_normal.png {}", flags));
    EXPECT_EQ(run.exit_code, 1) << flags;
    EXPECT_THAT(run.err, HasSubstr(message));
  }
  EXPECT_EQ(Lintex("convert a_normal.png -o a.dds --like plain.dds --format bc7").exit_code, 2);
  EXPECT_NE(Lintex("convert a_normal.png -o plain.dds --like plain.dds").exit_code, 0)
      << "the model is an input";
}

TEST_F(Formats, InspectShowsWhatACookedFileHolds) {
  dir.Write("sky.ktx2",
            Ktx2File(NoiseTexture(
                {.format = Format::kBc5, .shape = {8, 8, 1, 6}, .levels = 3, .role = Role::kNormal})));
  EXPECT_EQ(Files("inspect sky.ktx2")[0].at("stored"),
            nlohmann::json::parse(R"({"format": "BC5_UNORM", "transfer": "linear",
      "width": 8, "height": 8, "depth": 1, "levels": 3, "faces": 6, "layers": 1})"));
  EXPECT_THAT(Lintex("inspect sky.ktx2").out, HasSubstr("BC5_UNORM linear 8x8, 3 levels, 6 faces"));
  Color("a_albedo.png");
  EXPECT_THAT(Lintex("inspect a_albedo.png").out, Not(HasSubstr("STORED")));
}

TEST(Tx, Sha1GivesTheExamplesOfFips180) {
  EXPECT_EQ(Sha1(AsBytes("abc")), "A9993E364706816ABA3E25717850C26C9CD0D89D");
  EXPECT_EQ(Sha1(AsBytes("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq")),
            "84983E441C3BD26EBAAE4AA1F95129E5E54670F1");
  EXPECT_EQ(Sha1(Bytes(1000000, 'a')), "34AA973CD4C4DAA4F61EEB2BDBAD27316534016F");
}

TEST_F(Formats, OpenImageIoTakesATxFileAsItIs) {
  REQUIRE_TOOL("iinfo");
  Png("a_mask.png", Image8(100, 60, 4, {0, 51, 102, 51, 102, 51, 0, 51}));
  Color("flat_albedo.png");
  Files("convert a_mask.png -o a.tx --wrap repeat --role data");
  Files("convert flat_albedo.png -o flat.tx --mips none --format srgb8");
  const std::string info = RunTool(dir.path(), {"iinfo", "-v", "a.tx"}).out;
  for (const char* line : {"MIP-map levels: 100x60 50x30 25x15 12x7 6x3 3x1 1x1", "tile size: 64 x 64",
                           "textureformat: \"Plain Texture\"", "wrapmodes: \"periodic,periodic\"",
                           "fovcot: 1.66667", "oiio:AverageColor: \"0.2,0.2,0.2,0.2\"", "oiio:SHA-1: \""})
    EXPECT_THAT(info, HasSubstr(line));
  EXPECT_THAT(info, Not(HasSubstr("ConstantColor")));
  EXPECT_THAT(RunTool(dir.path(), {"iinfo", "-v", "flat.tx"}).out,
              testing::AllOf(HasSubstr("oiio:ConstantColor: \"0.784"), HasSubstr("tile size")));
  EXPECT_EQ(LoadImage(dir / "a.tx").cooked_role, Role::kData);

  // The texture system, told to refuse what it would have to tile or filter itself. Alpha must not scale the
  // data.
  const RunResult run =
      RunTool(dir.path(), {"testtex", "--nountiled", "--nounmipped", "--res", "4", "4", "--nowarp", "--wrap",
                           "periodic", "--threads", "1", "-d", "float", "-o", "sampled.exr", "a.tx"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  for (const float value : LoadImage(dir / "sampled.exr").pixels.At(1, 1)) EXPECT_NEAR(value, 0.2, 0.01);
}

}  // namespace
}  // namespace lintex::test
