// The codebooks are made from the distinct blocks. Then each picture is gone through in BasisLZ's order, and
// a block trades its entries for a neighbor's endpoint or a recent selector where the bits saved are worth
// it.
#include "blocks/etc1s/encode.h"

#include <bit>
#include <optional>

#include "base/bytes.h"
#include "base/parallel.h"
#include "blocks/etc1s/codebooks.h"
#include "blocks/etc1s/history.h"

namespace lintex::blocks::etc1s {
namespace {

constexpr uint32_t kNoTile = UINT32_MAX;

Budget BudgetOf(Quality quality, Content content) {
  constexpr Budget kFast = {.endpoints = 1024, .selectors = 1024, .rounds = 1, .relative_lambda = 0.06F};
  constexpr Budget kDefault = {.endpoints = 2560, .selectors = 3072, .rounds = 1, .relative_lambda = 0.048F};
  constexpr Budget kBest = {.endpoints = 12288, .selectors = 8000, .rounds = 4, .relative_lambda = 0.015F};
  Budget budget = quality == Quality::kFast ? kFast : quality == Quality::kDefault ? kDefault : kBest;
  // Alpha decides where edges lie, and so is kept closer.
  if (content == Content::kAlpha) budget.relative_lambda *= 0.5F;
  return budget;
}

// Alpha that is all opaque or all clear is no part of the search, and takes a block that clamps to it.
std::optional<Block> ExactBlockOf(const Tile& tile) {
  const uint8_t value = tile[0][0];
  if (value % 255 != 0 || std::ranges::any_of(tile, [&](const auto& texel) { return texel[0] != value; }))
    return std::nullopt;
  return value == 0 ? Block{} : Block{{{31, 31, 31}}, UINT32_MAX};
}

// Gives a use for each distinct tile, and sets each block's position among them.
std::vector<Use> FindDistinct(std::span<const Tile> tiles, std::span<const float> weights, Content content,
                              std::vector<uint32_t>& positions) {
  std::vector<Use> uses;
  std::vector<uint32_t> slots(std::bit_ceil(2 * tiles.size()), kNoTile);
  positions.assign(tiles.size(), kNoTile);
  for (uint32_t at = 0; at < tiles.size(); ++at) {
    if (content == Content::kAlpha && ExactBlockOf(tiles[at])) continue;
    const auto words = std::bit_cast<std::array<uint64_t, 8>>(tiles[at]);
    uint64_t hash = 0;
    for (const uint64_t word : words) hash = (std::rotl(hash, 27) ^ word) * 0x9E3779B97F4A7C15;
    size_t slot = static_cast<size_t>(hash >> 32) & (slots.size() - 1);
    while (slots[slot] != kNoTile &&
           std::bit_cast<std::array<uint64_t, 8>>(tiles[uses[slots[slot]].tile]) != words)
      slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] == kNoTile) {
      slots[slot] = static_cast<uint32_t>(uses.size());
      uses.push_back({at, 0});
    }
    uses[slots[slot]].weight += weights[at];
    positions[at] = slots[slot];
  }
  return uses;
}

// Chooses for the blocks of some rows of one picture, in order.
class RdoChooser {
 public:
  RdoChooser(const Codebooks& books, Simd simd)
      : books_(books), recent_(history_.size(), TermsOfSelector(0, kNever), simd) {}

  void Choose(std::span<const Tile> tiles, size_t columns, std::span<Use> uses) {
    for (size_t at = 0; at < uses.size(); ++at) {
      Use& use = uses[at];
      if (use.tile == kNoTile) continue;
      const bool has_left = at % columns > 0, has_above = at >= columns;
      const std::array<const Use*, 4> donors = {
          has_left ? &uses[at - 1] : nullptr, has_above ? &uses[at - columns] : nullptr,
          has_left && has_above ? &uses[at - columns - 1] : nullptr, &use};
      use = Cheapest(tiles[use.tile], use, donors);
      Remember(use.selector);
    }
  }

