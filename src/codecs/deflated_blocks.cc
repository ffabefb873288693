#include "codecs/deflated_blocks.h"

#include <libdeflate.h>
#include <tbb/parallel_for.h>

namespace lintex {
namespace {

std::vector<DeflatedBlock> CutIntoBlocks(const TextureInfo& info, int width, int height) {
  std::vector<DeflatedBlock> blocks;
  for (int level = 0; level < info.levels; ++level) {
    const Shape shape = info.shape.AtLevel(level);
    for (int y = 0; y < shape.height; y += height) {
      for (int x = 0; x < shape.width; x += width) {
        blocks.push_back({level, x, y, std::min(width, shape.width - x), std::min(height, shape.height - y)});
      }
    }
  }
  return blocks;
}

void DeflateEach(std::span<DeflatedBlock> blocks, int effort, const BlockFiller& fill) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(effort), &libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Bytes plain;
  Bytes packed;
  for (DeflatedBlock& block : blocks) {
    fill(block, plain);
    packed.resize(libdeflate_zlib_compress_bound(compressor.get(), plain.size()));
    const size_t size =
        libdeflate_zlib_compress(compressor.get(), plain.data(), plain.size(), packed.data(), packed.size());
    block.plain_size = plain.size();
    block.deflated.assign(packed.data(), packed.data() + size);
  }
}

}  // namespace

std::vector<DeflatedBlock> DeflateBlocks(const TextureInfo& info, std::optional<int> strip_rows, int effort,
                                         const BlockFiller& fill) {
  std::vector<DeflatedBlock> blocks = strip_rows ? CutIntoBlocks(info, info.shape.width, *strip_rows)
                                                 : CutIntoBlocks(info, kTileSide, kTileSide);
  constexpr size_t kGrain = 4;  // Blocks that share one compressor, at the least.
  tbb::parallel_for(tbb::blocked_range<size_t>(0, blocks.size(), kGrain), [&](const auto& range) {
    DeflateEach(std::span(blocks).subspan(range.begin(), range.size()), effort, fill);
  });
  return blocks;
}

std::string_view WrapModes(Wrap wrap) {
  return wrap == Wrap::kRepeat   ? "periodic,periodic"
         : wrap == Wrap::kMirror ? "mirror,mirror"
                                 : "clamp,clamp";
}

}  // namespace lintex
