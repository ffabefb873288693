#include <cstring>
#include <stdexcept>

#include "image/half.h"
#include "kernels/rows.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/packing.cc"
#include <hwy/foreach_target.h>

#include "kernels/floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::kernels::HWY_NAMESPACE {
namespace {

using enum SampleType;

template <SampleType kType>
using Sample =
    std::conditional_t<kType == kU8, uint8_t, std::conditional_t<kType == kF32, uint32_t, uint16_t>>;

// A channel that the texels lack is left alone.
template <int kChannels, class D, class V>
HWY_INLINE void LoadChannels(D d, const uint8_t* texels, V (&v)[4]) {
  const auto* samples = reinterpret_cast<const hn::TFromD<D>*>(texels);
  if constexpr (kChannels == 1) v[0] = hn::LoadU(d, samples);
  if constexpr (kChannels == 2) hn::LoadInterleaved2(d, samples, v[0], v[1]);
  if constexpr (kChannels == 3) hn::LoadInterleaved3(d, samples, v[0], v[1], v[2]);
  if constexpr (kChannels == 4) hn::LoadInterleaved4(d, samples, v[0], v[1], v[2], v[3]);
}

// The stored bits of each channel, a texel in each lane.
template <typename T, int kChannels>
HWY_INLINE void LoadCodes(const uint8_t* texels, U (&codes)[4]) {
  if constexpr (sizeof(T) == 4) {
    LoadChannels<kChannels>(DU(), texels, codes);
  } else if constexpr (kChannels == 4) {
    U words[4];
    LoadChannels<sizeof(T)>(DU(), texels, words);
    constexpr int kPerWord = 4 / sizeof(T);
    for (int c = 0; c < 4; ++c) {
      codes[c] = hn::And(hn::ShiftRightSame(words[c / kPerWord], c % kPerWord * 32 / kPerWord),
                         SplatBits(hwy::LimitsMax<T>()));
    }
  } else {
    const hn::Rebind<T, DF> d;
    hn::Vec<decltype(d)> narrow[4];
    LoadChannels<kChannels>(d, texels, narrow);
    for (int c = 0; c < kChannels; ++c) codes[c] = hn::PromoteTo(DU(), narrow[c]);
  }
}

template <typename T, int kChannels>
HWY_INLINE void StoreCodes(const U (&codes)[4], uint8_t* texels) {
  auto* words = reinterpret_cast<uint32_t*>(texels);
  if constexpr (kChannels == 4 && sizeof(T) == 1) {
    hn::StoreU(hn::Or(hn::Or(codes[0], hn::ShiftLeft<8>(codes[1])),
                      hn::Or(hn::ShiftLeft<16>(codes[2]), hn::ShiftLeft<24>(codes[3]))),
               DU(), words);
  } else if constexpr (kChannels == 4 && sizeof(T) == 2) {
    hn::StoreInterleaved2(hn::Or(codes[0], hn::ShiftLeft<16>(codes[1])),
                          hn::Or(codes[2], hn::ShiftLeft<16>(codes[3])), DU(), words);
  } else if constexpr (kChannels == 4) {
    hn::StoreInterleaved4(codes[0], codes[1], codes[2], codes[3], DU(), words);
  } else {
    const hn::Rebind<T, DF> d;
    hn::Vec<decltype(d)> narrow[3];
    for (int c = 0; c < kChannels; ++c) {
      if constexpr (sizeof(T) == 4) {
        narrow[c] = codes[c];
      } else {
        narrow[c] = hn::DemoteTo(d, hn::BitCast(DI(), codes[c]));
      }
    }
    if constexpr (kChannels == 1) hn::StoreU(narrow[0], d, reinterpret_cast<T*>(texels));
    if constexpr (kChannels == 2)
      hn::StoreInterleaved2(narrow[0], narrow[1], d, reinterpret_cast<T*>(texels));
    if constexpr (kChannels == 3)
      hn::StoreInterleaved3(narrow[0], narrow[1], narrow[2], d, reinterpret_cast<T*>(texels));
  }
}

// As HalfToFloat does it. Highway's own conversion loses infinity and NaN where there is no F16C.
HWY_INLINE F FromHalf(U half) {
  const U rest = hn::ShiftLeft<13>(hn::And(half, SplatBits(0x7FFF)));
  const U sign = hn::ShiftLeft<16>(hn::And(half, SplatBits(0x8000)));
  const F value = FromBits(rest) * Splat(0x1p112F);
  return hn::Or(FromBits(sign), hn::IfThenElse(hn::Gt(value, Splat(kMaxHalf)),
                                               hn::Or(value, FromBits(SplatBits(0x7F800000))), value));
}

template <SampleType kType>
struct PlainValues {
  explicit PlainValues(const float* = nullptr) {}

