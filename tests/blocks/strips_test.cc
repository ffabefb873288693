// Blocks come out the same however the work is divided.
#include <gtest/gtest.h>

#include "blocks/distinct.h"
#include "pipeline/output/compressing_sink.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

class LevelsSink : public RowSink {
 public:
  explicit LevelsSink(const TextureInfo& info) : texture(info) {}
  void Write(int level, uint64_t offset, ByteView bytes) override {
    std::ranges::copy(bytes, texture.levels[level].data() + offset);
  }
  Texture texture;
};

TEST(Strips, GiveTheBlocksAndTheErrorOfTheWholeTexture) {
  // Two layers of two strips each, with sides that no block fits.
  const Texture plain =
      NoiseTexture({.channels = 1, .shape = {.width = 2049, .height = 263, .layers = 2}, .levels = 3});
  const EncodeSettings settings = {Format::kBc4, Quality::kFast};
  const CompressResult whole = Compress(plain, settings);
  LevelsSink blocks(whole.texture.info);
  CompressingSink strips(plain.info, whole.texture.info, settings, blocks);
  for (int level = 0; level < 3; ++level) {
    // From the bottom, in runs of rows that cross the strips' edges.
    const size_t picture = plain.info.PictureBytes(level), run = 37 * plain.info.RowBytes(level);
    for (size_t end = 2 * picture; end > 0;) {
      const size_t size = std::min(run, (end - 1) % picture + 1);
      end -= size;
      strips.Write(level, end, plain.levels[level].view().subspan(end, size));
    }
    EXPECT_TRUE(std::ranges::equal(blocks.texture.levels[level].view(), whole.texture.levels[level].view()));
  }
  EXPECT_NEAR(strips.Result().psnr, whole.psnr, 1e-9);
}

TEST(DistinctBlocks, AreKeptOnceAndPutBack) {
  const std::string_view text = "aaabaaccabcc";
  Bytes blocks(text.begin(), text.end());
  const blocks::DistinctBlocks distinct = blocks::KeepDistinct(blocks, 2);
  EXPECT_EQ(AsText(blocks).substr(0, 2 * distinct.count), "aaabcc");
  blocks::RepeatBlocks(distinct, 2, blocks.data());
  EXPECT_EQ(AsText(blocks), text);
}

}  // namespace
}  // namespace lintex::test
