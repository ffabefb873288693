// The first half of the work on a row: from stored texels to the values that level 0 holds.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "findings/value_faults.h"
#include "image/icc_transform.h"
#include "image/row_source.h"
#include "pipeline/mips/plane_rows.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {

// What each plane of a working row is: the colors, then any alpha, then any rebuilt Z.
struct PlaneMap {
  int colors = 3;  // 1 for gray.
  bool has_alpha = false;
  bool has_rebuilt_z = false;
  bool repeats_green = false;             // Red and blue are written as copies of green.
  std::array<int, 3> vector = {0, 1, 2};  // The planes of a normal's X, Y and Z.

  int alpha() const { return colors; }
  int stored() const { return colors + has_alpha; }
  int count() const { return stored() + has_rebuilt_z; }
};

// False if every value that is read is sure to lie in 0..1, and in the range that the output holds.
bool NeedsRepair(PixelLayout layout, const Recipe& recipe);

// Color comes out as linear light, and straight unless the recipe keeps it premultiplied. All members may be
// called from several threads.
class RowReader {
 public:
  // Keeps references to all three.
  RowReader(const RowSource& pixels, const Recipe& recipe, const kernels::RowKernels& kernels);
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;

  const PlaneMap& planes() const { return planes_; }

  // What the output can hold in a stored plane, in the reader's terms.
  Range Holds(int plane) const { return plane < planes_.colors ? color_range_ : alpha_range_; }
  // Narrows that range, for light that is to be summed.
  void ClipNegativeLight() { color_range_.low = 0; }
  // Whether values are the stored integers through the input curve and nothing else, so that level 0 may be
  // copied. Any operation in either list below rules that out, so a new one cannot be forgotten.
  bool OnlyDecodes() const { return curve_is_plain_ && before_repair_.empty() && after_repair_.empty(); }

  // Fills the stored planes, perhaps with values that the output cannot hold.
  void ReadUnrepaired(int y, PlaneRow row) const;
  // Fills all planes. NaN becomes 0 and the rest is clamped.
  void Read(int y, PlaneRow row) const;

 private:
  using Operation = std::function<void(PlaneRow)>;

  void AddColorOperations();
  void AddNormalOperations(const NormalHandling& normal);
  void Unpack(int y, PlaneRow row) const;
  void DecodeCurve(float* plane) const;

  const RowSource& pixels_;
  const Recipe& recipe_;
  const kernels::RowKernels& kernels_;
  size_t width_;
  PlaneMap planes_;
  std::optional<IccToLinear> icc_;
  std::vector<float> curve_;     // By code, for an integer source.
  bool curve_is_plain_ = false;  // Unpacking applies the input's transfer curve alone.
  // What is done to an unpacked row, in order.
  std::vector<Operation> before_repair_;
  std::vector<Operation> after_repair_;
  Range color_range_;
  Range alpha_range_;
  bool needs_repair_;
};

// Makes the normals of `in` unit length in `out`. Only the planes of `map.vector` are read and written.
void NormalizeRow(const kernels::RowKernels& kernels, const PlaneMap& map, NormalRange range, PlaneRow in,
                  PlaneRow out, size_t width);

}  // namespace lintex
