#include "pipeline/lighting/light_tree.h"

#include "base/parallel.h"
#include "base/turns.h"
#include "pipeline/lighting/rays.h"

namespace lintex {
namespace {

// For each light, its energy times X, Y, Z and 1.
class LightSums {
 public:
  static constexpr int kCount = 16;

  void Add(int index, double value) { sums_[index] += value; }
  void Add(const kernels::PointLights& lights) {
    for (size_t i = 0; i < lights.size(); ++i) {
      const double energy = lights[i].energy;
      for (size_t axis = 0; axis < 3; ++axis) sums_[4 * i + axis] += energy * lights[i].direction[axis];
      sums_[4 * i + 3] += energy;
    }
  }

  kernels::PointLights Lights() const {
    kernels::PointLights lights;
    for (size_t i = 0; i < lights.size(); ++i) {
      const double energy = sums_[4 * i + 3], scale = energy > 0 ? 1 / energy : 0;
      for (size_t axis = 0; axis < 3; ++axis)
        lights[i].direction[axis] = static_cast<float>(sums_[4 * i + axis] * scale);
      lights[i].energy = static_cast<float>(energy);
    }
    return lights;
  }

 private:
  std::array<double, kCount> sums_{};
};

// The sky on a grid of samples: its texels, each cut into equal parts where it is wider than a leaf may be.
class SkySamples {
 public:
  SkySamples(const Sky& sky, double finest, Simd simd)
      : sky_(sky), kernels_(simd), sphere_(kernels::SphereKernelsFor(simd)) {
    // Finer leaves would cost memory for nothing. Coarser ones would blur the edge of a sun's light.
    constexpr double kLeafRadians = 0.0095;
    const double texel = (sky.is_panorama ? kRadiansOfTurn : 2.0) / sky.light.width();
    parts_ = static_cast<int>(std::ceil(texel / finest));
    width_ = sky.light.width() * parts_;
    height_ = sky.is_panorama ? sky.light.height() * parts_ : width_;
    leaf_side_ = std::max(1, static_cast<int>(std::lround(std::min(finest, kLeafRadians) / texel)));
    leaf_radius_ = static_cast<float>(texel / parts_ * leaf_side_ * std::numbers::sqrt2 / 2);
    if (!sky.is_panorama) return;
    longitudes_ = PlaneRows(width_, 2);
    for (int x = 0; x < width_; ++x) {
      const double turns = (x + 0.5) / width_ - 0.5;
      longitudes_[0][0][x] = static_cast<float>(SineOfTurns(turns));
      longitudes_[0][1][x] = static_cast<float>(CosineOfTurns(turns));
    }
  }

  int leaves_across() const { return DivideUp(width_, leaf_side_); }
  int leaves_down() const { return DivideUp(height_, leaf_side_); }

  void MakeLeaves(int picture, int row, std::span<LightCell> leaves) {
    PlaneRows rays(width_, 4), radiance(width_, 1), sums(width_, 4, 4);
    for (int y = row * leaf_side_; y < std::min((row + 1) * leaf_side_, height_); ++y) {
      const int stacked = picture * height_ + y;
      sky_.is_panorama ? RaysOfPanorama(y, rays[0]) : RaysOfCube(stacked, rays[0]);
      for (size_t light = 0; light < 4; ++light) {
        sphere_.add_light(Radiance(stacked, light, radiance[0][0]), Const(rays[0].First(4)),
                          sums[light].First(4), static_cast<size_t>(width_));
      }
    }
    const PlaneRow all = sums[0];
    for (int leaf = 0; leaf < std::ssize(leaves); ++leaf) {
      LightSums of_leaf;
      for (int x = leaf * leaf_side_; x < std::min((leaf + 1) * leaf_side_, width_); ++x) {
        for (int i = 0; i < LightSums::kCount; ++i) of_leaf.Add(i, all[i][x]);
      }
      leaves[leaf] = {of_leaf.Lights(), leaf_radius_};
    }
  }

