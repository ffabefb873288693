// Sources: the ASWF Color Interop Forum's recommendations "Color Space Encodings for Texture Assets and CG
// Rendering" 1.1, "Color Space Encodings for Displays" and "An ID for Color Interop"; and the MaterialX
// Specification 1.39, "Color Spaces and Color Management Systems".
#include "color/spaces.h"

#include <algorithm>

#include "base/text.h"
#include "color/transfer.h"

namespace lintex {
namespace {

struct NamedSpace {
  std::string_view interop_id;  // Empty where the Forum has none.
  ColorSpace space;
  std::string_view other_names;  // In lower case, separated by commas.
};

// lintex applies no tone mapping, so a display-referred space reads like its scene-referred twin.
const std::vector<NamedSpace>& NamedSpaces() {
  const auto power = GammaTransfer;
  const auto of = ChromaticitiesOf;
  using enum Primaries;
  // clang-format off
  static const std::vector<NamedSpace> spaces = {
    {"lin_rec709_scene",    {kLinear, of(kBt709)},     "lin_rec709,lin_srgb,lin_rec709_display,linear,linear rec.709 (srgb),utility - linear - srgb"},
    {"srgb_rec709_scene",   {kSrgb, of(kBt709)},       "srgb_texture,srgb,srgb_tx,srgb_rec709,srgb_rec709_display,srgb - texture,srgb encoded rec.709 (srgb),utility - srgb - texture"},
    {"g18_rec709_scene",    {power(1.8), of(kBt709)},  "g18_rec709,gamma18"},
    {"g22_rec709_scene",    {power(2.2), of(kBt709)},  "g22_rec709,gamma22,g22_rec709_display"},
    {"g24_rec709_scene",    {power(2.4), of(kBt709)},  "g24_rec709,gamma24,g24_rec709_display,rec709_display"},
    {"lin_ap1_scene",       {kLinear, of(kAcesCg)},    "acescg,lin_ap1,aces - acescg"},
    {"srgb_ap1_scene",      {kSrgb, of(kAcesCg)},      "srgb_ap1"},
    {"",                    {power(1.8), of(kAcesCg)}, "g18_ap1"},
    {"g22_ap1_scene",       {power(2.2), of(kAcesCg)}, "g22_ap1"},
    {"lin_ap0_scene",       {kLinear, kAcesAp0},       "aces2065-1,lin_ap0,aces - aces2065-1"},
    {"lin_p3d65_scene",     {kLinear, of(kP3)},        "lin_displayp3,lin_p3d65,lin_p3d65_display,linear p3-d65"},
    {"srgb_p3d65_scene",    {kSrgb, of(kP3)},          "srgb_displayp3,srgb_p3d65,srgb_p3d65_display,srgbe_p3d65_display"},
    {"g26_p3d65_display",   {power(2.6), of(kP3)},     ""},
    {"pq_p3d65_display",    {{Curve::kPq}, of(kP3)},   ""},
    {"lin_rec2020_scene",   {kLinear, of(kBt2020)},    "lin_rec2020,lin_rec2020_display,linear rec.2020"},
    {"pq_rec2020_display",  {{Curve::kPq}, of(kBt2020)},  ""},
    {"hlg_rec2020_display", {{Curve::kHlg}, of(kBt2020)}, ""},
    {"lin_adobergb_scene",  {kLinear, kAdobeRgb},      "lin_adobergb"},
    {"g22_adobergb_scene",  {kAdobeRgbCurve, kAdobeRgb}, "adobergb,g22_adobergb,g22_adobergb_display"},
    {"lin_ciexyzd65_scene", {kLinear, kCieXyz},        ""},
    {"pq_xyzd65_display",   {{Curve::kPq}, kCieXyz},   ""},
  };
  // clang-format on
  return spaces;
}

// An ID that is not known may be looked up again without its leftmost namespace.
std::string BaseName(std::string_view name) { return ToLower(Trim(name.substr(name.find(':') + 1))); }

}  // namespace

std::optional<ColorSpace> FindColorSpace(std::string_view name) {
  const std::string base = BaseName(name);
  if (base.empty()) return std::nullopt;
  for (const NamedSpace& named : NamedSpaces()) {
    if (base == named.interop_id || std::ranges::count(Split(named.other_names, ','), base) > 0)
      return named.space;
  }
  return std::nullopt;
}

bool NamesNoColor(std::string_view name) {
  const std::string base = BaseName(name);
  return base == "none" || base == "data" || base == "raw" || base == "utility - raw" || base == "non-color";
}

bool NamesNothing(std::string_view name) {
  const std::string base = BaseName(name);
  return base.empty() || base == "auto" || base == "unknown";
}

std::vector<std::string_view> ColorSpaceNames() {
  std::vector<std::string_view> names;
  for (const NamedSpace& named : NamedSpaces()) {
    names.push_back(named.interop_id);
    for (const std::string_view name : Split(named.other_names, ',')) names.push_back(name);
  }
  std::erase(names, "");
  return names;
}

std::optional<std::string_view> InteropIdOf(const ColorSpace& space) {
  for (const NamedSpace& named : NamedSpaces()) {
    if (named.space == space && !named.interop_id.empty()) return named.interop_id;
  }
  return std::nullopt;
}

}  // namespace lintex
