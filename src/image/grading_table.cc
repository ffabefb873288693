#include "image/grading_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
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

double DistanceOfEntries(const Rgba& a, const Rgba& b) {
  return std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]);
}

// Means over the lines along one axis, each summed over red, green and blue.
struct AxisMotion {
  double path = 0;   // The sum of a line's steps.
  double range = 0;  // From its lowest value to its highest.
};
using TableMotion = std::array<AxisMotion, 3>;

TableMotion MotionOf(const Image& stack) {
  const int side = stack.width();
  const double lines = side * side;
  TableMotion motion;
  for (size_t axis = 0; axis < 3; ++axis) {
    for (int line = 0; line < side * side; ++line) {
      const auto at = [&](int i) {
        if (axis == 0) return stack.At(i, line);
        return stack.At(line % side, axis == 1 ? line / side * side + i : i * side + line / side);
      };
      Rgba before = at(0), low = before, high = before;
      for (int i = 1; i < side; ++i) {
        const Rgba here = at(i);
        motion[axis].path += DistanceOfEntries(here, before) / lines;
        for (size_t c = 0; c < 3; ++c) {
          low[c] = std::min(low[c], here[c]);
          high[c] = std::max(high[c], here[c]);
        }
        before = here;
      }
      motion[axis].range += DistanceOfEntries(low, high) / lines;
    }
  }
  return motion;
}

// The mean step in the picture from the end of one run to the start of the next: across, or down a column.
double MeanStepAtSeams(const Image& sheet, int side) {
  const bool is_column = sheet.width() == side;
  const int length = is_column ? sheet.height() : sheet.width();
  const int breadth = is_column ? sheet.width() : sheet.height();
  double sum = 0;
  double count = 0;
  for (int i = side; i < length; i += side) {
    for (int j = 0; j < breadth; ++j, ++count) {
      sum += is_column ? DistanceOfEntries(sheet.At(j, i), sheet.At(j, i - 1))
                       : DistanceOfEntries(sheet.At(i, j), sheet.At(i - 1, j));
    }
  }
  return sum / count;
}

// However strong, stepped or inverted a grade is, its colors move along all three axes, and with little back
// and forth. A plain gradient does so too, but it does not start again with each slice.
bool MovesAsTable(const TableMotion& motion, const Image& sheet, int side) {
  constexpr double kLeastRange = 0.03;  // Blue spans 0.07 of each channel in a grade to gray.
  if (side < 3) return false;           // Any eight colors would pass.
  const double most_detour = std::min(2.5, 1 + 0.15 * (side - 2));  // Short lines of noise turn less often.
  for (const AxisMotion& axis : motion) {
    if (!(axis.range > kLeastRange && axis.path <= most_detour * axis.range)) return false;
  }
  const AxisMotion& run = motion[sheet.width() == side ? 1 : 0];
  return MeanStepAtSeams(sheet, side) > std::max(0.4 * run.range, 1.5 * run.path / (side - 1));
}

// Of the orders that the evidence allows, the right one is the smoothest.
std::optional<Image> StackBestOrder(const Image& sheet, int side, TableEvidence evidence) {
  const bool is_strip = sheet.width() == side || sheet.height() == side;
  std::optional<Image> best;
  double best_path = 0;
  for (const TableOrder order : {TableOrder::kHald, TableOrder::kSlices}) {
    if (is_strip && order == TableOrder::kHald) continue;
    Image stack = StackSlices(sheet, side, order);
    const TableMotion motion = MotionOf(stack);
    if (evidence == TableEvidence::kTexels && !MovesAsTable(motion, sheet, side)) continue;
    const double path = motion[0].path + motion[1].path + motion[2].path;
    if (best && !(path < 0.9 * best_path)) continue;
    best = std::move(stack);
    best_path = path;
  }
  return best;
}

}  // namespace

bool StackGradingTable(SourceImage& source, TableEvidence evidence) {
  const Image& sheet = source.pixels;
  if (source.shape.pictures() > 1) return false;
  int side = 2;
  const auto entries = [&] { return static_cast<uint64_t>(side) * side * side; };
  while (entries() < source.shape.texels()) ++side;
  if (entries() != source.shape.texels() || sheet.width() % side != 0 || sheet.height() % side != 0)
    return false;
  std::optional<Image> stack = StackBestOrder(sheet, side, evidence);
  if (!stack) return false;
  source.pixels = std::move(*stack);
  source.shape = {.width = side, .height = side, .depth = side, .dimensions = Dimensions::k3d};
  source.mips.clear();
  source.color = {};  // A paint program tags the strip as it tags any picture.
  source.is_color_table = true;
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
  strip.is_color_table = false;
  return strip;
}

bool IsUpsideDown(const SourceImage& table) {
  // Blue gives 7% of the light, and so rises only that much in a grade to gray.
  constexpr float kLeastRise = 0.02F;
  const int side = table.shape.width;
  const auto at = [&](int x, int y, int z) { return table.pixels.At(x, z * side + y); };
  const int middle = side / 2;
  const int last = side - 1;
  const float red = at(last, middle, middle)[0] - at(0, middle, middle)[0];
  const float green = at(middle, last, middle)[1] - at(middle, 0, middle)[1];
  const float blue = at(middle, middle, last)[2] - at(middle, middle, 0)[2];
  return std::min({red, -green, blue}) > kLeastRise || std::max({red, -green, blue}) < -kLeastRise;
}

}  // namespace lintex
