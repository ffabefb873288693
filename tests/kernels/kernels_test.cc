// Every kernel on every target, against its formula in double precision.
#include <gtest/gtest.h>

#include <cfloat>
#include <numeric>
#include <random>

#include "base/words.h"
#include "image/half.h"
#include "kernels/rows.h"
#include "kernels/simd.h"
#include "kernels/unfilter.h"
#include "pipeline/mips/plane_rows.h"
#include "support/images.h"

namespace lintex::kernels {
namespace {

constexpr int kCount = 1003;  // No multiple of any vector.

class EveryTarget : public testing::TestWithParam<Simd> {
 protected:
  void Fill(int plane, float low, float high) {
    for (int x = 0; x < 2 * kCount + 64; ++x)
      in[plane][x] = std::uniform_real_distribution<float>(low, high)(random);
  }
  void FillAll(float low, float high) {
    for (int plane = 0; plane < 4; ++plane) Fill(plane, low, high);
  }
  template <typename Formula>
  void ExpectPlane(int plane, double relative, double absolute, Formula formula) {
    for (int x = 0; x < kCount; ++x) {
      const double exact = formula(x);
      ASSERT_NEAR(out[plane][x], exact, std::abs(exact) * relative + absolute)
          << "at " << x << ", from " << in[0][x];
    }
  }
  template <typename T>
  std::vector<T> Packed(Format format, int channels, size_t per_texel) {
    std::vector<T> stored(kCount * per_texel);
    k.pack(Const(in.First(4)), format, channels, reinterpret_cast<uint8_t*>(stored.data()), kCount);
    return stored;
  }

