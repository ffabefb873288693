#include "support/textures.h"

#include <cmath>
#include <random>

#include "helper/reader_programs.h"
#include "pipeline/output/sink.h"

namespace lintex::test {
namespace {

PixelLayout LayoutOf(const TextureInfo& info) { return {InfoOf(info.format).sample.value(), info.channels}; }

}  // namespace

Texture PaintTexture(const TextureInfo& info, const std::function<Rgba(int x, int y)>& paint) {
  Texture texture(info);
  for (int level = 0; level < info.levels; ++level) {
    const Shape shape = info.shape.AtLevel(level);
    Image image(shape.width, shape.height * shape.pictures(), LayoutOf(info));
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x) image.Set(x, y, paint(x, y));
    }
    std::copy_n(image.Row(0), info.LevelBytes(level), texture.levels[level].data());
  }
  return texture;
}

Texture NoiseTexture(const TextureInfo& info, uint32_t seed) {
  std::mt19937 random(seed);
  if (info.format == Format::kF16 || info.format == Format::kF32) {
    const auto next = [&] { return static_cast<float>(random() % 100000) / 9999 - 2; };
    return PaintTexture(info, [&](int, int) { return Rgba{next(), next(), next(), next()}; });
  }
  Texture texture(info);
  for (Buffer& level : texture.levels) {
    std::generate_n(level.data(), level.size(), [&] { return static_cast<uint8_t>(random()); });
  }
  return texture;
}

Image LevelImage(const Texture& texture, int level) {
  const Shape shape = texture.info.shape.AtLevel(level);
  Image image(shape.width, shape.height * shape.pictures(), LayoutOf(texture.info));
  std::copy_n(texture.levels[level].data(), texture.levels[level].size(), image.Row(0));
  return image;
}

Bytes Ktx2File(const Texture& texture) { return TextureToBytes(texture, {Container::kKtx2}); }

Bytes DdsFile(const Texture& texture, DdsHeader header) {
  return TextureToBytes(texture, {.container = Container::kDds, .dds_legacy = header == DdsHeader::kLegacy});
}

std::vector<Image> DecodeLevels(ByteView file) {
  SourceImage image = DecodeImage(file, "", {.stored_mips = true, .helper = &ReaderPrograms()});
  image.mips.insert(image.mips.begin(), std::move(image.pixels));
  return std::move(image.mips);
}

Bytes Patched(Bytes file, size_t offset, uint32_t word) {
  Slice(file, offset, sizeof(word));
  StoreAs(&file[offset], word);
  return file;
}

double LargestDifference(const Image& a, const Image& b, int channels) {
  if (a.width() != b.width() || a.height() != b.height()) return INFINITY;
  double largest = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      const Rgba p = a.At(x, y), q = b.At(x, y);
      for (int c = 0; c < channels; ++c) {
        if (std::isnan(p[c]) != std::isnan(q[c])) return INFINITY;
        if (p[c] != q[c] && !std::isnan(p[c])) largest = std::max<double>(largest, std::abs(p[c] - q[c]));
      }
    }
  }
  return largest;
}

}  // namespace lintex::test
