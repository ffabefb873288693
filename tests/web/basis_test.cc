// UASTC, ETC1S, ETC2 and EAC, beside the transcoder of three.js and the GPU of Chromium.
#include <numeric>

#include "base/parallel.h"
#include "blocks/compress.h"
#include "blocks/etc1s/table.h"
#include "blocks/uastc/block.h"
#include "kernels/simd.h"
#include "web/web_support.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Setting {
  Format format;
  Quality quality = Quality::kDefault;
  double rdo = 0;
};
constexpr Setting kSettings[] = {{Format::kUastc}, {Format::kUastc, Quality::kFast, 2}, {Format::kEtc1s}};

CompressResult Compressed(const Texture& plain, const Setting& setting, Simd simd = Simd::kAuto) {
  return Compress(plain, {setting.format, setting.quality, simd, setting.rdo});
}

Bytes FileOf(const Texture& texture) {
  return texture.info.format == Format::kEtc1s ? EncodeKtx2BasisLz(texture) : EncodeKtx2Zstd(texture);
}

Bytes RgbaOf(ByteView file) {
  Bytes rgba;
  for (const Image& level : DecodeLevels(file)) {
    for (int at = 0; at < level.width() * level.height(); ++at) {
      for (const int code : Codes8(level, at % level.width(), at / level.width()))
        rgba.push_back(static_cast<uint8_t>(code));
    }
  }
  return rgba;
}

std::vector<Bytes> Transcode(const std::vector<Bytes>& files, const std::string& target) {
  const TempDir dir;
  std::vector<std::string> words;
  for (size_t i = 0; i < files.size(); ++i)
    words.insert(words.end(),
                 {target, ToUtf8(dir.Write(fmt::format("{}.ktx2", i), files[i])), std::to_string(i)});
  const RunResult run = RunScript(dir, "transcode.mjs", words);
  if (run.exit_code != 0)
    throw std::runtime_error(run.err.substr(run.err.size() - std::min<size_t>(run.err.size(), 600)));
  std::vector<Bytes> results;
  results.reserve(files.size());
  for (size_t i = 0; i < files.size(); ++i) results.push_back(ReadBytes(dir / std::to_string(i)));
  return results;
}

// A file of these blocks, in a format that lintex only reads.
Bytes FileOfBlocks(ByteView blocks, uint32_t vk_format, int side) {
  Texture texture(
      {.format = std::ssize(blocks) == side * side ? Format::kBc7 : Format::kBc1, .shape = {side, side}});
  std::ranges::copy(blocks, texture.levels[0].data());
  return Patched(Ktx2File(texture), 12, vk_format);
}

// Over the channels from `first` to `last` of RGBA.
double Psnr(ByteView a, ByteView b, size_t first, size_t last) {
  double sum = 0, count = 0;
  for (size_t at = 0; at < a.size(); ++at) {
    if (at % 4 >= first && at % 4 <= last) sum += std::pow(a[at] - b[at], 2), ++count;
  }
  return 10 * std::log10(255 * 255 * count / sum);
}

TEST(Basis, ThreeJsDecodesOurFilesAsWeDo) {
  REQUIRE_THREE();
  std::vector<Bytes> files;
  for (const Setting& setting : kSettings) {
    for (const Shape& shape : {Shape{64, 64}, Shape{13, 6}, Shape{1, 1},
                               Shape{.width = 8, .height = 8, .faces = 6, .layers = 2}}) {
      for (const bool has_alpha : {false, true}) {
        const TextureInfo info = {
            .shape = shape, .levels = shape.FullChainLevels(), .transfer = has_alpha ? kSrgb : kLinear};
        files.push_back(FileOf(Compressed(Patchwork(info, has_alpha), setting).texture));
      }
    }
    // Long runs, and then full codebooks.
    files.push_back(FileOf(Compressed(PaintTexture({.shape = {128, 64}},
                                                   [](int, int) {
                                                     return Rgba{1, 0, 0, 0};
                                                   }),
                                      setting)
                               .texture));
    files.push_back(FileOf(Compressed(NoiseTexture({.shape = {64, 64}}), setting).texture));
  }
  const std::vector<Bytes> theirs = Transcode(files, "rgba");
  for (size_t i = 0; i < files.size(); ++i) EXPECT_TRUE(RgbaOf(files[i]) == theirs[i]) << i;
}

TEST(Basis, ThreeJsDecodesRandomUastcAsWeDo) {
  REQUIRE_THREE();
  Texture noise = NoiseTexture({.format = Format::kUastc, .shape = {256, 256}});
  for (size_t at = 0; at < noise.levels[0].size(); at += 16) {
    const blocks::uastc::Mode& mode = blocks::uastc::kModes[at / 16 % blocks::uastc::kModes.size()];
    uint8_t* block = noise.levels[0].data() + at;
    block[0] = static_cast<uint8_t>(block[0] << mode.code_bits | mode.code);
    if (!blocks::uastc::Unpack(block)) block[0] = 0;  // The transcoder would refuse the whole file.
  }
  EXPECT_TRUE(RgbaOf(Ktx2File(noise)) == Transcode({Ktx2File(noise)}, "rgba")[0]);
}

