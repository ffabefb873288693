#include "blocks/rdo/optimize.h"

#include "blocks/rdo/search.h"

namespace lintex::blocks::rdo {
namespace {

// One word of a block, and what it stores.
struct Part {
  enum class Content { kRgb, kRgba, kRed, kGreen, kAlpha };

  const WordFormat* format;
  size_t offset;
  Content content;
};

// The alpha of BC2 has no endpoints, and is left as it is.
std::vector<Part> PartsOf(Format format) {
  using enum Part::Content;
  switch (format) {
    case Format::kBc1:
      return {{&kBc1Word, 0, kRgb}};
    case Format::kBc1a:
      return {{&kBc1Word, 0, kRgba}};
    case Format::kBc2:
      return {{&kFourColorWord, 8, kRgb}};
    case Format::kBc3:
      return {{&kBc4Word, 0, kAlpha}, {&kFourColorWord, 8, kRgb}};
    case Format::kBc4:
      return {{&kBc4Word, 0, kRed}};
    case Format::kBc5:
      return {{&kBc4Word, 0, kRed}, {&kBc4Word, 8, kGreen}};
    case Format::kBc6h:
      return {{&kBc6hWord, 0, kRgb}};
    case Format::kBc7:
      return {{&kBc7Word, 0, kRgba}};
    default:
      throw std::logic_error("not a BC format");
  }
}

SearchEffort SearchEffortOf(Quality quality) {
  constexpr SearchEffort kFast = {.wholes = {.remembered = 128, .tried = 3},
                                  .heads = {.remembered = 256, .tried = 5},
                                  .tails = {.remembered = 256, .tried = 2}};
  constexpr SearchEffort kDefault = {.wholes = {.remembered = 512, .tried = 6},
                                     .heads = {.remembered = 512, .tried = 12},
                                     .tails = {.remembered = 1024, .tried = 3}};
  constexpr SearchEffort kBest = {.wholes = {.remembered = 4096, .tried = 16},
                                  .heads = {.remembered = 1024, .tried = 16},
                                  .tails = {.remembered = 4096, .tried = 12}};
  return quality == Quality::kFast ? kFast : quality == Quality::kDefault ? kDefault : kBest;
}

// No number of bits is worth one code of a sample with this weight.
constexpr float kWeightOfExact = 1e9F;

Plane WeightsOfAlpha(const Plane& alphas) {
  // Beside softer alpha, a clear texel that shows or an opaque one that fades is still the first to be seen.
  constexpr float kWeightOfLimit = 4;
  const auto is_limit = [](float alpha) { return alpha == 0 || alpha == 255; };
  const float of_limit = std::ranges::all_of(alphas, is_limit) ? kWeightOfExact : kWeightOfLimit;
  Plane weights;
  for (int i = 0; i < kTexels; ++i) weights[i] = is_limit(alphas[i]) ? of_limit : 1;
  return weights;
}

Target TargetOf(const Planes& rgba, Part::Content content, const EncodeSettings& settings) {
  using enum Part::Content;
  Target target = {rgba, {}, content == kRgb || content == kRgba ? 4 : 1};
  if (target.channels == 1) {
    target.values[0] = rgba[content == kRed ? 0 : content == kGreen ? 1 : 3];
    target.weights[0].fill(1);
    if (content == kAlpha) target.weights[0] = WeightsOfAlpha(rgba[3]);
    return target;
  }
  // A filter reaches the color of clear texels, so it still counts a little.
  constexpr float kLeastWeight = 1.0F / 8;
  for (int i = 0; i < kTexels; ++i) {
    const float weight = settings.visibility.alpha_is_opacity ? std::max(rgba[3][i] / 255, kLeastWeight) : 1;
    for (int c = 0; c < 3; ++c) target.weights[c][i] = weight;
  }
  if (content == kRgba) {
    target.weights[3] = WeightsOfAlpha(rgba[3]);
  } else {
    // That keeps BC1 from its transparent index.
    target.values[3].fill(settings.format == Format::kBc6h ? kHalfOne / kHalfBitsPerCode : 255);
    target.weights[3].fill(kWeightOfExact);
  }
  return target;
}

// About the variance of a block's grain. Second differences are 0 on any even slope. The calmer half of the
// block counts, so that the flat side of an edge is taken for smooth.
float RoughnessOf(const Target& target) {
  std::array<float, 2> by_rows{}, by_columns{};
  const int channels = std::min(target.channels, 3);
  for (int c = 0; c < channels; ++c) {
    const Plane& plane = target.values[c];
    for (int line = 0; line < kSide; ++line) {
      for (int middle = 1; middle < kSide - 1; ++middle) {
        const int i = line * kSide + middle, k = middle * kSide + line;
        const float across = plane[i - 1] - 2 * plane[i] + plane[i + 1];
        const float down = plane[k - kSide] - 2 * plane[k] + plane[k + kSide];
        by_rows[line / 2] += across * across;
        by_columns[line / 2] += down * down;
      }
    }
  }
  // Grain of variance 1 gives second differences of variance 6, and eight of those are summed.
  return (std::min(by_rows[0], by_rows[1]) + std::min(by_columns[0], by_columns[1])) /
         static_cast<float>(6 * 8 * channels);
}

// Error shows most where a block is smooth, as the seams of a grid. So `rdo` holds only for rough blocks.
// Smooth ones get a small share of it, which stops growing at an `rdo` of 1.
float StrengthFor(const Target& target, float rdo) {
  constexpr float kShareOfSmooth = 0.1F;
  constexpr float kHalfwayRoughness = 4;
  const float roughness = RoughnessOf(target), of_smooth = kShareOfSmooth * std::min(rdo, 1.0F);
  return (rdo * roughness + of_smooth * kHalfwayRoughness) / (roughness + kHalfwayRoughness);
}

class WindowOptimizer {
 public:
  WindowOptimizer(const SourceBlocks& window, const EncodeSettings& settings, uint8_t* bits)
      : window_(window),
        settings_(settings),
        bits_(bits),
        block_bytes_(InfoOf(settings.format).block_bytes),
        parts_(PartsOf(settings.format)),
        rate_(block_bytes_),
        uses_(window.count) {
    for (const uint32_t block : window.order) ++uses_[block];
    searches_.reserve(parts_.size());
    for (const Part& part : parts_)
      searches_.emplace_back(*part.format, SearchEffortOf(settings.quality), settings.simd, rate_);
  }