  RowKernels k{GetParam()};
  std::mt19937 random{7};
  PlaneRows rows{2 * kCount + 64, 4, 2};
  PlaneRow in = rows[0];
  PlaneRow out = rows[1];
};

INSTANTIATE_TEST_SUITE_P(Kernels, EveryTarget, testing::ValuesIn(SupportedSimd()),
                         [](const auto& target) { return std::string(Name(target.param)); });

// A float with five exponent bits and no sign.
double SmallFloat(uint32_t bits, int mantissa_bits) {
  const int exponent = static_cast<int>(bits >> mantissa_bits);
  const double fraction = std::ldexp(bits & ((1U << mantissa_bits) - 1), -mantissa_bits);
  return exponent == 0 ? std::ldexp(fraction, -14) : std::ldexp(1 + fraction, exponent - 15);
}

void ExpectNearestSmallFloat(uint32_t bits, int mantissa_bits, double value) {
  const uint32_t largest = (31U << mantissa_bits) - 1;
  ASSERT_LE(bits, largest) << value;
  const auto miss = [&](uint32_t code) { return std::abs(SmallFloat(code, mantissa_bits) - value); };
  EXPECT_LE(miss(bits), miss(std::min(bits + 1, largest))) << value;
  EXPECT_LE(miss(bits), miss(std::max(bits, 1U) - 1)) << value;
}

// From the PNG specification.
int Predictor(int filter, int a, int b, int c) {
  const int p = a + b - c;
  const int paeth = std::abs(p - a) <= std::abs(p - b) && std::abs(p - a) <= std::abs(p - c) ? a
                    : std::abs(p - b) <= std::abs(p - c)                                     ? b
                                                                                             : c;
  return std::array{0, a, b, (a + b) / 2, paeth}[filter];
}

TEST_P(EveryTarget, UnfilterUndoesEveryMixOfFilters) {
  for (const int step : {1, 2, 3, 4, 6, 8}) {
    for (const int width : {1, 37, 160, 333, 451}) {
      const int bytes = width * step;
      constexpr int kRows = 37;
      // Few values, so that Paeth's ties are common.
      Bytes plain((kRows + 1) * bytes);
      for (uint8_t& value : plain)
        value = static_cast<uint8_t>(random() % 2 == 0 ? random() : random() % 4 * 85);
      Bytes filtered;
      for (int y = 1; y <= kRows; ++y) {
        const int filter = static_cast<int>(std::min<size_t>(random() % 7, 4));
        filtered.push_back(static_cast<uint8_t>(filter));
        const uint8_t* row = plain.data() + y * bytes;
        for (int i = 0; i < bytes; ++i) {
          const int prediction = Predictor(filter, i < step ? 0 : row[i - step], row[i - bytes],
                                           i < step ? 0 : row[i - bytes - step]);
          filtered.push_back(static_cast<uint8_t>(row[i] - prediction));
        }
      }
      filtered.shrink_to_fit();
      const FilteredRows all = {filtered.data(), plain.data(), static_cast<size_t>(bytes), kRows, step};
      const auto split = width % 2 == 0 ? 0 : static_cast<size_t>(width / 2) * step;
      Unfilter(GetParam(), all, {0, split});
      Unfilter(GetParam(), all, {split, all.row_bytes});
      for (int y = 0; y < kRows; ++y) {
        ASSERT_EQ(std::memcmp(&filtered[y * (bytes + 1) + 1], &plain[(y + 1) * bytes], bytes), 0)
            << step << " " << width << " row " << y;
      }
    }
  }
}

TEST_P(EveryTarget, UnpackAndExpandReadEveryLayout) {
  std::vector<float> curve(65536);
  std::iota(curve.begin(), curve.end(), 1000.0F);
  for (const SampleType type : {SampleType::kU8, SampleType::kU16, SampleType::kF16, SampleType::kF32}) {
    for (int channels = 1; channels <= 4; ++channels) {
      const Image image = test::NoiseImage(kCount, 1, {type, channels}, 1);
      const auto stored = [&](int x, int c) {
        return double{image.At(x, 0)[channels == 2 && c == 1 ? 3 : c]};
      };
      k.unpack(image.Row(0), image.layout(), nullptr, out.First(4), kCount);
      for (int c = 0; c < channels; ++c) ExpectPlane(c, 0, 0, [&](int x) { return stored(x, c); });
      if (IsFloat(type)) continue;

      k.unpack(image.Row(0), image.layout(), curve.data(), out.First(4), kCount);
      for (int c = 0; c < channels; ++c) {
        const bool is_alpha = image.layout().has_alpha() && c == channels - 1;
        ExpectPlane(c, 0, 0, [&](int x) {
          return is_alpha ? stored(x, c)
                          : 1000 + std::round(stored(x, c) * (type == SampleType::kU8 ? 255 : 65535));
        });
      }
      Image rgba(kCount, 1, {type, 4});
      k.expand(image.Row(0), image.layout(), rgba.Row(0), kCount);
      for (int x = 0; x < kCount; ++x) ASSERT_EQ(rgba.At(x, 0), image.At(x, 0));
    }
  }
}

TEST_P(EveryTarget, EveryHalfUnpacksToItsValueAndPacksBack) {
  std::vector<uint16_t> halves(65536);
  std::iota(halves.begin(), halves.end(), 0);
  std::vector<float> values(65536);
  std::vector<uint16_t> back(65536);
  k.unpack(reinterpret_cast<uint8_t*>(halves.data()), {SampleType::kF16, 1}, nullptr, {values.data()}, 65536);
  for (uint32_t bits = 0; bits < 0x7C00; ++bits) {
    ASSERT_EQ(values[bits], SmallFloat(bits, 10));
    ASSERT_EQ(values[bits | 0x8000], -values[bits]);
  }
  EXPECT_EQ(values[0xFC00], -INFINITY);
  EXPECT_TRUE(std::isnan(values[0x7C01]));
  k.pack({values.data()}, Format::kF16, 1, reinterpret_cast<uint8_t*>(back.data()), 65536);
  for (uint32_t bits = 0; bits < 65536; ++bits)
    ASSERT_TRUE((bits & 0x7C00) == 0x7C00 || back[bits] == bits) << bits;

  // Halfway between two, the even one.
  for (uint32_t bits = 0; bits < 0x7BFF; ++bits)
    values[bits] = static_cast<float>((SmallFloat(bits, 10) + SmallFloat(bits + 1, 10)) / 2);
  k.pack({values.data()}, Format::kF16, 1, reinterpret_cast<uint8_t*>(back.data()), 0x7BFF);
  for (uint32_t bits = 0; bits < 0x7BFF; ++bits)
    ASSERT_TRUE(back[bits] == bits + bits % 2 && FloatToHalf(values[bits]) == back[bits]) << bits;
}

TEST_P(EveryTarget, PackRoundsToNearestAndClamps) {
  FillAll(-0.2F, 1.2F);
  for (const int channels : {1, 3, 4}) {
    const auto u8 = Packed<uint8_t>(Format::kU8, channels, channels);
    const auto u16 = Packed<uint16_t>(Format::kU16, channels, channels);
    const auto f16 = Packed<uint16_t>(Format::kF16, channels, channels);
    const auto f32 = Packed<float>(Format::kF32, channels, channels);
    for (int i = 0; i < kCount * channels; ++i) {
      const double value = in[i % channels][i / channels];
      ASSERT_NEAR(u8[i], std::clamp(value, 0.0, 1.0) * 255, 0.5002);
      ASSERT_NEAR(u16[i], std::clamp(value, 0.0, 1.0) * 65535, 0.505);
      ASSERT_EQ(f16[i] >= 0x8000, value < 0);
      ExpectNearestSmallFloat(f16[i] & 0x7FFF, 10, std::abs(value));
      ASSERT_EQ(f32[i], value);
    }
  }
}

TEST_P(EveryTarget, TenBitFormatsRoundToNearest) {
  FillAll(-1, 1.5F);
  const auto unorm = Packed<uint32_t>(Format::kRgb10a2, 4, 1);
  const auto biased = Packed<uint32_t>(Format::kXrBias, 4, 1);
  for (int x = 0; x < kCount; ++x) {
    for (int c = 0; c < 3; ++c) {
      ASSERT_NEAR(unorm[x] >> 10 * c & 1023, std::clamp(in[c][x] * 1023.0, 0.0, 1023.0), 0.501);
      ASSERT_NEAR(biased[x] >> 10 * c & 1023, std::clamp(in[c][x] * 510.0 + 384, 0.0, 1023.0), 0.501);
    }
    ASSERT_NEAR(unorm[x] >> 30, std::clamp(in[3][x] * 3.0, 0.0, 3.0), 0.501);
    ASSERT_EQ(biased[x] >> 30, unorm[x] >> 30);
  }
}

TEST_P(EveryTarget, PackedFloatsRoundToNearest) {
  FillAll(-26, 18);
  for (int i = 0; i < 3 * kCount; ++i) in[i % 3][i / 3] = i % 50 == 49 ? -1 : std::exp2(in[i % 3][i / 3]);
  in[0][0] = in[1][0] = in[2][0] = 0.9995F;  // Rounds up into the next exponent.
  const auto small = Packed<uint32_t>(Format::kR11g11b10, 4, 1);
  const auto shared = Packed<uint32_t>(Format::kRgb9e5, 4, 1);
  for (int x = 0; x < kCount; ++x) {
    const int exponent = static_cast<int>(shared[x] >> 27);
    uint32_t largest = 0;
    for (int c = 0; c < 3; ++c) {
      ExpectNearestSmallFloat(small[x] >> 11 * c & 2047, c == 2 ? 5 : 6, in[c][x]);
      const uint32_t mantissa = shared[x] >> 9 * c & 511;
      ASSERT_NEAR(mantissa, std::ldexp(std::clamp<double>(in[c][x], 0, 65408), 24 - exponent), 0.5);
      largest = std::max(largest, mantissa);
    }
    ASSERT_TRUE(largest >= 256 || exponent == 0) << "a smaller exponent would do";
  }
}

TEST_P(EveryTarget, CurvesMatchTheirFormulas) {
  for (const float high : {0.01F, 1.0F, 50.0F}) {
    Fill(0, -high, high);
    const auto mirrored = [&](auto curve) {
      return [this, curve](int x) { return std::copysign(curve(std::abs(double{in[0][x]})), in[0][x]); };
    };
    k.decode_srgb(in[0], out[0], kCount);
    ExpectPlane(0, 2e-6, 0, mirrored(test::SrgbToLight));
    k.encode_srgb(in[0], out[0], kCount);
    ExpectPlane(0, 2e-6, 0, mirrored(test::LightToSrgb));
    for (const float exponent : {1 / 2.2F, 2.2F}) {
      k.power(in[0], exponent, out[0], kCount);
      ExpectPlane(0, 2e-6, 1e-12, mirrored([&](double value) { return std::pow(value, exponent); }));
    }
  }
  in[0][0] = 0;
  in[0][1] = 1;
  for (const auto curve : {k.decode_srgb, k.encode_srgb}) {
    curve(in[0], out[0], 2);
    EXPECT_TRUE(out[0][0] == 0 && out[0][1] == 1);
  }
}

TEST_P(EveryTarget, SrgbCodesChangeWithinAHundredthOfACode) {
  for (int code = 0; code < 255; ++code) {
    in[0][2 * code] = static_cast<float>(test::SrgbToLight((code + 0.49) / 255));
    in[0][2 * code + 1] = static_cast<float>(test::SrgbToLight((code + 0.51) / 255));
  }
  k.encode_srgb(in[0], in[0], kCount);
  const auto codes = Packed<uint8_t>(Format::kU8, 1, 1);
  for (int i = 0; i < 510; ++i) ASSERT_EQ(codes[i], (i + 1) / 2);
}

TEST_P(EveryTarget, Arithmetic) {
  FillAll(-2, 2);
  k.scale_and_add(in[0], 3, 0.25F, out[0], kCount);
  ExpectPlane(0, 0, 1e-6, [&](int x) { return in[0][x] * 3.0 + 0.25; });
  k.multiply(in[0], in[1], out[0], kCount);
  ExpectPlane(0, 1e-7, 0, [&](int x) { return double{in[0][x]} * in[1][x]; });
  k.divide(in[0], in[1], out[0], kCount);
  ExpectPlane(0, 1e-7, 0, [&](int x) { return in[1][x] > 0 ? double{in[0][x]} / in[1][x] : in[0][x]; });
  std::copy(in[0], in[3], out[0]);
  k.transform({1, 2, 3, 4, 5, 6, 7, 8, 9}, out.First(3), kCount);
  for (int c = 0; c < 3; ++c)
    ExpectPlane(c, 0, 1e-5, [&](int x) {
      return (3.0 * c + 1) * in[0][x] + (3.0 * c + 2) * in[1][x] + (3.0 * c + 3) * in[2][x];
    });
}

TEST_P(EveryTarget, ExtentAndClampSeeNanAndInfinity) {
  Fill(0, -2, 2);
  in[0][kCount] = NAN;  // In the padding.
  const Extent extent = k.extent(in[0], kCount);
  EXPECT_EQ(extent.low, *std::min_element(in[0], in[0] + kCount));
  EXPECT_EQ(extent.high, *std::max_element(in[0], in[0] + kCount));
  EXPECT_FALSE(extent.has_nan);
  in[0][kCount - 1] = NAN;
  in[0][3] = -INFINITY;
  EXPECT_TRUE(k.extent(in[0], kCount).has_nan);
  k.clamp(in[0], -1, 1.5F, out[0], kCount);
  ExpectPlane(0, 0, 0, [&](int x) { return std::isnan(in[0][x]) ? 0 : std::clamp(in[0][x], -1.0F, 1.5F); });
}

TEST_P(EveryTarget, WeighingIsUndoneEvenUnderZeroAlpha) {
  FillAll(0, 1);
  for (int x = 0; x < kCount; x += 3) in[3][x] = 0;
  std::copy(in[0], in[4], out[0]);
  k.weigh(out.First(4), 3, kCount);
  for (int c = 0; c < 3; ++c) ExpectPlane(c, 1e-7, 1e-18, [&](int x) { return double{in[c][x]} * in[3][x]; });
  k.unweigh(Const(out.First(4)), 3, out.First(4), kCount);
  for (int c = 0; c < 4; ++c) ExpectPlane(c, 2e-7, 0, [&](int x) { return in[c][x]; });
}

TEST_P(EveryTarget, Normals) {
  for (const NormalRange range : {NormalRange::kSigned, NormalRange::kUnsigned}) {
    const double zero = range == NormalRange::kSigned ? 0 : 0.5;
    FillAll(range == NormalRange::kSigned ? -1 : 0, 1);
    in[0][0] = in[1][0] = in[2][0] = static_cast<float>(zero);
    const auto part = [&](int c, int x) { return (in[c][x] - zero) / (1 - zero); };
    k.normalize(Const(in.First(3)), range, out.First(3), kCount);
    for (int c = 0; c < 3; ++c) {
      ExpectPlane(c, 0, 1e-6, [&](int x) {
        return zero +
               (1 - zero) * (x == 0 ? c == 2 : part(c, x) / std::hypot(part(0, x), part(1, x), part(2, x)));
      });
    }
    k.rebuild_z(in[0], in[1], range, out[0], kCount);
    ExpectPlane(0, 0, 1e-5, [&](int x) {
      return zero +
             (1 - zero) * std::sqrt(std::max(0.0, 1 - std::pow(part(0, x), 2) - std::pow(part(1, x), 2)));
    });
  }
}

TEST_P(EveryTarget, ResampleIsAWeightedSumFromAnyStart) {
  FillAll(-1, 1);
  std::vector<int32_t> first(RoundUp<size_t>(kCount, kPlanePadding));
  for (int x = 0; x < kCount; ++x) first[x] = x * 7 / 5 - 3;
  k.resample(in[0] + 3, first.data(), in[1], 16, 5, out[0], kCount);
  ExpectPlane(0, 1e-7, 1e-12, [&](int x) {
    double sum = 0;
    for (int t = 0; t < 5; ++t) sum += double{in[0][3 + first[x] + t]} * in[1][16 * t + x];
    return sum;
  });
}

TEST_P(EveryTarget, MixAndHalveAreWeightedSums) {
  FillAll(-1, 1);
  for (const int taps : {2, 4, 12}) {
    const auto sum = [&](auto term) {
      return [term, taps](int x) {
        double total = 0;
        for (int t = 0; t < taps; ++t) total += term(x, t);
        return total;
      };
    };
    std::vector<const float*> sources(taps);
    for (int t = 0; t < taps; ++t) sources[t] = in[0] + 5 * t;
    k.mix(sources, in[1], out[0], kCount);
    ExpectPlane(0, 0, 2e-6, sum([&](int x, int t) { return double{sources[t][x]} * in[1][t]; }));
    for (const int pitch : {0, 16}) {
      k.halve(in[0], in[1], pitch, taps, out[0], kCount);
      ExpectPlane(0, 0, 2e-6, sum([&](int x, int t) {
                    return double{in[0][2 * x + t]} * in[1][pitch == 0 ? t : t * pitch + x];
                  }));
    }
  }
}

}  // namespace
}  // namespace lintex::kernels
