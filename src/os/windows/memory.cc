#include "os/memory.h"

namespace lintex::os {

// Large pages would need a privilege that users lack.
void* Allocate(size_t size) { return ::operator new(size, kBufferAlignment); }

void Prefault(void*, size_t) {}

void Free(void* memory, size_t) { ::operator delete(memory, kBufferAlignment); }

}  // namespace lintex::os