  void Run() {
    constexpr uint32_t kNotYet = UINT32_MAX;
    std::vector<uint32_t> last_positions(window_.count, kNotYet);
    for (uint32_t position = 0; position < window_.order.size(); ++position) {
      uint32_t& last = last_positions[window_.order[position]];
      if (last == kNotYet) {
        Choose(position);
      } else {
        // It repeats its first encoding, so there is nothing to choose.
        rate_.Add({}, {.tail_distance = position - last});
      }
      last = position;
    }
  }

 private:
  Word WordOf(size_t block, const Part& part) const {
    Word word{};
    std::copy_n(bits_ + block * block_bytes_ + part.offset, part.format->bytes, word.begin());
    return word;
  }

  Planes SourceOf(size_t block) const {
    return settings_.format == Format::kBc6h
               ? PlanesOf(reinterpret_cast<const HalfBlock*>(window_.rgba)[block])
               : PlanesOf(reinterpret_cast<const ByteBlock*>(window_.rgba)[block]);
  }

  Problem ProblemOf(const Planes& rgba, const Part& part, uint32_t position) const {
    Problem problem = {.target = TargetOf(rgba, part.content, settings_), .position = position};
    problem.spread = SpreadOf(problem.target.values, problem.target.channels);
    if (problem.target.channels > 1) problem.opacity = std::ranges::min(problem.target.weights[0]);
    // A block's error recurs wherever the block does, and its bits are paid once.
    problem.lambda = part.format->lambda * StrengthFor(problem.target, static_cast<float>(settings_.rdo)) /
                     static_cast<float>(uses_[window_.order[position]]);
    return problem;
  }

  void Choose(uint32_t position) {
    const size_t block = window_.order[position];
    const Planes rgba = SourceOf(block);
    for (size_t number = 0; number < parts_.size(); ++number) {
      const Part& part = parts_[number];
      // The word that would make the last match longer, and the one to the left.
      std::array<Donor, 2> nearby;
      size_t count = 0;
      for (const uint32_t distance : {rate_.open_distance() > 1 ? rate_.open_distance() : 0, 1U}) {
        if (distance == 0 || distance > position) continue;
        nearby[count++] = {WordOf(window_.order[position - distance], part), position - distance};
      }
      const Word word = searches_[number].Choose(ProblemOf(rgba, part, position), WordOf(block, part),
                                                 {nearby.data(), count});
      std::copy_n(word.begin(), part.format->bytes, bits_ + block * block_bytes_ + part.offset);
    }
  }

  const SourceBlocks& window_;
  const EncodeSettings& settings_;
  uint8_t* bits_;
  size_t block_bytes_;
  std::vector<Part> parts_;
  RateModel rate_;
  std::vector<WordSearch> searches_;  // By part.
  std::vector<uint32_t> uses_;        // By distinct block.
};

}  // namespace

void Optimize(const SourceBlocks& window, const EncodeSettings& settings, uint8_t* bits) {
  WindowOptimizer(window, settings, bits).Run();
}

}  // namespace lintex::blocks::rdo
