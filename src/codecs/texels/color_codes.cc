#include "codecs/texels/color_codes.h"

#include <utility>

namespace lintex {
namespace {

// Where a curve has several numbers, the first is written.
constexpr std::pair<uint8_t, Transfer> kTransfers[] = {
    {1, {Curve::kLinear}},      {2, {Curve::kSrgb}},
    {3, {Curve::kBt709}},       {7, {Curve::kGamma, 2.4}},
    {8, {Curve::kHlg}},         {9, {Curve::kHlg}},
    {10, {Curve::kPq}},         {11, {Curve::kPq}},
    {12, {Curve::kGamma, 2.6}}, {18, {Curve::kGamma, 563.0 / 256}}};

constexpr std::pair<uint8_t, Primaries> kPrimaries[] = {
    {1, Primaries::kBt709}, {4, Primaries::kBt2020}, {7, Primaries::kAcesCg}, {10, Primaries::kP3}};

constexpr std::pair<uint8_t, Chromaticities> kOtherPrimaries[] = {
    {2, {{0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}, kD65}},             // BT.601, 625 lines.
    {3, {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, kD65}},             // BT.601, 525 lines.
    {5, {{1, 0}, {0, 1}, {0, 0}, {1.0 / 3, 1.0 / 3}}},                       // CIE XYZ.
    {6, {{0.7347, 0.2653}, {0, 1}, {0.0001, -0.0770}, {0.32168, 0.33767}}},  // ACES AP0.
    {11, {{0.640, 0.330}, {0.210, 0.710}, {0.150, 0.060}, kD65}}};           // Adobe RGB.

}  // namespace

uint8_t TransferCode(Transfer transfer) {
  for (const auto& [code, known] : kTransfers) {
    if (known.curve == transfer.curve && known.curve != Curve::kGamma) return code;
  }
  return 0;
}

uint8_t PrimariesCode(std::optional<Primaries> primaries) {
  for (const auto& [code, known] : kPrimaries) {
    if (known == primaries) return code;
  }
  return 0;
}

std::optional<Transfer> TransferOfCode(uint8_t code) {
  for (const auto& [known, transfer] : kTransfers) {
    if (known == code) return transfer;
  }
  return std::nullopt;
}

std::optional<Chromaticities> ChromaticitiesOfCode(uint8_t code) {
  for (const auto& [known, primaries] : kPrimaries) {
    if (known == code) return ChromaticitiesOf(primaries);
  }
  for (const auto& [known, chromaticities] : kOtherPrimaries) {
    if (known == code) return chromaticities;
  }
  return std::nullopt;
}

}  // namespace lintex
