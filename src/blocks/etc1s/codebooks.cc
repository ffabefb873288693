#include "blocks/etc1s/codebooks.h"

#include <cmath>
#include <map>
#include <numeric>

#include "base/bytes.h"
#include "base/parallel.h"
#include "blocks/etc1s/clusters.h"
#include "kernels/targets.h"

// Highway comes after kernels/targets.h.
#include <hwy/cache_control.h>

namespace lintex::blocks::etc1s {
namespace {

using Entry = uint16_t Use::*;

void ForEachIndex(size_t count, const std::function<void(size_t)>& body) {
  constexpr size_t kChunk = 4096;
  ParallelFor(DivideUp(count, kChunk), [&](size_t chunk) {
    for (size_t i = chunk * kChunk; i < std::min(count, (chunk + 1) * kChunk); ++i) body(i);
  });
}

// Calls body(entry, members) for each entry that is in use. The members are positions in `uses`.
void ForEachEntry(std::span<const Tile> tiles, std::span<const Use> uses, Entry entry, size_t count,
                  const std::function<void(size_t, std::span<const uint32_t>)>& body) {
  std::vector<uint32_t> starts(count + 2), members(uses.size());
  for (const Use& use : uses) ++starts[use.*entry + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (uint32_t i = 0; i < uses.size(); ++i) members[starts[uses[i].*entry + 1]++] = i;
  constexpr size_t kChunk = 64;
  ParallelFor(DivideUp(count, kChunk), [&](size_t chunk) {
    for (size_t at = chunk * kChunk; at < std::min(count, (chunk + 1) * kChunk); ++at) {
      const auto own = std::span(members).subspan(starts[at], starts[at + 1] - starts[at]);
      // They lie all over the texture, and waiting for each in turn would take most of the time.
      for (const uint32_t member : own) {
        hwy::Prefetch(&tiles[uses[member].tile].front());
        hwy::Prefetch(&tiles[uses[member].tile].back());
      }
      if (!own.empty()) body(at, own);
    }
  });
}

// Moves each use to the best of the entries near its own: of each `spread` groups of the table, the nearest
// at each position. Like entries have near numbers, and so seldom compete for a position.
void ChooseNearby(std::span<const Tile> tiles, std::span<Use> uses, Entry entry, std::span<const Terms> rows,
                  size_t spread, Simd simd, const std::function<Terms(size_t)>& query_of_entry,
                  const std::function<Terms(const Use&)>& query_of) {
  spread = std::min(spread, DivideUp(rows.size(), Table::kGroup));
  const size_t period = spread * Table::kGroup;
  std::vector<Table> parts(spread, Table(DivideUp(rows.size(), period) * Table::kGroup, rows[0], simd));
  for (size_t at = 0; at < rows.size(); ++at)
    parts[at % period / Table::kGroup].Set(at / period * Table::kGroup + at % Table::kGroup, rows[at]);
  ForEachEntry(tiles, uses, entry, rows.size(), [&](size_t own, std::span<const uint32_t> members) {
    std::vector<size_t> nearby;
    for (size_t part = 0; part < spread; ++part) {
      for (const size_t row : parts[part].LeastByPosition(query_of_entry(own))) {
        const size_t at = row / Table::kGroup * period + part * Table::kGroup + row % Table::kGroup;
        nearby.push_back(at < rows.size() ? at : 0);
      }
    }
    nearby[own % period] = own;
    Table table(period, rows[own], simd);
    for (size_t i = 0; i < period; ++i) table.Set(i, rows[nearby[i]]);
    for (const uint32_t member : members)
      uses[member].*entry = static_cast<uint16_t>(nearby[table.Least(query_of(uses[member]))]);
  });
}

// Drops the entries that are unused, or equal to an earlier one.
template <typename Value, typename Key>
void MergeEqual(std::vector<Value>& values, std::span<Use> uses, Entry entry, const Key& key_of) {
  std::vector<bool> is_used(values.size());
  for (const Use& use : uses) is_used[use.*entry] = true;
  std::map<uint32_t, uint16_t> positions;
  std::vector<uint16_t> moved(values.size());
  for (size_t at = 0; at < values.size(); ++at) {
    if (!is_used[at]) continue;
    const auto [found, is_new] =
        positions.try_emplace(key_of(values[at]), static_cast<uint16_t>(positions.size()));
    moved[at] = found->second;
    if (is_new) values[found->second] = values[at];
  }
  values.resize(positions.size());
  for (Use& use : uses) use.*entry = moved[use.*entry];
}

// The first is within 0.09 of log2, and the second undoes it. They are the same on every system.
float RoughLog2(float value) { return static_cast<float>(std::bit_cast<int32_t>(value)) * 0x1p-23F - 127; }
float RoughExp2(double value) { return std::bit_cast<float>(static_cast<int32_t>((value + 127) * 0x1p23)); }

}  // namespace

Codebooks::Codebooks(std::span<const Tile> tiles, std::span<Use> uses, const Metric& metric,
                     const Budget& budget, Simd simd)
    : tiles_(tiles), metric_(metric), budget_(budget), simd_(simd), lambdas_(tiles.size()) {
  StartEndpoints(uses);
  MergeEqualEntries(uses);
  ChooseEndpoints(uses);
  StartSelectors(uses);
  for (int round = 0; round < budget.rounds; ++round) {
    FitSelectors(uses);
    FitEndpoints(uses);
    MergeEqualEntries(uses);
    if (round == 0) WeighBits(uses);
    CountSelectors(uses);
    ChooseSelectors(uses);
    ChooseEndpoints(uses);
  }
  CountSelectors(uses);
}

void Codebooks::Refit(std::span<const Use> uses) {
  FitSelectors(uses);
  FitEndpoints(uses);
}

void Codebooks::StartEndpoints(std::span<Use> uses) {
  std::vector<Clusters<4>::Point> points(uses.size());
  ForEachIndex(uses.size(), [&](size_t i) {
    const std::array<float, 4> features = metric_.Features(tiles_[uses[i].tile]);
    points[i] = {{}, uses[i].weight, static_cast<uint32_t>(i)};
    for (size_t f = 0; f < 4; ++f) points[i].place[f] = static_cast<int16_t>(4 * features[f]);
  });
  const std::vector<uint16_t> clusters = Clusters<4>::Of(std::move(points), budget_.endpoints);
  for (size_t i = 0; i < uses.size(); ++i) uses[i].endpoint = clusters[i];
  palettes_.resize(size_t{1} + std::ranges::max(clusters));
  FitEndpointsFreely(uses);
}

void Codebooks::FitEndpointsFreely(std::span<const Use> uses) {
  ForEachEntry(tiles_, uses, &Use::endpoint, palettes_.size(),
               [&](size_t at, std::span<const uint32_t> members) {
                 Histogram histogram{};
                 for (const uint32_t member : members) {
                   const double count = uses[member].weight;
                   for (const auto& texel : tiles_[uses[member].tile]) {
                     for (size_t c = 0; c < 4; ++c)
                       histogram[texel[3]][c] += c < 3 ? count * texel[c] : count;
                   }
                 }
                 palettes_[at] = metric_.PaletteOf(metric_.BestEndpoint(histogram));
               });
}

void Codebooks::StartSelectors(std::span<Use> uses) {
  std::vector<Clusters<kTexels>::Point> points(uses.size());
  ForEachIndex(uses.size(), [&](size_t i) {
    const Palette& palette = palettes_[uses[i].endpoint];
    const std::array<float, kTexels> places = PlacesOf(tiles_[uses[i].tile], palette);
    points[i] = {{}, uses[i].weight * palette.reach() * palette.reach(), static_cast<uint32_t>(i)};
    for (int t = 0; t < kTexels; ++t)
      points[i].place[t] = static_cast<int16_t>(std::clamp(static_cast<int>(64 * places[t]), -80, 80));
  });
  const std::vector<uint16_t> clusters = Clusters<kTexels>::Of(std::move(points), budget_.selectors);
  for (size_t i = 0; i < uses.size(); ++i) uses[i].selector = clusters[i];
  selectors_.resize(size_t{1} + std::ranges::max(clusters));
}

Selector Codebooks::ShadesOf(const Use& use) const {
  return selectors_.empty() ? NearestShades(tiles_[use.tile], palettes_[use.endpoint])
                            : selectors_[use.selector];
}

void Codebooks::FitEndpoints(std::span<const Use> uses) {
  ForEachEntry(tiles_, uses, &Use::endpoint, palettes_.size(),
               [&](size_t at, std::span<const uint32_t> members) {
                 Sums sums{};
                 for (const uint32_t member : members) {
                   const Use& use = uses[member];
                   const Terms more = SumsByShade(tiles_[use.tile], ShadesOf(use));
                   for (size_t i = 0; i < sums.size(); ++i)
                     sums[i] += static_cast<double>(use.weight) * more[i];
                 }
                 palettes_[at] = metric_.PaletteOf(metric_.BestEndpoint(sums));
               });
}

void Codebooks::FitSelectors(std::span<const Use> uses) {
  ForEachEntry(tiles_, uses, &Use::selector, selectors_.size(),
               [&](size_t at, std::span<const uint32_t> members) {
                 std::array<float, kTexels> sums{};
                 float total = 0;
                 for (const uint32_t member : members) {
                   const Palette& palette = palettes_[uses[member].endpoint];
                   const std::array<float, kTexels> places = PlacesOf(tiles_[uses[member].tile], palette);
                   const float weight = uses[member].weight * palette.reach() * palette.reach();
                   for (int i = 0; i < kTexels; ++i) sums[i] += weight * places[i];
                   total += weight;
                 }
                 selectors_[at] = 0;
                 for (int i = 0; i < kTexels; ++i) {
                   for (size_t shade = 0; shade < 3; ++shade) {
                     if (2 * sums[i] > total * (kShadePlaces[shade] + kShadePlaces[shade + 1]))
                       selectors_[at] += 1U << 2 * i;
                   }
                 }
               });
}

void Codebooks::MergeEqualEntries(std::span<Use> uses) {
  MergeEqual(palettes_, uses, &Use::endpoint, [](const Palette& palette) { return palette.endpoint.Key(); });
  if (!selectors_.empty()) MergeEqual(selectors_, uses, &Use::selector, std::identity());
}

void Codebooks::ChooseEndpoints(std::span<Use> uses) const {
  std::vector<Terms> rows(palettes_.size());
  std::ranges::transform(palettes_, rows.begin(), &Palette::terms);
  const auto own_colors = [&](size_t at) {
    Terms sums{};
    for (int i = 0; i < 16; ++i)
      sums[i] = i % 4 == 3 ? 1 : static_cast<float>(palettes_[at].endpoint.Value(i / 4, i % 4));
    // The outer shades are rarer.
    for (int i = 4; i < 12; ++i) sums[i] *= 3;
    return sums;
  };
  ChooseNearby(tiles_, uses, &Use::endpoint, rows, 1, simd_, own_colors,
               [&](const Use& use) { return SumsByShade(tiles_[use.tile], ShadesOf(use)); });
}

void Codebooks::ChooseSelectors(std::span<Use> uses) const {
  std::vector<Terms> rows(selectors_.size());
  for (size_t at = 0; at < rows.size(); ++at) rows[at] = TermsOfSelector(selectors_[at], selector_bits_[at]);
  const auto own_places = [&](size_t at) {
    Terms query{};
    for (int i = 0; i < kTexels; ++i) query[i] = -2 * rows[at][i];
    query[kSquareTerm] = 1;
    return query;
  };
  ChooseNearby(tiles_, uses, &Use::selector, rows, 4, simd_, own_places, [&](const Use& use) {
    return QueryForSelector(tiles_[use.tile], palettes_[use.endpoint], LambdaOf(use));
  });
}

void Codebooks::CountSelectors(std::span<const Use> uses) {
  // What repeats exactly is mostly taken from the history, and so counts once.
  selector_bits_.assign(selectors_.size(), 0.5F);
  for (const Use& use : uses) selector_bits_[use.selector] += 1;
  for (float& bits : selector_bits_) bits = RoughLog2(static_cast<float>(uses.size() + 1) / bits);
}

void Codebooks::WeighBits(std::span<const Use> uses) {
  ForEachIndex(uses.size(), [&](size_t i) {
    const Tile& tile = tiles_[uses[i].tile];
    const float error = metric_.SquaresOf(tile) +
                        Product(SumsByShade(tile, ShadesOf(uses[i])), palettes_[uses[i].endpoint].terms);
    lambdas_[uses[i].tile] = std::max(error, 1.0F);
  });
  // A block hides more error the more it has, but less than in proportion. The mean is the geometric one.
  double sum = 0, total = 0;
  for (const Use& use : uses) {
    const double weight = std::min(use.weight, 1.0F);
    sum += weight * RoughLog2(lambdas_[use.tile]);
    total += weight;
  }
  const auto mean = RoughExp2(sum / total);
  for (const Use& use : uses)
    lambdas_[use.tile] = budget_.relative_lambda * std::sqrt(lambdas_[use.tile] * mean);
}

}  // namespace lintex::blocks::etc1s
