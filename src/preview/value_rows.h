// The rows of one picture as floats, with the curve undone.
#pragma once

#include <array>
#include <vector>

#include "pipeline/mips/plane_rows.h"
#include "preview/side.h"

namespace lintex::preview {

// One picture of a side's level.
struct Picture {
  const Side& side;
  int level = 0;
  int index = 0;

  int width() const { return side.levels[level].shape.width; }
  int height() const { return side.levels[level].shape.height; }
  const uint8_t* Row(int y) const { return side.levels[level].pixels.Row(index * height() + y); }
};

class ValueRows {
 public:
  ValueRows(const Picture& picture, const kernels::RowKernels& kernels);

  // Fills four planes with finite values: gray is repeated, and a missing alpha is 1.
  void Read(int y, PlaneRow row) const;

 private:
  Picture picture_;
  const kernels::RowKernels& kernels_;
  std::vector<float> curve_;  // For each code of an 8-bit side.
};

// The same, stretched as a GPU samples it: bilinearly, with clamped edges.
class StretchedRows {
 public:
  // The picture's top left `part` becomes `size` texels.
  StretchedRows(const Picture& picture, Size part, Size size, const kernels::RowKernels& kernels);

  // Quickest from the top down.
  void Read(int y, PlaneRow row);

 private:
  struct Tap {
    int first;
    int second;
    float share;  // Of the second.
  };
  static Tap TapAt(int position, int size, int part, int whole);
  PlaneRow WidenedRow(int y);

  ValueRows rows_;
  int height_;
  Size part_;
  Size size_;
  std::vector<Tap> columns_;  // Empty where nothing is stretched.
  PlaneRows held_;            // An even row, an odd row, and one as it was read.
  std::array<int, 2> held_rows_ = {-1, -1};
};

}  // namespace lintex::preview
