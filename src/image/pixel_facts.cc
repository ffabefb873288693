#include "image/pixel_facts.h"

#include <algorithm>

#include "image/scan.h"

namespace lintex {
namespace {

using Positions = std::vector<TexelPosition>;

Positions ScatteredAndMoved(const Image& image, int across, int down) {
  Positions moved = SamplePositions(image);
  for (auto& [x, y] : moved) {
    x = std::min(x + across, image.width() - 1);
    y = std::min(y + down, image.height() - 1);
  }
  return moved;
}

Positions BorderPositions(const Image& image) {
  constexpr int64_t kAlongEdge = 16;
  Positions border;
  for (int64_t i = 0; i < kAlongEdge && image.width() > 0; ++i) {
    const auto x = static_cast<int>(i * image.width() / kAlongEdge);
    const auto y = static_cast<int>(i * image.height() / kAlongEdge);
    border.insert(border.end(), {{x, 0}, {x, image.height() - 1}, {0, y}, {image.width() - 1, y}});
  }
  return border;
}

Positions PatchPositions(const Image& image) {
  constexpr int kMostPatches = 256;
  Positions positions;
  for (const auto [column, row] : ScatterPositions(DivideUp(image.width(), kPatchSide),
                                                   DivideUp(image.height(), kPatchSide), kMostPatches)) {
    for (int i = 0; i < kPatchSide * kPatchSide; ++i) {
      positions.push_back({std::min(column * kPatchSide + i % kPatchSide, image.width() - 1),
                           std::min(row * kPatchSide + i / kPatchSide, image.height() - 1)});
    }
  }
  return positions;
}

Positions PositionsOf(Probe probe, const Image& image) {
  // The step grows with the image, so that a map looks alike at every resolution. It also reaches past the
  // 2x2 texels that share their chroma in a JPEG file.
  const int step = std::max(1, std::min(image.width(), image.height()) / 128);
  switch (probe) {
    case Probe::kScattered:
      return SamplePositions(image);
    case Probe::kRight:
      return ScatteredAndMoved(image, step, 0);
    case Probe::kBelow:
      return ScatteredAndMoved(image, 0, step);
    case Probe::kBorder:
      return BorderPositions(image);
    case Probe::kAlphaPatches:
      break;
  }
  return image.layout().has_alpha() ? PatchPositions(image) : Positions();
}

}  // namespace

bool IsAlwaysHeld(const Shape& shape) {
  // Below this, guessing from the first rows costs more time than streaming saves.
  constexpr uint64_t kLeastStreamedTexels = 1 << 20;
  return shape.texels() < kLeastStreamedTexels || shape.width == int64_t{shape.height} * shape.height;
}

bool AllTexelsAre(const SourceImage& source, TexelTrait trait) {
  switch (trait) {
    case TexelTrait::kOpaque:
      return AlphaIsEverywhere(source.pixels, 1);
    case TexelTrait::kClear:
      return AlphaIsEverywhere(source.pixels, 0);
    case TexelTrait::kOpaqueOrClear:
      return AlphaIsZeroOrOne(source.pixels);
    case TexelTrait::kGray:
      return IsGrayEverywhere(source.pixels);
    case TexelTrait::kWithoutBlue:
      break;
  }
  return BlueIsEverywhere(source.pixels, 0);
}

std::vector<Rgba> SampleTexels(const SourceImage& source, Probe probe) {
  return FiniteTexels(source.pixels, PositionsOf(probe, source.pixels));
}

}  // namespace lintex
