#include "blocks/astc/ldr/catalog.h"

#include <set>

#include "base/bytes.h"
#include "base/once_map.h"
#include "blocks/astc/block.h"

namespace lintex::blocks::astc {
namespace {

Catalog MakeCatalog(Footprint footprint) {
  Catalog catalog{footprint};
  for (int height = 2; height <= footprint.height; ++height)
    catalog.rows[height] = MakeGridSide(footprint.height, height);
  for (int width = 2; width <= footprint.width; ++width) {
    catalog.columns[width] = MakeGridSide(footprint.width, width);
    for (int height = 2; height <= footprint.height && width * height <= kMostWeights; ++height)
      catalog.grids.push_back(MakeGrid(footprint, width, height));
  }
  return catalog;
}

// Leaves out the options that have coarser weights than another with their grid, and no finer endpoints.
void AddOptions(const Catalog& catalog, Family family, Budget budget, FamilyCatalog& out) {
  Block block{.subsets = SubsetsOf(family)};
  for (int subset = 0; subset < block.subsets; ++subset)
    block.endpoint_modes[subset] =
        static_cast<EndpointMode>(4 * (budget.mode_class + (subset < budget.raised ? 1 : 0)));
  budget.first = static_cast<int>(out.options.size());
  for (size_t grid = 0; grid < catalog.grids.size(); ++grid) {
    Range finest = Range::k6;  // Which is too coarse to be of use.
    for (int range = kWeightRanges - 1; range >= 0; --range) {
      block.mode = {static_cast<uint8_t>(catalog.grids[grid].width),
                    static_cast<uint8_t>(catalog.grids[grid].height), static_cast<Range>(range),
                    PlanesOf(family) == 2};
      const Range endpoint_range = block.EndpointRange().value_or(Range::k2);
      if (endpoint_range <= finest) continue;
      finest = endpoint_range;
      Block mixed = block;
      mixed.endpoint_modes[0] = static_cast<EndpointMode>(static_cast<int>(block.endpoint_modes[0]) + 1);
      out.options.push_back({static_cast<uint8_t>(grid), block.mode.range, endpoint_range,
                             static_cast<uint8_t>(out.budgets.size()),
                             mixed.EndpointRange() == endpoint_range});
    }
  }
  budget.end = static_cast<int>(out.options.size());
  if (budget.end > budget.first) out.budgets.push_back(budget);
}

void AddPattern(int seed, std::span<const uint8_t> subset_of, int subsets, Patterns& out) {
  out.seeds.push_back(static_cast<uint16_t>(seed));
  const size_t first_word = out.subset_words.size(), first_chunk = out.members.size();
  out.subset_words.resize(first_word + out.words);
  for (int i = 0; i < (subsets - 1) * out.chunks; ++i)
    out.members.push_back(static_cast<uint16_t>(i % out.chunks << Patterns::kTexelsPerChunk));
  std::array<int, kMostSubsets> sizes{};
  for (size_t i = 0; i < subset_of.size(); ++i) {
    const uint32_t subset = subset_of[i];
    ++sizes[subset];
    out.subset_words[first_word + i / Patterns::kTexelsPerWord] |= subset
                                                                   << 2 * (i % Patterns::kTexelsPerWord);
    if (subset > 0)
      out.members[first_chunk + (subset - 1) * out.chunks + i / Patterns::kTexelsPerChunk] |=
          static_cast<uint16_t>(1 << i % Patterns::kTexelsPerChunk);
  }
  for (int subset = 0; subset < subsets; ++subset)
    out.inverse_sizes.push_back(1 / static_cast<float>(sizes[subset]));
}

Patterns MakePatterns(Footprint footprint, int subsets) {
  Patterns patterns{.words = DivideUp(footprint.texels(), Patterns::kTexelsPerWord),
                    .chunks = DivideUp(footprint.texels(), Patterns::kTexelsPerChunk)};
  std::set<Bytes> seen;
  Bytes subset_of(footprint.texels());
  for (int seed = 0; seed < kPartitionSeeds; ++seed) {
    FillPartition(footprint, subsets, seed, subset_of.data());
    // With its subsets numbered from 1 as they appear, a partition has one spelling.
    Bytes spelling = subset_of;
    std::array<uint8_t, kMostSubsets> numbers{};
    uint8_t count = 0;
    for (uint8_t& subset : spelling) {
      if (numbers[subset] == 0) numbers[subset] = ++count;
      subset = numbers[subset];
    }
    if (count == subsets && seen.insert(std::move(spelling)).second)
      AddPattern(seed, subset_of, subsets, patterns);
  }
  return patterns;
}

FamilyCatalog MakeFamilyCatalog(Footprint footprint, Family family) {
  const int subsets = SubsetsOf(family);
  FamilyCatalog made;
  for (int steps = 0; steps <= 3 * subsets; ++steps)
    AddOptions(CatalogOf(footprint), family, {steps / subsets, steps % subsets}, made);
  std::set<uint8_t> grids;
  for (const Option& option : made.options) grids.insert(option.grid);
  made.grids.assign(grids.begin(), grids.end());
  if (subsets > 1) made.patterns = MakePatterns(footprint, subsets);
  return made;
}

}  // namespace

const Catalog& CatalogOf(Footprint footprint) {
  static OnceMap<std::pair<int, int>, Catalog> catalogs;
  return catalogs.Get({footprint.width, footprint.height}, [&] { return MakeCatalog(footprint); });
}

const FamilyCatalog& CatalogOf(Footprint footprint, Family family) {
  static OnceMap<std::tuple<int, int, Family>, FamilyCatalog> catalogs;
  return catalogs.Get({footprint.width, footprint.height, family},
                      [&] { return MakeFamilyCatalog(footprint, family); });
}

const float* NearestEndpoints() {
  static const std::vector<float> table = [] {
    std::vector<float> made(kRanges * kHalfCodes);
    for (auto range = static_cast<int>(Range::k6); range < kRanges; ++range) {
      const Quantizer& quantizer = EndpointQuantizer(static_cast<Range>(range));
      for (int halves = 0; halves < kHalfCodes; ++halves) {
        const int below = quantizer.Nearest(halves / 2),
                  above = quantizer.Nearest(std::min(halves / 2 + 1, 255));
        made[range * kHalfCodes + halves] = static_cast<float>(halves < below + above ? below : above);
      }
    }
    return made;
  }();
  return table.data();
}

}  // namespace lintex::blocks::astc
