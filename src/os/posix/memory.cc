#include "os/memory.h"

#include <sys/mman.h>

#include <cstdint>

#include "base/bytes.h"

#if defined(__SANITIZE_ADDRESS__)
#define LINTEX_ASAN 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define LINTEX_ASAN 1
#endif
#endif

namespace lintex::os {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

#if defined(MADV_HUGEPAGE) && !defined(LINTEX_ASAN)  // The sanitizer watches only the heap.
constexpr size_t kSmallestMapped = kHugePage / 4;
#else
constexpr size_t kSmallestMapped = SIZE_MAX;
#endif

}  // namespace

void* Allocate(size_t size) {
  if (size < kSmallestMapped) return ::operator new(size, kBufferAlignment);
  // Huge pages need an aligned address: map one too many and give the ends back.
  const size_t kept = RoundUp(size, kHugePage);
  void* mapped = mmap(nullptr, kept + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  const auto address = reinterpret_cast<uintptr_t>(mapped);
  const size_t lead = RoundUp<uintptr_t>(address, kHugePage) - address;
  char* memory = static_cast<char*>(mapped) + lead;
  if (lead > 0) munmap(mapped, lead);
  munmap(memory + kept, kHugePage - lead);
#ifdef MADV_HUGEPAGE
  madvise(memory, kept, MADV_HUGEPAGE);
#endif
  return memory;
}

void Prefault([[maybe_unused]] void* memory, [[maybe_unused]] size_t size) {
#ifdef MADV_POPULATE_WRITE
  // A page at a time, since the call holds up other threads' changes to the address space.
  for (size_t at = 0; size >= kSmallestMapped && at < size; at += kHugePage)
    madvise(static_cast<char*>(memory) + at, kHugePage, MADV_POPULATE_WRITE);
#endif
}

void Free(void* memory, size_t size) {
  if (size < kSmallestMapped) {
    ::operator delete(memory, kBufferAlignment);
  } else {
    munmap(memory, RoundUp(size, kHugePage));
  }
}

}  // namespace lintex::os
