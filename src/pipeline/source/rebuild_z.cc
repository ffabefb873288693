#include "pipeline/source/rebuild_z.h"

#include "pipeline/edits/image_rows.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex {

void FillBlueWithZ(SourceImage& source, NormalRange range, Simd simd) {
  const kernels::RowKernels kernels(simd);
  EditEachLevel(source, [&](Image given, const Shape&) {
    Image level = std::move(given).Unshared();
    const auto width = static_cast<size_t>(level.width());
    ForEachBand(level, [&](int begin, int end) {
      PlaneRows rows(level.width(), 4);
      const PlaneRow row = rows[0];
      for (int y = begin; y < end; ++y) {
        kernels.unpack(level.Row(y), level.layout(), nullptr, row.First(level.layout().channels), width);
        kernels.rebuild_z(row[0], row[1], range, row[2], width);
        StoreRow(kernels, Const(row.First(4)), level.layout(), level.Row(y), width);
      }
    });
    return level;
  });
}

}  // namespace lintex
