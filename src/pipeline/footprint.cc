#include "pipeline/footprint.h"

#include "base/parallel.h"
#include "blocks/compress.h"
#include "blocks/encoders.h"
#include "engines/choice.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/recipe/web.h"
#include "pipeline/source/identify.h"

namespace lintex {
namespace {

constexpr double kWithMips = 4.0 / 3;
constexpr double kFloatTexelBytes = 16;
constexpr double kHalfTexelBytes = 8;
constexpr double kByteTexelBytes = 4;

// Bytes for a texel of level 0, where the output is held whole.
double HeldOutputBytes(const TextureOptions& options, const DecodedSize& source) {
  const FileStyle style = {ContainerOf(options), options.zstd.value_or(false)};
  bool is_f32 = InfoOf(style.container).formats == std::vector{Format::kF32} ||
                static_cast<double>(source.texel_bytes) > kHalfTexelBytes;
  bool is_deep = static_cast<double>(source.texel_bytes) > kByteTexelBytes;
  double encoding = 0;
  for (const Format format : PossibleFormats(options)) {
    if (const blocks::Encoder* encoder = blocks::FindEncoder(format)) {
      encoding = std::max(encoding, encoder->bytes_per_texel);
      is_deep = is_deep || PlainFormatFor(format) == Format::kU16;
    }
    is_f32 = is_f32 || format == Format::kF32;
  }
  // --smallest also holds the full texture, and an enlarged one to compare with it.
  const double plain_copies = options.smallest > 0 ? 2 * kWithMips + 1 : kWithMips;
  if (encoding > 0) return (is_deep ? kHalfTexelBytes : kByteTexelBytes) * plain_copies + encoding;
  // The encoder's own copies, and the file decoded again for measuring.
  constexpr double kCopiesForFidelity = 8;
  if (HasFidelity(style.container)) return kCopiesForFidelity * kByteTexelBytes;
  constexpr double kWithMipsAndFile = 2.5;
  return IsLaidOut(style) ? 0 : (is_f32 ? kFloatTexelBytes : kHalfTexelBytes) * kWithMipsAndFile;
}

// Bytes for a texel of a source, beside the source itself.
double WorkingBytes(size_t inputs, const Assembly& assembly, const TextureOptions& options) {
  // The level that the filter keeps in floats is a 64th of the source, or a 16th where bands overlap.
  constexpr double kBoxBytes = 0.5, kWideFilterBytes = 1.5;
  constexpr double kBleedDistanceBytes = 4, kNormalSpreadBytes = 1.5;
  const bool is_box = options.filter.value_or(Filter::kBox) == Filter::kBox;
  // A panorama, or a cube under a wide filter, is held in floats twice.
  const auto* joined = std::get_if<JoinedPictures>(&assembly);
  const bool holds_floats = joined != nullptr && joined->has_faces() && (!is_box || inputs < 6);
  return (is_box ? kBoxBytes : kWideFilterBytes) + (options.bleed == true ? kBleedDistanceBytes : 0) +
         (options.roughness_from ? kNormalSpreadBytes : 0) + (holds_floats ? 2 * kFloatTexelBytes : 0);
}

// Joining and packing copy the pixels once. Rearranging and padding copy them too, and may widen them.
int CopiesOfSource(const Assembly& assembly, const TextureOptions& options) {
  return 1 + (std::holds_alternative<OnePicture>(assembly) ? 0 : 1) +
         (RearrangesSource(options) || options.pad == true ? 2 : 0);
}

// Of the rows that the threads are at work on.
uint64_t BandBytes(const TextureOptions& options, uint64_t texels) {
  constexpr uint64_t kOfThreadUnderBox = 4 << 20, kMostOfTexel = 32;
  const bool is_box = options.filter.value_or(Filter::kBox) == Filter::kBox;
  return std::min(ThreadCount() * kOfThreadUnderBox * (is_box ? 1 : 2), kMostOfTexel * texels);
}

// Of an output that may be larger than its source.
double EnlargedBytes(const TextureOptions& options, const DecodedSize& source) {
  if (!options.size && !options.round_size) return 0;
  constexpr double kMostTexels = 0x1p40;
  // Rounding at most doubles each side. An enlarged level keeps a quarter of its texels in floats.
  const double texels = options.size ? 1.0 * options.size->width * options.size->height
                                     : 4.0 * static_cast<double>(source.texels);
  return std::min(texels, kMostTexels) * (kFloatTexelBytes / 4 + HeldOutputBytes(options, source));
}

}  // namespace

uint64_t EstimateMemory(std::span<const InputSize> inputs, const Assembly& assembly,
                        const TextureOptions& options) {
  uint64_t bytes = 0;
  for (const auto& [file_bytes, pixels] : inputs) {
    const double texel_bytes = CopiesOfSource(assembly, options) * static_cast<double>(pixels.texel_bytes) +
                               WorkingBytes(inputs.size(), assembly, options) +
                               HeldOutputBytes(options, pixels);
    // A decoder may hold the file's compressed data a second time, in one piece.
    bytes += 2 * file_bytes + BandBytes(options, pixels.texels) +
             static_cast<uint64_t>(static_cast<double>(pixels.texels) * texel_bytes +
                                   EnlargedBytes(options, pixels));
  }
  return bytes;
}

}  // namespace lintex
