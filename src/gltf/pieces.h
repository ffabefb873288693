// A file as a list of the bytes that go into it, so that a model's geometry is never copied in memory.
#pragma once

#include <list>
#include <vector>

#include "base/bytes.h"

namespace lintex::gltf {

inline constexpr uint64_t kMaxGlbBytes = UINT32_MAX;

// What no piece covers is zero.
class Pieces {
 public:
  struct Piece {
    uint64_t offset;
    ByteView bytes;
  };

  Pieces() = default;
  Pieces(Pieces&&) = default;
  Pieces& operator=(Pieces&&) = default;

  uint64_t size() const { return size_; }
  const std::vector<Piece>& all() const { return pieces_; }

  void PadTo(uint64_t size) { size_ = size; }
  void Borrow(ByteView bytes);  // They must outlive this.
  void Own(Bytes bytes) { Borrow(owned_.emplace_back(std::move(bytes))); }
  void Take(Pieces more);

  Bytes Join() const;

 private:
  uint64_t size_ = 0;
  std::vector<Piece> pieces_;
  std::list<Bytes> owned_;
};

// `other_chunks`, with their headers, are borrowed. Throws if it would pass kMaxGlbBytes.
Pieces LayOutGlb(std::string_view json, Pieces binary, ByteView other_chunks);

[[noreturn]] void FailOnGlbSize();

}  // namespace lintex::gltf
