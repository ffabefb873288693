// The cube is cut into square rings around the poles' axis, each one texel wide: those of the top and the
// bottom face, and the rows of the four sides. Each column of the panorama is first summed over the latitudes
// at which it crosses a ring. The ring's texels then share out those sums by longitude.
#include "pipeline/edits/panorama.h"

#include "base/parallel.h"
#include "base/turns.h"

namespace lintex {
namespace {

constexpr int kPlanarBandRows = 32;
constexpr int kRingsOfTask = 8;

// A square around the axis, in a cube that reaches from -1 to 1.
struct RingEdge {
  float radius = 1;  // From the axis to the middle of a side.
  float height = 1;
};

// In the upper half of the cube. The lower half is its mirror image.
struct Ring {
  bool is_on_top = false;
  int inset = 0;  // How many texels lie between it and the edge of the top face.
};

// How the texels of a ring share the panorama's columns, as the kernel `resample` takes it.
struct RingTaps {
  int per_side = 0;  // A corner of a ring on top belongs to the side that ends there.
  size_t texels = 0;
  size_t pitch = 0;
  size_t taps = 0;
  std::vector<int32_t> first;
  std::vector<float> weights;
};

// Where each texel starts, in columns, from the left of +Z onward; and where the last one ends.
std::vector<double> ColumnsOfTexels(const Ring& ring, int side, int width) {
  const int first = ring.is_on_top ? ring.inset + 1 : 0;
  const int end = ring.is_on_top ? side - ring.inset : side;
  const double radius = ring.is_on_top ? side - 2 * ring.inset - 1 : side;
  std::vector<double> columns;
  for (int i = first; i < end; ++i) columns.push_back((0.5 + TurnsOf(2 * i - side, radius)) * width);
  for (size_t i = 0, count = 3 * columns.size(); i < count; ++i) columns.push_back(columns[i] + width / 4.0);
  if (columns.empty()) columns = {0};  // It is the one texel at the pole.
  columns.push_back(columns[0] + width);
  return columns;
}

RingTaps TapsOfRing(const Ring& ring, int side, int width) {
  const std::vector<double> columns = ColumnsOfTexels(ring, side, width);
  RingTaps made = {.texels = columns.size() - 1};
  made.per_side = std::max(1, static_cast<int>(made.texels / 4));
  made.pitch = RoundUp(made.texels, kernels::kPlanePadding);
  made.first.resize(made.pitch);
  for (size_t i = 0; i < made.texels; ++i) {
    made.first[i] = static_cast<int32_t>(columns[i]);
    made.taps = std::max(made.taps, static_cast<size_t>(std::ceil(columns[i + 1]) - made.first[i]));
  }
  made.weights.resize(made.taps * made.pitch);
  for (size_t i = 0; i < made.texels; ++i) {
    const double left = columns[i] - made.first[i], right = columns[i + 1] - made.first[i];
    for (int tap = 0; tap < right; ++tap) {
      made.weights[tap * made.pitch + i] =
          static_cast<float>((std::min(right, tap + 1.0) - std::max<double>(left, tap)) / (right - left));
    }
  }
  return made;
}

class Projection {
 public:
  Projection(const PlanarImage& panorama, int side, bool is_weighted, Simd simd)
      : panorama_(panorama),
        width_(static_cast<size_t>(panorama.width())),
        side_(side),
        is_weighted_(is_weighted),
        kernels_(simd),
        sphere_(kernels::SphereKernelsFor(simd)),
        side_taps_(TapsOfRing({}, side, panorama.width())),
        faces_(side, 6 * side, {SampleType::kF32, 4}) {
    for (int y = 0; y <= panorama.height(); ++y)
      edges_.push_back(static_cast<float>(1 - CosineOfTurns(y / (2.0 * panorama.height()))));
    for (size_t x = 0; x < RoundUp(width_, kernels::kPlanePadding); ++x) {
      const double turns = (static_cast<double>(x) + 0.5) / panorama.width();
      cosines_.push_back(static_cast<float>(CosineOfTurns(turns - std::round(4 * turns) / 4)));
    }
  }

  Image Run() && {
    const int half = DivideUp(side_, 2);
    ParallelFor(static_cast<size_t>(DivideUp(2 * half, kRingsOfTask)), [&](size_t task) {
      // A ring goes past the panorama's right edge, so its sums are held twice in a row.
      PlaneRows scratch(2 * panorama_.width() + 2, kAreas + 1, 3);
      const int begin = static_cast<int>(task) * kRingsOfTask;
      for (int i = begin; i < std::min(begin + kRingsOfTask, 2 * half); ++i)
        ProjectRing({i < half, i % half}, scratch);
    });
    return std::move(faces_);
  }

