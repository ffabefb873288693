// Packing channels of several images into one. Values are data, as they are stored.
#pragma once

#include "pipeline/source/request.h"

namespace lintex {

// parts[i] is the request's input i. Those smaller than the largest are resampled to it.
SourceImage Pack(std::vector<SourceImage> parts, const CookRequest& request);

}  // namespace lintex
