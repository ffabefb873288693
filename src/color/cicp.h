// The numbers that ITU-T H.273 gives to curves and primaries, as PNG and AVIF store them.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "color/transfer.h"

namespace lintex::cicp {

// The first entry for a value is the one written.
inline constexpr std::pair<uint8_t, Transfer> kCurves[] = {
    {1, {Curve::kBt709}},      {6, {Curve::kBt709}},      {14, {Curve::kBt709}}, {15, {Curve::kBt709}},
    {4, {Curve::kGamma, 2.2}}, {5, {Curve::kGamma, 2.8}}, {8, kLinear},          {13, kSrgb},
    {16, {Curve::kPq}},        {18, {Curve::kHlg}}};
inline constexpr std::pair<uint8_t, Primaries> kPrimaries[] = {
    {1, Primaries::kBt709}, {9, Primaries::kBt2020}, {12, Primaries::kP3}};

template <typename T, size_t kCount>
std::optional<T> FromCode(const std::pair<uint8_t, T> (&table)[kCount], int code) {
  for (const auto& entry : table) {
    if (entry.first == code) return entry.second;
  }
  return std::nullopt;
}

template <typename T, size_t kCount>
std::optional<uint8_t> ToCode(const std::pair<uint8_t, T> (&table)[kCount], const T& value) {
  for (const auto& entry : table) {
    if (entry.second == value) return entry.first;
  }
  return std::nullopt;
}

}  // namespace lintex::cicp
