// The ASTC decoder beside astcenc's, and what the encoder promises.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "blocks/astc/block.h"
#include "blocks/astc/ldr/catalog.h"
#include "blocks/astc/ldr/encode.h"
#include "kernels/simd.h"
#include "support/astc_blocks.h"
#include "support/run.h"

namespace lintex::test {
namespace {

namespace astc = blocks::astc;
using astc::Profile;
using blocks::Footprint;

constexpr Quality kAstcQualities[] = {Quality::kFast, Quality::kDefault, Quality::kBest};

// The blocks as a picture one block wide, so that its texels come block after block.
Bytes AstcColumnFile(ByteView bits, Footprint footprint) {
  const int height = static_cast<int>(bits.size() / 16) * footprint.height;
  Bytes file = {0x13, 0xAB, 0xA1, 0x5C};
  for (const int value :
       {footprint.width, footprint.height, 1, footprint.width, 0, 0, height, height >> 8, 0, 1, 0, 0})
    file.push_back(static_cast<uint8_t>(value));
  Append(file, bits);
  return file;
}

Bytes EncodedAstc(ByteView rgba, Footprint footprint, Quality quality, Profile profile = Profile::kUnorm,
                  Simd simd = Simd::kAuto) {
  Bytes bits(rgba.size() / 4 / footprint.texels() * 16);
  astc::Encode(rgba, footprint, profile, astc::EffortOf(quality, footprint), simd, bits.data());
  return bits;
}

double AstcPsnr(ByteView source, ByteView decoded) {
  double sum = 0;
  for (size_t i = 0; i < source.size(); ++i) sum += (source[i] - decoded[i]) * (source[i] - decoded[i]);
  return 10 * std::log10(255.0 * 255 * static_cast<double>(source.size()) / sum);
}

// Versions of astcenc differ in how they make bytes of UNORM, and in the error color of HDR.
TEST(Astc, RandomBlocksDecodeAsInAstcenc) {
  REQUIRE_TOOL("astcenc");
  const TempDir dir;
  for (const Footprint footprint : AstcFootprints()) {
    for (const auto& [flag, profile] :
         {std::pair{"-ds", Profile::kSrgbUnorm}, {"-dl", Profile::kUnorm}, {"-dH", Profile::kFloat}}) {
      const Bytes bits = RandomAstcBlocks(footprint, 150, profile);
      dir.Write("a.astc", AstcColumnFile(bits, footprint));
      const RunResult run = RunTool(dir.path(), {"astcenc", flag, "a.astc", "a.ktx", "-j", "1"});
      ASSERT_EQ(run.exit_code, 0) << run.out;
      const Bytes ours = DecodedAstc(bits, footprint, profile), file = ReadBytes(dir / "a.ktx");
      const Bytes theirs(file.end() - std::ssize(ours), file.end());
      EXPECT_TRUE(theirs == ours ||
                  (profile == Profile::kUnorm && theirs == DecodedAstc(bits, footprint, Profile::kUnorm8)))
          << footprint.width << "x" << footprint.height << " " << flag;
    }
  }
}

TEST(Astc, PackingUndoesUnpacking) {
  for (const Footprint footprint : AstcFootprints()) {
    const Bytes bits = RandomAstcBlocks(footprint, 200, Profile::kFloat);
    Bytes again = bits;
    for (size_t at = 0; at < bits.size(); at += 16) {
      const auto unpacked = astc::Unpack(&bits[at], footprint);
      if (const auto* flat = std::get_if<astc::FlatBlock>(&unpacked)) astc::Pack(*flat, &again[at]);
      // Equal modes can be spelled as mixed ones, at the cost of bits that Pack would give to the endpoints.
      const auto* block = std::get_if<astc::Block>(&unpacked);
      if (block != nullptr && (block->subsets == 1 || block->endpoint_modes[0] != block->endpoint_modes[1]))
        astc::Pack(*block, &again[at]);
    }
    EXPECT_EQ(DecodedAstc(again, footprint, Profile::kFloat), DecodedAstc(bits, footprint, Profile::kFloat));
  }
}

TEST(Astc, EachFootprintFitsTheEncodersTables) {
  for (const Footprint footprint : AstcFootprints()) {
    EXPECT_LE(astc::CatalogOf(footprint).grids.size(), astc::kMostGrids);
    for (int family = 0; family < astc::kFamilies; ++family) {
      const astc::FamilyCatalog& choices = astc::CatalogOf(footprint, static_cast<astc::Family>(family));
      EXPECT_LE(choices.budgets.size(), astc::kMostBudgets);
      EXPECT_LE(choices.options.size(), astc::kMostOptions);
    }
  }
}

TEST(Astc, TheDefaultMatchesAstcencInEveryFootprint) {
  REQUIRE_TOOL("astcenc");
  const TempDir dir;
  for (const Footprint footprint : AstcFootprints()) {
    const Bytes rgba = VariedAstcTexels(footprint, 48);
    const int height = static_cast<int>(rgba.size()) / 4 / footprint.width;
    Bytes tga = {0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    for (const int value : {footprint.width, height, 0x2820}) AppendLittle(tga, static_cast<uint16_t>(value));
    for (size_t i = 0; i < rgba.size(); ++i) tga.push_back(rgba[i % 2 == 0 ? i ^ 2 : i]);
    dir.Write("a.tga", tga);
    const std::string size = fmt::format("{}x{}", footprint.width, footprint.height);
    ASSERT_EQ(
        RunTool(dir.path(), {"astcenc", "-cs", "a.tga", "a.astc", size, "-medium", "-j", "1"}).exit_code, 0);
    const Bytes file = ReadBytes(dir / "a.astc"),
                ours = EncodedAstc(rgba, footprint, Quality::kDefault, Profile::kSrgbUnorm);
    const auto psnr = [&](ByteView bits) {
      return AstcPsnr(rgba, DecodedAstc(bits, footprint, Profile::kSrgbUnorm));
    };
    EXPECT_NEAR(psnr(ours), psnr(ByteView(file).subspan(16)) + 2, 2.5) << size;
  }
}

TEST(Astc, KeepsFlatBlocksOpaqueBlocksAndGray) {
  std::mt19937 random(5);
  for (const Footprint footprint : {Footprint{4, 4}, {6, 5}, {10, 10}}) {
    // Blocks are flat, opaque, clear, gray, and gray with alpha, in turn.
    Bytes rgba = VariedAstcTexels(footprint, 30);
    const size_t bytes = 4 * static_cast<size_t>(footprint.texels());
    for (size_t at = 0; at < rgba.size(); at += 4) {
      const size_t kind = at / bytes % 5;
      if (kind == 0)
        StoreAs(&rgba[at],
                at % bytes == 0 ? static_cast<uint32_t>(random()) : LoadAs<uint32_t>(&rgba[at - 4]));
      if (kind >= 1 && kind <= 3) rgba[at + 3] = kind == 2 ? 0 : 255;
      if (kind >= 3) rgba[at + 2] = rgba[at + 1] = rgba[at];
    }
    for (const Quality quality : kAstcQualities) {
      const Bytes bits = EncodedAstc(rgba, footprint, quality);
      for (const Profile profile : {Profile::kUnorm, Profile::kUnorm8, Profile::kSrgbUnorm}) {
        const Bytes decoded = DecodedAstc(bits, footprint, profile);
        for (size_t at = 0; at < rgba.size(); at += 4) {
          const size_t kind = at / bytes % 5;
          ASSERT_TRUE(kind != 0 || LoadAs<uint32_t>(&decoded[at]) == LoadAs<uint32_t>(&rgba[at])) << at;
          ASSERT_TRUE(kind == 4 || decoded[at + 3] == rgba[at + 3]) << at;
          ASSERT_TRUE(kind < 3 || (decoded[at] == decoded[at + 1] && decoded[at] == decoded[at + 2])) << at;
        }
      }
    }
  }
}

TEST(Astc, TwoColorsInA4x4BlockComeOutExact) {
  std::mt19937 random(6);
  Bytes rgba;
  for (int block = 0; block < 64; ++block) {
    const uint32_t alpha = block % 2 == 0 ? 0xFF000000 : 0;
    const uint32_t colors[] = {static_cast<uint32_t>(random()) | alpha,
                               static_cast<uint32_t>(random()) | alpha};
    for (int i = 0; i < 16; ++i) AppendLittle(rgba, colors[random() % 2]);
  }
  for (const Profile profile : {Profile::kUnorm, Profile::kSrgbUnorm})
    EXPECT_EQ(DecodedAstc(EncodedAstc(rgba, {4, 4}, Quality::kBest, profile), {4, 4}, profile), rgba);
}

TEST(Astc, ABlockDependsNeitherOnTheInstructionSetNorOnOtherBlocks) {
  for (const Footprint footprint : {Footprint{4, 4}, {5, 5}, {8, 6}, {12, 10}}) {
    const Bytes rgba = VariedAstcTexels(footprint, 1000 / footprint.texels() + 8);
    for (const Quality quality : kAstcQualities) {
      if (quality == Quality::kBest && footprint.width > 5) continue;
      // The scalar target has one lane.
      const Bytes expected = EncodedAstc(rgba, footprint, quality, Profile::kUnorm, Simd::kScalar);
      for (const Simd simd : std::span(SupportedSimd()).subspan(1))
        EXPECT_EQ(EncodedAstc(rgba, footprint, quality, Profile::kUnorm, simd), expected)
            << static_cast<int>(simd) << " " << footprint.width;
    }
  }
}

}  // namespace
}  // namespace lintex::test
