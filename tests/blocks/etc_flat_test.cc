// Flat and gray blocks in ETC2 and EAC, against all that the specification's formulas can give.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <climits>
#include <random>
#include <vector>

#include "blocks/etc/decode.h"
#include "blocks/etc/encode.h"
#include "blocks/etc/tables.h"

namespace lintex::test {
namespace {

namespace etc = blocks::etc;
using blocks::ByteBlock;

// Calls `check` with each block and what it decodes to, at every quality.
template <typename Check>
void CheckEtcRoundTrips(const std::vector<ByteBlock>& sources, etc::Alpha alpha, const Check& check) {
  const size_t size = alpha == etc::Alpha::kFull ? 16 : 8;
  const auto decode = alpha == etc::Alpha::kFull     ? etc::DecodeRgba
                      : alpha == etc::Alpha::kOneBit ? etc::DecodePunchthrough
                                                     : etc::DecodeRgb;
  for (const Quality quality : {Quality::kFast, Quality::kDefault, Quality::kBest}) {
    std::vector<uint8_t> bits(size * sources.size()), scalar_bits(bits.size());
    etc::EncodeEtc2(sources, alpha, quality, Simd::kAuto, bits.data());
    etc::EncodeEtc2(sources, alpha, quality, Simd::kScalar, scalar_bits.data());
    EXPECT_EQ(bits, scalar_bits);
    for (size_t i = 0; i < sources.size() && !testing::Test::HasFailure(); ++i)
      check(i, decode(&bits[size * i]));
  }
}

TEST(Etc2, KeepsEveryFlatGrayAndAlphaExactly) {
  for (const etc::Alpha alpha : {etc::Alpha::kNone, etc::Alpha::kOneBit, etc::Alpha::kFull}) {
    std::vector<ByteBlock> sources(256);
    for (int value = 0; value < 256; ++value) {
      const auto gray = static_cast<uint8_t>(value);
      sources[value].fill({gray, gray, gray, alpha == etc::Alpha::kFull ? gray : uint8_t{255}});
    }
    CheckEtcRoundTrips(sources, alpha,
                       [&](size_t i, const ByteBlock& decoded) { EXPECT_EQ(decoded, sources[i]); });
  }
}

// For each value, the least error of a block over all planes with codes of that many bits.
std::array<int, 256> LeastEtcPlaneErrors(int bits) {
  std::vector<int> squares_by_sum(16 * 255 + 1, 1 << 28);
  for (int codes = 0; codes < 1 << 3 * bits; ++codes) {
    const int last = (1 << bits) - 1, origin = blocks::ExpandToByte(codes & last, bits);
    const int across = blocks::ExpandToByte(codes >> bits & last, bits) - origin;
    const int down = blocks::ExpandToByte(codes >> 2 * bits, bits) - origin;
    int sum = 0, squares = 0;
    for (int i = 0; i < 16; ++i) {
      const int unclamped = (i % 4 * across + i / 4 * down + 4 * origin + 2) >> 2;
      const int value = unclamped < 0 ? 0 : unclamped > 255 ? 255 : unclamped;
      sum += value;
      squares += value * value;
    }
    squares_by_sum[sum] = std::min(squares_by_sum[sum], squares);
  }
  std::array<int, 256> least{};
  least.fill(INT_MAX);
  for (int value = 0; value < 256; ++value) {
    for (int sum = 0; sum <= 16 * 255; ++sum)
      least[value] = std::min(least[value], squares_by_sum[sum] - 2 * sum * value + 16 * value * value);
  }
  return least;
}

// Of one texel, over every paint of the other modes.
int LeastEtcPaintError(const std::array<uint8_t, 4>& color, etc::Alpha alpha, bool has_clear_texels) {
  int least = INT_MAX;
  const auto try_shade = [&](int bits, int shade) {
    int sum = 0;
    for (int c = 0; c < 3; ++c) {
      int error = INT_MAX;
      for (int code = 0; code < 1 << bits; ++code) {
        const int miss = std::clamp(blocks::ExpandToByte(code, bits) + shade, 0, 255) - color[c];
        error = std::min(error, miss * miss);
      }
      sum += error;
    }
    least = std::min(least, sum);
  };
  for (int table = 0; table < 8; ++table) {
    for (int rank = 0; rank < 4; ++rank) {
      try_shade(5, has_clear_texels && (rank == 1 || rank == 2) ? 0 : etc::kModifiers[table][rank]);
      if (alpha != etc::Alpha::kOneBit) try_shade(4, etc::kModifiers[table][rank]);
    }
    for (const int sign : {-1, 0, 1}) try_shade(4, sign * etc::kDistances[table]);
  }
  return least;
}

TEST(Etc2, GivesFlatColorsTheLeastErrorOfAnyEncoding) {
  const std::array<int, 256> six = LeastEtcPlaneErrors(6), seven = LeastEtcPlaneErrors(7);
  std::mt19937 random(6);
  for (const etc::Alpha alpha : {etc::Alpha::kNone, etc::Alpha::kOneBit, etc::Alpha::kFull}) {
    std::vector<ByteBlock> sources(768);
    std::vector<int> least;
    for (ByteBlock& source : sources) {
      const auto next = [&] { return static_cast<uint8_t>(random()); };
      const std::array<uint8_t, 4> color = {next(), next(), next(), 255};
      source.fill(color);
      const int clear = alpha == etc::Alpha::kOneBit && next() < 128 ? 1 + next() % 16 : 0;
      for (int i = 0; i < clear; ++i) source[i * 7 % 16] = {next(), next(), next(), 127};
      const int of_paints = (16 - clear) * LeastEtcPaintError(color, alpha, clear > 0);
      least.push_back(clear > 0 ? of_paints
                                : std::min(of_paints, six[color[0]] + seven[color[1]] + six[color[2]]));
    }
    CheckEtcRoundTrips(sources, alpha, [&](size_t block, const ByteBlock& decoded) {
      int error = 0;
      for (int i = 0; i < 16; ++i) {
        const auto& texel = sources[block][i];
        EXPECT_EQ(decoded[i][3], texel[3] == 255 ? 255 : 0);
        for (int c = 0; c < 3 && texel[3] == 255; ++c)
          error += (decoded[i][c] - texel[c]) * (decoded[i][c] - texel[c]);
      }
      EXPECT_EQ(error, least[block]) << block;
    });
  }
}

TEST(Etc2, KeepsGrayBlocksGray) {
  std::mt19937 random(7);
  std::vector<ByteBlock> sources(512);
  for (size_t block = 0; block < sources.size(); ++block) {
    const auto below = [&](int end) { return static_cast<int>(random() % end); };
    const int origin = below(256), across = below(13) - 6, down = below(13) - 6, grain = 1 << below(3) * 3;
    for (int i = 0; i < 16; ++i) {
      const auto gray =
          static_cast<uint8_t>(std::clamp(origin + i % 4 * across + i / 4 * down + below(grain), 0, 255));
      sources[block][i] = {gray, gray, gray, static_cast<uint8_t>(block % 4 == 0 ? below(256) : 255)};
    }
  }
  for (const etc::Alpha alpha : {etc::Alpha::kNone, etc::Alpha::kOneBit, etc::Alpha::kFull}) {
    CheckEtcRoundTrips(sources, alpha, [](size_t block, const ByteBlock& decoded) {
      for (const auto& texel : decoded) EXPECT_TRUE(texel[0] == texel[1] && texel[1] == texel[2]) << block;
    });
  }
}

TEST(Eac, GivesFlatValuesTheNearestCode) {
  std::vector<blocks::WordBlock> sources(65535 / 5 + 1);
  for (size_t i = 0; i < sources.size(); ++i) sources[i].fill({static_cast<uint16_t>(5 * i), 0, 0, 0});
  for (const Quality quality : {Quality::kFast, Quality::kDefault, Quality::kBest}) {
    std::vector<uint8_t> bits(8 * sources.size());
    etc::EncodeEac(sources, 1, quality, Simd::kAuto, bits.data());
    for (size_t i = 0; i < sources.size(); ++i) {
      for (const auto& texel : etc::DecodeEac(&bits[8 * i], 1))
        ASSERT_NEAR(texel[0] >> 5, sources[i][0][0] * 2047.0 / 65535, 0.501);
    }
  }
}

}  // namespace
}  // namespace lintex::test
