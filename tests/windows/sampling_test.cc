// Direct3D samples the DDS files that `lintex convert` writes, and gets the right linear values.
#include "cli/cli_support.h"
#include "windows/direct3d.h"

namespace lintex::test {
namespace {

struct Sampling {
  std::string_view flags;
  double tolerance;
  int channels = 3;
};

// The left half has columns of these two in turn, and the right half only the first. A block can hold two
// colors exactly, and these fit 5:6:5 bits.
constexpr std::array<double, 3> kFirst = {206, 97, 41}, kSecond = {24, 203, 132};

class Direct3d : public Cli {
 protected:
  void SetUp() override {
    std::vector<double> row;
    for (int x = 0; x < 16; ++x) {
      const auto& texel = x < 8 && x % 2 == 1 ? kSecond : kFirst;
      row.insert(row.end(), texel.begin(), texel.end());
    }
    Png("a.png", Image8(16, 8, 3, row));
  }

  Bytes Dds(std::string_view role, const Sampling& sampling, std::string_view more_flags = "") const {
    Files(fmt::format("convert a.png -o a.dds --role {} {}{}", role, sampling.flags, more_flags));
    return ReadBytes(dir / "a.dds");
  }

  // `curve` takes a source's value to a linear one.
  static void ExpectValues(const std::vector<Image>& levels, const Sampling& sampling,
                           double (*curve)(double)) {
    SCOPED_TRACE(sampling.flags);
    ASSERT_EQ(levels.size(), 5);
    for (int c = 0; c < sampling.channels; ++c) {
      const double first = curve(kFirst[c] / 255), second = curve(kSecond[c] / 255);
      EXPECT_NEAR(levels[0].At(0, 5)[c], first, sampling.tolerance);
      EXPECT_NEAR(levels[0].At(1, 5)[c], second, sampling.tolerance);
      EXPECT_NEAR(levels[0].At(15, 0)[c], first, sampling.tolerance);
      EXPECT_NEAR(levels[1].At(1, 2)[c], (first + second) / 2, sampling.tolerance);
      EXPECT_NEAR(levels[4].At(0, 0)[c], (3 * first + second) / 4, sampling.tolerance);
    }
    EXPECT_NEAR(levels[0].At(0, 0)[3], 1, sampling.tolerance);
  }

  static double Unchanged(double value) { return value; }
};

// A mip that was filtered without the curve would be off by 0.06 to 0.12.
constexpr double kEightBits = 0.005, kBlocks = 0.015, kFloats = 0.001;

TEST_F(Direct3d, ElevenGivesLinearColor) {
  for (const Sampling& sampling : std::initializer_list<Sampling>{{"--format srgb8", kEightBits},
                                                                  {"--format bgra8", kEightBits},
                                                                  {"--format u16", kFloats},
                                                                  {"--format f16", kFloats},
                                                                  {"--format f32", kFloats},
                                                                  {"--format rgb9e5", kEightBits},
                                                                  {"--format r11g11b10", kEightBits},
                                                                  {"--format bc1", kBlocks},
                                                                  {"--format bc2", kBlocks},
                                                                  {"--format bc3", kBlocks},
                                                                  {"--format bc6h", kBlocks},
                                                                  {"--format bc7", kBlocks}})
    ExpectValues(SampleWithDirect3d11(Dds("color", sampling)), sampling, SrgbToLight);
}

TEST_F(Direct3d, ElevenLeavesDataAlone) {
  for (const Sampling& sampling :
       std::initializer_list<Sampling>{{"--format u8", kEightBits},
                                       {"--format bc4 --swizzle r", kEightBits, 1},
                                       {"--format bc5 --swizzle rg", kEightBits, 2},
                                       {"--format bc7", kBlocks}})
    ExpectValues(SampleWithDirect3d11(Dds("data", sampling)), sampling, Unchanged);
}

TEST_F(Direct3d, NineGivesLinearColorWithSrgbTexture) {
  for (const Sampling& sampling : std::initializer_list<Sampling>{{"--format bgra8", kEightBits},
                                                                  {"--format bc1", kBlocks},
                                                                  {"--format bc2", kBlocks},
                                                                  {"--format bc3", kBlocks}})
    ExpectValues(SampleWithDirect3d9(Dds("color", sampling, " --dds-legacy"), true), sampling, SrgbToLight);
}

TEST_F(Direct3d, NineNeedsNoSrgbTextureForFloatsOrData) {
  const Sampling floats = {"--format f16", kFloats}, bytes = {"--format u8", kEightBits};
  ExpectValues(SampleWithDirect3d9(Dds("color", floats, " --dds-legacy"), false), floats, SrgbToLight);
  ExpectValues(SampleWithDirect3d9(Dds("data", bytes, " --dds-legacy"), false), bytes, Unchanged);
}

}  // namespace
}  // namespace lintex::test
