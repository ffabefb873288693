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
  {kBc1,        "bc1",       {},               8,    4, 4, 3, 0,             1,             {131, 71}, {132, 72}, {}},
  {kBc3,        "bc3",       {},               16,   4, 4, 4, 0,             1,             {137, 77}, {138, 78}, {}},
  {kBc4,        "bc4",       {},               8,    4, 4, 1, 0,             1,             {139, 80}, {},        {}},
  {kBc5,        "bc5",       {},               16,   4, 4, 2, 0,             1,             {141, 83}, {},        {}},
  {kBc6h,       "bc6h",      {},               16,   4, 4, 3, 0,             kMaxHalf,      {143, 95}, {},        {}},
  {kBc7,        "bc7",       {},               16,   4, 4, 4, 0,             1,             {145, 98}, {146, 99}, {}},
  {kAstc4x4,    "astc4x4",   {},               16,   4, 4, 4, 0,             1,             {157, 0},  {158, 0},  {}},
  {kAstc5x4,    "astc5x4",   {},               16,   5, 4, 4, 0,             1,             {159, 0},  {160, 0},  {}},
  {kAstc5x5,    "astc5x5",   {},               16,   5, 5, 4, 0,             1,             {161, 0},  {162, 0},  {}},
  {kAstc6x5,    "astc6x5",   {},               16,   6, 5, 4, 0,             1,             {163, 0},  {164, 0},  {}},
  {kAstc6x6,    "astc6x6",   {},               16,   6, 6, 4, 0,             1,             {165, 0},  {166, 0},  {}},
  {kAstc8x5,    "astc8x5",   {},               16,   8, 5, 4, 0,             1,             {167, 0},  {168, 0},  {}},
  {kAstc8x6,    "astc8x6",   {},               16,   8, 6, 4, 0,             1,             {169, 0},  {170, 0},  {}},
  {kAstc8x8,    "astc8x8",   {},               16,   8, 8, 4, 0,             1,             {171, 0},  {172, 0},  {}},
  {kAstc10x5,   "astc10x5",  {},               16,   10, 5, 4, 0,            1,             {173, 0},  {174, 0},  {}},
  {kAstc10x6,   "astc10x6",  {},               16,   10, 6, 4, 0,            1,             {175, 0},  {176, 0},  {}},
  {kAstc10x8,   "astc10x8",  {},               16,   10, 8, 4, 0,            1,             {177, 0},  {178, 0},  {}},
  {kAstc10x10,  "astc10x10", {},               16,   10, 10, 4, 0,           1,             {179, 0},  {180, 0},  {}},
  {kAstc12x10,  "astc12x10", {},               16,   12, 10, 4, 0,           1,             {181, 0},  {182, 0},  {}},
  {kAstc12x12,  "astc12x12", {},               16,   12, 12, 4, 0,           1,             {183, 0},  {184, 0},  {}},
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

Words<Quality> WordsFor(Quality) {
  static constexpr Word<Quality> kWords[] = {
      {"fast", Quality::kFast}, {"default", Quality::kDefault}, {"best", Quality::kBest}};
  return kWords;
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
