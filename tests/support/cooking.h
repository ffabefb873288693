// Running the pipeline on an image in memory.
#pragma once

#include <string_view>

#include "pipeline/cook.h"
#include "support/images.h"

namespace lintex::test {

struct Cooked {
  Texture texture;
  std::vector<Finding> findings;

  // Of a plain format.
  Image Level(int level) const;
  std::array<int, 4> Codes(int level, int x = 0, int y = 0) const { return Codes8(Level(level), x, y); }
  std::vector<std::string> FindingCodes() const;
  Bytes AllBytes() const;
};

// From flags such as "role=data filter=kaiser bleed".
TextureOptions OptionsOf(std::string_view flags);

// The role is color unless the flags give one.
Cooked Cook(SourceImage source, std::string_view flags = "", Simd simd = Simd::kAuto,
            SourceImage* normals = nullptr);
inline Cooked Cook(Image pixels, std::string_view flags = "") {
  return Cook(AsSource(std::move(pixels)), flags);
}

}  // namespace lintex::test
