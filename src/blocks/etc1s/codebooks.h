// The endpoints and selectors that a texture's blocks choose from, found by Lloyd's algorithm: each block
// takes the entry that suits it best, each entry moves to suit its blocks, and so on in turn.
#pragma once

#include <functional>
#include <span>

#include "blocks/etc1s/metric.h"

namespace lintex::blocks::etc1s {

// A tile, how much it counts, and the entries that it takes.
struct Use {
  uint32_t tile = 0;
  float weight = 1;  // 1 for each time that it occurs, or less where it is faint.
  uint16_t endpoint = 0;
  uint16_t selector = 0;
};

struct Budget {
  size_t endpoints;
  size_t selectors;
  int rounds;
  float relative_lambda;  // The share of a block's error that one bit is worth.
};

class Codebooks {
 public:
  // `tiles` must outlive it. It sets the entries of `uses`, of which there is at least one.
  Codebooks(std::span<const Tile> tiles, std::span<Use> uses, const Metric& metric, const Budget& budget,
            Simd simd);

  const Palette& palette(size_t endpoint) const { return palettes_[endpoint]; }
  Selector selector(size_t entry) const { return selectors_[entry]; }
  // About what it takes to name a selector that is not in the history.
  float BitsOf(size_t entry) const { return selector_bits_[entry]; }

  // The error that one bit is worth in the block of this use.
  float LambdaOf(const Use& use) const { return lambdas_[use.tile] / std::min(use.weight, 1.0F); }

  // Moves each entry to suit these uses.
  void Refit(std::span<const Use> uses);

 private:
  void StartEndpoints(std::span<Use> uses);
  void StartSelectors(std::span<Use> uses);
  Selector ShadesOf(const Use& use) const;
  void FitEndpointsFreely(std::span<const Use> uses);
  void FitEndpoints(std::span<const Use> uses);
  void FitSelectors(std::span<const Use> uses);
  void MergeEqualEntries(std::span<Use> uses);
  void ChooseEndpoints(std::span<Use> uses) const;
  void ChooseSelectors(std::span<Use> uses) const;
  void CountSelectors(std::span<const Use> uses);
  void WeighBits(std::span<const Use> uses);

  std::span<const Tile> tiles_;
  Metric metric_;
  Budget budget_;
  Simd simd_;
  std::vector<Palette> palettes_;
  std::vector<Selector> selectors_;  // While there are none, each texel takes its nearest shade.
  std::vector<float> selector_bits_;
  std::vector<float> lambdas_;  // By tile.
};

}  // namespace lintex::blocks::etc1s
