#pragma once

#include <cstdint>
#include <vector>

#include "base/bytes.h"

namespace lintex {

// Where everything lies in a container that stores texels as they are, so that rows can be written straight
// to their place. Bytes that it does not mention are zero.
struct FileLayout {
  Bytes header;
  std::vector<std::vector<uint64_t>> offsets;  // By level, then picture (in Shape's order).
  uint64_t size = 0;
};

}  // namespace lintex
