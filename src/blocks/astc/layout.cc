#include "blocks/astc/layout.h"

#include <mutex>
#include <vector>

namespace lintex::blocks::astc {
namespace {

constexpr int kModeFields = 2048;

// A grid of no width where the field is reserved.
constexpr BlockMode ParseMode(int field) {
  const int a = field >> 5 & 3, b = field >> 7 & 3;
  const bool has_low_range = (field & 3) != 0;
  const int range = (field >> 4 & 1) | (has_low_range ? field & 3 : field >> 2 & 3) << 1;
  if (range < 2) return {};
  const auto mode = [&](int width, int height, bool has_flags = true) {
    const bool is_precise = has_flags && (field & 512) != 0;
    return BlockMode{static_cast<uint8_t>(width), static_cast<uint8_t>(height),
                     static_cast<Range>(range - 2 + (is_precise ? 6 : 0)), has_flags && (field & 1024) != 0};
  };
  if (has_low_range) {
    const int form = field >> 2 & 3;
    if (form < 2) return mode(b + 4 + 4 * form, a + 2);
    if (form == 2) return mode(a + 2, b + 8);
    return b < 2 ? mode(a + 2, b + 6) : mode(b, a + 2);
  }
  if (b < 2) return b == 0 ? mode(12, a + 2) : mode(a + 2, 12);
  if (b == 2) return mode(a + 6, (field >> 9) + 6, /*has_flags=*/false);
  return a == 0 ? mode(6, 10) : a == 1 ? mode(10, 6) : BlockMode{};
}

constexpr size_t KeyOfMode(const BlockMode& mode) {
  const int grid = (mode.grid_width - 2) * (kMostSide - 1) + mode.grid_height - 2;
  return (grid * kWeightRanges + static_cast<int>(mode.range)) * 2 + (mode.has_two_planes ? 1 : 0);
}

struct ModeTables {
  std::array<BlockMode, kModeFields> mode_of_field{};
  std::array<uint16_t, KeyOfMode({kMostSide, kMostSide, Range::k32, true}) + 1> field_of_key{};  // 0 is none.
};

const ModeTables& AllModes() {
  static const ModeTables tables = [] {
    ModeTables made;
    for (int field = kModeFields - 1; field > 0; --field) {
      const BlockMode mode = ParseMode(field);
      if (mode.weights() > kMostWeights || mode.weight_bits() < 24 || mode.weight_bits() > 96) continue;
      made.mode_of_field[field] = mode;
      made.field_of_key[KeyOfMode(mode)] = static_cast<uint16_t>(field);
    }
    return made;
  }();
  return tables;
}

std::vector<InfillTaps> MakeInfill(Footprint footprint, int grid_width, int grid_height) {
  const auto bytes = [](auto... numbers) { return std::array{static_cast<uint8_t>(numbers)...}; };
  std::vector<InfillTaps> infill;
  for (int y = 0; y < footprint.height; ++y) {
    const auto [row, down] = PlaceInGrid(y, footprint.height, grid_height);
    for (int x = 0; x < footprint.width; ++x) {
      const auto [column, right] = PlaceInGrid(x, footprint.width, grid_width);
      const int both = (right * down + 8) >> 4, first = row * grid_width + column;
      const int next = right > 0 ? 1 : 0, below = down > 0 ? grid_width : 0;
      infill.push_back({bytes(first, first + next, first + below, first + below + next),
                        bytes(16 - right - down + both, right - both, down - both, both)});
    }
  }
  return infill;
}

uint32_t HashOfSeed(uint32_t p) {
  p ^= p >> 15, p -= p << 17, p += p << 7, p += p << 4;
  p ^= p >> 5, p += p << 16, p ^= p >> 7, p ^= p >> 3;
  p ^= p << 6, p ^= p >> 17;
  return p;
}

}  // namespace

std::optional<BlockMode> ModeOfField(int field) {
  const BlockMode& mode = AllModes().mode_of_field[field];
  return mode.grid_width == 0 ? std::nullopt : std::optional(mode);
}

std::optional<int> FieldOfMode(const BlockMode& mode) {
  const auto is_side = [](int side) { return side >= 2 && side <= kMostSide; };
  if (!is_side(mode.grid_width) || !is_side(mode.grid_height) || mode.range > Range::k32) return std::nullopt;
  const int field = AllModes().field_of_key[KeyOfMode(mode)];
  return field == 0 ? std::nullopt : std::optional(field);
}

GridPlace PlaceInGrid(int texel, int block_side, int grid_side) {
  const int scale = (1024 + block_side / 2) / (block_side - 1);
  const int place = (scale * texel * (grid_side - 1) + 32) >> 6;
  return {place >> 4, place & 15};
}

std::span<const InfillTaps> InfillOf(Footprint footprint, int grid_width, int grid_height) {
  struct Entry {
    std::once_flag is_made;
    const std::vector<InfillTaps>* taps =
        nullptr;  // Never freed, so that no program pays for it at its exit.
  };
  constexpr int kSides = kMostSide - 3, kGridSides = kMostSide - 1;
  static Entry entries[kSides][kSides][kGridSides][kGridSides];
  Entry& entry = entries[footprint.width - 4][footprint.height - 4][grid_width - 2][grid_height - 2];
  std::call_once(entry.is_made,
                 [&] { entry.taps = new std::vector(MakeInfill(footprint, grid_width, grid_height)); });
  return *entry.taps;
}

// Each subset has a sawtooth over the block, and a texel goes to the highest.
void FillPartition(Footprint footprint, int subsets, int seed, uint8_t* subset_of_texel) {
  const uint32_t hash = HashOfSeed(seed + (subsets - 1) * kPartitionSeeds);
  const int by_seed = (seed & 2) != 0 ? 4 : 5, by_count = subsets == 3 ? 6 : 5;
  const int spread = footprint.texels() < 31 ? 2 : 1;
  const auto slope = [&](int nibble, int shift) {
    const auto root = static_cast<int>(hash >> 4 * nibble & 15);
    return (root * root >> shift) * spread;
  };
  std::array<uint8_t, kMostTexels> highest;
  std::fill_n(highest.begin(), footprint.texels(), uint8_t{0});
  std::fill_n(subset_of_texel, footprint.texels(), uint8_t{0});
  for (int subset = 0; subset < subsets; ++subset) {
    const int across = slope(2 * subset, (seed & 1) != 0 ? by_seed : by_count);
    const int down = slope(2 * subset + 1, (seed & 1) != 0 ? by_count : by_seed);
    const auto start = static_cast<int>(hash >> (14 - 4 * subset) & 63);
    for (int y = 0, i = 0; y < footprint.height; ++y) {
      for (int x = 0; x < footprint.width; ++x, ++i) {
        const auto height = static_cast<uint8_t>((start + across * x + down * y) & 63);
        subset_of_texel[i] = height > highest[i] ? static_cast<uint8_t>(subset) : subset_of_texel[i];
        highest[i] = std::max(highest[i], height);
      }
    }
  }
}

}  // namespace lintex::blocks::astc
