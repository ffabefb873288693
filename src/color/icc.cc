#include "color/icc.h"

#include <cmath>

#include "base/text.h"
#include "color/lcms.h"
#include "color/transfer.h"

namespace lintex {
namespace {

constexpr double kD50Sum = cmsD50X + cmsD50Y + cmsD50Z;
constexpr Xy kD50{cmsD50X / kD50Sum, cmsD50Y / kD50Sum};
constexpr std::string_view kDescriptionPrefix = "lintex ";
constexpr double kCode = 1.0 / 255;

template <typename T>
const T* ReadTag(const lcms::Profile& profile, cmsTagSignature tag) {
  const void* value = cmsReadTag(profile.get(), tag);
  if (!value) Fail("the ICC profile is broken: its curves or primaries are missing or cannot be read");
  return static_cast<const T*>(value);
}

// Whether `curve` stays within `tolerance` of `transfer`, measured along the encoded axis.
bool Follows(const cmsToneCurve* curve, Transfer transfer, double tolerance) {
  constexpr double kTableStep = 1.0 / 65535;
  for (int code = 0; code < 256; ++code) {
    const double encoded = code * kCode;
    const double light = cmsEvalToneCurveFloat(curve, static_cast<float>(encoded));
    if (!(light >= ToLinear(transfer, encoded - tolerance) - kTableStep &&
          light <= ToLinear(transfer, encoded + tolerance) + kTableStep)) {
      return false;
    }
  }
  return true;
}

// Profiles hold an exponent in 256ths (version 2) or 65536ths, which is too coarse for the 2.2 that was
// meant. Ours spell it out in their description.
double IntendedGamma(const lcms::Profile& profile, double stored) {
  std::array<char, 64> description{};
  cmsGetProfileInfoASCII(profile.get(), cmsInfoDescription, "en", "US", description.data(),
                         description.size() - 1);
  const std::string_view text = description.data();
  if (text.starts_with(kDescriptionPrefix)) {
    const std::optional<double> spelled = ParseDouble(text.substr(text.find(':') + 1));
    if (spelled && std::abs(*spelled - stored) < 1e-4) return *spelled;
  }
  const double in_256ths = std::round(stored * 256) / 256;
  return std::abs(in_256ths - stored) < 1e-6 ? in_256ths : std::round(stored * 1e4) / 1e4;
}

std::optional<Transfer> NameCurve(const lcms::Profile& profile, cmsTagSignature tag) {
  const auto* curve = ReadTag<cmsToneCurve>(profile, tag);
  const double gamma = -std::log2(cmsEvalToneCurveFloat(curve, 0.5F));
  const bool is_formula = cmsGetToneCurveParametricType(curve) == 1;
  if (!is_formula) {
    // The compact sRGB profiles of the web have tables of some twenty points, good to about a code.
    if (Follows(curve, kSrgb, kCode)) return kSrgb;
    for (const Transfer named : {kLinear, Transfer{Curve::kBt709}}) {
      if (Follows(curve, named, kCode / 10)) return named;
    }
  }
  if (!(gamma > 0.09 && gamma < 11)) return std::nullopt;
  const Transfer power = GammaTransfer(IntendedGamma(profile, gamma));
  return Follows(curve, power, kCode / 10) ? std::optional(power) : std::nullopt;
}

// Whether a profile for `candidate` would hold these colorants, which are adapted to D50.
bool HasColorants(const Chromaticities& candidate, const Matrix3& colorants, double tolerance) {
  const Matrix3 expected = Multiply(AdaptWhite(candidate.white, kD50), RgbToXyz(candidate));
  for (size_t i = 0; i < 9; ++i) {
    if (!(std::abs(expected[i / 3][i % 3] - colorants[i / 3][i % 3]) <= tolerance)) return false;
  }
  return true;
}

// The chromaticities of a matrix's columns and of their sum, rounded to multiples of 1 / `steps`.
Chromaticities ChromaticitiesOfMatrix(const Matrix3& to_xyz, double steps) {
  const auto of = [&](const Vector3& rgb) {
    const auto [x, y, z] = Multiply(to_xyz, rgb);
    return Xy{std::round(x / (x + y + z) * steps) / steps, std::round(y / (x + y + z) * steps) / steps};
  };
  return {of({1, 0, 0}), of({0, 1, 0}), of({0, 0, 1}), of({1, 1, 1})};
}

std::optional<Chromaticities> NamePrimaries(const lcms::Profile& profile) {
  const cmsCIEXYZ r = *ReadTag<cmsCIEXYZ>(profile, cmsSigRedColorantTag);
  const cmsCIEXYZ g = *ReadTag<cmsCIEXYZ>(profile, cmsSigGreenColorantTag);
  const cmsCIEXYZ b = *ReadTag<cmsCIEXYZ>(profile, cmsSigBlueColorantTag);
  const Matrix3 colorants = {{{r.X, g.X, b.X}, {r.Y, g.Y, b.Y}, {r.Z, g.Z, b.Z}}};
  constexpr double kBetweenVendors = 1e-3;  // They round D50, D65 and Bradford's matrix differently.
  for (const Primaries named : {Primaries::kBt709, Primaries::kP3, Primaries::kBt2020, Primaries::kAcesCg}) {
    if (HasColorants(ChromaticitiesOf(named), colorants, kBetweenVendors)) return ChromaticitiesOf(named);
  }
  // Some early sRGB profiles hold their colorants under D65, unadapted.
  if (MatchPrimaries(ChromaticitiesOfMatrix(colorants, 1e9)) == Primaries::kBt709) {
    return ChromaticitiesOf(Primaries::kBt709);
  }
  if (const auto* m = static_cast<const double*>(cmsReadTag(profile.get(), cmsSigChromaticAdaptationTag))) {
    const Matrix3 adaptation = {{{m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}}};
    const Chromaticities original = ChromaticitiesOfMatrix(Multiply(Invert(adaptation), colorants), 1e4);
    if (HasColorants(original, colorants, 5e-5)) return original;
  }
  // The same colors, described under the white of the profile connection space.
  const Chromaticities adapted = ChromaticitiesOfMatrix(colorants, 1e9);
  return HasColorants(adapted, colorants, kBetweenVendors) ? std::optional(adapted) : std::nullopt;
}

// For profiles made of tables, such as the ICC's own version 4 sRGB, whose black is lifted by viewing flare.
bool BehavesAsSrgb(const lcms::Profile& profile) {
  const lcms::Transform transform =
      lcms::ConnectToLinear(profile, TYPE_RGB_FLT, cmsFLAGS_BLACKPOINTCOMPENSATION);
  constexpr std::array<float, 6> kSteps = {0, 0.06F, 0.25F, 0.5F, 0.75F, 1};
  for (size_t i = 0; i < 216; ++i) {
    const std::array<float, 3> encoded = {kSteps[i % 6], kSteps[i / 6 % 6], kSteps[i / 36]};
    std::array<float, 3> light{};
    cmsDoTransform(transform.get(), encoded.data(), light.data(), 1);
    const double tolerance = 3e-4 + 4e-3 * *std::max_element(light.begin(), light.end());
    for (size_t c = 0; c < 3; ++c) {
      if (!(std::abs(light[c] - ToLinear(kSrgb, encoded[c])) <= tolerance)) return false;
    }
  }
  return true;
}

// Tables outrank the curves and colorants of a profile that has both.
bool HasTables(const lcms::Profile& profile) {
  return std::ranges::any_of(std::array{cmsSigAToB0Tag, cmsSigAToB1Tag, cmsSigDToB1Tag},
                             [&](cmsTagSignature tag) { return cmsIsTag(profile.get(), tag); });
}

lcms::ToneCurve MakeCurve(Transfer transfer) {
  // ICC's parametric function 3, which Little CMS numbers 4: (a v + b)^g from d on, and c v below.
  constexpr double kSrgbParameters[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  constexpr double kBt709Parameters[] = {1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081};
  if (!IccCanHold(transfer)) Fail("an ICC profile cannot hold the {} curve", TransferName(transfer));
  if (transfer.curve == Curve::kSrgb || transfer.curve == Curve::kBt709) {
    return lcms::ToneCurve(
        cmsBuildParametricToneCurve(nullptr, 4, transfer == kSrgb ? kSrgbParameters : kBt709Parameters));
  }
  return lcms::ToneCurve(cmsBuildGamma(nullptr, transfer.curve == Curve::kGamma ? transfer.gamma : 1));
}

void Describe(const lcms::Profile& profile, const std::string& description) {
  const std::unique_ptr<cmsMLU, lcms::Deleter<cmsMLUfree>> text(cmsMLUalloc(nullptr, 1));
  cmsMLUsetASCII(text.get(), "en", "US", description.c_str());
  cmsWriteTag(profile.get(), cmsSigProfileDescriptionTag, text.get());
}

}  // namespace

IccMeaning InterpretIcc(ByteView bytes) {
  const lcms::Profile profile = lcms::Open(bytes);
  const Chromaticities bt709 = ChromaticitiesOf(Primaries::kBt709);
  const std::string_view space = Trim(AsText(bytes.subspan(16, 4)));
  if (space != "RGB" && space != "GRAY")
    Fail("the ICC profile is for {}, not for RGB or gray", Printable(space));
  if (HasTables(profile) || !HasText(bytes, 20, "XYZ")) {
    return space == "RGB" && BehavesAsSrgb(profile) ? IccMeaning{kSrgb, bt709} : IccMeaning{};
  }
  if (space == "GRAY") {
    const std::optional<Transfer> transfer = NameCurve(profile, cmsSigGrayTRCTag);
    return transfer ? IccMeaning{transfer, bt709} : IccMeaning{};
  }
  const std::optional<Transfer> red = NameCurve(profile, cmsSigRedTRCTag);
  const std::optional<Transfer> green = NameCurve(profile, cmsSigGreenTRCTag);
  const std::optional<Transfer> blue = NameCurve(profile, cmsSigBlueTRCTag);
  const std::optional<Chromaticities> primaries = NamePrimaries(profile);
  return red && red == green && red == blue && primaries ? IccMeaning{red, primaries} : IccMeaning{};
}

bool IccCanHold(Transfer transfer) { return transfer.curve != Curve::kPq && transfer.curve != Curve::kHlg; }

Bytes MakeIccProfile(Transfer transfer, const Chromaticities& chromaticities, bool gray) {
  const lcms::ToneCurve curve = MakeCurve(transfer);
  const auto xyy = [](Xy xy) { return cmsCIExyY{xy.x, xy.y, 1}; };
  const cmsCIExyY white = xyy(chromaticities.white);
  const cmsCIExyYTRIPLE primaries{xyy(chromaticities.red), xyy(chromaticities.green),
                                  xyy(chromaticities.blue)};
  cmsToneCurve* const curves[] = {curve.get(), curve.get(), curve.get()};
  const lcms::Profile profile(gray ? cmsCreateGrayProfile(cmsD50_xyY(), curve.get())
                                   : cmsCreateRGBProfile(&white, &primaries, curves));
  if (!profile) Fail("the primaries span no color space");
  Describe(profile, std::string(kDescriptionPrefix) + TransferName(transfer));

  uint32_t size = 0;
  cmsSaveProfileToMem(profile.get(), nullptr, &size);
  Bytes bytes(size);
  if (size == 0 || !cmsSaveProfileToMem(profile.get(), bytes.data(), &size)) throw std::bad_alloc();
  constexpr size_t kDateOffset = 24;
  constexpr uint8_t kFixedDate[] = {2000 >> 8, 2000 & 255, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0};
  std::ranges::copy(kFixedDate, bytes.begin() + kDateOffset);
  // Little CMS names another platform on Windows, and the bytes must be the same everywhere.
  constexpr size_t kPlatformOffset = 40;
  std::ranges::copy(AsBytes("APPL"), bytes.begin() + kPlatformOffset);
  return bytes;
}

}  // namespace lintex
