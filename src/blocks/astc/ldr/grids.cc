#include "blocks/astc/ldr/grids.h"

#include <cmath>
#include <numeric>

namespace lintex::blocks::astc {
namespace {

using SideRow = std::array<double, kMostSide>;
using SideMatrix = std::array<SideRow, kMostSide>;

double DotRows(const SideRow& a, const SideRow& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void AddRow(const SideRow& from, double factor, SideRow& to) {
  for (int i = 0; i < kMostSide; ++i) to[i] += factor * from[i];
}

// By weight and texel.
SideMatrix SharesAlong(int block_side, int grid_side) {
  SideMatrix shares{};
  for (int texel = 0; texel < block_side; ++texel) {
    const auto [first, sixteenths] = PlaceInGrid(texel, block_side, grid_side);
    shares[first][texel] = 1 - sixteenths / 16.0;
    if (sixteenths > 0) shares[first + 1][texel] = sixteenths / 16.0;
  }
  return shares;
}

// Solves the normal equations by Gauss-Jordan elimination.
SideMatrix PseudoInverse(SideMatrix rows, int count) {
  SideMatrix normal{};
  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < count; ++k) normal[i][k] = DotRows(rows[i], rows[k]);
  }
  for (int pivot = 0; pivot < count; ++pivot) {
    for (int i = 0; i < count; ++i) {
      const double factor = ((i == pivot ? 1 : 0) - normal[i][pivot]) / normal[pivot][pivot];
      AddRow(SideRow(rows[pivot]), factor, rows[i]);
      AddRow(SideRow(normal[pivot]), factor, normal[i]);
    }
  }
  return rows;
}

// By Gram-Schmidt. The shares are symmetric to within a sixteenth, and are taken to be so.
SideMatrix MirroredBasis(const SideMatrix& shares, int block_side, int grid_side) {
  SideMatrix basis{};
  for (int k = 0; k < grid_side; ++k) {
    const double sign = k % 2 == 0 ? 1 : -1;
    for (int i = 0; i < block_side; ++i)
      basis[k][i] = shares[k / 2][i] + sign * shares[k / 2][block_side - 1 - i];
    for (int before = k % 2; before < k; before += 2)
      AddRow(basis[before], -DotRows(basis[k], basis[before]), basis[k]);
    const double length = std::sqrt(DotRows(basis[k], basis[k]));
    for (double& entry : basis[k]) entry /= length;
  }
  return basis;
}

}  // namespace

GridSide MakeGridSide(int block_side, int grid_side) {
  const SideMatrix shares = SharesAlong(block_side, grid_side), solution = PseudoInverse(shares, grid_side);
  const SideMatrix basis = MirroredBasis(shares, block_side, grid_side);
  const int half = (block_side + 1) / 2;
  GridSide side;
  for (int k = 0; k < grid_side; ++k) {
    for (int i = 0; i < block_side; ++i) side.solution[k][i] = static_cast<float>(solution[k][i]);
    // A texel in the middle is its own mirror image, and so is in its sum twice.
    for (int i = 0; i < half; ++i)
      side.basis[k][i] = static_cast<float>(basis[k][i] / (2 * i + 1 == block_side ? 2 : 1));
    for (int a = 0, at = k % 2 * half * (half + 1) / 2; a < half; ++a) {
      for (int b = 0; b <= a; ++b)
        side.projection[at++] += side.basis[k][a] * side.basis[k][b] * (a == b ? 1.0F : 2.0F);
    }
  }
  return side;
}

Grid MakeGrid(Footprint footprint, int width, int height) {
  Grid grid{width, height, width == footprint.width && height == footprint.height, 0};
  std::vector<std::vector<Tap>> of_weight(grid.weights());
  for (const InfillTaps& taps : InfillOf(footprint, width, height)) {
    const auto texel = static_cast<uint32_t>(grid.infill.size());
    std::array<Tap, 4>& infill = grid.infill.emplace_back();
    for (int i = 0; i < 4; ++i) {
      infill[i] = {taps.indices[i], static_cast<float>(taps.shares[i]) / 16};
      if (taps.shares[i] > 0) of_weight[taps.indices[i]].push_back({texel, infill[i].share});
    }
  }
  for (int parities = 0; parities < 4; ++parities) {
    for (int weight = 0; weight < grid.weights(); ++weight) {
      if (weight % width % 2 + weight / width % 2 * 2 != parities) continue;
      float squares = 0;
      for (const Tap& tap : of_weight[weight]) {
        grid.texel_taps.push_back(tap);
        squares += tap.share * tap.share;
      }
      grid.reaches.push_back(
          {static_cast<uint32_t>(weight), static_cast<uint32_t>(grid.texel_taps.size()), squares});
      grid.gain += squares / static_cast<float>(footprint.texels());
    }
  }
  return grid;
}

}  // namespace lintex::blocks::astc