  HWY_INLINE F operator()(U codes) const {
    if constexpr (kType == kF32) return FromBits(codes);
    if constexpr (kType == kF16) return FromHalf(codes);
    return hn::ConvertTo(DF(), hn::BitCast(DI(), codes)) / Splat(kType == kU8 ? 255 : 65535);
  }
};

struct GatheredValues {
  explicit GatheredValues(const float* curve) : table(curve) {}

  HWY_INLINE F operator()(U codes) const { return hn::GatherIndex(DF(), table, hn::BitCast(DI(), codes)); }

  const float* table;
};

#if HWY_TARGET == HWY_AVX3
// A curve of 256 values fits in registers, where picking from it is several times faster than a gather.
class ByteValues {
 public:
  HWY_INLINE explicit ByteValues(const float* curve) {
    HWY_UNROLL(16)
    for (size_t i = 0; i < 16; ++i) table_[i] = Get(curve + i * kLanes);
  }

  HWY_INLINE F operator()(U codes) const { return Pick<0, 256>(codes); }

 private:
  template <uint32_t kFirst, uint32_t kCount>
  HWY_INLINE F Pick(U codes) const {
    if constexpr (kCount == 2 * kLanes) {
      return F{
          _mm512_permutex2var_ps(table_[kFirst / kLanes].raw, codes.raw, table_[kFirst / kLanes + 1].raw)};
    } else {
      return hn::IfThenElse(hn::RebindMask(DF(), hn::TestBit(codes, SplatBits(kCount / 2))),
                            Pick<kFirst + kCount / 2, kCount / 2>(codes), Pick<kFirst, kCount / 2>(codes));
    }
  }

