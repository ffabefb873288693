#include "run/footprint.h"

#include "base/parallel.h"
#include "codecs/decode.h"
#include "codecs/encode.h"
#include "os/file.h"

namespace lintex {
namespace {

struct Decoding {
  uint64_t file_bytes = 0;
  DecodedSize pixels;
};

Decoding EstimateDecoding(const Source& source, const Limits& limits) {
  const std::string extension = LowerExtension(source.Name());
  constexpr uint64_t kHeaderBytes = 4096;
  try {
    const Buffer start =
        source.embedded != nullptr ? source.Read(limits) : os::ReadFileStart(source.path, kHeaderBytes);
    const uint64_t size = start.size() == kHeaderBytes ? fs::file_size(source.path) : start.size();
    DecodedSize pixels = EstimateDecodedSize(start.view(), extension);
    // TIFF and JPEG can keep their dimensions far into the file.
    if (pixels.texels <= 1 && size > start.size())
      pixels = EstimateDecodedSize(source.Read(limits).view(), extension);
    // Only OpenImageIO can read the header of a rare format, so this guesses at its compression.
    if (pixels.texels == 0) pixels = {4 * size, 8};
    return {size, {std::min(pixels.texels, uint64_t{1} << 40), std::min<uint64_t>(pixels.texel_bytes, 256)}};
  } catch (const std::exception&) {
    return {};  // Converting it will fail as quickly.
  }
}

// Of a texel of level 0, with its mips and its compressed copies, where the output is held whole. The role is
// not known yet, so this is the most that any would take.
double HeldOutputBytes(const TextureOptions& options, const DecodedSize& source) {
  const FileStyle style = {options.container.value_or(Container::kKtx2), options.zstd.value_or(false)};
  bool makes_blocks = options.preset.value_or(Preset::kNone) != Preset::kNone;
  bool makes_etc1s = options.preset == Preset::kWeb;
  bool is_f32 = InfoOf(style.container).formats == std::vector{Format::kF32} || source.texel_bytes > 8;
  for (const auto& format :
       {options.format, options.color_format, options.normal_format, options.data_format}) {
    if (!format || !IsStorage(*format)) continue;
    makes_blocks |= InfoOf(*format).is_block();
    makes_etc1s |= format == Format::kEtc1s;
    is_f32 |= format == Format::kF32;
  }
  if (makes_blocks) return (source.texel_bytes > 4 ? 8 : 4) * 4.0 / 3 + (makes_etc1s ? 16 : 4);
  return IsLaidOut(style) ? 0 : (is_f32 ? 16 : 8) * 2.5;
}

}  // namespace

uint64_t EstimateFootprint(const Task& task, const Limits& limits) {
  const TextureOptions& options = task.options;

  const bool is_box = options.filter.value_or(Filter::kBox) == Filter::kBox;
  // The level that the filter keeps in floats is a 64th of the source, or a 16th where bands overlap.
  const double working =
      (is_box ? 0.5 : 1.5) + (options.bleed.value_or(false) ? 4 : 0) + (options.roughness_from ? 1.5 : 0);
  const uint64_t rows_in_flight = ThreadCount() * (uint64_t{is_box ? 4U : 8U} << 20);
  // Joined, packed and edited pictures are copied, and a panorama or a cube under a wide filter is held in
  // floats twice.
  const bool is_edited = options.swizzle || options.invert || options.flip_x || options.flip_y ||
                         options.pad || options.height_to_normal;
  const double copies = 1 + (std::holds_alternative<OnePicture>(task.assembly) ? 0 : 1) + (is_edited ? 2 : 0);
  const auto* joined = std::get_if<JoinedPictures>(&task.assembly);
  const double floats =
      joined != nullptr && joined->has_faces() && (!is_box || task.inputs.size() < 6) ? 32 : 0;
  const bool may_grow = options.size || options.round_size;
  uint64_t bytes = 0;
  for (const TaskInput& input : task.inputs) {
    const auto [file_bytes, pixels] = EstimateDecoding(input.source, limits);
    const double texel_bytes = copies * static_cast<double>(pixels.texel_bytes) + working + floats +
                               HeldOutputBytes(options, pixels);
    if (may_grow) {
      // Rounding at most doubles each side. An enlarged level keeps a quarter of its texels in floats.
      const double texels = options.size ? 1.0 * options.size->width * options.size->height
                                         : 4.0 * static_cast<double>(pixels.texels);
      bytes += static_cast<uint64_t>(std::min(texels, 0x1p40) * (4 + HeldOutputBytes(options, pixels)));
    }
    bytes += 2 * file_bytes + std::min(rows_in_flight, 32 * pixels.texels) +
             static_cast<uint64_t>(static_cast<double>(pixels.texels) * texel_bytes);
  }
  return bytes;
}

}  // namespace lintex
