#include "codecs/texels/color_codes.h"

#include <utility>
#include "base/error.h"
#include "color/transfer.h"

namespace lintex {
namespace {

// Where a curve has several numbers, the first is written.
constexpr std::pair<uint8_t, Transfer> kTransfers[] = {{1, kLinear},
                                                       {2, kSrgb},
                                                       {3, {Curve::kBt709}},
                                                       {4, {Curve::kGamma, 2.2}},
                                                       {7, {Curve::kGamma, 2.4}},
                                                       {8, {Curve::kHlg}},
                                                       {9, {Curve::kHlg}},
                                                       {10, {Curve::kPq}},
                                                       {11, {Curve::kPq}},
                                                       {12, {Curve::kGamma, 2.6}},
                                                       {14, {Curve::kGamma, 2.8}},
                                                       {18, kAdobeRgbCurve},
                                                       {19, {Curve::kHlg}}};

constexpr std::pair<uint8_t, std::string_view> kUnsupportedTransfers[] = {
    {5, "S-Log"}, {6, "S-Log2"}, {13, "PAL camera"}, {15, "ST 240"}, {16, "ACEScc"}, {17, "ACEScct"}};

constexpr std::pair<uint8_t, Primaries> kPrimaries[] = {
    {1, Primaries::kBt709}, {4, Primaries::kBt2020}, {7, Primaries::kAcesCg}, {10, Primaries::kP3}};

constexpr std::pair<uint8_t, Chromaticities> kOtherPrimaries[] = {
    {2, kBt601Ebu},
    {3, kBt601Smpte},
    {5, kCieXyz},
    {6, kAcesAp0},
    {8, kNtsc1953},
    {9, {kBt601Smpte.red, kBt601Smpte.green, kBt601Smpte.blue, {0.3101, 0.3162}}},  // PAL with 525 lines.
    {11, kAdobeRgb}};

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

std::string TransferCodeName(uint8_t code) {
  for (const auto& [known, name] : kUnsupportedTransfers) {
    if (known == code) return fmt::format("the {} curve", name);
  }
  return fmt::format("the unknown transfer function {}", code);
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
