// Names and materials tell where a source holds roughness. --roughness-from needs to know where the output
// does.
#pragma once

#include "pipeline/source/request.h"

namespace lintex {

// For a source as it was read.
RoughnessEvidence LocateRoughness(const Evidence& context, const SourceImage& source);

// For a pack, from what LocateRoughness says of each of its inputs.
RoughnessEvidence RoughnessOfPack(std::span<const RoughnessEvidence> inputs,
                                  std::span<const PackedChannel> pack);

// After --swizzle and --invert.
RoughnessEvidence RoughnessAfterEdits(RoughnessEvidence before, const TextureOptions& options);

}  // namespace lintex
