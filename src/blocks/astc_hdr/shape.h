// The shapes that a block's colors could be given, before anything is rounded: a line for each subset, or a
// line with one channel apart from it.
#pragma once

#include <optional>

#include "blocks/astc_hdr/color.h"
#include "blocks/astc_hdr/tables.h"

namespace lintex::blocks::astc_hdr {

struct Source {
  const Tables& tables;
  PerTexel<Color> texels;  // Alpha is 0 if the block is opaque.
  // The mode that holds any line through them: kHdrGrayWide, kHdrRgb, or one of those with alpha.
  astc::EndpointMode mode;
};

// The weights of one plane, as they should be.
struct Plane {
  PerTexel<float> weights;  // In 0..kFullWeight.
  PerTexel<float> costs;    // The squared error of missing one of those by 1.
};

struct SubsetShape {
  std::array<Color, 2> ends;
  float count = 0;
  float across = 0;  // The squared error of the texels on the line,
  float tint = 0;    // and on the best line along which only the brightness changes.
};

struct Shape {
  int subsets = 1;
  int seed = 0;
  std::optional<int> channel_apart;  // That has the second plane.
  PerTexel<uint8_t> subset_of{};
  std::array<SubsetShape, kMostSubsets> of_subset;
  std::array<Plane, 2> planes;

  int plane_count() const { return channel_apart ? 2 : 1; }
  // 1 in the channels of that plane, and 0 in the others.
  Color ChannelsOf(int plane) const;
};

Shape OneLine(const Source& source, std::optional<int> channel_apart);
Shape LinesOfSubsets(const Source& source, int subsets, const Partition& partition);

// Sets the planes to where the texels lie between the ends of their subsets. Returns the squared error that
// no weights can lessen.
float Project(const Source& source, const Shape& shape, std::span<const std::array<Color, 2>> ends,
              std::array<Plane, 2>& planes);

// The channels, by how much error is left on one line if they are apart from it.
std::array<int, 4> RankChannels(const Source& source);

// The most promising `wanted`, of the `measured` that are most like the groups of the block's colors.
std::vector<const Partition*> RankPartitions(const Source& source, const Shape& one_line, int subsets,
                                             int measured, int wanted);

}  // namespace lintex::blocks::astc_hdr
