#include "codecs/ktx_keys.h"

#include "image/grading_table.h"

namespace lintex {

KtxKeys::KtxKeys(ByteView data, std::endian order) {
  for (uint64_t at = 0; at + 4 <= data.size();) {
    const auto size =
        order == std::endian::little ? ReadLittle<uint32_t>(data, at) : ReadBig<uint32_t>(data, at);
    const std::string_view entry = AsText(Slice(data, at + 4, size));
    if (const size_t end = entry.find('\0'); end != std::string_view::npos) {
      const std::string_view value = entry.substr(end + 1);
      values_.emplace(entry.substr(0, end), value.substr(0, value.find('\0')));
    }
    at += 4 + RoundUp<uint64_t>(size, 4);
  }
}

std::string_view KtxKeys::Value(std::string_view key) const {
  const auto found = values_.find(key);
  return found == values_.end() ? "" : found->second;
}

void KtxKeys::ReadSwizzleAndOrientation(TexelStorage& storage) const {
  const std::string_view swizzle = Value(kKtxSwizzleKey);
  storage.swizzle = DefaultSwizzle(storage.format);
  if (!swizzle.empty()) {
    if (swizzle.size() != 4 || swizzle.find_first_not_of("rgba01") != std::string_view::npos) {
      Fail("{} is not four of the letters rgba01", kKtxSwizzleKey);
    }
    // A lone channel is gray even where the file spells out the identity.
    if (swizzle != "rgba") std::copy(swizzle.begin(), swizzle.end(), storage.swizzle.begin());
  }
  // "ru" in version 2, and "S=r,T=u" in version 1. Early writers of that spelled the key with a capital O.
  const std::string_view orientation =
      Value(values_.contains(kKtxOrientationKey) ? kKtxOrientationKey : "KTXOrientation");
  for (int axis = 0; axis < 3; ++axis) {
    storage.reversed[axis] = orientation.find("luo"[axis]) != std::string_view::npos;
  }
}

void AppendKtxKey(Bytes& out, std::string_view key, std::string_view value) {
  AppendLittle(out, static_cast<uint32_t>(key.size() + value.size() + 2));
  Append(out, fmt::format("{}{}{}{}", key, '\0', value, '\0'));
  out.resize(RoundUp<size_t>(out.size(), 4));
}

bool KtxKeys::MarksColorTable(const Shape& shape) const {
  const std::string_view kind = Value(kKtxTableKey);
  return (kind == kKtxGradingTable && CanBeGradingTable(shape)) ||
         (kind == kKtxRampTable && CanBeRampTexture(shape));
}

void AppendTableKey(Bytes& out, const TextureInfo& info) {
  if (info.is_color_table)
    AppendKtxKey(out, kKtxTableKey, CanBeRampTexture(info.shape) ? kKtxRampTable : kKtxGradingTable);
}

}  // namespace lintex
