// WebP and JPEG as outputs.
#include <gmock/gmock.h>

#include "codecs/decode.h"
#include "codecs/encode.h"
#include "color/icc.h"
#include "helper/reader_programs.h"
#include "support/images.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using enum Fidelity;
using testing::HasSubstr;

// Slopes under a little noise. The left third is clear. It is large enough for near-lossless coding to begin.
Texture SlopesTexture(int channels, Role role = Role::kColor) {
  TextureInfo info{.channels = channels, .shape = {97, 66}, .role = role};
  if (role == Role::kColor) info.transfer = kSrgb, info.primaries = Primaries::kBt709;
  info.alpha = channels < 4           ? AlphaMode::kNone
               : role == Role::kColor ? AlphaMode::kStraight
                                      : AlphaMode::kChannel;
  const Image noise = NoiseImage(97, 66, {SampleType::kU8, 4}, 1);
  return PaintTexture(info, [&](int x, int y) {
    const Rgba grain = noise.At(x, y);
    return Rgba{static_cast<float>(x) / 110 + grain[0] / 25, static_cast<float>(y) / 75 + grain[1] / 25,
                0.7F + grain[2] / 25, x < 32 ? 0 : grain[3]};
  });
}

Bytes LossyFile(const Texture& texture, Container container, Fidelity fidelity) {
  return EncodeFile(texture, {.container = container, .fidelity = fidelity}, &ReaderPrograms());
}

// The largest error of the colors, and of alpha, in codes.
std::array<int, 2> LargestErrors(const Texture& texture, ByteView file) {
  const Texture back = ReadBackFile(file, texture.info, &ReaderPrograms());
  std::array<int, 2> largest{};
  for (size_t i = 0; i < texture.levels[0].size(); ++i) {
    int& error = largest[i % texture.info.channels == 3];
    error = std::max(error, std::abs(texture.levels[0].data()[i] - back.levels[0].data()[i]));
  }
  return largest;
}

TEST(WebpOutput, EachStepKeepsItsPromiseAlsoUnderClearTexels) {
  for (const int channels : {3, 4}) {
    const Texture texture = SlopesTexture(channels);
    const auto errors = [&](Fidelity step) {
      return LargestErrors(texture, LossyFile(texture, Container::kWebp, step));
    };
    EXPECT_THAT(errors(kLossless), testing::ElementsAre(0, 0));
    EXPECT_THAT(errors(kNearLossless), testing::Each(testing::Le(2)));
    EXPECT_THAT(errors(kLossy), testing::ElementsAre(testing::Le(16), 0));  // The noise spans 10 codes.
  }
}

TEST(LossyFiles, EachStepIsLargerThanTheOneBefore) {
  const Texture texture = SlopesTexture(3);
  for (const Container container : {Container::kWebp, Container::kJpeg}) {
    const auto size = [&](Fidelity step) { return LossyFile(texture, container, step).size(); };
    EXPECT_LT(size(kLossy), size(kNearLossless));
    EXPECT_LT(size(kNearLossless), size(kLossless));
  }
}

TEST(JpegOutput, KeepsTheChromaOfSingleTexels) {
  const Texture stripes = PaintTexture({.channels = 3, .shape = {16, 16}}, [](int x, int) {
    return x % 2 == 0 ? Rgba{0.8F, 0.2F, 0.2F, 1} : Rgba{0.2F, 0.2F, 0.8F, 1};
  });
  EXPECT_LE(LargestErrors(stripes, LossyFile(stripes, Container::kJpeg, kLossy))[0],
            12);  // Halved chroma is off by 70.
  const Texture gray = SlopesTexture(1, Role::kData);
  EXPECT_LE(LargestErrors(gray, LossyFile(gray, Container::kJpeg, kLossless))[0], 2);
}

TEST(LossyFiles, SayWhatTheyHold) {
  for (const Container container : {Container::kWebp, Container::kJpeg}) {
    const auto read = [&](const Texture& texture) {
      return DecodeImage(LossyFile(texture, container, kLossy), "", {.helper = &ReaderPrograms()});
    };
    EXPECT_EQ(read(SlopesTexture(3, Role::kData)).cooked_role, Role::kData);
    if (container == Container::kWebp) {
      EXPECT_EQ(read(SlopesTexture(4, Role::kData)).alpha, AlphaMode::kChannel);
    }
    Texture wide = SlopesTexture(3);
    EXPECT_EQ(read(wide).color.transfer, kSrgb);

    wide.info.primaries = Primaries::kP3;
    Bytes file = LossyFile(wide, container, kLossy);
    file.at(AsText(file).find("lintex alpha=")) = 'L';  // As other programs see it.
    const Bytes profile = DecodeImage(file, "", {.helper = &ReaderPrograms()}).color.icc;
    EXPECT_EQ(InterpretIcc(profile).chromaticities, ChromaticitiesOf(Primaries::kP3));
  }
}

TEST(WebpOutput, TakesItsLargestSideAndNoMore) {
  const auto encode = [](int width, int height) {
    return ErrorOf([&] {
      LossyFile(NoiseTexture({.channels = 3, .shape = {width, height}}), Container::kWebp, kLossy);
    });
  };
  EXPECT_EQ(encode(1, 1), "");
  EXPECT_EQ(encode(16383, 1), "");
  EXPECT_THAT(encode(1, 16384), HasSubstr("1x16384 is too large for WebP, which holds at most 16383"));
}

TEST(LossyFiles, PillowReadsTheSameTexels) {
  REQUIRE_PYTHON();
  const TempDir folder;
  const std::tuple<Container, Fidelity, int> cases[] = {{Container::kWebp, kLossy, 4},
                                                        {Container::kWebp, kNearLossless, 3},
                                                        {Container::kWebp, kLossless, 4},
                                                        {Container::kJpeg, kLossy, 3}};
  for (const auto& [container, step, channels] : cases) {
    const Texture texture = SlopesTexture(channels);
    const Bytes file = LossyFile(texture, container, step);
    folder.Write("file", file);
    const RunResult run = RunTool(
        folder.path(),
        {Python(), "-c", "from PIL import Image; open('texels', 'wb').write(Image.open('file').tobytes())"});
    ASSERT_EQ(run.exit_code, 0) << run.err;
    EXPECT_TRUE(std::ranges::equal(ReadBytes(folder / "texels"),
                                   ReadBackFile(file, texture.info, &ReaderPrograms()).levels[0].view()));
  }
}

}  // namespace
}  // namespace lintex::test
