#pragma once

#include <memory>

#include "base/bytes.h"

namespace lintex {

// Uninitialized memory for pixels, aligned for any vector. Large buffers come on huge pages, since faulting
// in small ones takes longer than converting their texels.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size);

  uint8_t* data() { return memory_.get(); }
  const uint8_t* data() const { return memory_.get(); }
  size_t size() const { return memory_ ? memory_.get_deleter().size : 0; }
  ByteView view() const { return {data(), size()}; }

  // Takes the page faults of a large buffer now. Another thread may be writing to it.
  void Prefault();

 private:
  struct Release {
    size_t size;
    void operator()(uint8_t* memory) const;
  };
  std::unique_ptr<uint8_t, Release> memory_;
};

}  // namespace lintex
