#include "codecs/zlib_stream.h"

#include <libdeflate.h>
#define ZLIB_CONST
#include <zlib.h>

#include <memory>

#include "base/parallel.h"

namespace lintex {
namespace {

constexpr int kLevel = 3;

auto NewDecompressor() {
  std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> made(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!made) throw std::bad_alloc();
  return made;
}

Bytes Deflate(ByteView bytes) {
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Bytes out(libdeflate_deflate_compress_bound(compressor.get(), bytes.size()));
  out.resize(
      libdeflate_deflate_compress(compressor.get(), bytes.data(), bytes.size(), out.data(), out.size()));
  out.shrink_to_fit();
  return out;
}

// libdeflate always ends its stream. This clears the last block's "final" bit and adds an empty stored block,
// which ends on a byte boundary, so that another stream can follow. Only decoding finds where blocks start.
void LeaveOpen(Bytes& deflated) {
  z_stream stream{};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  stream.next_in = deflated.data();
  stream.avail_in = static_cast<uInt>(deflated.size());
  constexpr int kAtBlockEnd = 128;
  constexpr int kInLastBlock = 64;
  Bytes discarded(size_t{1} << 18);
  size_t block_start = 0;  // In bits.
  size_t end = 0;
  while (end == 0) {
    stream.next_out = discarded.data();
    stream.avail_out = static_cast<uInt>(discarded.size());
    if (inflate(&stream, Z_BLOCK) != Z_OK) break;
    if ((stream.data_type & kAtBlockEnd) == 0) continue;
    ((stream.data_type & kInLastBlock) != 0 ? end : block_start) =
        stream.total_in * 8 - (stream.data_type & 63);
  }
  inflateEnd(&stream);
  if (end == 0) throw std::bad_alloc();  // Nothing else makes zlib fail on a sound stream.
  deflated[block_start / 8] &= static_cast<uint8_t>(~(1U << block_start % 8));
  if (end % 8 != 0) deflated[end / 8] &= static_cast<uint8_t>((1U << end % 8) - 1);
  deflated.resize(DivideUp<size_t>(end + 3, 8));  // Three zero bits: not final, stored.
  AppendLittle<uint32_t>(deflated, 0xFFFF0000);   // Its length, and the complement.
}

}  // namespace

bool HasZlibHeader(ByteView stream) {
  if (stream.size() < kZlibHeaderBytes) return false;
  const auto header = ReadBig<uint16_t>(stream, 0);
  return header % 31 == 0 && (header & 0x8F20) == 0x0800;  // Deflate, with no preset dictionary.
}

uint32_t InflateUnchecked(ByteView stream, std::span<uint8_t> out) {
  if (!HasZlibHeader(Slice(stream, 0, kZlibHeaderBytes)))
    Fail("the compressed data has no valid zlib header");
  size_t used = 0;
  switch (libdeflate_deflate_decompress_ex(NewDecompressor().get(), stream.data() + kZlibHeaderBytes,
                                           stream.size() - kZlibHeaderBytes, out.data(), out.size(), &used,
                                           nullptr)) {
    case LIBDEFLATE_SUCCESS:
      return ReadBig<uint32_t>(stream, kZlibHeaderBytes + used);
    case LIBDEFLATE_SHORT_OUTPUT:
      Fail("the compressed data ends before the image does");
    case LIBDEFLATE_INSUFFICIENT_SPACE:
      Fail("the compressed data inflates past the declared size of {} bytes", out.size());
    default:
      Fail("the compressed data is corrupt or truncated");
  }
}

Bytes InflateUpTo(ByteView stream, size_t most_bytes) {
  const auto decompressor = NewDecompressor();
  for (size_t room = size_t{1} << 14;; room *= 4) {
    Bytes out(std::min(room, most_bytes));
    size_t size = 0;
    const libdeflate_result result = libdeflate_zlib_decompress(decompressor.get(), stream.data(),
                                                                stream.size(), out.data(), out.size(), &size);
    if (result == LIBDEFLATE_SUCCESS) return {out.data(), out.data() + size};
    if (result != LIBDEFLATE_INSUFFICIENT_SPACE) Fail("the compressed data is corrupt or truncated");
    if (room >= most_bytes) Fail("the compressed data inflates past the limit of {} MiB", most_bytes >> 20);
  }
}

size_t DeflatedSize(ByteView bytes) { return Deflate(bytes).size(); }

std::vector<Bytes> DeflatePieces(size_t count, const std::function<Bytes(size_t)>& piece) {
  std::vector<Bytes> parts(count);
  std::vector<std::pair<uint32_t, size_t>> sums(count);
  ParallelFor(count, [&](size_t i) {
    const Bytes plain = piece(i);
    sums[i] = {libdeflate_adler32(1, plain.data(), plain.size()), plain.size()};
    parts[i] = Deflate(plain);
    if (i + 1 < count) LeaveOpen(parts[i]);
  });
  uLong checksum = 1;
  for (const auto& [sum, size] : sums) checksum = adler32_combine(checksum, sum, static_cast<z_off_t>(size));
  Bytes first = {0x78, 0x5E};
  Append(first, parts.front());
  parts.front() = std::move(first);
  AppendBig(parts.back(), static_cast<uint32_t>(checksum));
  return parts;
}

}  // namespace lintex
