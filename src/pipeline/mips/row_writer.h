// The second half of the work on a row: from its values to the stored texels of the output.
#pragma once

#include <vector>

#include "pipeline/mips/row_reader.h"

namespace lintex {

// Receives the texels of a texture, in any order and from several threads.
class RowSink {
 public:
  virtual ~RowSink() = default;
  // `offset` counts bytes from the start of the level. The bytes lie within one face of one layer.
  virtual void Write(int level, uint64_t offset, ByteView bytes) = 0;
  // Whether a write would now have to wait for another. Only a hint.
  virtual bool IsBusy() const { return false; }
};

// From values of -1 to 1 to those that the plain texels of a signed block format hold.
void AddSignedBias(const kernels::RowKernels& kernels, const float* in, float* out, size_t width);

// Encodes rows for one thread, and hands them to the sink in runs that are worth a write.
class RowWriter {
 public:
  // For rows of up to `width` texels. Keeps the references.
  RowWriter(const Recipe& recipe, const PlaneMap& planes, int width, const kernels::RowKernels& kernels,
            RowSink& sink);

  // Takes the stored planes, as RowReader gives them.
  void Write(int level, int y, kernels::ConstPlanes values);
  // Takes a row of level 0 whose texels need only the output's number of channels.
  void Copy(int y, const uint8_t* texels, PixelLayout layout);
  void Flush();

 private:
  struct Run {
    size_t start = 0;  // In `bytes_`.
    size_t room = 0;
    size_t row_bytes = 0;
    uint64_t offset = 0;  // In the level.
    size_t size = 0;
  };

  uint8_t* NextRow(int level, int y);
  void Flush(int level);
  void EncodeCurve(const float* in, float* out, size_t width) const;

  const Recipe& recipe_;
  const PlaneMap& planes_;
  const kernels::RowKernels& kernels_;
  RowSink& sink_;
  bool has_bias_;
  PlaneRows scratch_;  // The colors, then a plane of ones.
  std::vector<Run> runs_;
  Buffer bytes_;
};

}  // namespace lintex
