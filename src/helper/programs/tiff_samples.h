// A TIFF file opened through libtiff, and the samples of its current directory.
#pragma once

#include <tiffio.h>

#include <string>
#include <vector>

#include "image/image.h"

namespace lintex {

// One at a time: libtiff's error handlers belong to the process.
class TiffFile {
 public:
  explicit TiffFile(ByteView bytes);  // Throws the cause.
  ~TiffFile();
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* get() const { return tiff_; }

  // A tag's value, or the format's default, or else `fallback`. T must be the type that libtiff gives it.
  template <typename T>
  T Tag(uint32_t tag, T fallback = {}) const {
    TIFFGetFieldDefaulted(tiff_, tag, &fallback);
    return fallback;
  }

  // Unless `success`, throws what libtiff has reported.
  void Check(bool success) const;

 private:
  ByteView bytes_;
  uint64_t at_ = 0;
  TIFF* tiff_ = nullptr;
};

enum class TiffValues { kIntensities, kIndices };

// The given samples of each texel, from strips or tiles, interleaved or planar. Unsigned intensities of up to
// 16 bits are scaled to 8 or 16; wider and signed ones become floats in 0..1 or -1..1.
Image ReadTiffSamples(const TiffFile& file, const std::vector<int>& samples, TiffValues values,
                      const Limits& limits);

}  // namespace lintex