 private:
  static constexpr float kNever = 1e20F;

  // The figures for bits are about what the Huffman codes of real textures come to.
  static float BitsOfSlot(size_t slot) { return 3 + 0.7F * static_cast<float>(std::bit_width(slot)); }

  // The donors of an endpoint are the blocks to the left, above, and above to the left, and last its own.
  Use Cheapest(const Tile& tile, const Use& own, const std::array<const Use*, 4>& donors) const {
    constexpr float kEndpointBits[] = {1.5F, 2, 3, 9};
    const float lambda = books_.LambdaOf(own);
    const Terms own_sums = SumsByShade(tile, books_.selector(own.selector));
    const size_t own_slot = history_.Find(own.selector);
    const float own_bits =
        own_slot < history_.size() ? BitsOfSlot(own_slot) : books_.BitsOf(own.selector) + 1;
    Use best = own;
    float least = kNever;
    const auto offer = [&](uint16_t endpoint, int selector, float cost) {
      if (cost >= least) return;
      least = cost;
      best.endpoint = endpoint;
      best.selector = static_cast<uint16_t>(selector);
    };
    std::array<int, 4> tried = {-1, -1, -1, -1};
    for (size_t i = 0; i < donors.size(); ++i) {
      if (donors[i] == nullptr || donors[i]->tile == kNoTile ||
          std::ranges::count(tried, donors[i]->endpoint) > 0)
        continue;
      const uint16_t endpoint = donors[i]->endpoint;
      tried[i] = endpoint;
      const Palette& palette = books_.palette(endpoint);
      offer(endpoint, own.selector,
            Product(own_sums, palette.terms) + lambda * (kEndpointBits[i] + own_bits));
      const size_t slot = recent_.Least(QueryForSelector(tile, palette, lambda));
      if (history_[slot] == SelectorHistory::kUnused) continue;
      const Terms sums = SumsByShade(tile, books_.selector(history_[slot]));
      offer(endpoint, history_[slot],
            Product(sums, palette.terms) + lambda * (kEndpointBits[i] + BitsOfSlot(slot)));
    }
    return best;
  }

  void Remember(int selector) {
    const size_t slot = history_.Find(selector);
    if (slot == history_.size()) {
      const size_t taken = history_.Add(selector);
      return recent_.Set(taken, TermsOfSelector(books_.selector(selector), BitsOfSlot(taken)));
    }
    const size_t other = history_.Use(slot);
    if (other == slot) return;
    recent_.Swap(slot, other);
    for (const size_t each : {slot, other})
      recent_.SetTerm(each, kBitsTerm,
                      history_[each] == SelectorHistory::kUnused ? kNever : BitsOfSlot(each));
  }

  const Codebooks& books_;
  SelectorHistory history_;
  Table recent_;  // A row for each slot.
};

void ChooseByRateAndDistortion(const Codebooks& books, std::span<const Tile> tiles,
                               std::span<const PictureSize> pictures, Simd simd, std::span<Use> uses) {
  // Bands are independent, so that threads can share them. Each starts with no history, which costs little.
  constexpr size_t kBandRows = 64;
  std::vector<std::pair<size_t, std::span<Use>>> bands;
  for (const auto [columns, rows] : pictures) {
    for (size_t row = 0; row < rows; row += kBandRows)
      bands.emplace_back(columns, uses.subspan(row * columns, std::min(kBandRows, rows - row) * columns));
    uses = uses.subspan(rows * columns);
  }
  ParallelFor(bands.size(),
              [&](size_t i) { RdoChooser(books, simd).Choose(tiles, bands[i].first, bands[i].second); });
}

