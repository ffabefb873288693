// What the KTX2 reader and writer share.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace lintex::ktx2 {

inline constexpr std::string_view kIdentifier = "\xABKTX 20\xBB\r\n\x1A\n";

enum class Scheme : uint32_t { kNone, kBasisLz, kZstd, kZlib };

// As it lies in the file, after the identifier.
struct Header {
  uint32_t vk_format;
  uint32_t type_size;
  uint32_t width;
  uint32_t height;  // 0 for 1D.
  uint32_t depth;   // 0 unless 3D.
  uint32_t layers;  // 0 unless an array.
  uint32_t faces;
  uint32_t levels;
  Scheme scheme;
  uint32_t descriptor_offset;
  uint32_t descriptor_size;
  uint32_t keys_offset;
  uint32_t keys_size;
  // Only BasisLZ has any. Each is of 64 bits, which the struct would have to align.
  uint32_t global_data_offset[2];
  uint32_t global_data_size[2];
};

struct LevelEntry {
  uint64_t offset;
  uint64_t size;
  uint64_t inflated_size;
};

inline constexpr size_t kLevelIndexOffset = 80;
static_assert(kIdentifier.size() + sizeof(Header) == kLevelIndexOffset);

inline constexpr uint32_t kPremultipliedFlag = 1;

// How a descriptor tells the formats of Basis Universal, which have no Vulkan number.
struct BasisLayout {
  std::string_view layout;  // Of the TexelFormat.
  uint8_t model;
  uint8_t channel;
  std::optional<uint8_t> second_channel;
};
inline constexpr uint8_t kEtc1sModel = 163, kUastcModel = 166;
inline constexpr BasisLayout kBasisLayouts[] = {
    {"UASTC_RGB", kUastcModel, 0},         {"UASTC_RGBA", kUastcModel, 3},
    {"UASTC_RRR", kUastcModel, 4},         {"UASTC_RRRG", kUastcModel, 5},
    {"UASTC_RG", kUastcModel, 6},          {"ETC1S_RGB", kEtc1sModel, 0},
    {"ETC1S_RGB_AAA", kEtc1sModel, 0, 15}, {"ETC1S_RRR", kEtc1sModel, 3},
    {"ETC1S_RRR_GGG", kEtc1sModel, 3, 4}};

// Our own keys, for what the descriptor cannot say.
inline constexpr std::string_view kAlphaKey = "lintexAlpha";
inline constexpr std::string_view kGammaKey = "lintexGamma";
inline constexpr std::string_view kPaperWhiteKey = "lintexPaperWhite";
// Only for ui, which the tags cannot tell from data.
inline constexpr std::string_view kRoleKey = "lintexRole";
inline constexpr std::string_view kPatternKey = "lintexPattern";

}  // namespace lintex::ktx2
