// Mips the slow and obvious way, in double precision, sharing no code with the product.
#pragma once

#include <vector>

#include "image/image.h"

namespace lintex::test {

class ReferenceLevel {
 public:
  using Texel = std::array<double, 4>;

  // Color is decoded from sRGB, unless it is float, and weighted by alpha.
  ReferenceLevel(const Image& image, Role role);

  ReferenceLevel Resized(int width, int height, Filter filter, Wrap wrap) const;
  ReferenceLevel Halved(Filter filter = Filter::kBox, Wrap wrap = Wrap::kClamp) const {
    return Resized(std::max(1, width_ / 2), std::max(1, height_ / 2), filter, wrap);
  }

  int width() const { return width_; }
  int height() const { return height_; }
  // Straight, renormalized and clamped to 0..1.
  Texel At(int x, int y) const;

 private:
  // The channels as they are, then the color times alpha.
  using Sums = std::array<double, 7>;

  ReferenceLevel() = default;

  Role role_ = Role::kData;
  int width_ = 0;
  int height_ = 0;
  std::vector<Sums> texels_;
};

}  // namespace lintex::test