 private:
  const float* Radiance(int y, size_t light, float* scratch) const {
    if (light == kernels::kWhiteLight) {
      std::fill_n(scratch, width_, 1.0F);
      return scratch;
    }
    const float* texels = sky_.light.rows().At(y / parts_, static_cast<int>(light));
    if (parts_ == 1) return texels;
    for (int x = 0; x < width_; ++x) scratch[x] = texels[x / parts_];
    return scratch;
  }

  void RaysOfPanorama(int y, PlaneRow rays) {
    const auto width = static_cast<size_t>(width_);
    const double from_top = (y + 0.5) / (2 * height_), sine = SineOfTurns(from_top);
    kernels_.scale_and_add(longitudes_[0][0], static_cast<float>(sine), 0, rays[0], width);
    std::fill_n(rays[1], width, static_cast<float>(CosineOfTurns(from_top)));
    kernels_.scale_and_add(longitudes_[0][1], static_cast<float>(sine), 0, rays[2], width);
    std::fill_n(rays[3], width,
                static_cast<float>(2 * sine * SineOfTurns(0.25 / height_) * kRadiansOfTurn / width_));
  }

  void RaysOfCube(int y, PlaneRow rays) const {
    const auto in_middle = static_cast<float>(4.0 / width_ / width_);
    for (int x = 0; x < width_; ++x) {
      const Ray ray = RayOfTexel(x, y, width_);
      for (int axis = 0; axis < 3; ++axis) rays[axis][x] = ray.direction[axis];
      rays[3][x] = ray.density * in_middle;
    }
  }

  const Sky& sky_;
  kernels::RowKernels kernels_;
  kernels::SphereKernels sphere_;
  int parts_ = 1;
  int width_ = 0;
  int height_ = 0;  // Of one picture.
  int leaf_side_ = 1;
  float leaf_radius_ = 0;
  PlaneRows longitudes_;  // The sine and the cosine of each column of a panorama.
};

}  // namespace

LightTree::LightTree(const Sky& sky, double finest, Simd simd) : pictures_(sky.is_panorama ? 1 : 6) {
  SkySamples samples(sky, finest, simd);
  const int across = samples.leaves_across(), down = samples.leaves_down();
  const size_t rows = static_cast<size_t>(pictures_) * down;
  levels_.push_back({across, down, std::vector<LightCell>(rows * across)});
  ParallelFor(rows, [&](size_t row) {
    samples.MakeLeaves(static_cast<int>(row) / down, static_cast<int>(row) % down,
                       std::span(levels_[0].cells).subspan(row * across, across));
  });
  while (levels_.back().width > 1) AddLevel();
  LightSums all;
  for (const LightCell& root : levels_.back().cells) all.Add(root.lights);
  total_ = all.Lights();
}

void LightTree::AddLevel() {
  const int width = DivideUp(levels_.back().width, 2), height = DivideUp(levels_.back().height, 2);
  const size_t rows = static_cast<size_t>(pictures_) * height;
  const auto level = static_cast<int>(levels_.size());
  levels_.push_back({width, height, std::vector<LightCell>(rows * width)});
  ParallelFor(rows, [&](size_t row) {
    for (int x = 0; x < width; ++x) {
      const Place place = {level, static_cast<int>(row) / height, x, static_cast<int>(row) % height};
      LightSums sums;
      ForEachChild(place, [&](const Place& child) { sums.Add(CellAt(child).lights); });
      LightCell& cell = levels_[level].cells[row * width + x];
      cell.lights = sums.Lights();
      ForEachChild(place, [&](const Place& child) {
        const LightCell& part = CellAt(child);
        const float away = Distance(part.lights[kernels::kWhiteLight].direction,
                                    cell.lights[kernels::kWhiteLight].direction);
        cell.radius = std::max(cell.radius, away + part.radius);
      });
    }
  });
}

}  // namespace lintex
