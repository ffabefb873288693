// The pairs of keys and values that both versions of KTX have.
#pragma once

#include <bit>
#include <map>
#include <string_view>

#include "codecs/texels/unpack.h"
#include "image/texture.h"

namespace lintex {

inline constexpr std::string_view kKtxOrientationKey = "KTXorientation";
inline constexpr std::string_view kKtxSwizzleKey = "KTXswizzle";
inline constexpr std::string_view kKtxWriterKey = "KTXwriter";
// Our own.
inline constexpr std::string_view kKtxTableKey = "lintexTable";
inline constexpr std::string_view kKtxGradingTable = "grading";
inline constexpr std::string_view kKtxRampTable = "ramp";

class KtxKeys {
 public:
  KtxKeys() = default;
  // Keeps views of `data`. Throws if an entry runs past its end.
  explicit KtxKeys(ByteView data, std::endian order = std::endian::little);

  // Up to its first NUL. Empty if there is no such key.
  std::string_view Value(std::string_view key) const;

  // Sets how the channels of `storage`'s format show, and which axes are reversed.
  void ReadSwizzleAndOrientation(TexelStorage& storage) const;

  // Whether AppendTableKey has marked it as a table of a kind that has this shape.
  bool MarksColorTable(const Shape& shape) const;

 private:
  std::map<std::string_view, std::string_view> values_;
};

void AppendKtxKey(Bytes& out, std::string_view key, std::string_view value);
// Our own key for a grading table or a ramp. Nothing for any other texture.
void AppendTableKey(Bytes& out, const TextureInfo& info);

}  // namespace lintex
