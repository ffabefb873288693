// Whether a texture is read texel by texel: a lookup table, a palette or pixel art.
#pragma once

#include "usage/usage.h"

namespace lintex {

// Sets `sampling` and `is_table`. `usage` has its role, and what its materials say.
void SettleSampling(const Evidence& evidence, const SourceImage& source, Usage& usage);

// Whether the names or the materials give reason to expect that sampling will be exact.
bool SuggestsExact(const Evidence& evidence);

// Whether a folder of this name says how its images are sampled: "luts", "palettes", "pixel art".
bool NamesSamplingFolder(std::string_view folder_name);

}  // namespace lintex
