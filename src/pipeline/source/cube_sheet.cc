#include "pipeline/source/cube_sheet.h"

#include <algorithm>
#include <numeric>

#include "pipeline/edits/image_rows.h"

namespace lintex {
namespace {

struct FaceCell {
  int column = 0;
  int row = 0;
  bool is_upside_down = false;
};

// The crosses are those of Debevec's light probes, which texassemble and cmft read too.
FaceCell CellOf(CubeLayout layout, int face) {
  if (layout == CubeLayout::kHorizontalStrip) return {face, 0};
  if (layout == CubeLayout::kVerticalStrip) return {0, face};
  constexpr std::array<FaceCell, 6> kCross = {{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}};
  return layout == CubeLayout::kVerticalCross && face == 5 ? FaceCell{1, 3, true} : kCross[face];
}

}  // namespace

std::optional<CubeLayout> FindCubeLayout(const Shape& shape) {
  const auto is = [&](int64_t across, int64_t down) { return shape.width * down == shape.height * across; };
  if (shape.pictures() != 1) return std::nullopt;
  if (is(2, 1)) return CubeLayout::kPanorama;
  if (is(4, 3)) return CubeLayout::kHorizontalCross;
  if (is(3, 4)) return CubeLayout::kVerticalCross;
  if (is(6, 1)) return CubeLayout::kHorizontalStrip;
  if (is(1, 6)) return CubeLayout::kVerticalStrip;
  return std::nullopt;
}

CubeLayout CubeLayoutOf(const Shape& shape) {
  if (const std::optional<CubeLayout> layout = FindCubeLayout(shape)) return *layout;
  Fail(
      "a cube takes six faces, or one picture that is a 2:1 panorama, a 4:3 or 3:4 cross or a 6:1 or 1:6 "
      "strip; this is {}x{}",
      shape.width, shape.height);
}

void CutIntoFaces(SourceImage& source, CubeLayout layout) {
  const Image& sheet = source.pixels;
  const int side = std::gcd(sheet.width(), sheet.height());
  const size_t texel = sheet.layout().bytes();
  Image faces(side, 6 * side, sheet.layout());
  ForEachBand(faces, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      const FaceCell cell = CellOf(layout, y / side);
      const uint8_t* row =
          sheet.Row(cell.row * side + (cell.is_upside_down ? side - 1 - y % side : y % side)) +
          cell.column * faces.row_bytes();
      std::copy_n(row, faces.row_bytes(), faces.Row(y));
      for (int x = 0; x < side && cell.is_upside_down; ++x)
        std::copy_n(row + (side - 1 - x) * texel, texel, faces.Row(y) + x * texel);
    }
  });
  source.pixels = std::move(faces);
  source.shape = {.width = side, .height = side, .faces = 6};
  source.mips.clear();
}

}  // namespace lintex
