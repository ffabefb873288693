// What the KTX2 reader and writer share.
#pragma once

#include <cstdint>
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
  uint32_t global_data[4];  // Only BasisLZ has any.
};

struct LevelEntry {
  uint64_t offset;
  uint64_t size;
  uint64_t inflated_size;
};

inline constexpr size_t kLevelIndexOffset = 80;
static_assert(kIdentifier.size() + sizeof(Header) == kLevelIndexOffset);

inline constexpr uint32_t kPremultipliedFlag = 1;

inline constexpr std::string_view kOrientationKey = "KTXorientation";
inline constexpr std::string_view kSwizzleKey = "KTXswizzle";
inline constexpr std::string_view kWriterKey = "KTXwriter";
// Our own keys, for what the descriptor cannot say.
inline constexpr std::string_view kAlphaKey = "lintexAlpha";
inline constexpr std::string_view kGammaKey = "lintexGamma";
inline constexpr std::string_view kPaperWhiteKey = "lintexPaperWhite";
inline constexpr std::string_view kRoleKey =
    "lintexRole";  // Only for ui, which the tags cannot tell from data.

}  // namespace lintex::ktx2
