#include "gltf/pieces.h"

namespace lintex::gltf {

void Pieces::Borrow(ByteView bytes) {
  if (!bytes.empty()) pieces_.push_back({size_, bytes});
  size_ += bytes.size();
}

void Pieces::Take(Pieces more) {
  for (const auto& [offset, bytes] : more.pieces_) pieces_.push_back({size_ + offset, bytes});
  size_ += more.size_;
  owned_.splice(owned_.end(), more.owned_);
}

Bytes Pieces::Join() const {
  Bytes joined(size_);
  for (const auto& [offset, bytes] : pieces_) std::ranges::copy(bytes, joined.data() + offset);
  return joined;
}

Pieces LayOutGlb(std::string_view json, Pieces binary, ByteView other_chunks) {
  constexpr uint64_t kChunkAlignment = 4, kLengthOffset = 8;
  const auto start_chunk = [](Bytes& out, uint64_t size, std::string_view type) {
    AppendLittle(out, static_cast<uint32_t>(size));
    Append(out, type);
  };
  Bytes start;
  Append(start, "glTF");
  AppendLittle(start, uint32_t{2});
  AppendLittle(start, uint32_t{0});
  start_chunk(start, RoundUp<uint64_t>(json.size(), kChunkAlignment), "JSON");
  Append(start, json);
  start.resize(RoundUp<uint64_t>(start.size(), kChunkAlignment), ' ');
  binary.PadTo(RoundUp(binary.size(), kChunkAlignment));
  if (binary.size() > 0) start_chunk(start, binary.size(), {"BIN\0", 4});
  const uint64_t length = start.size() + binary.size() + other_chunks.size();
  if (length > kMaxGlbBytes) FailOnGlbSize();
  StoreAs(start.data() + kLengthOffset, static_cast<uint32_t>(length));

  Pieces file;
  file.Own(std::move(start));
  file.Take(std::move(binary));
  file.Borrow(other_chunks);
  return file;
}

void FailOnGlbSize() { Fail("it would pass the 4 GiB that a GLB holds; write it as .gltf"); }

}  // namespace lintex::gltf
