#include "image/grading_table.h"

#include <cmath>
#include <utility>

#include "image/crop.h"

namespace lintex {
namespace {

// In both, red runs across each run of `side` texels.
enum class TableOrder { kSlices, kHald };

Image StackSlices(const Image& sheet, int side, TableOrder order) {
  Image stack(side, side * side, sheet.layout());
  const int across = sheet.width() / side;
  for (int row = 0; row < stack.height(); ++row) {
    const int slice = row / side;
    const int run = order == TableOrder::kHald ? row % across : slice % across;
    const int y = order == TableOrder::kHald ? row / across : slice / across * side + row % side;
    std::copy_n(sheet.Row(y) + run * stack.row_bytes(), stack.row_bytes(), stack.Row(row));
  }
  return stack;
}

// The mean difference between a texel and its neighbors along each axis, in slices of `height` rows.
double MeanStep(const Image& stack, int height) {
  double sum = 0;
  double steps = 0;
  for (int y = 0; y < stack.height(); ++y) {
    for (int x = 0; x < stack.width(); ++x) {
      const Rgba here = stack.At(x, y);
      const auto add = [&](const Rgba& there) {
        for (size_t c = 0; c < 3; ++c) sum += std::abs(there[c] - here[c]);
        ++steps;
      };
      if (x > 0) add(stack.At(x - 1, y));
      if (y % height > 0) add(stack.At(x, y - 1));
      if (y >= height) add(stack.At(x, y - height));
    }
  }
  return sum / steps;
}

// A grade changes little from one entry to the next, so the right order is the smoothest. A plain picture is
// smoother as it is.
std::optional<Image> StackSquare(const Image& sheet, int side) {
  Image hald = StackSlices(sheet, side, TableOrder::kHald);
  Image slices = StackSlices(sheet, side, TableOrder::kSlices);
  const double hald_step = MeanStep(hald, side);
  const double slices_step = MeanStep(slices, side);
  if (std::min(hald_step, slices_step) >= 1.2 * MeanStep(sheet, sheet.height())) return std::nullopt;
  return slices_step < 0.9 * hald_step ? std::move(slices) : std::move(hald);
}

}  // namespace

bool StackGradingTable(SourceImage& source) {
  const Image& sheet = source.pixels;
  if (source.shape.pictures() > 1) return false;
  int side = 2;
  const auto entries = [&] { return static_cast<uint64_t>(side) * side * side; };
  while (entries() < source.shape.texels()) ++side;
  if (entries() != source.shape.texels() || sheet.width() % side != 0 || sheet.height() % side != 0)
    return false;
  std::optional<Image> stack = sheet.width() == side || sheet.height() == side
                                   ? StackSlices(sheet, side, TableOrder::kSlices)
                                   : StackSquare(sheet, side);
  if (!stack) return false;
  source.pixels = std::move(*stack);
  source.shape = {.width = side, .height = side, .depth = side, .dimensions = Dimensions::k3d};
  source.mips.clear();
  source.color = {};  // A paint program tags the strip as it tags any picture.
  source.is_grading_table = true;
  return true;
}

SourceImage UnrollGradingTable(const SourceImage& source, int level) {
  const int side = source.shape.AtLevel(level).width;
  SourceImage strip = CutOut(source, level, {0, 0, side, side * side});
  const Image stack = std::exchange(strip.pixels, Image(side * side, side, strip.pixels.layout()));
  for (int row = 0; row < stack.height(); ++row)
    std::copy_n(stack.Row(row), stack.row_bytes(),
                strip.pixels.Row(row % side) + row / side * stack.row_bytes());
  strip.shape = {side * side, side};
  return strip;
}

bool IsUpsideDown(const SourceImage& table) {
  // Blue gives 7% of the light, and so rises only that much in a grade to gray.
  constexpr float kLeastRise = 0.02F;
  const int side = table.shape.width;
  const auto at = [&](int x, int y, int z) { return table.pixels.At(x, z * side + y); };
  const int middle = side / 2;
  const int last = side - 1;
  return at(last, middle, middle)[0] - at(0, middle, middle)[0] > kLeastRise &&
         at(middle, 0, middle)[1] - at(middle, last, middle)[1] > kLeastRise &&
         at(middle, middle, last)[2] - at(middle, middle, 0)[2] > kLeastRise;
}

}  // namespace lintex
