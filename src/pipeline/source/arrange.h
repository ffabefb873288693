// Swizzles and flips make the source, as joining and packing do, so the usage is that of their result.
#pragma once

#include <functional>

#include "pipeline/source/identified.h"
#include "pipeline/source/request.h"

namespace lintex {

// Whether the options move or remake the source's channels before its usage is settled, which takes its rows.
bool RearrangesSource(const TextureOptions& options);

// --swizzle, --invert and the flips.
void Arrange(SourceImage& source, const Evidence& evidence, const CookRequest& request);

// SettleUsage, or its form for a pack or for a tile.
using SettleArranged = std::function<Usage(const Evidence&, const SourceImage&)>;

// Arranges the source, adds what the options say to the evidence, and settles the usage. Heights then become
// normals, if that is asked for. `roughness` is that of the source as it is given.
Identified ArrangeAndSettle(SourceImage source, Evidence evidence, RoughnessEvidence roughness,
                            const CookRequest& request, const SettleArranged& settle);

}  // namespace lintex
