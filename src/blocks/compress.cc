#include "blocks/compress.h"

#include <atomic>
#include <cmath>
#include <cstring>
#include <numeric>

#include "base/parallel.h"
#include "blocks/codec.h"
#include "blocks/distinct.h"
#include "blocks/etc1s/encode.h"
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

// Calls `visit` with the area of each block of the run.
template <typename Visit>
void ForEachArea(const FormatInfo& format, const Shape& shape, const BlockRun& run, const Visit& visit) {
  const size_t columns = DivideUp(shape.width, format.block_width),
               rows = DivideUp(shape.height, format.block_height);
  for (size_t block = run.first, end = run.first + run.count; block < end;) {
    const auto y = static_cast<int>(block / columns % rows) * format.block_height;
    const size_t row = (block / columns / rows * shape.height + y) * shape.width;
    for (auto x = static_cast<int>(block % columns) * format.block_width; x < shape.width && block < end;
         x += format.block_width, ++block) {
      visit(BlockArea{row + x, std::min(format.block_width, shape.width - x),
                      std::min(format.block_height, shape.height - y)});
    }
  }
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
  ForEachArea(format, shape, run, [&](const BlockArea& area) {
    for (int y = 0; y < format.block_height; ++y) {
      const size_t row = area.first_texel + static_cast<size_t>(std::min(y, area.height - 1)) * shape.width;
      if (sizeof(Sample) == 1 && !is_gray && area.width == kSide && format.block_width == kSide) {
        std::memcpy(rgba, level + row * sizeof(Texel), kSide * sizeof(Texel));
        rgba += kSide * sizeof(Texel);
        continue;
      }
      for (int x = 0; x < format.block_width; ++x, rgba += sizeof(Texel)) {
        const size_t at = row + std::min(x, area.width - 1);
        const Sample gray = is_gray ? LoadAs<Sample>(level + at * sizeof(Sample)) : 0;
        Texel texel = is_gray ? Texel{gray, gray, gray, opaque} : LoadAs<Texel>(level + at * sizeof(Texel));
        for (Sample& sample : texel) sample = Storable(sample);
        StoreAs(rgba, texel);
      }
    }
  });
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
  const bool holds_normals = HoldsNormals(info);
  ErrorSum sum;
  const auto add = [&](size_t row, int texels, int times) {
    const TexelPairs pairs = {source + row * row_bytes, decoded + row * row_bytes, texels, times};
    format.texel.is_float() ? sum.AddHalves(pairs) : sum.AddBytes(pairs);
    if (holds_normals) sum.AddAngles(pairs, vector);
  };
  std::vector<int> whole_uses(distinct.count);
  auto place = distinct.place_of.begin();
  ForEachArea(format, info.shape, run, [&](const BlockArea& area) {
    const size_t block = *place++;
    const bool is_whole = area.width == format.block_width && area.height == format.block_height;
    if (is_whole) ++whole_uses[block];
    for (int y = 0; !is_whole && y < area.height; ++y) add(block * format.block_height + y, area.width, 1);
  });
  for (size_t block = 0; block < distinct.count; ++block) {
    if (whole_uses[block] > 0)
      add(block * format.block_height, format.block_width * format.block_height, whole_uses[block]);
  }
  return sum;
}

bool UsesAlpha(const Texture& plain) {
  const auto uses_alpha = [](const Buffer& level) {
    uint8_t all = 255;
    for (size_t at = 3; at < level.size(); at += 4) all &= level.data()[at];
    return all != 255;
  };
  return plain.info.channels == 4 && std::ranges::any_of(plain.levels, uses_alpha);
}

