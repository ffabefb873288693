#include "batch/digest.h"

#include <libdeflate.h>
#include <xxhash.h>
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <new>

#include "os/file.h"

namespace lintex {
namespace {

Digest NeverNone(uint64_t value) { return std::max<Digest>(value, 1); }

// Without its two inversions CRC-32 is linear. So the CRC of a file is the XOR of those of its pieces, each
// moved to its position, wherever the file was cut.
uint32_t CrcOfPiece(ByteView piece, uint64_t bytes_after) {
  const uint32_t crc = ~libdeflate_crc32(~uint32_t{0}, piece.data(), piece.size());
  return static_cast<uint32_t>(crc32_combine64(crc, 0, static_cast<z_off64_t>(bytes_after)));
}

Digest FromSizeAndCrc(uint64_t size, uint32_t crc) { return NeverNone(size << 32 | crc); }

Digest CrcDigestOfFile(const std::filesystem::path& path, uint64_t size) {
  uint32_t crc = ~uint32_t{0};
  os::ReadInBlocks(path, [&](ByteView block) { crc = libdeflate_crc32(crc, block.data(), block.size()); });
  return FromSizeAndCrc(size, ~crc);
}

Digest Xxh3DigestOfFile(const std::filesystem::path& path) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (!state) throw std::bad_alloc();
  XXH3_64bits_reset(state.get());
  os::ReadInBlocks(path,
                   [&](ByteView block) { XXH3_64bits_update(state.get(), block.data(), block.size()); });
  return NeverNone(XXH3_64bits_digest(state.get()));
}

}  // namespace

Digest DigestOf(ByteView bytes) { return NeverNone(XXH3_64bits(bytes.data(), bytes.size())); }

void PiecewiseDigest::Add(uint64_t offset, ByteView piece) {
  // This also keeps PNG files from the CRC, most of which their own CRCs would cancel.
  if (piece.size() == size_) {
    whole_ = DigestOf(piece);
  } else if (!piece.empty()) {
    crc_ ^= CrcOfPiece(piece, size_ - offset - piece.size());
  }
}

Digest PiecewiseDigest::Finish() const { return whole_ != kNoDigest ? whole_ : FromSizeAndCrc(size_, crc_); }

bool FileHasDigest(const std::filesystem::path& path, Digest digest) {
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  if (!stamp) return false;
  const bool is_crc = digest >> 32 == static_cast<uint32_t>(stamp->size);
  try {
    return digest == (is_crc ? CrcDigestOfFile(path, stamp->size) : Xxh3DigestOfFile(path));
  } catch (const Error&) {
    return false;
  }
}

}  // namespace lintex
