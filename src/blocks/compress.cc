#include "blocks/compress.h"

#include <atomic>
#include <cmath>
#include <cstring>

#include "base/parallel.h"
#include "blocks/codec.h"
#include "blocks/encoders.h"
#include "blocks/measure.h"
#include "blocks/opacity.h"

namespace lintex {
namespace blocks {
namespace {

bool IsGrayOrRgba(const TextureInfo& plain) { return plain.channels == 1 || plain.channels == 4; }

bool UsesAlpha(const Texture& plain) {
  const auto uses_alpha = [](const Buffer& level) {
    uint8_t all = 255;
    for (size_t at = 3; at < level.size(); at += 4) all &= level.data()[at];
    return all != 255;
  };
  return plain.info.channels == 4 && std::ranges::any_of(plain.levels, uses_alpha);
}

void ApplyCutoff(double cutoff, std::span<uint8_t> rgba) {
  const double least_code = std::ceil(cutoff * 255 - 1e-9);
  for (size_t at = 0; at < rgba.size(); at += 4)
    StoreAs(&rgba[at], rgba[at + 3] < least_code ? 0 : LoadAs<uint32_t>(&rgba[at]) | 0xFF000000U);
}

// Calls work(tool, number) for each run. Each thread makes one tool.
template <typename MakeTool, typename Work>
void ForEachRun(std::span<const BlockRun> runs, const MakeTool& make_tool, const Work& work) {
  std::atomic<size_t> next = 0;
  const bool is_small = runs.size() < 2 || (runs[1].level > 0 && runs[0].count <= BlockRun::kUsualBlocks);
  ParallelFor(is_small ? 1 : std::min<size_t>(ThreadCount(), runs.size()), [&](size_t) {
    if (next >= runs.size()) return;
    auto tool = make_tool();
    for (size_t number = next++; number < runs.size(); number = next++) work(tool, number);
  });
}

// The making of one compressed texture.
class Compressor {
 public:
  Compressor(const Texture& plain, const EncodeSettings& settings, Texture& out)
      : plain_(plain),
        out_(out),
        encoder_(EncoderOf(settings.format)),
        footprint_{encoder_.block_width, encoder_.block_height},
        metric_(MetricOf(plain.info, settings.visibility, out.info.channels)),
        settings_(settings) {
    settings_.visibility = metric_.visibility;
  }

  // Returns the error of level 0.
  ErrorSum Run() {
    if (is_whole()) EncodeWhole();
    const std::vector<BlockRun> runs =
        has_windows() ? Windows()
                      : RunsOf(plain_.info.shape, is_whole() ? 1 : plain_.info.levels, footprint_);
    LevelMeasure measure(plain_.info.shape, footprint_, metric_, runs.size());
    ForEachRun(
        runs, [&] { return encoder_.make(out_.info, settings_); },
        [&](const Coder& coder, size_t number) { CompressRun(coder, runs[number], number, measure); });
    return measure.Sum();
  }

 private:
  bool is_whole() const { return encoder_.scope == Scope::kTexture; }
  bool has_windows() const { return encoder_.scope == Scope::kWindow && settings_.rdo > 0; }

  std::vector<BlockRun> Windows() const {
    std::vector<BlockRun> windows;
    for (int level = 0; level < plain_.info.levels; ++level) {
      const Shape shape = plain_.info.shape.AtLevel(level);
      const size_t all = BlockCount(shape, footprint_), picture = all / shape.pictures();
      const size_t window = BlockCount({shape.width, WindowRows(encoder_, shape.width)}, footprint_);
      for (size_t first = 0; first < all; first += windows.back().count)
        windows.push_back({level, first, std::min(window, picture - first % picture)});
    }
    return windows;
  }

  // The blocks of a whole texture are there already, and are only measured.
  void CompressRun(const Coder& coder, const BlockRun& run, size_t number, LevelMeasure& measure) const {
    Buffer source(run.count * SourceBytes());
    Load(run, source.data());
    uint8_t* bits = out_.levels[run.level].data() + run.first * out_.info.BlockBytes();
    const DistinctBlocks distinct =
        is_whole() ? EachOnItsOwn(run.count) : KeepDistinct({source.data(), source.size()}, SourceBytes());
    if (!is_whole())
      Encode(coder, {.rgba = source.data(), .count = distinct.count, .order = distinct.place_of}, bits);
    if (run.level == 0) {
      Buffer decoded(source.size());
      coder.decode(bits, distinct.count, decoded.data());
      measure.AddRun(number, run, distinct, source.data(), decoded.data());
    }
    RepeatBlocks(distinct, out_.info.BlockBytes(), bits);
  }

  size_t SourceBytes() const { return footprint_.texels() * RgbaBytes(plain_.info); }  // Of a block.

  // With one bit of alpha, clear texels are black.
  bool MovesHiddenColor() const {
    return settings_.visibility.alpha_is_opacity && !InfoOf(settings_.format).has_one_bit_alpha();
  }

  // The texels that the encoder is to match.
  void Load(const BlockRun& run, uint8_t* rgba) const {
    Gather(plain_, footprint_, run, rgba);
    if (InfoOf(settings_.format).has_one_bit_alpha())
      ApplyCutoff(settings_.alpha_cutoff, {rgba, run.count * SourceBytes()});
    if (MovesHiddenColor()) {
      const int window_rows = WindowRows(encoder_, plain_.info.shape.AtLevel(run.level).width);
      FillClearTexels(plain_, footprint_, run, window_rows, rgba);
    }
  }

