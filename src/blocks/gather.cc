#include "blocks/gather.h"

#include <cstring>

#include "blocks/texels.h"

namespace lintex::blocks {
namespace {

uint16_t StorableHalf(uint16_t half) {
  constexpr uint16_t kInfinity = 0x7C00;  // Above it lie NaN, then all negative values.
  return half > kInfinity ? 0 : std::min<uint16_t>(half, kInfinity - 1);
}

template <typename Sample, bool kIsHalf = false>
void GatherSamples(const Texture& plain, Footprint footprint, const BlockRun& run, Sample opaque,
                   uint8_t* rgba) {
  using Texel = std::array<Sample, 4>;
  const Shape shape = plain.info.shape.AtLevel(run.level);
  const uint8_t* level = plain.levels[run.level].data();
  const bool is_gray = plain.info.channels == 1;
  ForEachArea(footprint, shape, run, [&](const BlockArea& area) {
    for (int y = 0; y < footprint.height; ++y) {
      const size_t row = area.first_texel + static_cast<size_t>(std::min(y, area.height - 1)) * shape.width;
      if (!kIsHalf && !is_gray && area.width == kSide && footprint.width == kSide) {
        std::memcpy(rgba, level + row * sizeof(Texel), kSide * sizeof(Texel));
        rgba += kSide * sizeof(Texel);
        continue;
      }
      for (int x = 0; x < footprint.width; ++x, rgba += sizeof(Texel)) {
        const size_t at = row + std::min(x, area.width - 1);
        const Sample gray = is_gray ? LoadAs<Sample>(level + at * sizeof(Sample)) : 0;
        Texel texel = is_gray ? Texel{gray, gray, gray, opaque} : LoadAs<Texel>(level + at * sizeof(Texel));
        if constexpr (kIsHalf) std::ranges::transform(texel, texel.begin(), StorableHalf);
        StoreAs(rgba, texel);
      }
    }
  });
}

}  // namespace

size_t BlockCount(const Shape& shape, Footprint footprint) {
  return static_cast<size_t>(DivideUp(shape.width, footprint.width)) *
         DivideUp(shape.height, footprint.height) * shape.pictures();
}

std::vector<BlockRun> RunsOf(const Shape& shape, int levels, Footprint footprint) {
  std::vector<BlockRun> runs;
  for (int level = 0; level < levels; ++level) {
    const size_t blocks = BlockCount(shape.AtLevel(level), footprint);
    for (size_t first = 0; first < blocks; first += BlockRun::kUsualBlocks)
      runs.push_back({level, first, std::min(BlockRun::kUsualBlocks, blocks - first)});
  }
  return runs;
}

size_t RgbaBytes(const TextureInfo& plain) { return plain.format == Format::kU8 ? 4 : 8; }

void Gather(const Texture& plain, Footprint footprint, const BlockRun& run, uint8_t* rgba) {
  if (plain.info.format == Format::kF16)
    return GatherSamples<uint16_t, /*kIsHalf=*/true>(plain, footprint, run, kHalfOne, rgba);
  if (plain.info.format == Format::kU16)
    return GatherSamples<uint16_t>(plain, footprint, run, UINT16_MAX, rgba);
  GatherSamples<uint8_t>(plain, footprint, run, 255, rgba);
}

void PutBack(const uint8_t* rgba, Footprint footprint, const BlockRun& run, Texture& plain) {
  const Shape shape = plain.info.shape.AtLevel(run.level);
  const size_t bytes = RgbaBytes(plain.info);
  uint8_t* level = plain.levels[run.level].data();
  ForEachArea(footprint, shape, run, [&](const BlockArea& area) {
    for (size_t y = 0; y < static_cast<size_t>(area.height); ++y) {
      std::memcpy(level + (area.first_texel + y * shape.width) * bytes, rgba + y * footprint.width * bytes,
                  area.width * bytes);
    }
    rgba += footprint.texels() * bytes;
  });
}

}  // namespace lintex::blocks
