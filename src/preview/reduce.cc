#include "preview/reduce.h"

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <numeric>

// jpeglib.h needs <cstdio>.
#include <jpeglib.h>

namespace lintex::preview {
namespace {

// Each texel is the mean of a box of the picture's. Color under clear texels shows only where a whole box is
// clear.
PlaneRows MeansOfBoxes(const Picture& picture, Size size, const kernels::RowKernels& kernels) {
  const auto width = static_cast<size_t>(picture.width());
  const bool is_weighted = picture.side.HasOpacity() && picture.side.alpha == AlphaMode::kStraight;
  const auto start_of = [](int box, int boxes, int texels) {
    return static_cast<int>(int64_t{box} * texels / boxes);
  };
  const ValueRows rows(picture, kernels);
  PlaneRows means(size.width, 4, size.height), scratch(picture.width(), 4, 2);
  const PlaneRow row = scratch[0], sums = scratch[1];
  for (int y = 0; y < size.height; ++y) {
    const int top = start_of(y, size.height, picture.height());
    const int bottom = start_of(y + 1, size.height, picture.height());
    for (int c = 0; c < 4; ++c) std::fill_n(sums[c], width, 0.0F);
    for (int from = top; from < bottom; ++from) {
      rows.Read(from, row);
      if (is_weighted) kernels.weigh(row.First(4), 3, width);
      for (int c = 0; c < 4; ++c) std::transform(sums[c], sums[c] + width, row[c], sums[c], std::plus());
    }
    for (int x = 0; x < size.width; ++x) {
      const int left = start_of(x, size.width, picture.width());
      const int right = start_of(x + 1, size.width, picture.width());
      const auto texels = static_cast<float>((right - left) * (bottom - top));
      for (int c = 0; c < 4; ++c)
        means[y][c][x] = std::accumulate(sums[c] + left, sums[c] + right, 0.0F) / texels;
    }
    if (is_weighted) kernels.unweigh(Const(means[y].First(4)), 3, means[y].First(4), size.width);
  }
  return means;
}

// The range grows in powers of two, so that pictures which look alike get the same one.
void FitRange(Role role, kernels::Extent extent, Reduced& reduced) {
  constexpr double kPqPeak = 10000, kBrightestWhite = 1000;
  constexpr float kSlack = 1.01F;
  while (reduced.high * kSlack < extent.high) reduced.high *= 2;
  if (role != Role::kColor) {
    while (reduced.low * kSlack > extent.low) reduced.low = std::min(2 * reduced.low, -1.0F);
  } else if (reduced.high == 1) {
    reduced.transfer = kSrgb;
  } else {
    reduced.transfer = {Curve::kPq};
    reduced.paper_white = std::min(kPqPeak / std::exchange(reduced.high, 1), kBrightestWhite);
  }
}

void ToCodes(std::span<float> values, const Reduced& reduced, const kernels::RowKernels& kernels) {
  if (reduced.transfer == kSrgb) return kernels.encode_srgb(values.data(), values.data(), values.size());
  for (float& value : values) {
    value = static_cast<float>(FromLinear(
        reduced.transfer, (value - reduced.low) / (reduced.high - reduced.low), reduced.paper_white));
  }
}

bool HaveLikeCodes(const Image& one, const Image& other) {
  constexpr int kMostDifference = 12;
  constexpr size_t kMostMeanSquare = 3;
  if (one.width() != other.width() || one.height() != other.height() || one.layout() != other.layout())
    return false;
  size_t squares = 0;
  for (int y = 0; y < one.height(); ++y) {
    const uint8_t *a = one.Row(y), *b = other.Row(y);
    for (size_t i = 0, end = one.row_bytes(); i < end; ++i) {
      const int difference = std::abs(a[i] - b[i]);
      if (difference > kMostDifference) return false;
      squares += static_cast<size_t>(difference * difference);
    }
  }
  return squares <= kMostMeanSquare * one.row_bytes() * static_cast<size_t>(one.height());
}

}  // namespace

Reduced Reduce(const Picture& picture, int side, const kernels::RowKernels& kernels) {
  // Each halving keeps whole texels in a box, and gives all levels of a texture the same size.
  Shape size = {picture.width(), picture.height()};
  while (std::max(size.width, size.height) > side) size = size.AtLevel(1);
  const auto width = static_cast<size_t>(size.width);
  const int colors = picture.side.Has('l') ? 1 : 3;
  PlaneRows means = MeansOfBoxes(picture, {size.width, size.height}, kernels);

  kernels::Extent extent;
  bool is_opaque = true;
  for (int y = 0; y < size.height; ++y) {
    for (int c = 0; c < colors; ++c) {
      const kernels::Extent of_row = kernels.extent(means[y][c], width);
      extent = {std::min(extent.low, of_row.low), std::max(extent.high, of_row.high)};
    }
    is_opaque = is_opaque && std::all_of(means[y][3], means[y][3] + width, [](float a) { return a >= 1; });
  }
  Reduced reduced = {Image(size.width, size.height, {SampleType::kU8, colors})};
  if (!is_opaque) reduced.alpha = Image(size.width, size.height, {SampleType::kU8, 1});
  FitRange(picture.side.role, extent, reduced);
  for (int y = 0; y < size.height; ++y) {
    const PlaneRow row = means[y];
    for (int c = 0; c < colors; ++c) ToCodes({row[c], width}, reduced, kernels);
    kernels.pack(Const(row.First(4)), Format::kU8, colors, reduced.color.Row(y), width);
    if (reduced.alpha)
      kernels.pack({row[3], row[3], row[3], row[3]}, Format::kU8, 1, reduced.alpha->Row(y), width);
  }
  return reduced;
}

bool LookAlike(const Reduced& one, const Reduced& other) {
  const auto meaning = [](const Reduced& each) {
    return std::tuple(each.transfer, each.paper_white, each.low, each.high, each.alpha.has_value());
  };
  return meaning(one) == meaning(other) && HaveLikeCodes(one.color, other.color) &&
         (!one.alpha || HaveLikeCodes(*one.alpha, *other.alpha));
}

// With valid settings libjpeg fails only for want of memory.
Bytes ToSmallJpeg(const Image& image) {
  constexpr int kJpegQuality = 75;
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
  info.image_width = static_cast<JDIMENSION>(image.width());
  info.image_height = static_cast<JDIMENSION>(image.height());
  info.input_components = image.layout().channels;
  info.in_color_space = image.layout().channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults(&info);
  jpeg_set_quality(&info, kJpegQuality, TRUE);
  info.optimize_coding = TRUE;
  // The detail of normal and packed maps is in their chroma, so none of it is halved.
  info.comp_info[0].h_samp_factor = info.comp_info[0].v_samp_factor = 1;
  jpeg_start_compress(&info, TRUE);
  for (int y = 0; y < image.height(); ++y) {
    auto* row = const_cast<uint8_t*>(image.Row(y));
    jpeg_write_scanlines(&info, &row, 1);
  }
  jpeg_finish_compress(&info);
  const std::unique_ptr<unsigned char, decltype(&std::free)> file(memory, &std::free);
  return {memory, memory + size};
}

}  // namespace lintex::preview
