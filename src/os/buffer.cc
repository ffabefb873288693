#include "os/buffer.h"

#include "os/memory.h"

namespace lintex {

Buffer::Buffer(size_t size) : memory_(static_cast<uint8_t*>(os::Allocate(size)), Release{size}) {}

void Buffer::Prefault() { os::Prefault(data(), size()); }

void Buffer::Release::operator()(uint8_t* memory) const { os::Free(memory, size); }

}  // namespace lintex
