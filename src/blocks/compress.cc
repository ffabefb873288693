#include "blocks/compress.h"

#include <atomic>

#include "base/parallel.h"
#include "blocks/astc.h"
#include "blocks/bc6h/block.h"
#include "blocks/bc6h/encode.h"
#include "blocks/bc7/block.h"
#include "blocks/bc7/encode.h"
#include "blocks/s3tc/decode.h"
#include "blocks/s3tc/encode.h"

namespace lintex {
namespace blocks {
namespace {

// Consecutive blocks of a level: the unit of work. Its size is fixed, so that the errors are summed in the
// same order on any number of threads.
struct Run {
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

std::vector<Run> RunsOf(const TextureInfo& info) {
  std::vector<Run> runs;
  for (int level = 0; level < info.levels; ++level) {
    const size_t blocks = info.LevelBytes(level) / info.BlockBytes();
    for (size_t first = 0; first < blocks; first += Run::kMostBlocks) {
      runs.push_back({level, first, std::min(Run::kMostBlocks, blocks - first)});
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
void Gather(const Texture& plain, const FormatInfo& format, const Run& run, Sample opaque, uint8_t* rgba) {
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

// Encodes and decodes runs of blocks in any format. Serves one thread.
class RunCodec {
 public:
  RunCodec(const TextureInfo& info, Quality quality, Simd simd)
      : format_(InfoOf(info.format)), quality_(quality), simd_(simd) {
    if (!format_.is_astc()) return;
    const auto profile = info.transfer.curve == Curve::kSrgb ? AstcProfile::kSrgbUnorm : AstcProfile::kUnorm;
    astc_ = AstcCodec::ForEncoding({format_.block_width, format_.block_height, profile}, quality);
  }

  void Encode(const uint8_t* rgba, size_t count, uint8_t* bits) {
    if (astc_) {
      astc_->Encode(rgba, format_.block_width, ColumnHeight(count), bits);
    } else if (format_.format == Format::kBc6h) {
      bc6h::Encode({reinterpret_cast<const HalfBlock*>(rgba), count}, quality_, simd_, bits);
    } else if (format_.format == Format::kBc7) {
      bc7::Encode({reinterpret_cast<const ByteBlock*>(rgba), count}, quality_, simd_, bits);
    } else {
      s3tc::Encode(format_.format, {reinterpret_cast<const ByteBlock*>(rgba), count}, quality_, simd_, bits);
    }
  }

  void Decode(const uint8_t* bits, size_t count, uint8_t* rgba) {
    const auto each = [&](auto decode) {
      for (size_t i = 0; i < count; ++i)
        StoreAs(rgba + i * sizeof(decode(bits)), decode(bits + i * format_.block_bytes));
    };
    switch (format_.format) {
      case Format::kBc1:
        return each(s3tc::DecodeBc1);
      case Format::kBc3:
        return each(s3tc::DecodeBc3);
      case Format::kBc4:
        return each(s3tc::DecodeBc4);
      case Format::kBc5:
        return each(s3tc::DecodeBc5);
      case Format::kBc6h:
        return each(bc6h::DecodeUnsigned);
      case Format::kBc7:
        return each(bc7::Decode);
      default:
        return astc_->Decode(bits, format_.block_width, ColumnHeight(count), rgba);
    }
  }

 private:
  // To the ASTC library, a run is a picture one block wide.
  int ColumnHeight(size_t count) const { return static_cast<int>(count) * format_.block_height; }

  const FormatInfo& format_;
  Quality quality_;
  Simd simd_;
  std::optional<AstcCodec> astc_;
};

size_t TexelBytes(const FormatInfo& format) { return format.format == Format::kBc6h ? 8 : 4; }

bool HoldsNormals(const TextureInfo& info) {
  return info.role == Role::kNormal && info.format != Format::kBc6h && info.format != Format::kBc4;
}

ErrorSum Measure(const TextureInfo& info, VectorChannels vector, const Run& run, const uint8_t* source,
                 const uint8_t* decoded) {
  const FormatInfo& format = InfoOf(info.format);
  const size_t row_bytes = TexelBytes(format) * format.block_width;
  ErrorSum sum;
  for (size_t i = 0; i < run.count; ++i) {
    const BlockArea area = AreaOf(format, info.shape, run.first + i);
    // Whole rows follow each other, and can be taken as one.
    const bool is_one_row = area.width == format.block_width;
    const int texels = is_one_row ? area.width * area.height : area.width;
    for (int y = 0; y < (is_one_row ? 1 : area.height); ++y) {
      const size_t at = (i * format.block_height + y) * row_bytes;
      if (info.format == Format::kBc6h) {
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
ErrorSum CompressRun(const Texture& plain, VectorChannels vector, const Run& run, RunCodec& codec,
                     Texture& out) {
  const FormatInfo& format = InfoOf(out.info.format);
  Buffer source(run.count * format.block_width * format.block_height * TexelBytes(format));
  if (plain.info.format == Format::kF16) {
    Gather<uint16_t>(plain, format, run, kHalfOne, source.data());
  } else {
    Gather<uint8_t>(plain, format, run, 255, source.data());
  }
  uint8_t* bits = out.levels[run.level].data() + run.first * format.block_bytes;
  codec.Encode(source.data(), run.count, bits);
  if (run.level > 0) return {};
  Buffer decoded(source.size());
  codec.Decode(bits, run.count, decoded.data());
  return Measure(out.info, vector, run, source.data(), decoded.data());
}

}  // namespace
}  // namespace blocks

Format PlainFormatFor(Format block_format) {
  return block_format == Format::kBc6h ? Format::kF16 : Format::kU8;
}

CompressResult Compress(const Texture& plain, Format format, Quality quality, Simd simd,
                        blocks::VectorChannels vector) {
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

  const std::vector<blocks::Run> runs = blocks::RunsOf(info);
  std::vector<blocks::ErrorSum> errors(runs.size());
  std::atomic<size_t> next = 0;
  // A task for each thread and not for each run, because an ASTC codec is slow to make.
  const bool is_small = info.LevelBytes(0) <= blocks::Run::kMostBlocks * info.BlockBytes();
  ParallelFor(is_small ? 1 : std::min<size_t>(ThreadCount(), runs.size()), [&](size_t) {
    if (next >= runs.size()) return;
    blocks::RunCodec codec(info, quality, simd);
    for (size_t i = next++; i < runs.size(); i = next++) {
      errors[i] = blocks::CompressRun(plain, vector, runs[i], codec, result.texture);
    }
  });

  blocks::ErrorSum total;
  for (const blocks::ErrorSum& error : errors) total.Add(error);
  result.psnr = std::min(total.Psnr(info.channels), kExactPsnr);
  if (blocks::HoldsNormals(info)) result.mean_angle = total.MeanDegrees();
  return result;
}

}  // namespace lintex
