// A finished texture: what the writers of containers take.
#pragma once

#include <optional>
#include <vector>

#include "color/transfer.h"
#include "image/format.h"
#include "image/shape.h"
#include "os/buffer.h"

namespace lintex {

// Everything that an output file says about its texels.
struct TextureInfo {
  Format format = Format::kU8;
  // Of a plain format: one of the container's channel_counts; 2 is red and green. A format with optional
  // alpha has it only with 4.
  int channels = 4;
  Shape shape;  // Of level 0.
  int levels = 1;
  Role role = Role::kColor;  // kUi holds display values under a linear tag, or none where a tag is optional.
  Transfer transfer;
  double paper_white = kReferenceWhite;  // Under PQ.
  std::optional<Primaries> primaries;    // Set for color alone.
  AlphaMode alpha = AlphaMode::kStraight;
  Wrap wrap = Wrap::kClamp;
  // The texel format of the file that it replaces, where that is not what the fields above lead to.
  std::optional<TexelFormat> exact_format;
  bool is_color_table = false;  // As in SourceImage.

  size_t BlockBytes() const {
    if (exact_format) return static_cast<size_t>(exact_format->block_bytes);
    const FormatInfo& info = InfoOf(format);
    // The alpha of these is a second block.
    if ((format == Format::kEtc1s || format == Format::kEtc2) && channels < 4)
      return static_cast<size_t>(info.block_bytes / 2);
    return info.sample ? PixelLayout{*info.sample, channels}.bytes() : static_cast<size_t>(info.block_bytes);
  }
  // Of one row of texels or blocks. Nothing is padded.
  size_t RowBytes(int level) const {
    return BlockBytes() *
           static_cast<size_t>(DivideUp(shape.AtLevel(level).width, InfoOf(format).block_width));
  }
  size_t PictureBytes(int level) const {
    return RowBytes(level) *
           static_cast<size_t>(DivideUp(shape.AtLevel(level).height, InfoOf(format).block_height));
  }
  size_t LevelBytes(int level) const {
    return PictureBytes(level) * static_cast<size_t>(shape.AtLevel(level).pictures());
  }
  // Of all levels, in the GPU's memory. Basis Universal takes as much once it is transcoded to the usual
  // formats: half a byte a texel for ETC1S without alpha, and else one.
  uint64_t GpuBytes() const {
    uint64_t bytes = 0;
    for (int level = 0; level < levels; ++level) bytes += LevelBytes(level);
    return bytes;
  }

  // The texel format that holds it in an API, if there is one.
  std::optional<TexelFormat> TexelFormatIn(Api api) const {
    if (exact_format) {
      // A legacy DDS header can give any masks.
      const bool has_masks = api == Api::kD3d9 && exact_format->IsSmallUnorm();
      return has_masks || exact_format->number(api) ? exact_format : std::nullopt;
    }
    return FindTexelFormat(api, format, channels, transfer.curve == Curve::kSrgb);
  }

  friend bool operator==(const TextureInfo&, const TextureInfo&) = default;
};

struct Texture {
  TextureInfo info;
  std::vector<Buffer> levels;  // The largest first; each holds its pictures in Shape's order.

  Texture() = default;
  // With uninitialized levels.
  explicit Texture(const TextureInfo& texture_info) : info(texture_info) {
    for (int level = 0; level < info.levels; ++level) levels.emplace_back(info.LevelBytes(level));
  }

  // Moves a level of a plain format with 1, 3 or 4 channels out, with its pictures stacked.
  Image TakeImage(int level, SampleType type) {
    const Shape shape = info.shape.AtLevel(level);
    return {shape.width,
            shape.height * shape.pictures(),
            {type, info.channels},
            std::move(levels[level]),
            0,
            info.RowBytes(level)};
  }
};

}  // namespace lintex
