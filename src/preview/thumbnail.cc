#include "preview/thumbnail.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>

// jpeglib.h needs <cstdio>.
#include <jpeglib.h>

#include "codecs/png.h"
#include "options/option_table.h"
#include "pipeline/cook.h"

namespace lintex {
namespace {

// Up to this a picture is shown enlarged, and PNG costs little more than JPEG.
constexpr int kMostLosslessTexels = 32 * 32;
constexpr int kJpegQuality = 80;

// Opaque RGB, over a checkerboard.
Image Flatten(Texture texture) {
  const TextureInfo& info = texture.info;
  const Image texels = texture.TakeImage(0, SampleType::kU8);
  const int square = DivideUp(std::max(texels.width(), texels.height()), 12);
  Image flat(texels.width(), texels.height(), {SampleType::kU8, 3});
  for (int y = 0; y < flat.height(); ++y) {
    for (int x = 0; x < flat.width(); ++x) {
      Rgba texel = texels.At(x, y);
      const float behind = (x / square + y / square) % 2 == 0 ? 0.4F : 0.6F;
      const float alpha = info.alpha == AlphaMode::kStraight ? texel[3] : 1;
      for (int c = 0; c < 3; ++c) texel[c] = alpha * texel[c] + (1 - alpha) * behind;
      flat.Set(x, y, texel);
    }
  }
  return flat;
}

// With valid settings libjpeg fails only for want of memory.
Bytes EncodeJpeg(Image rgb) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct info{};
  info.err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr) { throw std::bad_alloc(); };
  jpeg_create_compress(&info);
  const std::unique_ptr<jpeg_compress_struct, decltype(&jpeg_destroy_compress)> owner(&info,
                                                                                      jpeg_destroy_compress);
  unsigned char* memory = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&info, &memory, &size);
  info.image_width = static_cast<JDIMENSION>(rgb.width());
  info.image_height = static_cast<JDIMENSION>(rgb.height());
  info.input_components = 3;
  info.in_color_space = JCS_RGB;
  jpeg_set_defaults(&info);
  jpeg_set_quality(&info, kJpegQuality, TRUE);
  info.optimize_coding = TRUE;
  // The detail of normal and packed maps is in their chroma, so none of it is halved.
  info.comp_info[0].h_samp_factor = info.comp_info[0].v_samp_factor = 1;
  jpeg_start_compress(&info, TRUE);
  for (int y = 0; y < rgb.height(); ++y) {
    JSAMPROW row = rgb.Row(y);
    jpeg_write_scanlines(&info, &row, 1);
  }
  jpeg_finish_compress(&info);
  const std::unique_ptr<unsigned char, decltype(&std::free)> file(memory, &std::free);
  return {memory, memory + size};
}

Image ToDisplay(SourceImage picture, int side, const Reading& reading) {
  TextureOptions display = SourceOptions(reading.options);
  display.container = Container::kPng;
  display.format = Format::kU8;
  display.max_size = side;
  display.alpha_coverage = 0;

  // A two-channel normal map is shown with the Z that a shader would give it.
  Usage role = reading.role;
  role.normal.lacks_blue = role.normal.layout == NormalLayout::kTwoChannel;
  FileReport report;
  Prepared prepared = Prepare({std::move(picture), role}, {.options = display, .simd = reading.simd}, report);
  return Flatten(MakeTexture(std::move(prepared), report));
}

float Busyness(const Image& image, const Region& region) {
  constexpr int kStep = 5;
  float sum = 0;
  for (int y = region.y + 1; y < region.y + region.height; y += kStep) {
    for (int x = region.x + 1; x < region.x + region.width; x += kStep) {
      const Rgba here = image.At(x, y);
      const Rgba before = image.At(x - 1, y - 1);
      for (int c = 0; c < 3; ++c) sum += std::fmin(std::abs(here[c] - before[c]), 1.0F);
    }
  }
  return sum;
}

}  // namespace

Thumbnail MakeThumbnail(const SourceImage& source, int level, int side, const Reading& reading) {
  const Shape shape = source.shape.AtLevel(level);
  return MakeThumbnail(CutOut(source, level, {0, 0, shape.width, shape.height}), side, reading);
}

Thumbnail MakeThumbnail(SourceImage source, int side, const Reading& reading) {
  if (source.shape.pictures() > 1 || source.stored_format || !source.mips.empty())
    return MakeThumbnail(source, 0, side, reading);
  source.is_panorama = false;  // It is shown as it was saved, not as a cube.
  Image flat = ToDisplay(std::move(source), side, reading);
  if (flat.width() * flat.height() <= kMostLosslessTexels) return {EncodePng(flat), "image/png"};
  return {EncodeJpeg(std::move(flat)), "image/jpeg"};
}

Region BusiestRegion(const SourceImage& source, int side) {
  const Shape& shape = source.shape;
  Region tile = {0, 0, std::min(side, shape.width), std::min(side, shape.height)};
  Region busiest = tile;
  float most = 0;
  for (tile.y = 0; tile.y + tile.height <= shape.height; tile.y += tile.height) {
    for (tile.x = 0; tile.x + tile.width <= shape.width; tile.x += tile.width) {
      const float busyness = Busyness(source.pixels, tile);
      if (busyness > most) busiest = tile;
      most = std::max(most, busyness);
    }
  }
  return busiest;
}

Thumbnail MakeDetail(const SourceImage& source, const Region& region, const Reading& reading) {
  const int side = std::max(region.width, region.height);
  return {EncodePng(ToDisplay(CutOut(source, 0, region), side, reading)), "image/png"};
}

}  // namespace lintex
