// Recognizing and making ICC profiles.
#pragma once

#include <optional>

#include "base/bytes.h"
#include "color/primaries.h"

namespace lintex {

// Both are set, or neither.
struct IccMeaning {
  std::optional<Transfer> transfer;
  std::optional<Chromaticities> chromaticities;  // BT.709 for a gray profile.
};

// What a profile amounts to, judged by its content, if that is a named curve (sRGB, linear, a pure power or
// BT.709) over three primaries or gray. Named primaries come back exactly as ChromaticitiesOf gives them.
// Other profiles need IccToLinear (color/icc_transform.h). Throws if the profile is broken, or is for
// neither RGB nor gray.
IccMeaning InterpretIcc(ByteView profile);

// Whether MakeIccProfile takes this curve: all but PQ and HLG.
bool IccCanHold(Transfer transfer);

// A version 4 display profile that InterpretIcc turns back into its arguments. Always the same bytes.
Bytes MakeIccProfile(Transfer transfer, const Chromaticities& chromaticities, bool gray);

}  // namespace lintex