TEST(Basis, ThreeJsDecodesPublicFilesAsWeDo) {
  REQUIRE_THREE();
  REQUIRE_SHARED_DATA();
  std::vector<std::string> names;
  std::vector<Bytes> files;
  for (const std::string& name : FilesBelow(SharedData("basis"))) {
    const Bytes file = ReadBytes(SharedData("basis") / name);
    EXPECT_THAT(DecodeKtx2(file, {}).findings, testing::IsEmpty()) << name;
    if (!name.starts_with("valid") || name.find("ZLIB") != std::string::npos) continue;
    names.push_back(name);
    files.push_back(file);
  }
  ASSERT_GE(files.size(), 24U);
  std::vector<Bytes> theirs = Transcode(files, "rgba");
  for (size_t i = 0; i < files.size(); ++i) {
    // The transcoder leaves the second of two channels in alpha.
    for (size_t at = 0; names[i].starts_with("valid_R8G8_") && at < theirs[i].size(); at += 4)
      StoreAs(&theirs[i][at + 1], std::array<uint8_t, 3>{theirs[i][at + 3], 0, 255});
    EXPECT_TRUE(RgbaOf(files[i]) == theirs[i]) << names[i];
  }
}

TEST(Basis, HintsBeatAnyFixedChoice) {
  REQUIRE_THREE();
  const Texture plain = Patchwork({.shape = {64, 64}}, /*has_alpha=*/true);
  std::vector<Bytes> files = {FileOf(Compressed(plain, {Format::kUastc}).texture)};
  Texture texture = Compressed(plain, {Format::kUastc}).texture;
  for (uint8_t table = 0; table < 4; ++table) {
    for (size_t at = 0; at < texture.levels[0].size(); at += 16) {
      blocks::uastc::Block block =
          blocks::uastc::Unpack(texture.levels[0].data() + at).value_or(blocks::uastc::Block());
      block.hints = {false, true, {table, table}, 13, 0, static_cast<uint8_t>(1 + 4 * table)};
      if (block.mode != blocks::uastc::kSolid) Pack(block, texture.levels[0].data() + at);
    }
    files.push_back(FileOf(texture));
  }
  std::vector<Bytes> etc2 = Transcode(files, "etc2");
  for (Bytes& blocks : etc2) blocks = RgbaOf(FileOfBlocks(blocks, 151, 64));
  const ByteView source = plain.levels[0].view();
  EXPECT_GT(Psnr(source, etc2[0], 0, 2), 30);
  for (const Bytes& fixed : std::span(etc2).subspan(1)) {
    EXPECT_GT(Psnr(source, etc2[0], 0, 2), Psnr(source, fixed, 0, 2) + 1);
    EXPECT_GT(Psnr(source, etc2[0], 3, 3), Psnr(source, fixed, 3, 3) + 3);
  }
}

TEST(Basis, TheBytesDependOnNeitherThreadsNorInstructions) {
  // Two runs of UASTC blocks, and two bands of ETC1S.
  const Texture plain = Patchwork({.shape = {64, 260}}, /*has_alpha=*/true);
  for (const Setting& setting : std::span(kSettings).subspan(1)) {
    Bytes first;
    int threads = 0;
    for (const Simd simd : SupportedSimd()) {
      Bytes file;
      WithThreads(++threads, [&] { file = FileOf(Compressed(plain, setting, simd).texture); });
      if (first.empty()) first = file;
      EXPECT_TRUE(file == first) << Name(setting.format) << " " << Name(simd);
    }
  }
}

TEST(Basis, ReportsItsErrorAndKeepsAlphaThatIsAllOrNothing) {
  const Texture plain = Patchwork({.shape = {64, 64}}, /*has_alpha=*/true);
  const ByteView source = plain.levels[0].view();
  for (const Setting& setting : kSettings) {
    const CompressResult result = Compressed(plain, setting);
    const Bytes decoded = RgbaOf(FileOf(result.texture));
    const bool is_uastc = setting.format == Format::kUastc;
    EXPECT_NEAR(result.psnr, Psnr(source, decoded, 0, 3), 1e-6);
    EXPECT_GT(result.psnr, is_uastc ? 35 : 28);
    for (size_t at = 3; at < source.size(); at += 4) {
      const size_t quarter = at * 4 / source.size();
      ASSERT_TRUE(decoded[at] == source[at] || quarter == 1 || (quarter == 2 && !is_uastc)) << at;
    }
    EXPECT_FALSE(DescribeKtx2(FileOf(Compressed(Patchwork({.shape = {8, 8}}, false), setting).texture))
                     .stored_format->has_alpha());
  }
}

