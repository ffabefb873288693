#include "color/transfer.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "base/words.h"

namespace lintex {
namespace {

// In the order of Curve.
constexpr std::string_view kCurveNames[] = {"linear", "srgb", "gamma:G", "bt709", "pq", "hlg"};

// SMPTE ST 2084.
constexpr double kPqM1 = 2610.0 / 16384;
constexpr double kPqM2 = 2523.0 / 32;
constexpr double kPqC1 = 3424.0 / 4096;
constexpr double kPqC2 = 2413.0 / 128;
constexpr double kPqC3 = 2392.0 / 128;
constexpr double kPqPeak = 10000;

// ITU-R BT.2100.
constexpr double kHlgA = 0.17883277;
constexpr double kHlgB = 0.28466892;
constexpr double kHlgC = 0.55991073;

double HlgSceneLight(double v) { return v <= 0.5 ? v * v / 3 : (std::exp((v - kHlgC) / kHlgA) + kHlgB) / 12; }

}  // namespace

Transfer GammaTransfer(double gamma) { return gamma == 1 ? kLinear : Transfer{Curve::kGamma, gamma}; }

double ToLinear(Transfer transfer, double encoded, double paper_white) {
  if (encoded < 0) return -ToLinear(transfer, -encoded, paper_white);
  switch (transfer.curve) {
    case Curve::kLinear:
      break;
    case Curve::kSrgb:
      return encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4);
    case Curve::kGamma:
      return std::pow(encoded, transfer.gamma);
    case Curve::kBt709:
      return encoded < 0.081 ? encoded / 4.5 : std::pow((encoded + 0.099) / 1.099, 1 / 0.45);
    case Curve::kPq: {
      const double p = std::pow(std::min(encoded, 1.0), 1 / kPqM2);
      return std::pow(std::max(p - kPqC1, 0.0) / (kPqC2 - kPqC3 * p), 1 / kPqM1) * kPqPeak / paper_white;
    }
    case Curve::kHlg:
      return HlgSceneLight(encoded) / HlgSceneLight(0.75);
  }
  return encoded;
}

double FromLinear(Transfer transfer, double light, double paper_white) {
  if (light < 0) return -FromLinear(transfer, -light, paper_white);
  switch (transfer.curve) {
    case Curve::kLinear:
      break;
    case Curve::kSrgb:
      return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
    case Curve::kGamma:
      return std::pow(light, 1 / transfer.gamma);
    case Curve::kBt709:
      return light < 0.018 ? 4.5 * light : 1.099 * std::pow(light, 0.45) - 0.099;
    case Curve::kPq: {
      const double p = std::pow(std::min(light * paper_white / kPqPeak, 1.0), kPqM1);
      return std::pow((kPqC1 + kPqC2 * p) / (1 + kPqC3 * p), kPqM2);
    }
    case Curve::kHlg: {
      const double scene = light * HlgSceneLight(0.75);
      return scene <= 1.0 / 12 ? std::sqrt(3 * scene) : kHlgA * std::log(12 * scene - kHlgB) + kHlgC;
    }
  }
  return light;
}

std::string TransferName(Transfer transfer) {
  if (transfer.curve == Curve::kGamma) return fmt::format("gamma:{}", transfer.gamma);
  return std::string(kCurveNames[static_cast<size_t>(transfer.curve)]);
}

Transfer ParseTransfer(std::string_view text) {
  constexpr std::string_view kGamma = "gamma:";
  if (ToLower(text).starts_with(kGamma))
    return GammaTransfer(ParseDoubleIn(text.substr(kGamma.size()), 0.1, 10));
  return {static_cast<Curve>(FindWord(text, kCurveNames))};
}

}  // namespace lintex