  F table_[16];
};
#else
using ByteValues = GatheredValues;
#endif

template <SampleType kType, int kChannels, class Values>
HWY_NOINLINE void UnpackWith(const uint8_t* HWY_RESTRICT texels, const float* HWY_RESTRICT curve, Planes out,
                             size_t begin, size_t end) {
  const Values value_of(curve);
  constexpr int kColors = kChannels < 3 ? 1 : 3;
  for (size_t x = begin; x < end; x += kLanes, texels += kLanes * kChannels * SampleBytes(kType)) {
    U codes[4];
    LoadCodes<Sample<kType>, kChannels>(texels, codes);
    Put(value_of(codes[0]), out[0] + x);
    if constexpr (kColors == 3) {
      Put(value_of(codes[1]), out[1] + x);
      Put(value_of(codes[2]), out[2] + x);
    }
    if constexpr (kChannels > kColors) {
      if (out[kColors] != nullptr) Put(PlainValues<kType>()(codes[kColors]), out[kColors] + x);
    }
  }
}

template <SampleType kType, int kChannels>
void UnpackVectors(const uint8_t* texels, const float* curve, const Planes& out, size_t begin, size_t end) {
  if constexpr (!IsFloat(kType)) {
    using Curved = std::conditional_t<kType == kU8, ByteValues, GatheredValues>;
    if (curve != nullptr) return UnpackWith<kType, kChannels, Curved>(texels, curve, out, begin, end);
  }
  UnpackWith<kType, kChannels, PlainValues<kType>>(texels, curve, out, begin, end);
}

template <SampleType kType>
constexpr std::array kUnpackers = {UnpackVectors<kType, 1>, UnpackVectors<kType, 2>, UnpackVectors<kType, 3>,
                                   UnpackVectors<kType, 4>};

void Unpack(const uint8_t* texels, PixelLayout layout, const float* curve, const Planes& out, size_t count) {
  constexpr std::array kByType = {kUnpackers<kU8>, kUnpackers<kU16>, kUnpackers<kF16>, kUnpackers<kF32>};
  const auto unpack = kByType[static_cast<size_t>(layout.type)][layout.channels - 1];
  const size_t whole = count / kLanes * kLanes;
  unpack(texels, curve, out, 0, whole);
  if (whole == count) return;
  uint8_t tail[kLanes * 16] = {};
  std::memcpy(tail, texels + whole * layout.bytes(), (count - whole) * layout.bytes());
  unpack(tail, curve, out, whole, count);
}

// Adding 2^23 rounds to a whole number and leaves it in the low bits.
HWY_INLINE U RoundToCode(F value) { return BitsOf(value + Splat(0x1p23F)) - BitsOf(Splat(0x1p23F)); }

// Averages of codes often lie exactly between two, give or take the error of the floats. The nudge, of 1/8000
// of a code, rounds all of those up, as the graphics APIs do.
HWY_INLINE U ToUnorm(F value, float largest) {
  return RoundToCode(Limit(value, 0, 1) * Splat(largest) + Splat(0x1p-13F));
}

// To a float with five exponent bits and no sign, as FloatToHalf does it. The value must be in range.
template <int kMantissaBits>
HWY_INLINE U ToSmallFloat(F value) {
  constexpr int kDropped = 23 - kMantissaBits;
  const F size = hn::Abs(value);
  const F magic = Splat(static_cast<float>(1 << kDropped) * 0x1p-14F);
  const U subnormal = BitsOf(size + magic) - BitsOf(magic);
  const U odd = hn::And(hn::ShiftRight<kDropped>(BitsOf(size)), SplatBits(1));
  const U normal =
      hn::ShiftRight<kDropped>(BitsOf(size) - SplatBits(0x38000000 - (1 << (kDropped - 1)) + 1) + odd);
  return hn::IfThenElse(hn::RebindMask(DU(), hn::Lt(size, Splat(0x1p-14F))), subnormal, normal);
}

HWY_INLINE U ToHalf(F value) {
  value = Limit(value, -kMaxHalf, kMaxHalf);
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  return hn::PromoteTo(
      DU(), hn::BitCast(hn::Rebind<uint16_t, DF>(), hn::DemoteTo(hn::Rebind<hwy::float16_t, DF>(), value)));
#else
  // Highway's own conversion truncates where there is no F16C.
  return hn::Or(ToSmallFloat<10>(value), hn::And(hn::ShiftRight<16>(BitsOf(value)), SplatBits(0x8000)));
#endif
}

template <SampleType kType, int kChannels>
HWY_NOINLINE void PackSamples(ConstPlanes in, uint8_t* texels, size_t begin, size_t end) {
  for (size_t x = begin; x < end; x += kLanes, texels += kLanes * kChannels * SampleBytes(kType)) {
    U codes[4];
    for (int c = 0; c < kChannels; ++c) {
      const F value = Get(in[c] + x);
      codes[c] = kType == kF32   ? BitsOf(value)
                 : kType == kF16 ? ToHalf(value)
                                 : ToUnorm(value, kType == kU8 ? 255 : 65535);
    }
    StoreCodes<Sample<kType>, kChannels>(codes, texels);
  }
}

template <int kGreenAt, int kBlueAt>
HWY_INLINE U JoinFields(const U (&codes)[3]) {
  return hn::Or(codes[0], hn::Or(hn::ShiftLeft<kGreenAt>(codes[1]), hn::ShiftLeft<kBlueAt>(codes[2])));
}

HWY_INLINE U ToRgb9e5(const F (&rgb)[3]) {
  const F limited[3] = {Limit(rgb[0], 0, 65408), Limit(rgb[1], 0, 65408), Limit(rgb[2], 0, 65408)};
  const F largest = hn::Max(hn::Max(limited[0], limited[1]), hn::Max(limited[2], Splat(0x1p-16F)));
  // The exponent of the largest value once it is rounded to nine bits, with a float's bias.
  const U exponent = hn::ShiftRight<23>(BitsOf(largest) + SplatBits(1 << 14));
  const F scale = FromBits(hn::ShiftLeft<23>(SplatBits(127 + 127 + 8) - exponent));
  const U codes[3] = {RoundToCode(limited[0] * scale), RoundToCode(limited[1] * scale),
                      RoundToCode(limited[2] * scale)};
  return hn::Or(JoinFields<9, 18>(codes), hn::ShiftLeft<27>(exponent - SplatBits(127 - 16)));
}

template <Format kFormat>
HWY_INLINE U ToWord(const F (&rgb)[3], F alpha) {
  if constexpr (kFormat == Format::kRgb9e5) return ToRgb9e5(rgb);
  if constexpr (kFormat == Format::kBgra8) {
    const U codes[3] = {ToUnorm(rgb[2], 255), ToUnorm(rgb[1], 255), ToUnorm(rgb[0], 255)};
    return hn::Or(JoinFields<8, 16>(codes), hn::ShiftLeft<24>(ToUnorm(alpha, 255)));
  }
  if constexpr (kFormat == Format::kR11g11b10) {
    const U codes[3] = {ToSmallFloat<6>(Limit(rgb[0], 0, 65024)), ToSmallFloat<6>(Limit(rgb[1], 0, 65024)),
                        ToSmallFloat<5>(Limit(rgb[2], 0, 64512))};
    return JoinFields<11, 22>(codes);
  }
  U codes[3];
  for (int c = 0; c < 3; ++c) {
    codes[c] = kFormat == Format::kXrBias ? RoundToCode(Limit(rgb[c] * Splat(510) + Splat(384), 0, 1023))
                                          : ToUnorm(rgb[c], 1023);
  }
  return hn::Or(JoinFields<10, 20>(codes), hn::ShiftLeft<30>(ToUnorm(alpha, 3)));
}

template <Format kFormat>
HWY_NOINLINE void PackWords(ConstPlanes in, uint8_t* texels, size_t begin, size_t end) {
  for (size_t x = begin; x < end; x += kLanes, texels += kLanes * 4) {
    const F rgb[3] = {Get(in[0] + x), Get(in[1] + x), Get(in[2] + x)};
    hn::StoreU(ToWord<kFormat>(rgb, Get(in[3] + x)), DU(), reinterpret_cast<uint32_t*>(texels));
  }
}

struct Packer {
  void (*pack)(ConstPlanes, uint8_t*, size_t, size_t);
  size_t texel_bytes = 4;
};

template <SampleType kType>
Packer SamplePacker(int channels) {
  return {channels == 1   ? PackSamples<kType, 1>
          : channels == 2 ? PackSamples<kType, 2>
          : channels == 3 ? PackSamples<kType, 3>
                          : PackSamples<kType, 4>,
          PixelLayout{kType, channels}.bytes()};
}

Packer PackerFor(Format format, int channels) {
  switch (format) {
    case Format::kU8:
      return SamplePacker<kU8>(channels);
    case Format::kU16:
      return SamplePacker<kU16>(channels);
    case Format::kF16:
      return SamplePacker<kF16>(channels);
    case Format::kF32:
      return SamplePacker<kF32>(channels);
    case Format::kBgra8:
      return {PackWords<Format::kBgra8>};
    case Format::kRgb10a2:
      return {PackWords<Format::kRgb10a2>};
    case Format::kXrBias:
      return {PackWords<Format::kXrBias>};
    case Format::kR11g11b10:
      return {PackWords<Format::kR11g11b10>};
    case Format::kRgb9e5:
      return {PackWords<Format::kRgb9e5>};
    default:
      throw std::logic_error("not a format of single texels");
  }
}

void Pack(const ConstPlanes& in, Format format, int channels, uint8_t* texels, size_t count) {
  const Packer packer = PackerFor(format, channels);
  const size_t whole = count / kLanes * kLanes;
  packer.pack(in, texels, 0, whole);
  if (whole == count) return;
  uint8_t tail[kLanes * 16];
  packer.pack(in, tail, whole, count);
  std::memcpy(texels + whole * packer.texel_bytes, tail, (count - whole) * packer.texel_bytes);
}

template <typename T, int kChannels>
void ExpandSamples(const uint8_t* texels, uint8_t* rgba, size_t count) {
  const hn::ScalableTag<T> d;
  constexpr size_t kStep = hn::MaxLanes(hn::ScalableTag<T>());
  constexpr int kAlpha = kChannels == 2 ? 1 : 3;
  size_t x = 0;
  for (; x + kStep <= count; x += kStep) {
    hn::Vec<decltype(d)> v[4];
    v[3] = hn::Set(d, hwy::LimitsMax<T>());
    LoadChannels<kChannels>(d, texels + x * kChannels * sizeof(T), v);
    hn::StoreInterleaved4(v[0], v[kChannels == 3 ? 1 : 0], v[kChannels == 3 ? 2 : 0], v[kAlpha], d,
                          reinterpret_cast<T*>(rgba + x * 4 * sizeof(T)));
  }
  for (; x < count; ++x) {
    T v[4] = {0, 0, 0, hwy::LimitsMax<T>()};
    std::memcpy(v, texels + x * kChannels * sizeof(T), kChannels * sizeof(T));
    const T out[4] = {v[0], v[kChannels == 3 ? 1 : 0], v[kChannels == 3 ? 2 : 0], v[kAlpha]};
    std::memcpy(rgba + x * sizeof(out), out, sizeof(out));
  }
}

template <typename T>
constexpr std::array kExpanders = {ExpandSamples<T, 1>, ExpandSamples<T, 2>, ExpandSamples<T, 3>};

void Expand(const uint8_t* texels, PixelLayout layout, uint8_t* rgba, size_t count) {
  if (layout.channels == 4) {
    std::memcpy(rgba, texels, count * layout.bytes());
  } else {
    (layout.type == kU8 ? kExpanders<uint8_t> : kExpanders<uint16_t>)[layout.channels - 1](texels, rgba,
                                                                                           count);
  }
}

PackingKernels PackingTable() { return {Unpack, Pack, Expand}; }

}  // namespace
}  // namespace lintex::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::kernels {

PackingKernels PackingKernelsFor(Simd simd) { return LINTEX_DISPATCH(simd, PackingTable)(); }

}  // namespace lintex::kernels
#endif
