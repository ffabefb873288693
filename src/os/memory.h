// Memory for large buffers. With the rest of os/, the only code that calls the operating system directly.
#pragma once

#include <cstddef>
#include <new>

namespace lintex::os {

inline constexpr std::align_val_t kBufferAlignment{64};

// Throws std::bad_alloc.
void* Allocate(size_t size);
void Free(void* memory, size_t size);
// A hint that all of an allocation is about to be written. It changes no byte.
void Prefault(void* memory, size_t size);

}  // namespace lintex::os
