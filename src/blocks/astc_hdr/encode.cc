// Each block is given a few shapes: one line, a line with a channel apart, and lines for two or three
// subsets. A model of the error picks the few pairs of a shape and a block mode that are worth fitting, and
// the best of those is refined. Squared error is taken on the logarithms that GPUs interpolate.
//
// The candidates differ from block to block, so this works on one block at a time, with no vectors but those
// that the compiler makes of a color or a row.
#include "blocks/astc_hdr/encode.h"

#include <cstring>

#include "base/bytes.h"
#include "blocks/astc_hdr/fit.h"
#include "image/half.h"

namespace lintex::blocks::astc_hdr {
namespace {

using astc::EndpointMode;
using HalfTexel = std::array<uint16_t, 4>;

struct PartitionEffort {
  int measured;  // How many are ranked by their lines,
  int shaped;    // and how many of those become shapes.
};

struct SearchEffort {
  int channels_apart;
  std::array<PartitionEffort, 2> partitions;  // In two subsets and in three.
  size_t candidates;
  size_t finalists;
  int spreads;  // With which the finalists are started.
};

// docs/compression.md gives the error and the speed of each quality.
SearchEffort SearchEffortOf(Quality quality) {
  if (quality == Quality::kFast)
    return {
        .channels_apart = 1, .partitions = {{{8, 1}, {0, 0}}}, .candidates = 3, .finalists = 1, .spreads = 1};
  if (quality == Quality::kDefault)
    return {.channels_apart = 1,
            .partitions = {{{16, 2}, {0, 0}}},
            .candidates = 6,
            .finalists = 1,
            .spreads = 3};
  return {.channels_apart = 3,
          .partitions = {{{64, 6}, {24, 3}}},
          .candidates = 32,
          .finalists = 4,
          .spreads = 3};
}

// The reverse of astc::HalfOfLogarithm, to the middle of the values that give this half, and in 12 bits.
float LogarithmOfHalf(uint16_t half) {
  const auto mantissa = static_cast<float>((half & 0x3FF) * 8) + 3;
  const float fraction = mantissa < 3 * 512          ? mantissa / 3
                         : mantissa < 4 * 1536 - 512 ? (mantissa + 512) / 4
                                                     : (mantissa + 2048) / 5;
  return half == 0 ? 0 : (static_cast<float>(half >> 10 << 11) + fraction) / 16;
}

Source SourceOf(std::span<const HalfTexel> halves, const Tables& tables) {
  const auto all = [&](auto is_so) { return std::ranges::all_of(halves, is_so); };
  const bool is_opaque = all([](const HalfTexel& texel) { return texel[3] == kHalfOne; });
  const bool is_gray =
      all([](const HalfTexel& texel) { return texel[0] == texel[1] && texel[1] == texel[2]; });
  const bool has_plain_alpha = all([](const HalfTexel& texel) { return texel[3] <= kHalfOne; });
  Source source = {tables,
                   {},
                   is_opaque         ? (is_gray ? EndpointMode::kHdrGrayWide : EndpointMode::kHdrRgb)
                   : has_plain_alpha ? EndpointMode::kHdrRgbLdrAlpha
                                     : EndpointMode::kHdrRgba};
  for (size_t i = 0; i < halves.size(); ++i) {
    for (int c = 0; c < 3; ++c) source.texels[i][c] = LogarithmOfHalf(halves[i][c]);
    if (is_opaque) continue;
    source.texels[i][3] =
        has_plain_alpha ? HalfToFloat(halves[i][3]) * 255 * kUnitsOfAlphaCode : LogarithmOfHalf(halves[i][3]);
  }
  return source;
}

// Keeps its lists from block to block, to spare allocating them.
class BlockSearch {
 public:
  explicit BlockSearch(Quality quality) : effort_(SearchEffortOf(quality)) {
    shapes_.reserve(1 + effort_.channels_apart + effort_.partitions[0].shaped + effort_.partitions[1].shaped);
  }

  astc::Block Run(const Source& source) {
    ListCandidates(source);
    fits_.clear();
    float least = std::numeric_limits<float>::max();
    for (const Candidate& candidate : candidates_) {
      if (candidate.error > kMostMisprediction * least) break;
      Fit& fit = fits_.emplace_back(source, candidate, kSpreads[0]);
      fit.Refine();
      least = std::min(least, fit.error());
    }
    std::ranges::stable_sort(fits_, {}, &Fit::error);
    if (fits_.size() > effort_.finalists)
      fits_.erase(fits_.begin() + static_cast<ptrdiff_t>(effort_.finalists), fits_.end());
    for (size_t at = 0, count = fits_.size(); at < count; ++at) {
      for (int spread = 1; spread < effort_.spreads; ++spread)
        fits_.emplace_back(source, fits_[at].candidate(), kSpreads[spread]);
    }
    for (Fit& fit : fits_) {
      for (int round = 0; round < kMostRounds && fit.Refine();) ++round;
    }
    return std::ranges::min_element(fits_, {}, &Fit::error)->block();
  }

 private:
  static constexpr std::array<float, 3> kSpreads = {1, 1.25F, 0.85F};
  static constexpr int kMostRounds = 2;  // Of refining a finalist.
  static constexpr float kMostMisprediction = 2;
  // The predicted squared error of a texel from which two planes, two subsets and three subsets are tried.
  static constexpr std::array<float, 3> kLeastErrorFor = {0.3F, 1, 100};

  void Add(const Source& source, const Shape& shape) {
    Predict(source, shapes_.emplace_back(shape), effort_.candidates, candidates_);
  }

  void ListCandidates(const Source& source) {
    shapes_.clear();
    candidates_.clear();
    Add(source, OneLine(source, std::nullopt));
    const auto is_good = [&](float least) {
      return candidates_[0].error < least * static_cast<float>(source.tables.texels());
    };
    if (is_good(kLeastErrorFor[0])) return;
    if (source.mode != EndpointMode::kHdrGrayWide) {
      const std::array<int, 4> channels = RankChannels(source);
      for (int rank = 0; rank < effort_.channels_apart; ++rank) Add(source, OneLine(source, channels[rank]));
    }
    for (int subsets = 2; subsets <= kMostSubsets; ++subsets) {
      const auto [measured, shaped] = effort_.partitions[subsets - 2];
      if (measured == 0 || is_good(kLeastErrorFor[subsets - 1])) return;
      for (const Partition* partition : RankPartitions(source, shapes_[0], subsets, measured, shaped))
        Add(source, LinesOfSubsets(source, subsets, *partition));
    }
  }

  SearchEffort effort_;
  std::vector<Shape> shapes_;  // Candidates point into it, so it never grows past what was reserved.
  std::vector<Candidate> candidates_;
  std::vector<Fit> fits_;
};

}  // namespace

void Encode(const uint8_t* rgba, size_t count, int side, Quality quality, uint8_t* out) {
  const Tables& tables = Tables::Of(side);
  BlockSearch search(quality);
  PerTexel<HalfTexel> storage;
  const std::span<HalfTexel> halves = std::span(storage).first(tables.texels());
  for (size_t block = 0; block < count; ++block, rgba += halves.size_bytes(), out += astc::kBlockBytes) {
    std::memcpy(halves.data(), rgba, halves.size_bytes());
    if (std::ranges::count(halves, halves[0]) == tables.texels()) {
      astc::Pack(astc::FlatBlock{halves[0], /*is_hdr=*/true}, out);
    } else {
      astc::Pack(search.Run(SourceOf(halves, tables)), out);
    }
  }
}

}  // namespace lintex::blocks::astc_hdr
