// Blocks of one color, which need no search.
#pragma once

#include <optional>

#include "blocks/etc/block.h"
#include "blocks/etc/encode.h"

namespace lintex::blocks::etc {

// The encoding with the least squared error that the format has, if the texels have one color. Under one bit
// of alpha, the clear ones do not count.
std::optional<ColorBlock> FitFlat(const ByteBlock& texels, Alpha alpha);

}  // namespace lintex::blocks::etc
