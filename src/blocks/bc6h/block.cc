#include "blocks/bc6h/block.h"

#include <cstdlib>

namespace lintex::blocks::bc6h {
namespace {

// Where each mode scatters its endpoints' bits, in the order of the stream. "gy0-3" is bits 0 to 3 of green
// in the third of the endpoints w, x, y and z; bit numbers are hexadecimal.
// clang-format off
constexpr std::string_view kLayoutTexts[kModeCount] = {
  "gy4 by4 bz4 rw0-9 gw0-9 bw0-9 rx0-4 gz4 gy0-3 gx0-4 bz0 gz0-3 bx0-4 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
  "gy5 gz4-5 rw0-6 bz0-1 by4 gw0-6 by5 bz2 gy4 bw0-6 bz3 bz5-4 rx0-5 gy0-3 gx0-5 gz0-3 bx0-5 by0-3 ry0-5 rz0-5",
  "rw0-9 gw0-9 bw0-9 rx0-4 rwA gy0-3 gx0-3 gwA bz0 gz0-3 bx0-3 bwA bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
  "rw0-9 gw0-9 bw0-9 rx0-3 rwA gz4 gy0-3 gx0-4 gwA gz0-3 bx0-3 bwA bz1 by0-3 ry0-3 bz0 bz2 rz0-3 gy4 bz3",
  "rw0-9 gw0-9 bw0-9 rx0-3 rwA by4 gy0-3 gx0-3 gwA bz0 gz0-3 bx0-4 bwA by0-3 ry0-3 bz1-2 rz0-3 bz4-3",
  "rw0-8 by4 gw0-8 gy4 bw0-8 bz4 rx0-4 gz4 gy0-3 gx0-4 bz0 gz0-3 bx0-4 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
  "rw0-7 gz4 by4 gw0-7 bz2 gy4 bw0-7 bz3-4 rx0-5 gy0-3 gx0-4 bz0 gz0-3 bx0-4 bz1 by0-3 ry0-5 rz0-5",
  "rw0-7 bz0 by4 gw0-7 gy5-4 bw0-7 gz5 bz4 rx0-4 gz4 gy0-3 gx0-5 gz0-3 bx0-4 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
  "rw0-7 bz1 by4 gw0-7 by5 gy4 bw0-7 bz5-4 rx0-4 gz4 gy0-3 gx0-4 bz0 gz0-3 bx0-5 by0-3 ry0-4 bz2 rz0-4 bz3",
  "rw0-5 gz4 bz0-1 by4 gw0-5 gy5 by5 bz2 gy4 bw0-5 gz5 bz3 bz5-4 rx0-5 gy0-3 gx0-5 gz0-3 bx0-5 by0-3 ry0-5 rz0-5",
  "rw0-9 gw0-9 bw0-9 rx0-9 gx0-9 bx0-9",
  "rw0-9 gw0-9 bw0-9 rx0-8 rwA gx0-8 gwA bx0-8 bwA",
  "rw0-9 gw0-9 bw0-9 rx0-7 rwB-A gx0-7 gwB-A bx0-7 bwB-A",
  "rw0-9 gw0-9 bw0-9 rx0-3 rwF-A gx0-3 gwF-A bx0-3 bwF-A"};
// clang-format on

struct Layout {
  struct Bit {
    uint8_t endpoint, channel, position;
  };
  std::array<Bit, 75> bits{};
  size_t count = 0;

  std::span<const Bit> view() const { return {bits.data(), count}; }
};

constexpr Layout ParseLayout(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  Layout layout;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    const auto channel = static_cast<uint8_t>(std::string_view("rgb").find(word[0]));
    const size_t last = kDigits.find(word.back());
    for (size_t at = kDigits.find(word[2]);; at = at < last ? at + 1 : at - 1) {
      layout.bits[layout.count++] = {static_cast<uint8_t>(word[1] - 'w'), channel, static_cast<uint8_t>(at)};
      if (at == last) break;
    }
  }
  return layout;
}

constexpr auto kLayouts = [] {
  std::array<Layout, kModeCount> layouts;
  for (int mode = 0; mode < kModeCount; ++mode) layouts[mode] = ParseLayout(kLayoutTexts[mode]);
  return layouts;
}();

int CodeBits(int code) { return (code & 2) == 0 ? 2 : 5; }
int PartitionBits(const Mode& mode) { return mode.subsets == 1 ? 0 : 5; }
int SignExtend(int value, int bits) { return (value ^ 1 << (bits - 1)) - (1 << (bits - 1)); }

// To the middle of the code's interval on a scale of `scale_bits`; the two extreme codes reach its ends.
int Widen(int code, int bits, int scale_bits) {
  if (bits == scale_bits || code == 0) return code;
  if (code >= (1 << bits) - 1) return (1 << scale_bits) - 1;
  return (2 * code + 1) << (scale_bits - bits - 1);
}

int WidenSigned(int code, int bits) {
  const int value = SignExtend(code, bits);
  const int size = Widen(std::abs(value), bits - 1, 15);
  return value < 0 ? -size : size;
}

HalfBlock Decode(const uint8_t* bits, bool is_signed) {
  return TexelsOf(Unpack(bits).value_or(Block()), is_signed);  // A reserved mode is black.
}

}  // namespace

