// Where a result can be seen to differ from its source.
#pragma once

#include <array>
#include <vector>

#include "image/crop.h"
#include "preview/value_rows.h"

namespace lintex::preview {

// What is compared. As in the visible error of a report, color counts by its opacity and normals by their
// direction.
struct Comparison {
  std::array<bool, 4> channels{};  // Those that the result stores and a shader reads.
  bool is_hdr = false;             // Values are compared as x / (1 + x). Else color is compared in sRGB.
};
Comparison ChooseComparison(const Side& source, const Side& result, const Visibility& visibility,
                            const kernels::RowKernels& kernels);

struct Place {
  Region region;        // In the texels of an ErrorMap's grid.
  double error = 0;     // The mean square.
  double contrast = 0;  // Of the source, for choosing among places that have no error.

  bool HasError() const;
  bool IsWorseThan(const Place& other) const;
};

// The pictures are compared at the size of the larger, which is the grid.
class ErrorMap {
 public:
  // The source covers the result's top left `content`; the rest is padding.
  ErrorMap(const Picture& source, const Picture& result, Size content, const Comparison& comparison,
           const kernels::RowKernels& kernels);

  Size grid() const { return grid_; }
  double MeanSquare() const;

  // At most `count` squares of that side, which lie apart. The worst is first.
  std::vector<Place> WorstPlaces(int count, int side) const;

  // The root of each cell's mean square, over `largest`, which it sets.
  Side AsPicture(float& largest) const;

 private:
  void AddRow(int y, PlaneRow source, PlaneRow result, const Comparison& comparison, bool is_weighted);
  std::vector<float> SumsOfWindows(const std::vector<float>& cells, Size window) const;

  Size grid_;
  int cell_ = 4;  // Its side in texels. Those of the last row and column may be smaller.
  Size cells_;
  std::vector<float> errors_;  // For each cell, summed over its texels and channels.
  std::vector<float> contrasts_;
  std::vector<float> row_;
  double color_squares_ = 0;
  double alpha_squares_ = 0;
  double opacity_ = 0;
  int color_channels_ = 0;
  bool uses_alpha_ = false;
};

double PsnrOf(double mean_square);

}  // namespace lintex::preview
