// Memory for large buffers. With the rest of os/, the only code that calls the operating system directly.
#pragma once

#include <cstddef>

namespace lintex::os {

// Aligned to 64 bytes. Throws std::bad_alloc.
void* Allocate(size_t size);
void Free(void* memory, size_t size);
// A hint that all of an allocation is about to be written. It changes no byte.
void Prefault(void* memory, size_t size);

}  // namespace lintex::os
