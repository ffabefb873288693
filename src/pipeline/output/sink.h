// Where the bytes of a finished file go.
#pragma once

#include <atomic>

#include "codecs/encode.h"
#include "lintex/report.h"
#include "pipeline/mips/row_writer.h"

namespace lintex {

class ByteSink {
 public:
  virtual ~ByteSink() = default;

  // Called first, once the report has the role and the recipe. It may throw to stop the work. If it is called
  // again, all that was written is void, and the file starts anew.
  virtual void Begin(const FileReport&) {}
  // Called before any write. Bytes that are never written must read as zero.
  virtual void Reserve(uint64_t size) = 0;
  // Called in any order and from several threads. No byte is written twice.
  virtual void WriteAt(uint64_t offset, ByteView bytes) = 0;

  // In place of Reserve and WriteAt, for a file that is at hand in one piece.
  void WriteWhole(ByteView file) {
    Reserve(file.size());
    WriteAt(0, file);
  }
};

class MemorySink : public ByteSink {
 public:
  void Reserve(uint64_t size) override { bytes_.assign(size, 0); }
  void WriteAt(uint64_t offset, ByteView bytes) override {
    std::copy(bytes.begin(), bytes.end(), bytes_.data() + offset);
  }

  Bytes Take() { return std::move(bytes_); }

 private:
  Bytes bytes_;
};

// Puts rows straight at their offsets in a file whose style IsLaidOut. It writes the header at once.
class LaidOutFile : public RowSink {
 public:
  LaidOutFile(ByteSink& sink, const TextureInfo& info, const FileStyle& style);

  void Write(int level, uint64_t offset, ByteView bytes) override;
  // File systems take one write to a file at a time.
  bool IsBusy() const override { return writers_ > 0; }

 private:
  ByteSink& sink_;
  TextureInfo info_;
  FileLayout layout_;
  std::atomic<int> writers_ = 0;
};

// The one way from a texture in memory to the bytes of its file.
void WriteTexture(const Texture& texture, const FileStyle& style, ByteSink& sink);
Bytes TextureToBytes(const Texture& texture, const FileStyle& style);

// Throws what WriteTexture would for such a texture.
void CheckWritable(const TextureInfo& info, const FileStyle& style);

}  // namespace lintex
