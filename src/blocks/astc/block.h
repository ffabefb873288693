// One ASTC block as its fields, and as its 128 bits.
#pragma once

#include <optional>
#include <variant>

#include "blocks/astc/endpoints.h"
#include "blocks/astc/layout.h"

namespace lintex::blocks::astc {

// The specification's void-extent block.
struct FlatBlock {
  std::array<uint16_t, 4> rgba;  // Halves, or else fractions of 65535.
  bool is_hdr = false;
};

// Endpoints and weights are values and not codes. Pack takes the nearest that their ranges have.
struct Block {
  BlockMode mode;
  int subsets = 1;
  int seed = 0;                  // Of the partition.
  int second_plane_channel = 0;  // With two planes.
  std::array<EndpointMode, kMostSubsets> endpoint_modes{};
  std::array<EndpointValues, kMostSubsets> endpoints{};
  std::array<uint8_t, kMostWeights> weights{};  // Row by row. Two planes alternate.

  // The largest that fits beside the weights. Nothing if no legal block has this mode and these endpoint
  // modes.
  std::optional<Range> EndpointRange() const;
};

struct IllegalBlock {};

std::variant<IllegalBlock, FlatBlock, Block> Unpack(const uint8_t* bytes, Footprint footprint);

void Pack(const FlatBlock& block, uint8_t* bytes);
void Pack(const Block& block, uint8_t* bytes);  // A legal one.

}  // namespace lintex::blocks::astc
