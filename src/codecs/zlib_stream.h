// zlib streams, on libdeflate.
#pragma once

#include <functional>
#include <span>

#include "base/bytes.h"

namespace lintex {

inline constexpr uint32_t kZlibHeaderBytes = 2;
bool HasZlibHeader(ByteView stream);

// Inflates a stream that must fill `out` exactly. Returns the Adler-32 checksum that it declares, unchecked:
// the caller sums the bytes when it next has them in the cache.
uint32_t InflateUnchecked(ByteView stream, std::span<uint8_t> out);

// For a stream of unknown size.
Bytes InflateUpTo(ByteView stream, size_t most_bytes);

// What DeflatePieces would make of one piece.
size_t DeflatedSize(ByteView bytes);

// Compresses piece(0) to piece(count - 1) in parallel. The parts that come back, joined, are one stream.
std::vector<Bytes> DeflatePieces(size_t count, const std::function<Bytes(size_t)>& piece);

}  // namespace lintex
