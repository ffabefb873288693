// Packing channels of several images into one. Values are taken as they are stored.
#pragma once

#include <span>

#include "pipeline/source/request.h"
#include "usage/pack_usage.h"

namespace lintex {

// parts[i] is the request's input i, and usages[i] what it is by itself. Those smaller than the largest are
// resampled to it. Where red, green and blue are all those of one color map, the pack has its color space.
SourceImage Pack(std::vector<SourceImage> parts, std::span<const Usage> usages, const CookRequest& request);

// Where the channels of a pack come from once --swizzle has moved them.
std::vector<PackedFrom> SwizzledOrigins(std::vector<PackedFrom> origins, const TextureOptions& options);

}  // namespace lintex
