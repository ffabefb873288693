#include "blocks/compress.h"

#include <atomic>
#include <cmath>

#include "base/parallel.h"
#include "blocks/codec.h"
#include "blocks/distinct.h"
#include "blocks/texels.h"

namespace lintex {
namespace blocks {
namespace {

// Consecutive blocks of a level: the unit of work. Its size is fixed, so that the errors are summed in the
// same order on any number of threads.
struct BlockRun {
  static constexpr size_t kMostBlocks = 1024;

  int level;
  size_t first;
  size_t count;
};

// Where a block lies in its level, and how much of it is inside the picture.
struct BlockArea {
  size_t first_texel;
  int width;
  int height;
};

std::vector<BlockRun> RunsOf(const TextureInfo& info) {
  std::vector<BlockRun> runs;
  for (int level = 0; level < info.levels; ++level) {
    const size_t blocks = info.LevelBytes(level) / info.BlockBytes();
    for (size_t first = 0; first < blocks; first += BlockRun::kMostBlocks) {
      runs.push_back({level, first, std::min(BlockRun::kMostBlocks, blocks - first)});
    }
  }
  return runs;
}

BlockArea AreaOf(const FormatInfo& format, const Shape& shape, size_t block) {
  const size_t columns = DivideUp(shape.width, format.block_width),
               rows = DivideUp(shape.height, format.block_height);
  const auto x = static_cast<int>(block % columns) * format.block_width;
  const auto y = static_cast<int>(block / columns % rows) * format.block_height;
  const size_t picture = block / columns / rows;
  return {(picture * shape.height + y) * shape.width + x, std::min(format.block_width, shape.width - x),
          std::min(format.block_height, shape.height - y)};
}

uint8_t Storable(uint8_t code) { return code; }

uint16_t Storable(uint16_t half) {
  constexpr uint16_t kInfinity = 0x7C00;  // Above it lie NaN, then all negative values.
  return half > kInfinity ? 0 : std::min<uint16_t>(half, kInfinity - 1);
}

// Copies the blocks of a run to `rgba`, one after the other.
template <typename Sample>
void Gather(const Texture& plain, const FormatInfo& format, const BlockRun& run, Sample opaque,
            uint8_t* rgba) {
  using Texel = std::array<Sample, 4>;
  const Shape shape = plain.info.shape.AtLevel(run.level);
  const uint8_t* level = plain.levels[run.level].data();
  const bool is_gray = plain.info.channels == 1;
  for (size_t block = run.first; block < run.first + run.count; ++block) {
    const BlockArea area = AreaOf(format, shape, block);
    for (int y = 0; y < format.block_height; ++y) {
      const size_t row = area.first_texel + static_cast<size_t>(std::min(y, area.height - 1)) * shape.width;
      for (int x = 0; x < format.block_width; ++x, rgba += sizeof(Texel)) {
        const size_t at = row + std::min(x, area.width - 1);
        const Sample gray = is_gray ? LoadAs<Sample>(level + at * sizeof(Sample)) : 0;
        Texel texel = is_gray ? Texel{gray, gray, gray, opaque} : LoadAs<Texel>(level + at * sizeof(Texel));
        for (Sample& sample : texel) sample = Storable(sample);
        StoreAs(rgba, texel);
      }
    }
  }
}

void ApplyCutoff(double cutoff, std::span<uint8_t> rgba) {
  const double least_code = std::ceil(cutoff * 255 - 1e-9);
  for (size_t at = 0; at < rgba.size(); at += 4)
    StoreAs(&rgba[at], rgba[at + 3] < least_code ? 0 : LoadAs<uint32_t>(&rgba[at]) | 0xFF000000U);
}

size_t TexelBytes(const FormatInfo& format) { return PixelLayout{format.texel.DecodedType(), 4}.bytes(); }

bool HoldsNormals(const TextureInfo& info) {
  const TexelFormat& format = InfoOf(info.format).texel;
  return info.role == Role::kNormal && !format.is_float() && format.channels() > 1;
}

ErrorSum Measure(const TextureInfo& info, VectorChannels vector, const BlockRun& run,
                 const DistinctBlocks& distinct, const uint8_t* source, const uint8_t* decoded) {
  const FormatInfo& format = InfoOf(info.format);
  const size_t row_bytes = TexelBytes(format) * format.block_width;
  ErrorSum sum;
  for (size_t i = 0; i < run.count; ++i) {
    const BlockArea area = AreaOf(format, info.shape, run.first + i);
    // Whole rows follow each other, and can be taken as one.
    const bool is_one_row = area.width == format.block_width;
    const int texels = is_one_row ? area.width * area.height : area.width;
    for (int y = 0; y < (is_one_row ? 1 : area.height); ++y) {
      const size_t at = (size_t{distinct.place_of[i]} * format.block_height + y) * row_bytes;
      if (format.texel.is_float()) {
        sum.AddHalves(source + at, decoded + at, texels);
      } else {
        sum.AddBytes(source + at, decoded + at, texels);
      }
      if (HoldsNormals(info)) sum.AddAngles(source + at, decoded + at, texels, vector);
    }
  }
  return sum;
}

// Returns the error of a run of level 0, and nothing for the others.
ErrorSum CompressRun(const Texture& plain, VectorChannels vector, double alpha_cutoff, const BlockRun& run,
                     BlockCodec& codec, Texture& out) {
  const FormatInfo& format = InfoOf(out.info.format);
  Buffer source(run.count * format.block_width * format.block_height * TexelBytes(format));
  if (plain.info.format == Format::kF16) {
    Gather<uint16_t>(plain, format, run, kHalfOne, source.data());
  } else {
    Gather<uint8_t>(plain, format, run, 255, source.data());
  }
  if (format.has_one_bit_alpha()) ApplyCutoff(alpha_cutoff, {source.data(), source.size()});
  uint8_t* bits = out.levels[run.level].data() + run.first * format.block_bytes;
  const size_t texels_bytes = source.size() / run.count;
  const DistinctBlocks distinct = KeepDistinct({source.data(), source.size()}, texels_bytes);
  codec.Encode(source.data(), distinct.count, bits);
  ErrorSum error;
  if (run.level == 0) {
    Buffer decoded(source.size());
    codec.Decode(bits, distinct.count, decoded.data());
    error = Measure(out.info, vector, run, distinct, source.data(), decoded.data());
  }
  RepeatBlocks(distinct, out.info.BlockBytes(), bits);
  return error;
}

}  // namespace
}  // namespace blocks

Format PlainFormatFor(Format block_format) {
  return InfoOf(block_format).texel.is_float() ? Format::kF16 : Format::kU8;
}

void SummarizeError(const TextureInfo& info, CompressResult& result) {
  result.psnr = std::min(result.error.Psnr(info.channels), kExactPsnr);
  if (blocks::HoldsNormals(info)) result.mean_angle = result.error.MeanDegrees();
}

CompressResult Compress(const Texture& plain, Format format, Quality quality, Simd simd,
                        blocks::VectorChannels vector, double alpha_cutoff) {
  if (!InfoOf(format).is_block() || plain.info.format != PlainFormatFor(format) ||
      (plain.info.channels != 1 && plain.info.channels != 4)) {
    throw std::logic_error("not the plain form of a block format");
  }
  TextureInfo info = plain.info;
  info.format = format;
  info.channels = InfoOf(format).channels;
  if (info.channels < 3) vector.blue_is_z = false;
  if (info.channels < 4) vector.x = 0;
  CompressResult result{Texture(info)};
  const TexelFormat texel_format = info.TexelFormatIn(Api::kVulkan).value_or(InfoOf(format).texel);

  const std::vector<blocks::BlockRun> runs = blocks::RunsOf(info);
  std::vector<blocks::ErrorSum> errors(runs.size());
  std::atomic<size_t> next = 0;
  // A task for each thread and not for each run, because an ASTC codec is slow to make.
  const bool is_small = info.LevelBytes(0) <= blocks::BlockRun::kMostBlocks * info.BlockBytes();
  ParallelFor(is_small ? 1 : std::min<size_t>(ThreadCount(), runs.size()), [&](size_t) {
    if (next >= runs.size()) return;
    blocks::BlockCodec codec(texel_format, quality, simd);
    for (size_t i = next++; i < runs.size(); i = next++) {
      errors[i] = blocks::CompressRun(plain, vector, alpha_cutoff, runs[i], codec, result.texture);
    }
  });

  for (const blocks::ErrorSum& error : errors) result.error.Add(error);
  SummarizeError(info, result);
  return result;
}

}  // namespace lintex
