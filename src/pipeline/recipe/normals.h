// What is done to the vectors of a normal map, and to roughness that is paired with one.
#pragma once

#include "pipeline/recipe/storage.h"

namespace lintex {

// Empty unless the role is normal. `output_alpha` is what the output will have.
std::optional<NormalHandling> ResolveNormal(const Usage& usage, const TextureOptions& options,
                                            const Storage& storage, AlphaMode output_alpha,
                                            std::vector<Finding>& findings);

// The channels that hold roughness, or that would by convention.
std::vector<Channel> RoughnessChannels(const RoughnessEvidence& evidence, const SourceImage& source);

RoughnessHandling ResolveRoughness(const SourceImage& source, const Usage& usage,
                                   const TextureOptions& options, AlphaMode output_alpha,
                                   std::vector<Finding>& findings);

}  // namespace lintex
