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

#ifdef LINTEX_ASAN
void* AllocateOnHeap(size_t size) { return ::operator new(size, kBufferAlignment); }
void FreeOnHeap(void* memory) { ::operator delete(memory, kBufferAlignment); }
#else
// glibc seldom reuses a freed block for an aligned one, so its heap grows. This aligns a plain block, and
// notes in the byte before it how far it moved.
void* AllocateOnHeap(size_t size) {
  constexpr auto kAlignment = static_cast<size_t>(kBufferAlignment);
  auto* const block = static_cast<uint8_t*>(::operator new(size + kAlignment));
  const size_t lead = kAlignment - reinterpret_cast<uintptr_t>(block) % kAlignment;
  block[lead - 1] = static_cast<uint8_t>(lead);
  return block + lead;
}
void FreeOnHeap(void* memory) {
  auto* const aligned = static_cast<uint8_t*>(memory);
  if (aligned != nullptr) ::operator delete(aligned - aligned[-1]);
}
#endif

}  // namespace

void* Allocate(size_t size) {
  if (size < kSmallestMapped) return AllocateOnHeap(size);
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
    FreeOnHeap(memory);
  } else {
    munmap(memory, RoundUp(size, kHugePage));
  }
}

}  // namespace lintex::os
