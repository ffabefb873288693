// The tags in which a profile holds the ramp for the display adapter. MHC2 is a stage of its own.
#pragma once

#include "ramp/formats/profile.h"
#include "ramp/read.h"

namespace lintex::ramp {

// That of Apple's vcgt, or else of Windows' MS00, or else of Profile Mechanic's mLUT. It has a warning if
// another of them holds a different ramp.
std::optional<RampFile> ReadAdapterRamp(const Profile& profile);

// Takes out every tag that holds such a ramp, or the parameters that it was made from.
void RemoveAdapterRamps(Profile& profile, Findings& findings);

}  // namespace lintex::ramp