TEST(Basis, QualityAndRdoTradeErrorForSize) {
  const Texture plain = Patchwork({.shape = {128, 128}}, /*has_alpha=*/false);
  const std::pair<Setting, Setting> pairs[] = {
      {{Format::kUastc}, {Format::kUastc, Quality::kDefault, 1}},
      {{Format::kUastc, Quality::kFast, 1}, {Format::kUastc, Quality::kFast, 8}},
      {{Format::kEtc1s, Quality::kBest}, {Format::kEtc1s, Quality::kFast}}};
  for (const auto& [fine, coarse] : pairs) {
    const CompressResult large = Compressed(plain, fine), small = Compressed(plain, coarse);
    EXPECT_GT(large.psnr, small.psnr);
    EXPECT_GT(FileOf(large.texture).size() * 95, FileOf(small.texture).size() * 100);
  }
  EXPECT_GT(Compressed(plain, {Format::kUastc, Quality::kBest}).psnr,
            Compressed(plain, {Format::kUastc, Quality::kFast}).psnr);
}

TEST(Basis, TheTableFindsTheLeastProductOnEveryTarget) {
  using blocks::etc1s::Terms;
  std::mt19937 random(3);
  std::vector<Terms> rows(100);
  for (Terms& row : rows) std::ranges::generate(row, [&] { return static_cast<float>(random() % 9) - 4; });
  for (const Simd simd : SupportedSimd()) {
    blocks::etc1s::Table table(rows.size(), rows[0], simd);
    for (size_t at = 0; at < rows.size(); ++at) table.Set(at, rows[at]);
    for (const Terms& query : rows) {
      const auto product = [&](const Terms& row) {
        return std::inner_product(row.begin(), row.end(), query.begin(), 0.0);
      };
      const auto least = std::ranges::min_element(rows, {}, product) - rows.begin();
      EXPECT_EQ(table.Least(query), least) << Name(simd);
      EXPECT_EQ(table.LeastByPosition(query)[least % 32], least) << Name(simd);
    }
  }
}

TEST(Basis, DamageIsRefusedOrReported) {
  const Texture plain = Patchwork({.shape = {16, 32}}, /*has_alpha=*/true);
  const Bytes file = FileOf(Compressed(plain, {Format::kEtc1s}).texture);
  const auto refusal = [](ByteView bytes) { return ErrorOf([&] { DecodeKtx2(bytes, {}); }); };
  for (size_t size = 0; size < file.size(); size += 7)
    EXPECT_NE(refusal(ByteView(file).first(size)), "") << size;
  EXPECT_THAT(refusal(Patched(file, 20, 4096)), HasSubstr("BasisLZ"));
  EXPECT_THAT(refusal(Patched(file, 104 + 28, 7 << 24)), HasSubstr("channels"));

  Texture uastc = Compressed(plain, {Format::kUastc}).texture;
  uastc.levels[0].data()[0] = 0x45;  // The reserved mode.
  const SourceImage image = DecodeKtx2(Ktx2File(uastc), {});
  EXPECT_THAT(Codes8(image.pixels), ElementsAre(255, 0, 255, 255));
  EXPECT_THAT(image.findings, ElementsAre(testing::Field(&Finding::code, "illegal-blocks")));
}

TEST(Etc, ChromiumSamplesRandomBlocksAsWeDo) {
  REQUIRE_TOOL("node");
  REQUIRE_TOOL("chromium");
  const std::map<std::string, uint32_t> formats = {
      {"RGB8_ETC2", 147},      {"RGB8_PUNCHTHROUGH_ALPHA1_ETC2", 149},
      {"RGBA8_ETC2_EAC", 151}, {"R11_EAC", 153},
      {"SIGNED_R11_EAC", 154}, {"RG11_EAC", 155},
      {"SIGNED_RG11_EAC", 156}};
  const TempDir dir;
  std::vector<std::string> words = {"sample_etc.js"};
  for (const auto& [name, number] : formats) {
    const Texture noise = NoiseTexture(
        {.format = number == 151 || number > 154 ? Format::kBc7 : Format::kBc1, .shape = {128, 128}});
    dir.Write(words.emplace_back(name), noise.levels[0].view());
  }
  const RunResult run = RunScript(dir, "browse.mjs", words);
  ASSERT_EQ(run.exit_code, 0) << run.err;
  for (const auto& [name, number] : formats) {
    const Image ours = DecodeKtx2(FileOfBlocks(ReadBytes(dir / name), number, 128), {}).pixels;
    const Bytes sampled = ReadBytes(dir / (name + ".f32"));
    Image theirs(128, 128, {SampleType::kF32, 4});
    for (int y = 0; y < 128; ++y)
      std::ranges::copy(Slice(sampled, y * theirs.row_bytes(), theirs.row_bytes()), theirs.Row(y));
    // SwiftShader is off by up to one of EAC's 11-bit codes, and by five where they are signed.
    const double tolerance = number < 153 ? 1e-6 : name.starts_with("SIGNED") ? 5.0 / 1023 : 1.0 / 2047;
    EXPECT_LT(LargestDifference(ours, theirs, ours.layout().channels == 1 ? 1 : 4), tolerance) << name;
  }
}

