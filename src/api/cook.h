// The public Cook, for callers that may have pixels in place of a file's bytes.
#pragma once

#include <optional>
#include <span>

#include "image/image.h"
#include "lintex/cook.h"

namespace lintex {

// `pixels` has an entry for each of the job's images. One that has a value stands for that image's bytes.
CookedTexture CookWithPixels(const CookJob& job, std::span<const std::optional<Image>> pixels);

}  // namespace lintex
