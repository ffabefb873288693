// From a file's bytes to its pixels, whatever the format.
#pragma once

#include <string_view>

#include "codecs/helper.h"
#include "image/pixel_stream.h"
#include "image/source_image.h"

namespace lintex {

struct DecodeOptions {
  Limits limits;
  Simd simd = Simd::kAuto;
  bool stored_mips = false;        // Also decode the further levels of a DDS, KTX, EXR or TIFF file.
  const Helper* helper = nullptr;  // Without one, the formats that need it are refused.
};

// Whether files with this extension (lower case, with its dot) are taken from a folder.
bool IsImageExtension(std::string_view extension);
// .ktx and .astc, which lintex 0.1 did not read. So that a job on a folder that has some keeps working, a
// search leaves them alone, and they are no evidence for other files.
inline bool IsLateExtension(std::string_view extension) {
  return extension == ".ktx" || extension == ".astc";
}

// A file may have twice the bytes of the largest image in f32 RGBA, which leaves room for mips and layers: 16
// GiB, or more under a higher Limits::texels.
inline constexpr uint64_t kMaxFileBytesPerTexel = 32;
// For the rare formats that only their extension tells, none of which is large.
inline constexpr uint64_t kMaxUnrecognizedFileBytes = 512 << 20;
inline constexpr size_t kImageStartBytes = 256;

// Throws, as DecodeImage would, for a file that is too large or whose start shows it to be no image. So such
// a file need not be read whole. `start` is at least its first kImageStartBytes, or all of it.
void CheckImageStart(ByteView start, uint64_t file_size, std::string_view extension, const Limits& limits);

// Tells the format by content, or by `extension` where the format has no signature. Throws the cause.
SourceImage DecodeImage(ByteView bytes, std::string_view extension, const DecodeOptions& options);

// Null unless the file is of a kind that can be decoded row by row. The decoder reads `bytes` in place.
std::unique_ptr<RowDecoder> OpenImageRows(ByteView bytes, std::string_view extension,
                                          const DecodeOptions& options);

struct DecodedSize {
  uint64_t texels = 0;
  uint64_t texel_bytes = 0;  // With what the decoder holds beside the result.
  Shape shape;               // Only the GPU containers tell it.
  bool has_floats = false;   // They tell this too, as do TIFF and PSD.

  uint64_t bytes() const { return texels * texel_bytes; }
};

// About how much memory DecodeImage will take, from the header alone. Zero if that does not tell.
DecodedSize EstimateDecodedSize(ByteView bytes, std::string_view extension);

}  // namespace lintex