class WebPreset : public Cli {
 protected:
  void SetUp() override {
    Png("in/leaf_albedo.png", LevelImage(Patchwork({.shape = {30, 61}}, /*has_alpha=*/true)));
    Png("in/leaf_roughness.png", NoiseImage(9, 9, {SampleType::kU8, 1}, 1));
    Normal("in/leaf_normal.png");
    Color("in/icon.png");
    dir.Write("in/lintex.toml", "[[rule]]\nmatch = 'icon.png'\nrole = 'ui'");
  }
  uint32_t SchemeOf(std::string_view name) const { return ReadLittle<uint32_t>(ReadBytes(dir / name), 44); }
};

TEST_F(WebPreset, PicksTheCodecByRoleAndRoundsTheSize) {
  Files("convert in -o out --preset web --min-psnr 0");
  std::vector<std::string> found;
  for (const std::string& name : Outputs()) {
    const SourceImage image = LoadImage(dir / "out" / name);
    found.push_back(fmt::format("{} {}x{} {} {}", image.stored_format->Name(), image.shape.width,
                                image.shape.height, image.stored_levels, SchemeOf("out/" + name)));
    EXPECT_THAT(ReadText(dir / "out" / name), testing::Not(testing::ContainsRegex(R"(lintex\w)")));
  }
  EXPECT_THAT(found, ElementsAre("UASTC_RGB_UNORM 4x4 3 2", "ETC1S_RGB_AAA_SRGB 32x64 7 1",
                                 "UASTC_RGB_UNORM 4x4 3 2", "UASTC_RGB_UNORM 12x12 4 2"));
  for (const char* line :
       {"check out", "preview in --preset web -o page.html", "convert out -o again --format same"})
    EXPECT_EQ(Lintex(line).exit_code, 0) << line;
}

TEST_F(WebPreset, GivesWayToOtherOptions) {
  const std::string start = "convert in/leaf_roughness.png -o a.ktx2 ";
  EXPECT_THAT(Codes(Files(start + "--preset web --round-size none --no-zstd")[0]), ElementsAre("block-size"));
  EXPECT_EQ(SchemeOf("a.ktx2"), 0U);
  EXPECT_EQ(Files(start + "--preset web --pad")[0]["width"], 12);
  Files(start + "--format uastc --rdo 1");
  EXPECT_EQ(SchemeOf("a.ktx2"), 2U);
  EXPECT_THAT(Codes(Files(start + "--format etc1s --size 8x8 --rdo 1 --zstd --min-psnr 0")[0]),
              ElementsAre("option-unused", "option-unused"));
  EXPECT_EQ(Lintex("convert in -o out --preset web --container dds").exit_code, 2);
  EXPECT_THAT(Lintex("convert in/leaf_albedo.png -o b.ktx2 --preset web --output-transfer pq").err,
              HasSubstr("either sRGB or linear"));
}

TEST_F(WebPreset, KhronosValidatesIt) {
  if (!HasTool("ktx")) GTEST_SKIP() << "needs the ktx program of KTX-Software, which no package has";
  Files("convert in -o out --preset web --min-psnr 0");
  Files("convert in/leaf_albedo.png -o out/plain.ktx2 --preset web --format uastc --no-zstd");
  Files("convert in/leaf_roughness.png -o out/small.ktx2 --preset web --format etc1s");
  for (const std::string& name : Outputs()) {
    const RunResult run =
        RunTool(dir / "out", {"ktx", "validate", "--gltf-basisu", "--warnings-as-errors", name});
    EXPECT_EQ(run.exit_code, 0) << name << run.out << run.err;
  }
  for (const char* shape : {"--cubemap", "--array", "--volume"}) {
    Files(fmt::format("convert {0} {0} {0} {0} {0} {0} -o joined.ktx2 --preset web --format etc1s {1}",
                      "in/icon.png", shape));
    EXPECT_EQ(RunTool(dir.path(), {"ktx", "validate", "joined.ktx2"}).exit_code, 0) << shape;
  }
}

}  // namespace
}  // namespace lintex::test
