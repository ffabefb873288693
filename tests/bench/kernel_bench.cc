// Each conversion kernel on one core, beside memcpy, its scalar target and a plain loop of pow. The buffers
// are larger than the caches, and bytes per second count what is read and what is written, for memcpy too.
#include <benchmark/benchmark.h>

#include <cmath>
#include <cstring>
#include <functional>
#include <random>
#include <string>

#include "color/transfer.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex {
namespace {

constexpr size_t kWidth = 1024;
constexpr size_t kBufferBytes = size_t{512} << 20;

struct Conversion {
  std::string name;
  size_t in_bytes;  // Of a row.
  size_t out_bytes;
  bool takes_floats;
  std::function<void(const kernels::RowKernels&, const uint8_t* in, uint8_t* out)> row;
};

const Buffer& Input(bool floats) {
  const auto make = [](bool is_float) {
    Buffer buffer(kBufferBytes);
    std::minstd_rand random(1);
    for (size_t at = 0; at < kBufferBytes; at += 4) {
      const auto bits = static_cast<uint32_t>(random());
      StoreAs(buffer.data() + at,
              is_float ? std::bit_cast<uint32_t>(static_cast<float>(bits) * 0x1p-31F) : bits * 3);
    }
    return buffer;
  };
  static const std::array<Buffer, 2> inputs = {make(false), make(true)};
  return inputs[floats ? 1 : 0];
}

void Measure(benchmark::State& state, const Conversion& conversion, Simd simd) {
  static Bytes out(kBufferBytes, 1);
  const kernels::RowKernels kernels(simd);
  const uint8_t* in = Input(conversion.takes_floats).data();
  const size_t rows = kBufferBytes / std::max(conversion.in_bytes, conversion.out_bytes);
  for ([[maybe_unused]] auto _ : state) {
    for (size_t y = 0; y < rows; ++y)
      conversion.row(kernels, in + y * conversion.in_bytes, out.data() + y * conversion.out_bytes);
    benchmark::ClobberMemory();
  }
  state.SetBytesProcessed(
      static_cast<int64_t>(state.iterations() * rows * (conversion.in_bytes + conversion.out_bytes)));
}

const float* Floats(const uint8_t* bytes) { return reinterpret_cast<const float*>(bytes); }
float* Floats(uint8_t* bytes) { return reinterpret_cast<float*>(bytes); }

template <typename Float>
std::array<Float*, 4> FourPlanes(Float* row) {
  return {row, row + kWidth, row + 2 * kWidth, row + 3 * kWidth};
}

Conversion Unpacking(const char* name, PixelLayout layout, bool is_color) {
  std::vector<float> curve(!is_color ? 0 : layout.type == SampleType::kU8 ? 256 : 65536);
  for (size_t code = 0; code < curve.size(); ++code)
    curve[code] = static_cast<float>(
        ToLinear(kSrgb, static_cast<double>(code) / static_cast<double>(curve.size() - 1)));
  return {name, kWidth * layout.bytes(), kWidth * 4 * layout.channels, false,
          [=](const auto& kernels, const uint8_t* in, uint8_t* out) {
            kernels.unpack(in, layout, is_color ? curve.data() : nullptr, FourPlanes(Floats(out)), kWidth);
          }};
}

Conversion Packing(const char* name, Format format, size_t texel_bytes) {
  return {name, kWidth * 16, kWidth * texel_bytes, true,
          [=](const auto& kernels, const uint8_t* in, uint8_t* out) {
            kernels.pack(FourPlanes(Floats(in)), format, 4, out, kWidth);
          }};
}

template <typename Apply>
Conversion OnValues(const char* name, Apply apply) {
  return {name, kWidth * 16, kWidth * 16, true, [=](const auto& kernels, const uint8_t* in, uint8_t* out) {
            apply(kernels, Floats(in), Floats(out), 4 * kWidth);
          }};
}

std::vector<Conversion> Conversions() {
  using enum SampleType;
  return {
      Unpacking("sRGB RGB8 to linear", {kU8, 3}, true),
      Unpacking("sRGB RGBA8 to linear", {kU8, 4}, true),
      Unpacking("sRGB RGBA16 to linear", {kU16, 4}, true),
      Unpacking("RGBA8 to float", {kU8, 4}, false),
      Unpacking("f16 to float", {kF16, 4}, false),
      OnValues("sRGB decode", [](const auto& k, auto in, auto out, size_t n) { k.decode_srgb(in, out, n); }),
      OnValues("sRGB encode", [](const auto& k, auto in, auto out, size_t n) { k.encode_srgb(in, out, n); }),
      OnValues("power", [](const auto& k, auto in, auto out, size_t n) { k.power(in, 2.2F, out, n); }),
      Packing("float to u8", Format::kU8, 4),
      Packing("float to u16", Format::kU16, 8),
      Packing("float to f16", Format::kF16, 8),
      Packing("float to rgb10a2", Format::kRgb10a2, 4),
      Packing("float to r11g11b10", Format::kR11g11b10, 4),
      Packing("float to rgb9e5", Format::kRgb9e5, 4),
      {"RGB8 to RGBA8", kWidth * 3, kWidth * 4, false,
       [](const auto& kernels, const uint8_t* in, uint8_t* out) {
         kernels.expand(in, {kU8, 3}, out, kWidth);
       }},
  };
}

void Register(const Conversion& conversion, const char* variant, Simd simd) {
  benchmark::RegisterBenchmark((conversion.name + "/" + variant).c_str(), Measure, conversion, simd)
      ->Unit(benchmark::kMillisecond);
}

void RegisterAll() {
  Register({"memcpy", kBufferBytes, kBufferBytes, false,
            [](const auto&, const uint8_t* in, uint8_t* out) { std::memcpy(out, in, kBufferBytes); }},
           "plain", Simd::kAuto);
  Register(OnValues("pow",
                    [](const auto&, const float* in, float* out, size_t count) {
                      for (size_t i = 0; i < count; ++i) out[i] = std::pow(in[i], 2.2F);
                    }),
           "plain", Simd::kAuto);
  for (const Conversion& conversion : Conversions()) {
    Register(conversion, "simd", Simd::kAuto);
    Register(conversion, "scalar", Simd::kScalar);
  }
}

}  // namespace
}  // namespace lintex

int main(int argc, char** argv) {
  lintex::RegisterAll();
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
