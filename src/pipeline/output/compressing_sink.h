// Compresses a texture while its rows are being made, so that its plain texels are never held whole.
#pragma once

#include <map>
#include <mutex>

#include "blocks/compress.h"
#include "pipeline/mips/row_writer.h"

namespace lintex {

// Gathers rows into strips of whole blocks. The thread that completes a strip compresses it. That serves any
// format whose blocks do not depend on each other.
class CompressingSink : public RowSink {
 public:
  CompressingSink(const TextureInfo& plain, const TextureInfo& stored, const EncodeSettings& settings,
                  RowSink& blocks)
      : plain_(plain), stored_(stored), settings_(settings), blocks_(blocks) {}

  void Write(int level, uint64_t offset, ByteView bytes) override;

  // Once all is written: the error of level 0, with no texture.
  CompressResult Result() const;

 private:
  using Place = std::pair<int, uint64_t>;  // A strip's level, and the offset of its blocks there.
  struct Strip {
    Texture texels;
    size_t filled = 0;
  };

  // Takes as many of the bytes as belong to one strip, and returns their count.
  size_t WriteToStrip(int level, uint64_t offset, ByteView bytes);

  TextureInfo plain_;
  TextureInfo stored_;
  EncodeSettings settings_;
  RowSink& blocks_;
  std::mutex mutex_;
  std::map<Place, Strip> strips_;
  // In order, so that their sum does not depend on the threads.
  std::map<uint64_t, blocks::ErrorSum> errors_;
};

}  // namespace lintex
