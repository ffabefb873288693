#include "pipeline/mips/cube_cascade.h"

#include "base/parallel.h"
#include "image/cube.h"
#include "pipeline/mips/taps.h"

namespace lintex {
namespace {

constexpr int kCubeBandRows = 64;

// One step of one cube.
class CubeFaces {
 public:
  CubeFaces(int side, int planes)
      : side_(side), planes_(planes), rows_(side, planes, 6 * static_cast<size_t>(side)) {}

  int side() const { return side_; }
  PlaneRow Row(int face, int y) { return rows_[static_cast<size_t>(face) * side_ + y]; }

  // Row `y` of a face, with `margin` texels before and after it. Whatever lies outside the face, rows too, is
  // the texel of another face in the same direction.
  void ReadExtended(int face, int y, int margin, PlaneRow out) {
    const bool is_inside = y >= 0 && y < side_;
    for (int plane = 0; plane < planes_ && is_inside; ++plane)
      std::copy_n(Row(face, y)[plane], side_, out[plane] + margin);
    for (int x = -margin; x < side_ + margin; ++x) {
      if (is_inside && x == 0) x = side_;
      const FacePoint point = FacePointOf(DirectionOf({face, Center(x), Center(y)}));
      const PlaneRow row = Row(point.face, Index(point.t));
      for (int plane = 0; plane < planes_; ++plane) out[plane][x + margin] = row[plane][Index(point.s)];
    }
  }

 private:
  float Center(int index) const { return static_cast<float>(2 * index + 1) / static_cast<float>(side_) - 1; }
  int Index(float position) const {
    return std::clamp(static_cast<int>((position + 1) / 2 * static_cast<float>(side_)), 0, side_ - 1);
  }

  int side_;
  int planes_;
  PlaneRows rows_;
};

// Calls body(face, begin, end) for runs of rows that cover the six faces.
void ForEachCubeBand(int side, const std::function<void(int face, int begin, int end)>& body) {
  const int bands = DivideUp(side, kCubeBandRows);
  ParallelFor(6 * static_cast<size_t>(bands), [&](size_t index) {
    const int begin = static_cast<int>(index) % bands * kCubeBandRows;
    body(static_cast<int>(index) / bands, begin, std::min(begin + kCubeBandRows, side));
  });
}

// Rows begin..end of a face of `to`: each source row is narrowed first, and the results are then mixed.
void FilterCubeBand(CubeFaces& from, CubeFaces& to, const Taps& taps, int planes, int face, int begin,
                    int end, const kernels::RowKernels& kernels) {
  const int margin = taps.count() + 1;
  const int first = taps.First(begin);
  const int count = taps.First(end - 1) + taps.count() - first;
  PlaneRows extended(from.side() + 2 * margin + 2 * static_cast<int>(kernels::kPlanePadding), planes);
  PlaneRows narrowed(to.side(), planes, static_cast<size_t>(count));
  for (int i = 0; i < count; ++i) {
    from.ReadExtended(face, first + i, margin, extended[0]);
    for (int plane = 0; plane < planes; ++plane)
      taps.Apply(kernels, extended[0][plane] + margin, narrowed[i][plane]);
  }
  std::vector<const float*> rows(static_cast<size_t>(taps.count()));
  std::vector<float> weights(rows.size());
  for (int y = begin; y < end; ++y) {
    for (int plane = 0; plane < planes; ++plane) {
      for (int tap = 0; tap < taps.count(); ++tap) {
        rows[tap] = narrowed[taps.First(y) + tap - first][plane];
        weights[tap] = taps.Weight(y, tap);
      }
      kernels.mix(rows, weights.data(), to.Row(face, y)[plane], static_cast<size_t>(to.side()));
    }
  }
}

}  // namespace

void RunCubeCascade(const Cascade& cascade, const kernels::RowKernels& kernels,
                    const std::function<std::unique_ptr<RowWorker>()>& make_worker) {
  for (int layer = 0; layer < cascade.steps[0].layers; ++layer) {
    CubeFaces from(cascade.steps[0].width, cascade.planes);
    ForEachCubeBand(from.side(), [&](int face, int begin, int end) {
      const std::unique_ptr<RowWorker> worker = make_worker();
      for (int y = begin; y < end; ++y)
        worker->Load((6 * layer + face) * from.side() + y, /*owned=*/true, from.Row(face, y));
      worker->EndBand();
    });
    for (int step = 1; step < std::ssize(cascade.steps); ++step) {
      CubeFaces to(cascade.steps[step].width, cascade.planes);
      const Taps taps(cascade.filter, from.side(), to.side());
      ForEachCubeBand(to.side(), [&](int face, int begin, int end) {
        FilterCubeBand(from, to, taps, cascade.planes, face, begin, end, kernels);
        const std::unique_ptr<RowWorker> worker = make_worker();
        for (int y = begin; y < end; ++y)
          worker->Take(step, (6 * layer + face) * to.side() + y, to.Row(face, y));
        worker->EndBand();
      });
      from = std::move(to);
    }
  }
}

}  // namespace lintex
