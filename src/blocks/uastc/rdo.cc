// Rate-distortion optimization for Zstandard. A block may become a copy of an earlier one, take an earlier
// block's mode and endpoints with indices of its own, or become one color. Endpoints are far more often alike
// than indices are, and they fill enough whole bytes to make a match.
#include "blocks/uastc/steps.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/uastc/rdo.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/lanes-inl.h"

#ifndef LINTEX_BLOCKS_UASTC_LINES
#define LINTEX_BLOCKS_UASTC_LINES
namespace lintex::blocks::uastc {

// The endpoints of the latest blocks that have only one pair, as an array for each number.
struct RecentLines {
  static constexpr size_t kSize = 256;
  using Numbers = std::array<float, kSize>;

  std::array<Numbers, 4> start{}, step{};  // By channel; the step is from one index to the next.
  Numbers inverse{};                       // Of the step's square.
  Numbers last_index{};
  Numbers bits{};  // Of a block that takes them.
  size_t count = 0;
};

}  // namespace lintex::blocks::uastc
#endif

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

// For each line, about the error of the block on it, plus `lambda` for each bit.
void MeasureLines(const uastc::RecentLines& lines, const ByteBlock& block, float lambda, float* costs) {
  Texels<4> texels;
  for (int i = 0; i < 4 * kTexels; ++i) texels[i / 4][i % 4] = Splat(block[i / 4][i % 4]);
  for (size_t at = 0; at < lines.count; at += kLanes) {
    Color<4> start, step;
    for (int c = 0; c < 4; ++c) {
      start[c] = hn::LoadU(kFloats, &lines.start[c][at]);
      step[c] = hn::LoadU(kFloats, &lines.step[c][at]);
    }
    const Floats inverse = hn::LoadU(kFloats, &lines.inverse[at]), square = Dot(step, step);
    const Floats last = hn::LoadU(kFloats, &lines.last_index[at]);
    Floats cost = hn::LoadU(kFloats, &lines.bits[at]) * Splat(lambda);
    Floats highest = hn::Floor(last * Splat(0.5F));  // The first texel is the anchor.
    for (const Color<4>& texel : texels) {
      Color<4> offset;
      for (int c = 0; c < 4; ++c) offset[c] = texel[c] - start[c];
      const Floats along = Dot(offset, step);
      const Floats index = Clamp(hn::Round(along * inverse), Splat(0), highest);
      cost = cost + (Dot(offset, offset) + index * (index * square - along - along));
      highest = last;
    }
    hn::StoreU(cost, kFloats, costs + at);
  }
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks::uastc {
namespace {

constexpr int kMatchBits = 22;  // About what Zstandard takes for a length and a short distance.

// Error shows most where a block is smooth, so a bit buys less of it there. A flat block gets this share of
// lambda, and one whose squared distance from its mean is kSmoothVariation lies halfway to all of it.
constexpr float kFlatShare = 0.1F;
constexpr float kSmoothVariation = 500;

int SquaredDistance(const Rgba8& a, const Rgba8& b) {
  int sum = 0;
  for (int c = 0; c < 4; ++c) sum += (a[c] - b[c]) * (a[c] - b[c]);
  return sum;
}

// Stops once it is past `enough`.
int SquaredDistance(const ByteBlock& a, const ByteBlock& b, int enough = INT32_MAX) {
  int sum = 0;
  for (int i = 0; i < kTexels && sum <= enough; ++i) sum += SquaredDistance(a[i], b[i]);
  return sum;
}

// The match starts in the hints, whose bias is mostly the neutral one, and ends with the endpoints' last
// byte.
int BitsWithKnownEndpoints(int mode) {
  constexpr int kBitsOfHints = 4;
  const auto [first, last] = EndpointBits(mode);
  return UsedBits(mode) - (last / 8 * 8 - first) + kMatchBits - kBitsOfHints;
}

Block MeanColorOf(const ByteBlock& source) {
  Block block;
  for (int c = 0; c < 4; ++c) {
    int sum = kTexels / 2;
    for (const Rgba8& texel : source) sum += texel[c];
    block.endpoints[0][0][c] = static_cast<uint8_t>(sum / kTexels);
  }
  return block;
}

Block WithNearestIndices(Block block, const ByteBlock& source) {
  const int bits = kModes[block.mode].weight_bits;
  std::array<int, kTexels> least{};
  for (int index = 0; index < 1 << bits; ++index) {
    Rgba8 color{};
    for (int c = 0; c < 4; ++c)
      color[c] = Mix(block.endpoints[0][0][c], block.endpoints[0][1][c], WeightOfIndex(index, bits));
    for (int i = index >> (bits - 1); i < kTexels; ++i) {  // The anchor has only the lower half.
      const int error = SquaredDistance(color, source[i]);
      if (index > 0 && error >= least[i]) continue;
      least[i] = error;
      block.indices[0][i] = static_cast<uint8_t>(index);
    }
  }
  return block;
}

class RdoSearch {
 public:
  RdoSearch(float lambda, Simd simd) : lambda_(lambda), measure_lines_(LINTEX_DISPATCH(simd, MeasureLines)) {}

  void Improve(const ByteBlock& source, Block& block) {
    const Block solid = MeanColorOf(source);
    const auto variation = static_cast<float>(SquaredDistance(source, TexelsOf(solid)));
    const float lambda =
        lambda_ * (variation + kFlatShare * kSmoothVariation) / (variation + kSmoothVariation);
    const bool is_cutout = IsCutout(source);

    Known best;
    float least = std::numeric_limits<float>::max();
    const auto offer = [&](const Known& known, int bits) {
      const float rate = lambda * static_cast<float>(bits);
      const auto enough = static_cast<int>(std::min(least - rate, 1e9F));
      const float cost = static_cast<float>(SquaredDistance(source, known.texels, enough)) + rate;
      if (cost >= least || (is_cutout && !HaveSameAlpha(source, known.texels))) return false;
      best = known;
      least = cost;
      return true;
    };
    const auto offer_new = [&](const Block& fresh, int bits) {
      return offer({fresh, TexelsOf(fresh)}, bits);
    };
    offer_new(block, UsedBits(block.mode));
    bool has_new_line = !offer_new(solid, UsedBits(kSolid));
    if (block.mode != kSolid && lines_.count > 0) {
      const Block& donor = donors_[BestLine(source, lambda)];
      has_new_line &= !offer_new(WithNearestIndices(donor, source), BitsWithKnownEndpoints(donor.mode));
    }
    bool is_copy = false;
    for (const Known& known : std::span(known_).last(std::min(known_.size(), RecentLines::kSize)))
      is_copy |= offer(known, kMatchBits);

    block = best.block;
    if (is_copy) return;
    known_.push_back(best);
    if (has_new_line) AddLine(block);
  }

 private:
  struct Known {
    Block block;
    ByteBlock texels{};
  };

  size_t BestLine(const ByteBlock& source, float lambda) const {
    RecentLines::Numbers costs;
    measure_lines_(lines_, source, lambda, costs.data());
    return static_cast<size_t>(std::min_element(costs.data(), costs.data() + lines_.count) - costs.data());
  }

  void AddLine(const Block& block) {
    const Mode& mode = kModes[block.mode];
    if (block.mode == kSolid || mode.subsets() > 1 || mode.planes > 1) return;
    const size_t at = lines_added_++ % RecentLines::kSize;
    lines_.count = std::min(lines_added_, RecentLines::kSize);
    donors_[at] = block;
    const auto& [from, to] = block.endpoints[0];
    const auto last = static_cast<float>((1 << mode.weight_bits) - 1);
    for (int c = 0; c < 4; ++c) {
      lines_.start[c][at] = from[c];
      lines_.step[c][at] = static_cast<float>(to[c] - from[c]) / last;
    }
    lines_.inverse[at] = last * last / static_cast<float>(std::max(SquaredDistance(from, to), 1));
    lines_.last_index[at] = last;
    lines_.bits[at] = static_cast<float>(BitsWithKnownEndpoints(block.mode));
  }

  float lambda_;
  void (*measure_lines_)(const RecentLines&, const ByteBlock&, float, float*);
  std::vector<Known> known_;  // The blocks so far, but for copies.
  RecentLines lines_;
  std::vector<Block> donors_ = std::vector<Block>(RecentLines::kSize);  // Of the lines.
  size_t lines_added_ = 0;
};

}  // namespace

void ApplyRdo(std::span<const ByteBlock> sources, float lambda, Simd simd, std::span<Block> blocks) {
  RdoSearch search(lambda, simd);
  for (size_t i = 0; i < blocks.size(); ++i) search.Improve(sources[i], blocks[i]);
}

}  // namespace lintex::blocks::uastc
#endif
