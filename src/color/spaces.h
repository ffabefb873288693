// The color spaces that lintex knows by name.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "color/primaries.h"

namespace lintex {

struct ColorSpace {
  Transfer transfer;
  Chromaticities chromaticities = ChromaticitiesOf(Primaries::kBt709);

  friend bool operator==(const ColorSpace&, const ColorSpace&) = default;
};

// Takes the IDs of the Color Interop Forum ("lin_ap1_scene", also behind a namespace), MaterialX's names
// ("acescg") and those of OpenColorIO's ACES configs ("ACES2065-1"), in any letter case. Empty for other
// names, those of NamesNoColor included.
std::optional<ColorSpace> FindColorSpace(std::string_view name);

// "none", "data" and "raw": the values are numbers, and no color conversion applies to them.
bool NamesNoColor(std::string_view name);

// "", "auto" and "unknown": the author makes no statement, which is no reason for a warning.
bool NamesNothing(std::string_view name);

// Every name of FindColorSpace, for help and for spelling suggestions.
std::vector<std::string_view> ColorSpaceNames();

// The Color Interop Forum's ID for the space, if it has one.
std::optional<std::string_view> InteropIdOf(const ColorSpace& space);

}  // namespace lintex
