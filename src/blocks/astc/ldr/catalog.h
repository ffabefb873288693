// What the encoder can choose from in one footprint: grids, ways to share out a block's bits, and partitions.
#pragma once

#include <vector>

#include "blocks/astc/ldr/effort.h"
#include "blocks/astc/ldr/grids.h"

namespace lintex::blocks::astc {

// One way to share out a block's bits.
struct Option {
  uint8_t grid;  // In the catalog.
  Range weight_range;
  Range endpoint_range;
  uint8_t budget;  // In its family.
  bool may_mix;    // The subsets can differ in their endpoint modes at no loss of range.
};

// The options that leave room for a number of endpoint values.
struct Budget {
  int mode_class;  // Of the subsets,
  int raised;      // but for so many, which are of the next.
  int first;       // In the family's options.
  int end;
};

// The distinct partitions in which no subset is empty.
struct Patterns {
  static constexpr int kTexelsPerWord = 16;
  static constexpr int kTexelsPerChunk = 6;

  std::vector<uint16_t> seeds;
  int words = 0;                       // For a pattern.
  std::vector<uint32_t> subset_words;  // By pattern, with two bits for each texel.
  int chunks = 0;
  // By pattern, subset from the second on, and chunk: 64 times the chunk, plus a bit for each member in it.
  std::vector<uint16_t> members;
  std::vector<float> inverse_sizes;  // By pattern and subset.
};

struct FamilyCatalog {
  std::vector<Budget> budgets;
  std::vector<Option> options;
  std::vector<uint8_t> grids;  // Those that the options use, by width.
  Patterns patterns;
};

struct Catalog {
  Footprint footprint;
  std::array<GridSide, kMostSide + 1> columns;  // By the grid's width,
  std::array<GridSide, kMostSide + 1> rows;     // and by its height.
  std::vector<Grid> grids;
};

inline constexpr int kMostGrids = 96;
inline constexpr int kMostBudgets = 7;
inline constexpr int kMostOptions = 1 << 12;

// These are made on first use, and kept.
const Catalog& CatalogOf(Footprint footprint);
const FamilyCatalog& CatalogOf(Footprint footprint, Family family);

// By range and by twice a value, rounded down: the nearest value of an endpoint.
inline constexpr int kHalfCodes = 512;
const float* NearestEndpoints();

}  // namespace lintex::blocks::astc
