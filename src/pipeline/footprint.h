// About the most memory that a texture will take while it is made, told before its pixels are known.
#pragma once

#include <span>

#include "codecs/decode.h"
#include "pipeline/source/request.h"

namespace lintex {

struct InputSize {
  uint64_t file_bytes = 0;
  DecodedSize pixels;
};

// The usage is not known yet, so this is the most that any would take.
uint64_t EstimateMemory(std::span<const InputSize> inputs, const Assembly& assembly,
                        const TextureOptions& options);

}  // namespace lintex
