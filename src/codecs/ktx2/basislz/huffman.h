// The bit streams of BasisLZ, lowest bit first, and its canonical Huffman codes, which are Deflate's.
#pragma once

#include <vector>

#include "base/bytes.h"

namespace lintex::ktx2 {

inline constexpr int kLongestCode = 16;
inline constexpr size_t kMostSymbols = 16383;

class BitSource {
 public:
  explicit BitSource(ByteView bytes) : bytes_(bytes) {}

  // The next kLongestCode bits, with zeros past the end.
  uint32_t Peek() const;
  // These throw past the end.
  void Skip(int bits);
  uint32_t Take(int bits);  // At most kLongestCode.
  // A number in chunks of that many bits, each followed by a bit that says whether more come.
  uint32_t TakeChunks(int bits);

 private:
  ByteView bytes_;
  uint64_t position_ = 0;
};

class BitSink {
 public:
  void Put(uint32_t value, int bits);
  void PutChunks(uint32_t value, int bits);
  Bytes Finish() &&;  // At least one byte.

 private:
  Bytes bytes_;
  uint64_t pending_ = 0;
  int pending_bits_ = 0;
};

class HuffmanDecoder {
 public:
  HuffmanDecoder() = default;
  // Reads a table.
  explicit HuffmanDecoder(BitSource& source);

  // Throws if the bits are no code.
  uint32_t Take(BitSource& source) const;

 private:
  explicit HuffmanDecoder(ByteView lengths);

  std::array<uint32_t, kLongestCode + 1> counts_{};  // Of the codes of each length.
  std::vector<uint16_t> symbols_;                    // In the order of their codes.
};

class HuffmanEncoder {
 public:
  // `counts` says how often each symbol will be put.
  explicit HuffmanEncoder(std::span<const uint64_t> counts, int longest = kLongestCode);

  void PutTable(BitSink& sink) const;
  void Put(BitSink& sink, size_t symbol) const { sink.Put(codes_[symbol], lengths_[symbol]); }

 private:
  Bytes lengths_;
  std::vector<uint32_t> codes_;
};

}  // namespace lintex::ktx2
