#include "blocks/astc/decode.h"

#include "base/bytes.h"
#include "blocks/astc/block.h"

namespace lintex::blocks::astc {
namespace {

constexpr FlatBlock kMagenta = {{0xFFFF, 0, 0xFFFF, 0xFFFF}};

// Of value / 65536, rounded towards zero.
uint16_t HalfOfFraction(unsigned value) {
  if (value == 0xFFFF) return kHalfOne;
  if (value < 4) return static_cast<uint16_t>(value << 8);
  const auto width = static_cast<int>(std::bit_width(value));
  return static_cast<uint16_t>((width - 2) << 10 | (value << 11 >> width & 0x3FF));
}

// Of that half, which keeps the highest 11 bits. A float finds them without a branch.
uint8_t ByteOfFraction(int value) {
  const auto kept = std::bit_cast<float>(std::bit_cast<uint32_t>(static_cast<float>(value)) & 0xFFFFE000);
  return static_cast<uint8_t>((static_cast<int>(kept) * 255 + 0x8000) >> 16);
}

void WriteBytes(std::span<const uint16_t> values, Profile profile, uint8_t* bytes) {
  if (profile == Profile::kUnorm) {
    std::ranges::transform(values, bytes, ByteOfFraction);
  } else {
    std::ranges::transform(values, bytes, [](uint16_t value) { return static_cast<uint8_t>(value >> 8); });
  }
}

void DecodeFlat(const FlatBlock& block, int texels, Profile profile, uint8_t* rgba) {
  if (profile == Profile::kFloat) {
    std::array<uint16_t, 4> halves = block.rgba;
    if (!block.is_hdr) std::ranges::transform(halves, halves.begin(), HalfOfFraction);
    for (int i = 0; i < texels; ++i) StoreAs(rgba + i * sizeof(halves), halves);
  } else {
    std::array<uint8_t, 4> bytes;
    WriteBytes((block.is_hdr ? kMagenta : block).rgba, profile, bytes.data());
    for (int i = 0; i < texels; ++i) StoreAs(rgba + i * sizeof(bytes), bytes);
  }
}

// A subset's colors in 16 bits, times kFullWeight. One word holds red and blue and the other green and alpha,
// 32 bits apart, so that one product serves two channels.
using ChannelWords = std::array<uint64_t, 2>;

struct SubsetRamp {
  ChannelWords start{};                 // At weight 0, with what rounds the result.
  std::array<ChannelWords, 2> steps{};  // What each step of the weight adds, by plane.
};

SubsetRamp RampOf(const Block& block, int subset, Profile profile) {
  const EndpointMode mode = block.endpoint_modes[subset];
  const bool is_refused = IsHdr(mode) && profile != Profile::kFloat;
  const std::array<Endpoint, 2> ends = is_refused
                                           ? std::array<Endpoint, 2>{{{255, 0, 255, 255}, {255, 0, 255, 255}}}
                                           : DecodeEndpoints(mode, block.endpoints[subset]);
  const bool is_srgb = profile == Profile::kSrgbUnorm;
  SubsetRamp ramp;
  for (int c = 0; c < 4; ++c) {
    const int scale = !is_refused && IsHdrChannel(mode, c) ? 16 : is_srgb ? 256 : 257;
    const int plane = block.mode.has_two_planes && c == block.second_plane_channel ? 1 : 0;
    const auto add = [c](int64_t value, ChannelWords& words) {
      words[c % 2] += static_cast<uint64_t>(value) << c / 2 * 32;
    };
    add((ends[0][c] * scale + (is_srgb ? 0x80 : 0)) * kFullWeight + kFullWeight / 2, ramp.start);
    add((ends[1][c] - ends[0][c]) * scale, ramp.steps[plane]);
  }
  return ramp;
}

void FillWeights(const Block& block, Footprint footprint, int plane, uint8_t* of_texel) {
  const int stride = block.mode.has_two_planes ? 2 : 1;
  const uint8_t* grid = &block.weights[plane];
  if (block.mode.grid_width == footprint.width && block.mode.grid_height == footprint.height) {
    for (int i = 0; i < footprint.texels(); ++i) of_texel[i] = grid[i * stride];
    return;
  }
  for (const InfillTaps& taps : InfillOf(footprint, block.mode.grid_width, block.mode.grid_height)) {
    const auto tap = [&](int i) { return taps.shares[i] * grid[taps.indices[i] * stride]; };
    *of_texel++ = static_cast<uint8_t>((tap(0) + tap(1) + tap(2) + tap(3) + 8) >> 4);
  }
}

void DecodeWeighted(const Block& block, Footprint footprint, Profile profile, uint8_t* rgba) {
  const int texels = footprint.texels();
  std::array<uint8_t, kMostTexels> subset_of{}, first, second{};
  if (block.subsets > 1) FillPartition(footprint, block.subsets, block.seed, subset_of.data());
  FillWeights(block, footprint, 0, first.data());
  if (block.mode.has_two_planes) FillWeights(block, footprint, 1, second.data());
  std::array<SubsetRamp, kMostSubsets> ramps;
  for (int subset = 0; subset < block.subsets; ++subset) ramps[subset] = RampOf(block, subset, profile);

  std::array<uint16_t, 4 * kMostTexels> values;
  for (int i = 0; i < texels; ++i) {
    const SubsetRamp& ramp = ramps[subset_of[i]];
    const auto pair = [&](int word) {
      return (ramp.start[word] + ramp.steps[0][word] * first[i] + ramp.steps[1][word] * second[i]) >> 6 &
             0xFFFF0000FFFF;
    };
    StoreAs(reinterpret_cast<uint8_t*>(&values[4 * i]), pair(0) | pair(1) << 16);
  }

  if (profile != Profile::kFloat) return WriteBytes(std::span(values).first(4 * texels), profile, rgba);
  for (int at = 0; at < 4 * texels; ++at) {
    const bool is_hdr = IsHdrChannel(block.endpoint_modes[subset_of[at / 4]], at % 4);
    StoreAs(rgba + 2 * at, is_hdr ? HalfOfLogarithm(values[at]) : HalfOfFraction(values[at]));
  }
}

}  // namespace

uint16_t HalfOfLogarithm(int value) {
  const int fraction = value & 0x7FF;
  const int mantissa = fraction < 512    ? 3 * fraction
                       : fraction < 1536 ? 4 * fraction - 512
                                         : 5 * fraction - 2048;
  return static_cast<uint16_t>(std::min((value >> 11 << 10) + (mantissa >> 3), 0x7BFF));
}

void Decode(const uint8_t* block, Footprint footprint, Profile profile, uint8_t* rgba) {
  const auto unpacked = Unpack(block, footprint);
  if (const auto* weighted = std::get_if<Block>(&unpacked))
    return DecodeWeighted(*weighted, footprint, profile, rgba);
  const auto* flat = std::get_if<FlatBlock>(&unpacked);
  DecodeFlat(flat != nullptr ? *flat : kMagenta, footprint.texels(), profile, rgba);
}

void Decode(std::span<const uint8_t> blocks, Footprint footprint, Profile profile, uint8_t* rgba) {
  const int decoded_bytes = footprint.texels() * (profile == Profile::kFloat ? 8 : 4);
  for (size_t at = 0; at < blocks.size(); at += kBlockBytes, rgba += decoded_bytes)
    Decode(&blocks[at], footprint, profile, rgba);
}

bool IsIllegal(const uint8_t* block, Footprint footprint, Profile profile) {
  const auto unpacked = Unpack(block, footprint);
  const bool takes_hdr = profile == Profile::kFloat;
  if (const auto* flat = std::get_if<FlatBlock>(&unpacked)) return flat->is_hdr && !takes_hdr;
  const auto* weighted = std::get_if<Block>(&unpacked);
  return weighted == nullptr || (!takes_hdr && std::ranges::any_of(weighted->endpoint_modes, IsHdr));
}

}  // namespace lintex::blocks::astc
