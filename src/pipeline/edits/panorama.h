// From a panorama to the faces of a cube.
#pragma once

#include <functional>

#include "kernels/sphere.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex {

// A whole image as red, green, blue and perhaps alpha, each a plane of floats.
class PlanarImage {
 public:
  // `fill` is called once for each row, from several threads.
  PlanarImage(int width, int height, int planes, const std::function<void(int y, PlaneRow row)>& fill);

  int width() const { return width_; }
  int height() const { return height_; }
  const kernels::PlanarRows& rows() const { return rows_; }

 private:
  int width_;
  int height_;
  PlaneRows storage_;
  kernels::PlanarRows rows_;
};

// Projects an equirectangular panorama, in linear light, onto a stack of faces of four floats a texel. Its
// center is +Z, +X lies a quarter to the right of that, and its top is +Y: the order of a horizontal cross.
//
// Each texel is the mean of the panorama over its area, so no light is lost or counted twice. Under
// `is_weighted`, color has been weighted by alpha with the kernel `weigh`, and comes out straight.
Image ProjectPanorama(const PlanarImage& panorama, int side, bool is_weighted, Simd simd);

}  // namespace lintex
