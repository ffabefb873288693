// The pairs of keys and values that both versions of KTX have.
#pragma once

#include <bit>
#include <map>
#include <string_view>

#include "codecs/texels/unpack.h"

namespace lintex {

inline constexpr std::string_view kKtxOrientationKey = "KTXorientation";
inline constexpr std::string_view kKtxSwizzleKey = "KTXswizzle";
inline constexpr std::string_view kKtxWriterKey = "KTXwriter";

class KtxKeys {
 public:
  KtxKeys() = default;
  // Keeps views of `data`. Throws if an entry runs past its end.
  explicit KtxKeys(ByteView data, std::endian order = std::endian::little);

  // Up to its first NUL. Empty if there is no such key.
  std::string_view Value(std::string_view key) const;

  // Sets how the channels of `storage`'s format show, and which axes are reversed.
  void ReadSwizzleAndOrientation(TexelStorage& storage) const;

 private:
  std::map<std::string_view, std::string_view> values_;
};

void AppendKtxKey(Bytes& out, std::string_view key, std::string_view value);

}  // namespace lintex
