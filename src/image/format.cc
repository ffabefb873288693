#include "image/format.h"

#include <cfloat>

#include "image/half.h"

namespace lintex {
namespace {

using enum Format;

// clang-format off
constexpr FormatInfo kFormats[] = {
  // format     name         sample            bytes w  h  ch low            high           linear     srgb      one channel
  {kU8,         "u8",        SampleType::kU8,  0,    1, 1, 4, 0,             1,             {37, 28},  {43, 29}, {9, 61}},
  {kU16,        "u16",       SampleType::kU16, 0,    1, 1, 4, 0,             1,             {91, 11},  {},       {70, 56}},
  {kF16,        "f16",       SampleType::kF16, 0,    1, 1, 4, -kMaxHalf,     kMaxHalf,      {97, 10},  {},       {76, 54}},
  {kF32,        "f32",       SampleType::kF32, 0,    1, 1, 4, -FLT_MAX,      FLT_MAX,       {109, 2},  {},       {100, 41}},
  {kRgb10a2,    "rgb10a2",   {},               4,    1, 1, 4, 0,             1,             {64, 24},  {},       {}},
  {kXrBias,     "xr-bias",   {},               4,    1, 1, 4, -384.0F / 510, 639.0F / 510,  {0, 89},   {},       {}},
  {kR11g11b10,  "r11g11b10", {},               4,    1, 1, 3, 0,             65024,         {122, 26}, {},       {}},
  {kRgb9e5,     "rgb9e5",    {},               4,    1, 1, 3, 0,             65408,         {123, 67}, {},       {}},
};
// clang-format on

}  // namespace

std::span<const FormatInfo> AllFormats() { return kFormats; }

const FormatInfo& InfoOf(Format format) {
  for (const FormatInfo& info : kFormats) {
    if (info.format == format) return info;
  }
  throw std::logic_error("not a storage format");
}

Words<Format> WordsFor(Format) {
  static const std::vector<Word<Format>> words = [] {
    std::vector<Word<Format>> all = {{"auto", kAuto}, {"srgb8", kSrgb8}};
    for (const FormatInfo& info : kFormats) all.push_back({info.name, info.format});
    return all;
  }();
  return words;
}

}  // namespace lintex