// The color of all levels, or their alpha: the first or the second half of each block.
void EncodeEtc1s(const Texture& plain, etc1s::Content content, Quality quality, Simd simd, Texture& out) {
  const TextureInfo& info = out.info;
  const bool is_alpha = content == etc1s::Content::kAlpha;
  std::vector<ByteBlock> sources;
  std::vector<etc1s::PictureSize> pictures;
  for (int level = 0; level < info.levels; ++level) {
    const size_t count = info.LevelBytes(level) / info.BlockBytes();
    sources.reserve(sources.size() + count + count / 2);
    sources.resize(sources.size() + count);
    Gather<uint8_t>(plain, InfoOf(info.format), {level, 0, count}, 255,
                    reinterpret_cast<uint8_t*>(&sources[sources.size() - count]));
    pictures.insert(
        pictures.end(), info.shape.AtLevel(level).pictures(),
        {info.RowBytes(level) / info.BlockBytes(), info.PictureBytes(level) / info.RowBytes(level)});
  }
  for (size_t i = 0; is_alpha && i < sources.size(); ++i) {
    for (auto& texel : sources[i]) texel.fill(uint8_t{texel[3]});
  }
  const std::vector<etc1s::Block> blocks =
      etc1s::Encode(std::move(sources), pictures, content, quality, simd);
  auto block = blocks.begin();
  for (Buffer& level : out.levels) {
    for (size_t at = is_alpha ? sizeof(etc1s::Block) : 0; at < level.size(); at += info.BlockBytes())
      StoreAs(level.data() + at, *block++);
  }
}

DistinctBlocks EachOnItsOwn(size_t count) {
  DistinctBlocks blocks = {.place_of = std::vector<uint32_t>(count)};
  blocks.count = count;
  std::iota(blocks.place_of.begin(), blocks.place_of.end(), 0);
  return blocks;
}

// Returns the error of a run of level 0, and nothing for the others. The blocks of ETC1S are there already.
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
  uint8_t* bits = out.levels[run.level].data() + run.first * out.info.BlockBytes();
  const size_t texels_bytes = source.size() / run.count;
  const bool is_encoded = format.format == Format::kEtc1s;
  const DistinctBlocks distinct =
      is_encoded ? EachOnItsOwn(run.count) : KeepDistinct({source.data(), source.size()}, texels_bytes);
  if (!is_encoded) codec.Encode(source.data(), distinct.count, bits);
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
                        blocks::VectorChannels vector, double alpha_cutoff, double rdo) {
  if (!InfoOf(format).is_block() || plain.info.format != PlainFormatFor(format) ||
      (plain.info.channels != 1 && plain.info.channels != 4)) {
    throw std::logic_error("not the plain form of a block format");
  }
  TextureInfo info = plain.info;
  info.format = format;
  info.channels = InfoOf(format).is_basis() && !blocks::UsesAlpha(plain) ? 3 : InfoOf(format).channels;
  if (info.channels < 3) vector.blue_is_z = false;
  if (info.channels < 4) vector.x = 0;
  CompressResult result{Texture(info)};
  const TexelFormat texel_format = info.TexelFormatIn(Api::kVulkan).value_or(InfoOf(format).texel);
  if (format == Format::kEtc1s) {
    using enum blocks::etc1s::Content;
    const bool is_picture = info.role == Role::kColor || info.role == Role::kUi;
    blocks::EncodeEtc1s(plain, is_picture ? kColor : kData, quality, simd, result.texture);
    if (info.channels == 4) blocks::EncodeEtc1s(plain, kAlpha, quality, simd, result.texture);
  }

  const std::vector<blocks::BlockRun> runs = blocks::RunsOf(info);
  std::vector<blocks::ErrorSum> errors(runs.size());
  std::atomic<size_t> next = 0;
  // A task for each thread and not for each run, because an ASTC codec is slow to make.
  const bool is_small = info.LevelBytes(0) <= blocks::BlockRun::kMostBlocks * info.BlockBytes();
  ParallelFor(is_small ? 1 : std::min<size_t>(ThreadCount(), runs.size()), [&](size_t) {
    if (next >= runs.size()) return;
    blocks::BlockCodec codec(texel_format, quality, simd, rdo);
    for (size_t i = next++; i < runs.size(); i = next++) {
      errors[i] = blocks::CompressRun(plain, vector, alpha_cutoff, runs[i], codec, result.texture);
    }
  });

  for (const blocks::ErrorSum& error : errors) result.error.Add(error);
  SummarizeError(info, result);
  return result;
}

}  // namespace lintex
