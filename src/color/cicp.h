// The numbers that ITU-T H.273 gives to curves and primaries, as PNG and AVIF store them.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "color/primaries.h"
#include "color/transfer.h"

namespace lintex::cicp {

// The first entry for a value is the one written.
inline constexpr std::pair<uint8_t, Transfer> kCurves[] = {
    {1, {Curve::kBt709}},      {6, {Curve::kBt709}},      {14, {Curve::kBt709}}, {15, {Curve::kBt709}},
    {4, {Curve::kGamma, 2.2}}, {5, {Curve::kGamma, 2.8}}, {8, kLinear},          {13, kSrgb},
    {16, {Curve::kPq}},        {18, {Curve::kHlg}},       {11, {Curve::kBt709}}};
inline constexpr std::pair<uint8_t, Primaries> kPrimaries[] = {
    {1, Primaries::kBt709}, {9, Primaries::kBt2020}, {12, Primaries::kP3}};
inline constexpr std::pair<uint8_t, Chromaticities> kOtherPrimaries[] = {
    {4, kNtsc1953},
    {5, kBt601Ebu},
    {6, kBt601Smpte},
    {7, kBt601Smpte},
    {8, {{0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}, kNtsc1953.white}},  // Generic film.
    {10, kCieXyz},
    {11, {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, {0.314, 0.351}}},  // DCI-P3.
    {22, {{0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}, kD65}}};           // EBU Tech. 3213-E.
inline constexpr int kUnspecified = 2;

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

inline std::optional<Chromaticities> ChromaticitiesOfCode(int code) {
  const std::optional<Primaries> named = FromCode(kPrimaries, code);
  return named ? ChromaticitiesOf(*named) : FromCode(kOtherPrimaries, code);
}

}  // namespace lintex::cicp
