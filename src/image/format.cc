// The numbers are those of Vulkan's VkFormat, of DXGI_FORMAT and of Direct3D 9's D3DFORMAT.
#include "image/format.h"

#include <cfloat>
#include <cmath>

#include "image/opengl_formats.h"

namespace lintex {
namespace {

using enum Format;
using enum Numeric;
using Numbers = std::array<std::optional<uint32_t>, 4>;

constexpr std::nullopt_t kNo = std::nullopt;

// Reads a layout such as "B5G6R5". E is a shared exponent, and X is bits that are no channel.
constexpr TexelFormat Texel(std::string_view layout, Numeric numeric, Numbers numbers,
                            std::optional<Format> written_by = kNo) {
  TexelFormat format{layout, Packing::kFields, numeric, numbers, written_by};
  int offset = 0;
  for (size_t at = 0; at < layout.size();) {
    const char letter = layout[at++];
    int bits = 0;
    while (at < layout.size() && layout[at] <= '9') bits = bits * 10 + (layout[at++] - '0');
    if (const size_t channel = std::string_view("RGBA").find(letter); channel < 4)
      format.fields[channel] = {offset, bits};
    if (letter == 'E') format.packing = Packing::kSharedExponent;
    offset += bits;
  }
  format.block_bytes = offset / 8;
  return format;
}

struct BlockKind {
  std::string_view name;
  Packing packing;
  int bytes;
  int channels;
  int width = 4;
  int height = 4;
};

TexelFormat Block(const BlockKind& kind, Numeric numeric, Numbers numbers,
                  std::optional<Format> written_by = kNo) {
  TexelFormat format{kind.name,  kind.packing, numeric,    numbers,
                     written_by, kind.bytes,   kind.width, kind.height};
  const int bits = format.is_float() || kind.packing == Packing::kEac ? 16 : 8;
  for (int c = 0; c < kind.channels; ++c) format.fields[c] = {bits * c, bits};
  return format;
}

// clang-format off
// Where rows share a number, the first is the one that is read.
constexpr TexelFormat kSingleTexelFormats[] = {
  Texel("R8", kUnorm, {9, 61, 50}, kU8),        Texel("R8", kSrgbUnorm, {15}, kU8),
  Texel("R8G8", kUnorm, {16, 49}, kU8),         Texel("R8G8", kSrgbUnorm, {22}, kU8),
  Texel("R8G8B8", kUnorm, {23}),                Texel("R8G8B8", kSrgbUnorm, {29}),
  Texel("B8G8R8", kUnorm, {30, kNo, 20}),       Texel("B8G8R8", kSrgbUnorm, {36}),
  Texel("R8G8B8A8", kUnorm, {37, 28, 32}, kU8), Texel("R8G8B8A8", kSrgbUnorm, {43, 29}, kU8),
  Texel("B8G8R8A8", kUnorm, {44, 87, 21}, kBgra8), Texel("B8G8R8A8", kSrgbUnorm, {50, 91}, kBgra8),
  Texel("B8G8R8X8", kUnorm, {kNo, 88, 22}),     Texel("B8G8R8X8", kSrgbUnorm, {kNo, 93}),
  Texel("R8G8B8A8", kUnorm, {51}),              Texel("R8G8B8A8", kSrgbUnorm, {57}),  // Packed in a word.
  Texel("A8", kUnorm, {1000470001, 65, 28}),

  Texel("R16", kUnorm, {70, 56, 81}, kU16),          Texel("R16", kSfloat, {76, 54, 111}, kF16),
  Texel("R16G16", kUnorm, {77, 35, 34}, kU16),       Texel("R16G16", kSfloat, {83, 34, 112}, kF16),
  Texel("R16G16B16", kUnorm, {84}),                  Texel("R16G16B16", kSfloat, {90}),
  Texel("R16G16B16A16", kUnorm, {91, 11, 36}, kU16), Texel("R16G16B16A16", kSfloat, {97, 10, 113}, kF16),
  Texel("R32", kSfloat, {100, 41, 114}, kF32),       Texel("R32G32", kSfloat, {103, 16, 115}, kF32),
  Texel("R32G32B32", kSfloat, {106, 6}),             Texel("R32G32B32A32", kSfloat, {109, 2, 116}, kF32),

  Texel("R8", kSnorm, {10, 63}),              Texel("R8", kUint, {13, 62}),            Texel("R8", kSint, {14, 64}),
  Texel("R8G8", kSnorm, {17, 51, 60}),        Texel("R8G8", kUint, {20, 50}),          Texel("R8G8", kSint, {21, 52}),
  Texel("R8G8B8", kSnorm, {24}),              Texel("R8G8B8", kUint, {27}),            Texel("R8G8B8", kSint, {28}),
  Texel("B8G8R8", kSnorm, {31}),              Texel("B8G8R8", kUint, {34}),            Texel("B8G8R8", kSint, {35}),
  Texel("R8G8B8A8", kSnorm, {38, 31, 63}),    Texel("R8G8B8A8", kUint, {41, 30}),      Texel("R8G8B8A8", kSint, {42, 32}),
  Texel("B8G8R8A8", kSnorm, {45}),            Texel("B8G8R8A8", kUint, {48}),          Texel("B8G8R8A8", kSint, {49}),
  Texel("R8G8B8A8", kSnorm, {52}),            Texel("R8G8B8A8", kUint, {55}),          Texel("R8G8B8A8", kSint, {56}),
  Texel("B10G10R10A2", kSnorm, {59}),         Texel("B10G10R10A2", kUint, {62}),       Texel("B10G10R10A2", kSint, {63}),
  Texel("R10G10B10A2", kSnorm, {65}),         Texel("R10G10B10A2", kUint, {68, 25}),   Texel("R10G10B10A2", kSint, {69}),
  Texel("R16", kSnorm, {71, 58}),             Texel("R16", kUint, {74, 57}),           Texel("R16", kSint, {75, 59}),
  Texel("R16G16", kSnorm, {78, 37, 64}),      Texel("R16G16", kUint, {81, 36}),        Texel("R16G16", kSint, {82, 38}),
  Texel("R16G16B16", kSnorm, {85}),           Texel("R16G16B16", kUint, {88}),         Texel("R16G16B16", kSint, {89}),
  Texel("R16G16B16A16", kSnorm, {92, 13, 110}), Texel("R16G16B16A16", kUint, {95, 12}), Texel("R16G16B16A16", kSint, {96, 14}),
  Texel("R32", kUint, {98, 42}),              Texel("R32", kSint, {99, 43}),
  Texel("R32G32", kUint, {101, 17}),          Texel("R32G32", kSint, {102, 18}),
  Texel("R32G32B32", kUint, {104, 7}),        Texel("R32G32B32", kSint, {105, 8}),
  Texel("R32G32B32A32", kUint, {107, 3}),     Texel("R32G32B32A32", kSint, {108, 4}),

  // Depth, and stencil.
  Texel("R16", kUnorm, {124, 55}), Texel("R24X8", kUnorm, {125, 46}), Texel("R32", kSfloat, {126, 40}), Texel("R8", kUint, {127}),

  Texel("G4R4", kUnorm, {1}),
  Texel("A4B4G4R4", kUnorm, {2, 191}),              Texel("A4R4G4B4", kUnorm, {3}),
  Texel("B4G4R4A4", kUnorm, {1000340000, 115, 26}), Texel("R4G4B4A4", kUnorm, {1000340001}),
  Texel("B5G6R5", kUnorm, {4, 85, 23}),             Texel("R5G6B5", kUnorm, {5}),
  Texel("A1B5G5R5", kUnorm, {6}),                   Texel("A1R5G5B5", kUnorm, {7}),
  Texel("B5G5R5A1", kUnorm, {8, 86, 25}),           Texel("R5G5B5A1", kUnorm, {1000470000}),
  Texel("B10G10R10A2", kUnorm, {58}),
  Texel("R10G10B10A2", kUnorm, {64, 24, 31}, kRgb10a2), Texel("R10G10B10A2", kBiased, {kNo, 89}, kXrBias),
  Texel("R11G11B10", kUfloat, {122, 26}, kR11g11b10),   Texel("R9G9B9E5", kUfloat, {123, 67}, kRgb9e5),
};

void AddBcFormats(std::vector<TexelFormat>& rows) {
  const BlockKind bc1{"BC1", Packing::kBc1, 8, 4}, bc1_rgb{"BC1_RGB", Packing::kBc1, 8, 3},
      bc2{"BC2", Packing::kBc2, 16, 4}, bc3{"BC3", Packing::kBc3, 16, 4}, bc4{"BC4", Packing::kBc4, 8, 1},
      bc5{"BC5", Packing::kBc5, 16, 2}, bc6h{"BC6H", Packing::kBc6h, 16, 3}, bc7{"BC7", Packing::kBc7, 16, 4};
  rows.insert(rows.end(), {
    Block(bc1, kUnorm, {133, 71, FourCc("DXT1")}, kBc1a),    Block(bc1, kSrgbUnorm, {134, 72}, kBc1a),
    Block(bc1_rgb, kUnorm, {131, 71, FourCc("DXT1")}, kBc1), Block(bc1_rgb, kSrgbUnorm, {132, 72}, kBc1),
    Block(bc2, kUnorm, {135, 74, FourCc("DXT3")}, kBc2),     Block(bc2, kSrgbUnorm, {136, 75}, kBc2),
    Block(bc3, kUnorm, {137, 77, FourCc("DXT5")}, kBc3),     Block(bc3, kSrgbUnorm, {138, 78}, kBc3),
    Block(bc4, kUnorm, {139, 80, FourCc("ATI1")}, kBc4),     Block(bc4, kSnorm, {140, 81, FourCc("BC4S")}, kBc4s),
    Block(bc5, kUnorm, {141, 83, FourCc("ATI2")}, kBc5),     Block(bc5, kSnorm, {142, 84, FourCc("BC5S")}, kBc5s),
    Block(bc6h, kUfloat, {143, 95}, kBc6h),                  Block(bc6h, kSfloat, {144, 96}),
    Block(bc7, kUnorm, {145, 98}, kBc7),                     Block(bc7, kSrgbUnorm, {146, 99}, kBc7),
  });
}

void AddEtcFormats(std::vector<TexelFormat>& rows) {
  const BlockKind rgb{"ETC2_RGB", Packing::kEtc2, 8, 3}, cutout{"ETC2_RGB_A1", Packing::kEtc2, 8, 4},
      rgba{"ETC2_RGBA", Packing::kEtc2, 16, 4}, r{"EAC_R11", Packing::kEac, 8, 1}, rg{"EAC_RG11", Packing::kEac, 16, 2};
  rows.insert(rows.end(), {
    Block(rgb, kUnorm, {147}, kEtc2),      Block(rgb, kSrgbUnorm, {148}, kEtc2),
    Block(cutout, kUnorm, {149}, kEtc2a1), Block(cutout, kSrgbUnorm, {150}, kEtc2a1),
    Block(rgba, kUnorm, {151}, kEtc2),     Block(rgba, kSrgbUnorm, {152}, kEtc2),
    Block(r, kUnorm, {153}, kEacR11),      Block(r, kSnorm, {154}),
    Block(rg, kUnorm, {155}, kEacRg11),    Block(rg, kSnorm, {156}),
  });
}

// The layouts end in the names that KTX2 gives their channels.
struct BasisKind { BlockKind block; std::optional<Format> written_by; bool has_green_in_alpha = false; };
constexpr BasisKind kBasisKinds[] = {
  {{"UASTC_RGBA", Packing::kUastc, 16, 4}, kUastc}, {{"UASTC_RGB", Packing::kUastc, 16, 3}, kUastc},
  {{"UASTC_RRR", Packing::kUastc, 16, 1}, kNo},     {{"UASTC_RG", Packing::kUastc, 16, 2}, kNo},
  {{"UASTC_RRRG", Packing::kUastc, 16, 2}, kNo, true},
  {{"ETC1S_RGB_AAA", Packing::kEtc1s, 16, 4}, kEtc1s}, {{"ETC1S_RGB", Packing::kEtc1s, 8, 3}, kEtc1s},
  {{"ETC1S_RRR", Packing::kEtc1s, 8, 1}, kNo},         {{"ETC1S_RRR_GGG", Packing::kEtc1s, 16, 2}, kNo, true},
};

// In Vulkan's order.
struct AstcSize { Format format; std::string_view layout; int width, height; std::optional<Format> hdr_format = kNo; };
constexpr AstcSize kAstcSizes[] = {
  {kAstc4x4, "ASTC_4x4", 4, 4, kAstc4x4Hdr}, {kAstc5x4, "ASTC_5x4", 5, 4}, {kAstc5x5, "ASTC_5x5", 5, 5},
  {kAstc6x5, "ASTC_6x5", 6, 5}, {kAstc6x6, "ASTC_6x6", 6, 6, kAstc6x6Hdr}, {kAstc8x5, "ASTC_8x5", 8, 5},
  {kAstc8x6, "ASTC_8x6", 8, 6},       {kAstc8x8, "ASTC_8x8", 8, 8},       {kAstc10x5, "ASTC_10x5", 10, 5},
  {kAstc10x6, "ASTC_10x6", 10, 6},    {kAstc10x8, "ASTC_10x8", 10, 8},    {kAstc10x10, "ASTC_10x10", 10, 10},
  {kAstc12x10, "ASTC_12x10", 12, 10}, {kAstc12x12, "ASTC_12x12", 12, 12},
};

constexpr Word<Format> kFormatWords[] = {
  {"auto", kAuto}, {"same", kSame}, {"srgb8", kSrgb8}, {"u8", kU8}, {"u16", kU16}, {"f16", kF16}, {"f32", kF32},
  {"bgra8", kBgra8}, {"rgb10a2", kRgb10a2}, {"xr-bias", kXrBias}, {"r11g11b10", kR11g11b10}, {"rgb9e5", kRgb9e5},
  {"bc1", kBc1}, {"bc1a", kBc1a}, {"bc2", kBc2}, {"bc3", kBc3}, {"bc4", kBc4}, {"bc5", kBc5}, {"bc6h", kBc6h}, {"bc7", kBc7},
  {"bc4s", kBc4s}, {"bc5s", kBc5s},
  {"astc4x4", kAstc4x4}, {"astc5x4", kAstc5x4}, {"astc5x5", kAstc5x5}, {"astc6x5", kAstc6x5}, {"astc6x6", kAstc6x6},
  {"astc8x5", kAstc8x5}, {"astc8x6", kAstc8x6}, {"astc8x8", kAstc8x8}, {"astc10x5", kAstc10x5}, {"astc10x6", kAstc10x6},
  {"astc10x8", kAstc10x8}, {"astc10x10", kAstc10x10}, {"astc12x10", kAstc12x10}, {"astc12x12", kAstc12x12},
  {"astc4x4-hdr", kAstc4x4Hdr}, {"astc6x6-hdr", kAstc6x6Hdr},
  {"etc2", kEtc2}, {"etc2a1", kEtc2a1}, {"eac-r11", kEacR11}, {"eac-rg11", kEacRg11},
  {"uastc", kUastc}, {"etc1s", kEtc1s},
};
// clang-format on

void AddAstcFormats(std::vector<TexelFormat>& rows) {
  uint32_t ldr_number = 157;  // UNORM and SRGB take turns.
  uint32_t hdr_number = 1000066000;
  for (const AstcSize& size : kAstcSizes) {
    const BlockKind kind{size.layout, Packing::kAstc, 16, 4, size.width, size.height};
    rows.push_back(Block(kind, kUnorm, {ldr_number++}, size.format));
    rows.push_back(Block(kind, kSrgbUnorm, {ldr_number++}, size.format));
    rows.push_back(Block(kind, kSfloat, {hdr_number++}, size.hdr_format));
  }
}

void AddBasisFormats(std::vector<TexelFormat>& rows) {
  for (const BasisKind& kind : kBasisKinds) {
    for (const Numeric numeric : {kUnorm, kSrgbUnorm}) {
      TexelFormat& row = rows.emplace_back(Block(kind.block, numeric, {0}, kind.written_by));
      if (kind.has_green_in_alpha) row.fields[1].offset = 24;
    }
  }
}

// Whether the texel is red, green, blue and alpha in that order, each a whole sample of an Image.
bool IsPlain(const TexelFormat& texel) {
  const auto bits = static_cast<int>(8 * SampleBytes(texel.DecodedType()));
  for (int c = 0; c < 4; ++c) {
    if (texel.fields[c] != BitField{c * bits, bits}) return false;
  }
  return !texel.is_block();
}

// All floats narrower than 32 bits have five bits of exponent.
int MantissaBits(const TexelFormat& texel, size_t channel) {
  const int bits = texel.fields[channel].bits;
  if (texel.packing == Packing::kSharedExponent) return bits - 1;  // It stores the leading 1.
  return bits == 32 ? 23 : bits == 16 ? 10 : bits - 5;
}

void DescribeValues(FormatInfo& info) {
  const TexelFormat& texel = info.texel;
  info.precision = texel.fields[2].bits;
  if (texel.is_float()) {
    info.high = texel.bits() == 32 ? FLT_MAX : 65536 - std::ldexp(1.0F, 15 - MantissaBits(texel, 0));
    // The APIs call HDR ASTC signed, but only a flat block of it can be negative.
    info.low = texel.numeric == kSfloat && texel.packing != Packing::kAstc ? -info.high : 0;
    info.precision = MantissaBits(texel, 2) + 1;
  } else if (texel.numeric == kSnorm) {
    info.low = -1;
  } else if (texel.numeric == kBiased) {
    info.low = -384.0F / 510;
    info.high = 639.0F / 510;
    info.precision = 9;
  }
  if (texel.is_block()) info.precision = 0;
}

FormatInfo Summarize(const Word<Format>& word) {
  FormatInfo info{word.value, word.text};
  for (const TexelFormat& row : AllTexelFormats()) {
    if (row.written_by != word.value) continue;
    info.has_srgb_twin |= row.is_srgb();
    if (!row.is_srgb() && row.channels() > info.texel.channels()) info.texel = row;
  }
  const TexelFormat& texel = info.texel;
  if (IsPlain(texel)) info.sample = texel.DecodedType();
  info.block_bytes = info.sample ? 0 : texel.block_bytes;
  info.block_width = texel.block_width;
  info.block_height = texel.block_height;
  info.channels = texel.channels();
  DescribeValues(info);
  return info;
}

}  // namespace

int TexelFormat::channels() const {
  return static_cast<int>(std::ranges::count_if(fields, [](BitField field) { return field.bits > 0; }));
}

int TexelFormat::bits() const { return std::ranges::max(fields, {}, &BitField::bits).bits; }

SampleType TexelFormat::DecodedType() const {
  const bool fills_a_sample = bits() == 8 || bits() == 16;
  if (is_signed() || numeric == kBiased || bits() > 16 || (is_integer() && !fills_a_sample))
    return SampleType::kF32;
  if (is_float()) return SampleType::kF16;
  return bits() > 8 ? SampleType::kU16 : SampleType::kU8;
}

std::string TexelFormat::Name() const {
  // clang-format off
  static constexpr Word<Numeric> kWords[] = {
      {"UNORM", kUnorm}, {"SRGB", kSrgbUnorm}, {"SNORM", kSnorm}, {"UINT", kUint}, {"SINT", kSint},
      {"UFLOAT", kUfloat}, {"SFLOAT", kSfloat}, {"XR_BIAS", kBiased}};
  // clang-format on
  const std::string_view suffix = std::ranges::find(kWords, numeric, &Word<Numeric>::value)->text;
  if (!layout.empty()) return fmt::format("{}_{}", layout, suffix);
  // A legacy DDS header gives masks, which need not be those of any row.
  std::string name;
  for (int offset = 0; offset < 8 * block_bytes; ++offset) {
    for (size_t c = 0; c < 4; ++c) {
      if (fields[c].bits > 0 && fields[c].offset == offset)
        name += fmt::format("{}{}", "RGBA"[c], fields[c].bits);
    }
  }
  return fmt::format("{}_{}", name, suffix);
}

uint64_t TexelFormat::RowBytes(int width) const {
  return static_cast<uint64_t>(DivideUp(width, block_width)) * block_bytes;
}

uint64_t TexelFormat::PictureBytes(int width, int height) const {
  return RowBytes(width) * DivideUp(height, block_height);
}

std::span<const TexelFormat> AllTexelFormats() {
  static const std::vector<TexelFormat> table = [] {
    std::vector<TexelFormat> rows(std::begin(kSingleTexelFormats), std::end(kSingleTexelFormats));
    AddBcFormats(rows);
    AddAstcFormats(rows);
    AddEtcFormats(rows);
    AddBasisFormats(rows);
    for (TexelFormat& row : rows) {
      if (const std::optional<uint32_t> vulkan = row.number(Api::kVulkan))
        row.numbers[static_cast<size_t>(Api::kOpenGl)] = OpenGlFormatOf(*vulkan);
    }
    return rows;
  }();
  return table;
}

std::optional<TexelFormat> FindTexelFormat(Api api, uint32_t number) {
  for (const TexelFormat& row : AllTexelFormats()) {
    if (row.number(api) == number && !row.is_basis()) return row;
  }
  return std::nullopt;
}

std::optional<TexelFormat> FindTexelFormat(Api api, Format format, int channels, bool srgb) {
  std::optional<TexelFormat> linear;
  for (const TexelFormat& row : AllTexelFormats()) {
    if (row.written_by != format || !row.number(api)) continue;
    if (InfoOf(format).sample && row.channels() != channels) continue;
    if (HasOptionalAlpha(format) && row.has_alpha() != (channels == 4)) continue;
    if (row.is_srgb() == srgb) return row;
    if (!row.is_srgb()) linear = row;
  }
  return linear;
}

TexelFormat WithoutSrgb(const TexelFormat& format) {
  for (const TexelFormat& row : AllTexelFormats()) {
    if (format.is_srgb() && row.layout == format.layout && row.numeric == kUnorm) return row;
  }
  return format;
}

bool FormatInfo::IsLosslessFor(SampleType type) const {
  if (IsFloat(type)) return texel.numeric == kSfloat && precision >= (type == SampleType::kF16 ? 11 : 24);
  return precision >= static_cast<int>(8 * SampleBytes(type));
}

std::optional<int> FormatInfo::LargestAlphaCode() const {
  const int bits = texel.fields[3].bits;
  return bits > 0 && bits <= 8 ? std::optional((1 << bits) - 1) : std::nullopt;
}

double FormatInfo::StepAt(const std::array<float, 3>& rgb, size_t channel) const {
  if (texel.numeric == kBiased) return 1.0 / 510;
  if (!texel.is_float()) return 1.0 / ((1 << texel.fields[channel].bits) - 1);
  const bool is_shared = texel.packing == Packing::kSharedExponent;
  const float value = is_shared ? std::ranges::max(rgb) : rgb[channel];
  const int least_exponent = is_shared ? -16 : texel.bits() == 32 ? -126 : -14;
  const int exponent = value > 0 ? std::max(std::ilogb(value), least_exponent) : least_exponent;
  return std::ldexp(1.0, exponent - MantissaBits(texel, channel));
}

std::span<const FormatInfo> AllFormats() {
  static const std::vector<FormatInfo> formats = [] {
    std::vector<FormatInfo> all;
    for (const Word<Format>& word : kFormatWords) {
      if (IsStorage(word.value)) all.push_back(Summarize(word));
    }
    return all;
  }();
  return formats;
}

const FormatInfo& InfoOf(Format format) {
  for (const FormatInfo& info : AllFormats()) {
    if (info.format == format) return info;
  }
  throw std::logic_error("not a storage format");
}

const FormatInfo& InfoOf(SampleType type) {
  return *std::ranges::find(AllFormats(), type, &FormatInfo::sample);
}

Words<Quality> WordsFor(Quality) {
  static constexpr Word<Quality> kWords[] = {
      {"fast", Quality::kFast}, {"default", Quality::kDefault}, {"best", Quality::kBest}};
  return kWords;
}

Words<Format> WordsFor(Format) { return kFormatWords; }

}  // namespace lintex
