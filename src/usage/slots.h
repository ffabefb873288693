// From the slots that use an image to what it is.
#pragma once

#include <span>

#include "usage/usage.h"
#include "usage/weigh.h"

namespace lintex {

// `uses` is not empty. Throws Error, naming both, if one reads the image as color and another as data.
Verdict WeighSlots(std::span<const ImageUse> uses, const NameHint& name, const SourceImage& source);

// Fills in what materials and sidecars say beside the role, which `usage` has already. A part that they are
// silent on keeps an empty reason.
void ApplySlotSettings(const Evidence& evidence, Usage& usage);

}  // namespace lintex