 private:
  static constexpr int kAreas = 4;  // The plane after alpha.

  RingEdge EdgeOf(bool is_on_top, int inset) const {
    const float position = static_cast<float>(side_ - 2 * inset) / static_cast<float>(side_);
    return is_on_top ? RingEdge{std::max(position, 0.0F), 1} : RingEdge{1, position};
  }

  void ProjectRing(const Ring& ring, PlaneRows& scratch) {
    const PlaneRow depths = scratch[0], sums = scratch[1], texels = scratch[2];
    for (int i = 0; i < 2; ++i) {
      const RingEdge edge = EdgeOf(ring.is_on_top, ring.inset + (ring.is_on_top ? 1 - i : i));
      sphere_.depths(cosines_.data(), edge.radius, edge.height, depths[i], width_);
    }
    const RingTaps own = ring.is_on_top ? TapsOfRing(ring, side_, panorama_.width()) : RingTaps();
    const RingTaps& taps = ring.is_on_top ? own : side_taps_;
    for (const bool is_below : {false, true}) {
      kernels::PlanarRows rows = panorama_.rows();
      if (is_below) {
        rows.first = rows.At(panorama_.height() - 1, 0);
        rows.stride = -rows.stride;
      }
      sphere_.sum_between(rows, edges_, depths[0], depths[1], sums.First(4), sums[kAreas], width_);
      for (int plane = kAreas; plane >= 0; --plane) {
        std::copy_n(sums[plane], width_, sums[plane] + width_);
        kernels_.resample(sums[plane], taps.first.data(), taps.weights.data(), taps.pitch, taps.taps,
                          texels[plane], taps.texels);
        if (plane != kAreas) kernels_.divide(texels[plane], texels[kAreas], texels[plane], taps.texels);
      }
      if (is_weighted_) kernels_.unweigh(Const(texels.First(4)), 3, texels.First(4), taps.texels);
      StoreRing(ring, is_below, taps, texels);
    }
  }

  void StoreRing(const Ring& ring, bool is_below, const RingTaps& taps, PlaneRow texels) {
    constexpr std::array kFacesAround = {4, 0, 5, 1};
    const int last = side_ - 1;
    const int first = ring.is_on_top ? std::min(ring.inset + 1, last - ring.inset) : 0;
    for (size_t quarter = 0, at = 0; at < taps.texels; ++quarter) {
      const int face = ring.is_on_top ? (is_below ? 3 : 2) : kFacesAround[quarter];
      for (int i = first; i < first + taps.per_side; ++i, ++at) {
        int x = i, y = ring.is_on_top ? last - ring.inset : ring.inset;
        for (size_t turn = 0; ring.is_on_top && turn < quarter; ++turn) x = std::exchange(y, last - x);
        StoreAs(faces_.Row(face * side_ + (is_below ? last - y : y)) + sizeof(Rgba) * x,
                Rgba{texels[0][at], texels[1][at], texels[2][at], texels[3][at]});
      }
    }
  }

  const PlanarImage& panorama_;
  size_t width_;
  int side_;
  bool is_weighted_;
  kernels::RowKernels kernels_;
  kernels::SphereKernels sphere_;
  RingTaps side_taps_;
  std::vector<float> edges_;    // The depth above each row, and below the last.
  std::vector<float> cosines_;  // Of each column's angle from the middle of its side face.
  Image faces_;
};

}  // namespace

PlanarImage::PlanarImage(int width, int height, int planes,
                         const std::function<void(int y, PlaneRow row)>& fill)
    : width_(width), height_(height), storage_(width, planes, static_cast<size_t>(height)) {
  const PlaneRow first = storage_[0];
  rows_ = {first.data, static_cast<ptrdiff_t>(first.pitch) * planes, first.pitch, planes};
  ParallelFor(static_cast<size_t>(DivideUp(height, kPlanarBandRows)), [&](size_t band) {
    const int begin = static_cast<int>(band) * kPlanarBandRows;
    for (int y = begin; y < std::min(begin + kPlanarBandRows, height); ++y) fill(y, storage_[y]);
  });
}

Image ProjectPanorama(const PlanarImage& panorama, int side, bool is_weighted, Simd simd) {
  return Projection(panorama, side, is_weighted, simd).Run();
}

}  // namespace lintex
