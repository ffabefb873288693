#include "image/pixel_facts.h"

#include <algorithm>
#include <numeric>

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
  return shape.texels() < kLeastStreamedTexels || shape.width == int64_t{shape.height} * shape.height;
}

bool AllTexelsAre(const SourceImage& source, TexelTrait trait) {
  return source.facts ? source.facts->traits[static_cast<size_t>(trait)] : AllTexelsAre(source.pixels, trait);
}

std::vector<Rgba> SampleTexels(const SourceImage& source, Probe probe) {
  if (source.facts) return source.facts->texels[static_cast<size_t>(probe)];
  return FiniteTexels(source.pixels, PositionsOf(probe, source.pixels));
}

FactGatherer::FactGatherer(const Image& outline) : first_stop_(static_cast<size_t>(outline.height()) + 1) {
  std::array<Positions, kProbes> positions;
  for (size_t probe = 0; probe < kProbes; ++probe) {
    positions[probe] = PositionsOf(static_cast<Probe>(probe), outline);
    texels_[probe].resize(positions[probe].size());
    for (const TexelPosition& at : positions[probe]) ++first_stop_[at.y];
  }
  // A counting sort: each row's stops are filled in from its end.
  std::partial_sum(first_stop_.begin(), first_stop_.end(), first_stop_.begin());
  stops_.resize(first_stop_.back());
  for (uint32_t probe = 0; probe < kProbes; ++probe) {
    for (uint32_t i = 0; i < positions[probe].size(); ++i)
      stops_[--first_stop_[positions[probe][i].y]] = {positions[probe][i].x, probe, i};
  }
}

PixelFacts FactGatherer::GuessFrom(const Image& first_rows) const {
  PixelFacts guess = {.texels = texels_};
  for (size_t trait = 0; trait < kTexelTraits; ++trait)
    guess.traits[trait] = AllTexelsAre(first_rows, static_cast<TexelTrait>(trait));
  for (int y = 0; y + 1 < std::ssize(first_stop_); ++y) {
    for (uint32_t i = first_stop_[y]; i < first_stop_[y + 1]; ++i)
      guess.texels[stops_[i].probe][stops_[i].index] = first_rows.At(stops_[i].x, y % first_rows.height());
  }
  return guess;
}

void FactGatherer::Take(int y, const TexelRow& row) {
  for (uint32_t i = first_stop_[y]; i < first_stop_[y + 1]; ++i)
    texels_[stops_[i].probe][stops_[i].index] = row.At(stops_[i].x);
  const auto confirm = [&](TexelTrait trait) {
    std::atomic<bool>& is_refuted = is_refuted_[static_cast<size_t>(trait)];
    if (is_refuted) return false;
    if (AllTexelsAre(row, trait)) return true;
    is_refuted = true;
    return false;
  };
  if (!confirm(TexelTrait::kOpaque)) confirm(TexelTrait::kOpaqueOrClear);
  for (const TexelTrait trait : {TexelTrait::kClear, TexelTrait::kGray, TexelTrait::kWithoutBlue})
    confirm(trait);
}

PixelFacts FactGatherer::Gathered() const {
  PixelFacts facts = {.texels = texels_};
  for (size_t trait = 0; trait < kTexelTraits; ++trait) facts.traits[trait] = !is_refuted_[trait];
  return facts;
}

}  // namespace lintex
