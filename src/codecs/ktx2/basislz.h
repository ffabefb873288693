// BasisLZ, the lossless coding of ETC1S blocks in a KTX2 file: two codebooks for the whole texture, and for
// each picture a slice of Huffman codes that refer to them. From the appendices of the KTX specification.
#pragma once

#include <vector>

#include "blocks/etc1s/block.h"
#include "codecs/ktx2/basislz/huffman.h"
#include "image/texture.h"

namespace lintex::ktx2 {

class BasisLzReader {
 public:
  // `shape` is that of level 0. `slices` is 1, or 2 where each picture has a second one for alpha or green.
  BasisLzReader(ByteView global_data, const Shape& shape, int levels, int slices);

  // The blocks of a level, whose bytes in the file are `stored`. Those of two slices take turns.
  Buffer ReadLevel(int level, ByteView stored) const;

 private:
  class SliceReader;

  Shape shape_;
  int slices_;
  std::vector<ByteView> pictures_;  // For each level, the descriptions of its pictures.
  std::vector<blocks::etc1s::Endpoint> endpoints_;
  std::vector<blocks::etc1s::Selector> selectors_;
  std::array<HuffmanDecoder, 4> codes_;  // By SliceCode.
  size_t history_size_ = 0;
};

struct BasisLz {
  Bytes global_data;
  std::vector<Bytes> levels;
};

// Throws if the blocks have more endpoints or selectors than a codebook holds.
BasisLz WriteBasisLz(const Texture& texture);

}  // namespace lintex::ktx2
