// Signed BC4 and BC5, from a source to the values that a GPU gets. tests/gpu/ holds the decoder to a
// driver's.
#include <gmock/gmock.h>

#include "codecs/ktx.h"
#include "support/cooking.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

constexpr double kSignedStep = 1.0 / 127;

Image SignedWaves() {
  return LevelImage(PaintTexture({.format = Format::kF32, .shape = {30, 18}}, [](int x, int y) {
    return Rgba{static_cast<float>(std::sin(x * 0.1 - 1.5)), static_cast<float>(std::cos(y * 0.15)), 0, 1};
  }));
}

Image DecodedLevel(const Cooked& cooked, int level = 0) {
  return DecodeLevels(Ktx2File(cooked.texture)).at(level);
}

TEST(SignedBlocks, KeepDataOnBothSidesOfZero) {
  // A block spans at most 0.45, in 7 steps.
  for (const char* quality : {"fast", "default", "best"}) {
    const Cooked cooked = Cook(SignedWaves(), fmt::format("role=data format=bc5s quality={}", quality));
    EXPECT_LE(LargestDifference(DecodedLevel(cooked), SignedWaves(), 2), 0.45 / 14 + kSignedStep) << quality;
    EXPECT_THAT(cooked.FindingCodes(), testing::Not(testing::Contains("clipped")));
  }
  EXPECT_THAT(Cook(MakeImage(4, 4, {SampleType::kF32, 1}, {-1.5}), "role=data format=bc4s").FindingCodes(),
              testing::Contains("clipped"));
}

TEST(SignedBlocks, HoldMinusOneZeroAndOneExactly) {
  for (const std::vector<double>& values : {std::vector{-1.0}, {0.0}, {1.0}, {-1, 0, 1, 0}, {-1, -1, 1, 1}}) {
    const Image source = MakeImage(8, 8, {SampleType::kF32, 1}, values);
    for (const char* flags : {"role=data format=bc4s", "role=data format=bc4s rdo=4"})
      EXPECT_LE(LargestDifference(DecodedLevel(Cook(source, flags)), source, 1), 1e-6)
          << values[0] << " " << flags;
  }
  // Unsigned data keeps its values, and so uses half the range.
  EXPECT_NEAR(DecodedLevel(Cook(Image8(4, 4, 1, {51}), "role=data format=bc4s")).At(0, 0)[0], 0.2,
              kSignedStep / 2);
}

TEST(SignedBlocks, HoldTheVectorsOfAnUnsignedNormalMapOnEveryLevel) {
  const Cooked tilted = Cook(Image8(8, 8, 3, {204, 77, 216}), "role=normal format=bc5s");
  const Cooked flat = Cook(Image8(8, 8, 3, {128, 128, 255}), "role=normal format=bc5s");
  for (int level = 0; level < 4; ++level) {
    const Rgba texel = DecodedLevel(tilted, level).At(0, 0);
    EXPECT_NEAR(texel[0], 204 / 127.5 - 1, kSignedStep);
    EXPECT_NEAR(texel[1], 77 / 127.5 - 1, kSignedStep);
  }
  EXPECT_THAT(DecodedLevel(flat).At(0, 0), testing::ElementsAre(0, 0, 0, 1));
  const Cooked flipped = Cook(Image8(4, 4, 3, {204, 77, 216}), "role=normal format=bc5s flip-green");
  EXPECT_NEAR(DecodedLevel(flipped).At(0, 0)[1], 1 - 77 / 127.5, kSignedStep);
}

// The specification leaves a block undefined whose endpoints are -127 and -128.
TEST(SignedBlocks, NeverHaveTheEndpointMinus128) {
  Image source = NoiseImage(64, 64, {SampleType::kF32, 1}, 1);
  for (int i = 0; i < 64 * 64; ++i)
    source.Set(i % 64, i / 64, {std::max(source.At(i % 64, i / 64)[0] / 16 - 1.02F, -1.0F)});
  for (const char* flags : {"role=data format=bc4s quality=best", "role=data format=bc4s rdo=20"}) {
    const Bytes words = Cook(source, flags).AllBytes();
    for (size_t at = 0; at < words.size(); at += 8)
      ASSERT_TRUE(words[at] != 0x80 && words[at + 1] != 0x80) << flags;
  }
}

TEST(SignedBlocks, AreTheSameOnEveryTargetAndInEveryContainer) {
  const Cooked cooked = Cook(AsSource(SignedWaves()), "role=data format=bc5s", Simd::kScalar);
  EXPECT_EQ(Cook(SignedWaves(), "role=data format=bc5s").AllBytes(), cooked.AllBytes());
  const Bytes ktx2 = Ktx2File(cooked.texture), legacy = DdsFile(cooked.texture, DdsHeader::kLegacy);
  EXPECT_TRUE(HasText(legacy, 84, "BC5S"));
  for (const Bytes& file : {legacy, DdsFile(cooked.texture), EncodeKtx(cooked.texture)})
    EXPECT_EQ(LargestDifference(DecodeLevels(file).at(1), DecodedLevel(cooked, 1)), 0);
  // The descriptor's first sample: the channel is signed, and its range is that of 32 signed bits.
  const size_t sample = ReadLittle<uint32_t>(ktx2, 48) + 28;
  EXPECT_THAT((ReadLittle<std::array<uint32_t, 4>>(ktx2, sample)),
              testing::ElementsAre(0x403F0000, 0, 0x80000000, 0x7FFFFFFF));
}

}  // namespace
}  // namespace lintex::test
