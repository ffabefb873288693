// What weighing color by alpha does to mips, and whether a file's own mips were made so.
#pragma once

#include <optional>

#include "usage/channels.h"
#include "usage/texel_sample.h"

namespace lintex {

// Whether some texel of a mip would differ visibly between weighing by alpha and not. `sample` is that of
// `source`.
bool AlphaChangesMips(const SourceImage& source, const TexelSample& sample);

// By how much the mean color of the whole image would, from 0 to 1 in stored values.
float EffectOfAlphaOnMean(const TexelSample& sample);

// kOpacity if the source's own mips were weighed by alpha, and kData if they were not. Unset if it has none
// that are decoded, or if both ways would give much the same.
std::optional<AlphaContent> AlphaByOwnMips(const SourceImage& source);

}  // namespace lintex
