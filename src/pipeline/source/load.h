// From an input of a request to its pixels.
#pragma once

#include "pipeline/source/request.h"

namespace lintex {

// Which of a file's own mips are decoded.
enum class StoredMips {
  kSkip,
  kAsEvidence,  // Those that can be read, since they tell what alpha holds.
  kAsNeeded,    // Also for --mips keep; and to warn where new mips will replace authored ones.
  kAll,
};

// Decodes one input, and turns it upright.
SourceImage LoadInput(const CookInput& input, const CookRequest& request,
                      StoredMips mips = StoredMips::kSkip);

// Whether its Exif orientation counts, and asks for a turn.
bool MustBeTurned(const SourceImage& source, const CookInput& input);

}  // namespace lintex
