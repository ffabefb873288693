// Reading and writing the integers of binary formats, with bounds checked.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace lintex {

static_assert(std::endian::native == std::endian::little, "texels are stored in host order");

using Bytes = std::vector<uint8_t>;
using ByteView = std::span<const uint8_t>;

inline ByteView AsBytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}
inline std::string_view AsText(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// Unaligned and unchecked, in host order.
template <typename T>
T LoadAs(const uint8_t* from) {
  T value;
  std::memcpy(&value, from, sizeof(T));
  return value;
}
template <typename T>
void StoreAs(uint8_t* to, T value) {
  std::memcpy(to, &value, sizeof(T));
}

template <typename T>
T SwapBytes(T value) {
  auto bytes = std::bit_cast<std::array<uint8_t, sizeof(T)>>(value);
  std::reverse(bytes.begin(), bytes.end());
  return std::bit_cast<T>(bytes);
}

// Throws if the range is not inside `bytes`.
inline ByteView Slice(ByteView bytes, uint64_t offset, uint64_t size) {
  if (offset > bytes.size() || size > bytes.size() - offset) {
    Fail("truncated: needs {} bytes at offset {}, but the data ends at {}", size, offset, bytes.size());
  }
  return bytes.subspan(offset, size);
}

template <typename T>
T ReadLittle(ByteView bytes, uint64_t offset) {
  return LoadAs<T>(Slice(bytes, offset, sizeof(T)).data());
}
template <typename T>
T ReadBig(ByteView bytes, uint64_t offset) {
  return SwapBytes(ReadLittle<T>(bytes, offset));
}

inline bool HasText(ByteView bytes, size_t offset, std::string_view text) {
  return offset <= bytes.size() && AsText(bytes.subspan(offset)).starts_with(text);
}

inline void Append(Bytes& out, ByteView more) {
  const size_t at = out.size();
  out.resize(at + more.size());
  std::copy(more.begin(), more.end(), out.data() + at);
}
inline void Append(Bytes& out, std::string_view more) { Append(out, AsBytes(more)); }

template <typename T>
void AppendLittle(Bytes& out, T value) {
  Append(out, std::bit_cast<std::array<uint8_t, sizeof(T)>>(value));
}
template <typename T>
void AppendBig(Bytes& out, T value) {
  AppendLittle(out, SwapBytes(value));
}

template <typename T>
constexpr T DivideUp(T value, T divisor) {
  return (value + divisor - 1) / divisor;
}
template <typename T>
constexpr T RoundUp(T value, T multiple) {
  return DivideUp(value, multiple) * multiple;
}

}  // namespace lintex
