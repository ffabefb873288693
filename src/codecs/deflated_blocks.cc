#include "codecs/deflated_blocks.h"

#include <libdeflate.h>

#include "base/parallel.h"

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
  // A compressor is slow to set up, so a run of blocks shares one. Each thread still gets several runs.
  constexpr size_t kShortestRun = 4, kRunsForEachThread = 8;
  const size_t run = blocks.size() <= kShortestRun
                         ? kShortestRun
                         : std::max(kShortestRun, blocks.size() / (kRunsForEachThread * ThreadCount()));
  ParallelFor(DivideUp(blocks.size(), run), [&](size_t i) {
    DeflateEach(std::span(blocks).subspan(i * run, std::min(run, blocks.size() - i * run)), effort, fill);
  });
  return blocks;
}

std::string_view WrapModes(Wrap wrap) {
  return wrap == Wrap::kRepeat   ? "periodic,periodic"
         : wrap == Wrap::kMirror ? "mirror,mirror"
                                 : "clamp,clamp";
}

}  // namespace lintex
