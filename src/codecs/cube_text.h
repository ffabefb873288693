// The text of .cube files, in Adobe's (IRIDAS) dialect and in Resolve's. Ramps and volumes are both read by
// it.
#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace lintex {

inline constexpr size_t kMaxCubeSide = 256;

struct CubeTable {
  using Triple = std::array<double, 3>;

  size_t size = 0;  // Entries along one axis. 0 if the file has no such table.
  // The inputs of the first and the last entry.
  Triple first = {0, 0, 0};
  Triple last = {1, 1, 1};
  std::vector<Triple> rows;  // In a 3D table red changes fastest, then green.
};

// Where there are both, the curves apply first.
struct CubeTables {
  CubeTable curves;
  CubeTable volume;
};

enum class CubeKind { kCurves, kVolume };

// `text` has been through DecodeText. Throws the cause with its line, also if the file is not of that kind.
CubeTables ParseCube(std::string_view text, CubeKind kind);

}  // namespace lintex