  void Encode(const Coder& coder, const SourceBlocks& source, uint8_t* bits) const {
    coder.encode(source, bits);
    const bool stands_alone = encoder_.scope != Scope::kRun || settings_.rdo == 0;
    if (MovesHiddenColor() && stands_alone && settings_.quality != Quality::kFast)
      RefitByOpacity(coder, footprint_, source, out_.info.BlockBytes(), bits);
    if (has_windows()) coder.optimize(source, bits);
  }

  void EncodeWhole() {
    const TextureInfo& info = out_.info;
    size_t count = 0;
    std::vector<PictureSize> pictures;
    for (int level = 0; level < info.levels; ++level) {
      count += BlockCount(info.shape.AtLevel(level), footprint_);
      pictures.insert(
          pictures.end(), info.shape.AtLevel(level).pictures(),
          {info.RowBytes(level) / info.BlockBytes(), info.PictureBytes(level) / info.RowBytes(level)});
    }
    Buffer source(count * SourceBytes()), bits(count * info.BlockBytes());
    uint8_t* rgba = source.data();
    for (const BlockRun& run : RunsOf(info.shape, info.levels, footprint_)) {
      Load(run, rgba);
      rgba += run.count * SourceBytes();
    }
    encoder_.make(info, settings_).encode({source.data(), count, pictures}, bits.data());
    const uint8_t* next = bits.data();
    for (Buffer& level : out_.levels) {
      std::memcpy(level.data(), next, level.size());
      next += level.size();
    }
  }

  const Texture& plain_;
  Texture& out_;
  const Encoder& encoder_;
  Footprint footprint_;
  ErrorMetric metric_;
  EncodeSettings settings_;
};

}  // namespace
}  // namespace blocks

Format PlainFormatFor(Format block_format) {
  const TexelFormat& texel = InfoOf(block_format).texel;
  return texel.is_float() ? Format::kF16 : texel.bits() > 8 ? Format::kU16 : Format::kU8;
}

void SummarizeError(const TextureInfo& info, CompressResult& result) {
  result.psnr = result.error.Psnr(info.channels);
  result.visible = result.error.Visible();
  result.mean_angle = result.visible.mean_angle;
}

CompressResult Compress(const Texture& plain, const EncodeSettings& settings) {
  if (plain.info.format != PlainFormatFor(settings.format) || !blocks::IsGrayOrRgba(plain.info))
    throw std::logic_error("not the plain form of a block format");
  TextureInfo info = plain.info;
  info.format = settings.format;
  const bool drops_alpha =
      HasOptionalAlpha(info.format) && !settings.keeps_opaque_alpha && !blocks::UsesAlpha(plain);
  info.channels = drops_alpha ? 3 : InfoOf(info.format).channels;
  CompressResult result{Texture(info)};
  result.error = blocks::Compressor(plain, settings, result.texture).Run();
  SummarizeError(info, result);
  return result;
}

Texture Decompress(const Texture& compressed) {
  const blocks::Encoder& encoder = blocks::EncoderOf(compressed.info.format);
  const blocks::Footprint footprint = {encoder.block_width, encoder.block_height};
  TextureInfo info = compressed.info;
  info.format = PlainFormatFor(info.format);
  info.channels = 4;
  info.levels = 1;
  info.exact_format.reset();
  Texture plain(info);
  const std::vector<blocks::BlockRun> runs = blocks::RunsOf(info.shape, 1, footprint);
  blocks::ForEachRun(
      runs, [&] { return blocks::BlockCodec(blocks::TexelFormatOf(compressed.info)); },
      [&](blocks::BlockCodec& codec, size_t number) {
        const blocks::BlockRun& run = runs[number];
        Buffer rgba(run.count * codec.DecodedBlockBytes());
        codec.Decode(compressed.levels[0].data() + run.first * compressed.info.BlockBytes(), run.count,
                     rgba.data());
        blocks::PutBack(rgba.data(), footprint, run, plain);
      });
  return plain;
}

VisibleError MeasureVisibleError(const Texture& source, const Texture& other, const Visibility& visibility) {
  const TextureInfo& info = source.info;
  if (InfoOf(info.format).sample.value_or(SampleType::kF32) == SampleType::kF32 ||
      other.info.format != info.format || other.info.shape != info.shape || !blocks::IsGrayOrRgba(info) ||
      !blocks::IsGrayOrRgba(other.info)) {
    throw std::logic_error("not two plain textures of one shape and format");
  }
  constexpr blocks::Footprint kFootprint = {8, 8};  // Any that divides a tile would do.
  const std::vector<blocks::BlockRun> runs = blocks::RunsOf(info.shape, 1, kFootprint);
  // Gray has no more than red to compare, wherever it is stored.
  const blocks::ErrorMetric metric = blocks::MetricOf(info, visibility, info.channels);
  blocks::LevelMeasure measure(info.shape, kFootprint, metric, runs.size());
  ParallelFor(runs.size(), [&](size_t number) {
    const blocks::BlockRun& run = runs[number];
    Buffer before(run.count * kFootprint.texels() * blocks::RgbaBytes(info)), after(before.size());
    blocks::Gather(source, kFootprint, run, before.data());
    blocks::Gather(other, kFootprint, run, after.data());
    measure.AddRun(number, run, blocks::EachOnItsOwn(run.count), before.data(), after.data());
  });
  return measure.Sum().Visible();
}

}  // namespace lintex
