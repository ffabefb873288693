#include "support/astc_blocks.h"

#include <random>

#include "image/format.h"

namespace lintex::test {

std::vector<blocks::Footprint> AstcFootprints() {
  std::vector<blocks::Footprint> footprints;
  for (const FormatInfo& info : AllFormats()) {
    if (info.is_astc() && !info.texel.is_float()) footprints.push_back({info.block_width, info.block_height});
  }
  return footprints;
}

Bytes RandomAstcBlocks(blocks::Footprint footprint, int count, blocks::astc::Profile profile) {
  std::mt19937_64 random(footprint.texels());
  Bytes bits(16 * static_cast<size_t>(count));
  for (int block = 0; block < count; ++block) {
    uint8_t* const bytes = &bits[16 * static_cast<size_t>(block)];
    const bool may_be_illegal = block % 10 == 0 && profile == blocks::astc::Profile::kSrgbUnorm;
    do {
      const uint64_t low = random(), high = random();
      // A flat block must not hold infinity or NaN.
      const bool is_flat = block % 15 == 5 || (low & 0x1FF) == 0x1FC;
      StoreAs(bytes, is_flat ? (low & ~uint64_t{0x1FF}) | 0x1FC : low);
      StoreAs(bytes + 8, is_flat && (low & 0x200) != 0 ? high & 0x7BFF7BFF7BFF7BFF : high);
    } while (!may_be_illegal && blocks::astc::IsIllegal(bytes, footprint, profile));
  }
  return bits;
}

Bytes VariedAstcTexels(blocks::Footprint footprint, int count) {
  std::mt19937 random(footprint.texels());
  const auto below = [&](int end) { return static_cast<int>(random() % end); };
  Bytes rgba;
  for (int block = 0; block < count; ++block) {
    // For each of three stripes and each channel: a value, and its slopes.
    std::array<std::array<std::array<int, 3>, 4>, 3> stripes;
    const int steepest = 1 + below(12), grain = 1 + below(6), contrast = block % 3 * 50 + 1,
              level = below(150);
    for (auto& stripe : stripes) {
      for (auto& channel : stripe)
        channel = {level + below(contrast), below(2 * steepest) - steepest, below(2 * steepest) - steepest};
    }
    const int across = below(3), down = below(3);
    for (int i = 0; i < footprint.texels(); ++i) {
      const int x = i % footprint.width, y = i / footprint.width, noise = below(grain);
      const auto& stripe = stripes[contrast == 1 ? 0 : (x * across + y * down) / footprint.width % 3];
      for (int c = 0; c < 4; ++c) {
        const auto [value, by_x, by_y] = stripe[block % 5 == 4 && c < 3 ? 0 : c];
        const int code = c == 3 && block % 2 == 0 ? 255 : value + (by_x * x + by_y * y) / 2 + noise;
        rgba.push_back(static_cast<uint8_t>(std::clamp(code, 0, 255)));
      }
    }
  }
  return rgba;
}

Bytes DecodedAstc(ByteView bits, blocks::Footprint footprint, blocks::astc::Profile profile) {
  Bytes rgba(bits.size() / 16 * footprint.texels() * (profile == blocks::astc::Profile::kFloat ? 8 : 4));
  blocks::astc::Decode(bits, footprint, profile, rgba.data());
  return rgba;
}

}  // namespace lintex::test
