// What a texture's alpha holds.
#pragma once

#include "usage/usage.h"

namespace lintex {

// Sets `alpha_holds`, and adds the warnings about it. `usage` has its role, and what its
// materials say.
void SettleAlpha(const Evidence& evidence, const SourceImage& source, Usage& usage);

// For Evidence::like_alpha: what a cooked file shows its alpha to be, by its header or by its own mips, which
// must be decoded.
std::optional<AlphaContent> AlphaOfReference(const SourceImage& reference);

// Whether it is a warning that alpha may hold something else than it is taken for.
bool IsDoubtOfAlpha(const Finding& finding);

// For a texture whose alpha is that of `part`: takes its cutoff, and those warnings.
void TakeCutoffAndDoubts(const Usage& part, Usage& whole);

}  // namespace lintex
