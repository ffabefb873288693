// One color grade, as a formula and in the files that hold such tables.
#pragma once

#include "support/images.h"

namespace lintex::test {

// It mixes the channels, each in its own way, so that a mix-up of axes shows.
inline Rgba GradedEntry(int side, int red, int green, int blue) {
  const double r = red / (side - 1.0), g = green / (side - 1.0), b = blue / (side - 1.0);
  return {static_cast<float>(0.8 * r * r + 0.15 * g + 0.05),
          static_cast<float>(0.7 * std::sqrt(g) + 0.2 * r * b),
          static_cast<float>(0.6 * b + 0.3 * (1 - r) * g), 1};
}

// The rows of a .cube file, in which red changes fastest.
inline std::string CubeRows(int side) {
  std::string rows;
  for (int i = 0; i < side * side * side; ++i) {
    const Rgba entry = GradedEntry(side, i % side, i / side % side, i / side / side);
    rows += fmt::format("{} {} {}\n", entry[0], entry[1], entry[2]);
  }
  return rows;
}

enum class SheetOrder { kSlices, kSlicesUpsideDown, kHald };

// The table as one 16-bit picture of this width.
inline Image GradingSheet(int side, int width, SheetOrder order) {
  Image sheet(width, side * side * side / width, {SampleType::kU16, 3});
  for (int y = 0; y < sheet.height(); ++y) {
    for (int x = 0; x < width; ++x) {
      const int i = y * width + x;
      const int green = order == SheetOrder::kSlices ? y % side : side - 1 - y % side;
      sheet.Set(x, y,
                order == SheetOrder::kHald
                    ? GradedEntry(side, i % side, i / side % side, i / side / side)
                    : GradedEntry(side, x % side, green, y / side * (width / side) + x / side));
    }
  }
  return sheet;
}

}  // namespace lintex::test