std::optional<Block> Unpack(const uint8_t* bits) {
  BitReader reader(bits);
  const int code = reader.Take(CodeBits(bits[0]));
  const Mode* mode = std::find_if(kModes, std::end(kModes), [&](const Mode& m) { return m.code == code; });
  if (mode == std::end(kModes)) return std::nullopt;

  Block block{static_cast<int>(mode - kModes)};
  for (const Layout::Bit& bit : kLayouts[block.mode].view()) {
    block.endpoints[bit.endpoint][bit.channel] |= reader.Take(1) << bit.position;
  }
  for (int e = 1; mode->has_differences() && e < 2 * mode->subsets; ++e) {
    for (int c = 0; c < 3; ++c) {
      const int difference = SignExtend(block.endpoints[e][c], mode->other_bits[c]);
      block.endpoints[e][c] = (block.endpoints[0][c] + difference) & ((1 << mode->endpoint_bits) - 1);
    }
  }
  block.partition = reader.Take(PartitionBits(*mode));
  block.indices = TakeIndices(reader, PartitionOf(mode->subsets, block.partition), mode->index_bits());
  return block;
}

HalfBlock TexelsOf(Block block, bool is_signed) {
  HalfBlock texels;
  texels.fill({0, 0, 0, kHalfOne});
  const Mode& mode = kModes[block.mode];
  for (auto& endpoint : block.endpoints) {
    for (int& code : endpoint) {
      code = is_signed ? WidenSigned(code, mode.endpoint_bits) : Widen(code, mode.endpoint_bits, 16);
    }
  }
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  for (int i = 0; i < kTexels; ++i) {
    const int first = 2 * partition.SubsetOf(i);
    const int weight = WeightOf(block.indices[i], mode.index_bits());
    for (int c = 0; c < 3; ++c) {
      const int value = Interpolate(block.endpoints[first][c], block.endpoints[first + 1][c], weight);
      // The scale ends at the largest finite half.
      const int size = std::abs(value) * 31 >> (is_signed ? 5 : 6);
      texels[i][c] = static_cast<uint16_t>(value < 0 ? size | 0x8000 : size);
    }
  }
  return texels;
}

HalfBlock DecodeUnsigned(const uint8_t* bits) { return Decode(bits, false); }
HalfBlock DecodeSigned(const uint8_t* bits) { return Decode(bits, true); }

void Pack(Block block, uint8_t* bits) {
  const Mode& mode = kModes[block.mode];
  const Partition& partition = PartitionOf(mode.subsets, block.partition);
  for (int subset = 0; subset < mode.subsets; ++subset) {
    if (MirrorForAnchor(block.indices, partition, subset, mode.index_bits())) {
      std::swap(block.endpoints[2 * subset], block.endpoints[2 * subset + 1]);
    }
  }
  for (int e = 1; mode.has_differences() && e < 2 * mode.subsets; ++e) {
    for (int c = 0; c < 3; ++c) block.endpoints[e][c] -= block.endpoints[0][c];
  }
  BitWriter writer;
  writer.Put(mode.code, CodeBits(mode.code));
  for (const Layout::Bit& bit : kLayouts[block.mode].view()) {
    writer.Put(block.endpoints[bit.endpoint][bit.channel] >> bit.position & 1, 1);
  }
  writer.Put(block.partition, PartitionBits(mode));
  PutIndices(writer, block.indices, partition, mode.index_bits());
  writer.Store(bits);
}

}  // namespace lintex::blocks::bc6h