// How much the color of each block counts: as much as its most opaque texel. A filter reaches into the blocks
// beside a visible one, and the rest keep a rough likeness at little cost.
std::vector<float> WeightsByOpacity(std::span<const ByteBlock> sources,
                                    std::span<const PictureSize> pictures) {
  constexpr float kShareOfNeighbor = 0.25F;
  constexpr float kLeastWeight = 1.0F / 256;
  std::vector<float> weights(sources.size(), kLeastWeight);
  size_t first = 0;
  for (const auto [columns, rows] : pictures) {
    for (size_t at = 0; at < columns * rows; ++at) {
      uint8_t greatest = 0;
      for (const auto& texel : sources[first + at]) greatest = std::max(greatest, texel[3]);
      const float opacity = static_cast<float>(greatest) / 255;
      const size_t x = at % columns, y = at / columns;
      for (size_t row = y > 0 ? y - 1 : 0; row < std::min(y + 2, rows); ++row) {
        for (size_t column = x > 0 ? x - 1 : 0; column < std::min(x + 2, columns); ++column) {
          float& weight = weights[first + row * columns + column];
          weight = std::max(weight, row == y && column == x ? opacity : opacity * kShareOfNeighbor);
        }
      }
    }
    first += columns * rows;
  }
  return weights;
}

std::vector<Block> EncodeSlices(std::span<ByteBlock> sources, std::span<const float> weights,
                                std::span<const PictureSize> pictures, Content content, Quality quality,
                                Simd simd) {
  const Metric metric(content == Content::kColor ? 0.8F : 0, content == Content::kAlpha);
  for (Tile& tile : sources) metric.AddLuma(tile);
  std::vector<uint32_t> positions;
  std::vector<Use> distinct = FindDistinct(sources, weights, content, positions);
  std::vector<Block> blocks(sources.size());
  for (size_t at = 0; at < blocks.size(); ++at) {
    if (positions[at] == kNoTile) blocks[at] = ExactBlockOf(sources[at]).value_or(Block());
  }
  if (distinct.empty()) return blocks;

  Codebooks books(sources, distinct, metric, BudgetOf(quality, content), simd);
  std::vector<Use> uses(sources.size(), Use{kNoTile});
  for (size_t at = 0; at < uses.size(); ++at) {
    if (positions[at] != kNoTile) uses[at] = distinct[positions[at]];
    uses[at].weight = weights[at];
  }
  ChooseByRateAndDistortion(books, sources, pictures, simd, uses);
  std::erase_if(uses, [](const Use& use) { return use.tile == kNoTile; });
  books.Refit(uses);
  auto use = uses.begin();
  for (size_t at = 0; at < blocks.size(); ++at) {
    if (positions[at] == kNoTile) continue;
    blocks[at] = {books.palette(use->endpoint).endpoint, books.selector(use->selector)};
    ++use;
  }
  return blocks;
}

}  // namespace

void Encode(std::span<ByteBlock> sources, std::span<const PictureSize> pictures, Content content,
            bool has_alpha, const EncodeSettings& settings, uint8_t* out) {
  const size_t stride = (has_alpha ? 2 : 1) * sizeof(Block);
  const auto encode = [&](Content slices, uint8_t* first) {
    const bool is_weighted = settings.visibility.alpha_is_opacity && slices != Content::kAlpha;
    const std::vector<float> weights =
        is_weighted ? WeightsByOpacity(sources, pictures) : std::vector<float>(sources.size(), 1);
    const std::vector<Block> blocks =
        EncodeSlices(sources, weights, pictures, slices, settings.quality, settings.simd);
    for (size_t at = 0; at < blocks.size(); ++at) StoreAs(first + at * stride, blocks[at]);
  };
  // The search of color puts luma in the place of alpha.
  std::vector<uint8_t> alphas(has_alpha ? sources.size() * kTexels : 0);
  for (size_t i = 0; i < alphas.size(); ++i) alphas[i] = sources[i / kTexels][i % kTexels][3];
  encode(content, out);
  for (size_t i = 0; i < alphas.size(); ++i) sources[i / kTexels][i % kTexels].fill(alphas[i]);
  if (has_alpha) encode(Content::kAlpha, out + sizeof(Block));
}

}  // namespace lintex::blocks::etc1s
