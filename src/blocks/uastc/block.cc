#include "blocks/uastc/block.h"

#include <string_view>
#include <vector>

namespace lintex::blocks::uastc {
namespace {

// The subset of each texel.
constexpr std::string_view kTwoSubsets[] = {
    "0011001100110011", "0001000100010001", "1000100010001000", "0001001100110111", "1111111011101100",
    "0011011101111111", "1110110010000000", "1111111011001000", "0000000000010011", "1100100000000000",
    "0000000101111111", "1111111111101000", "1110100000000000", "1111111100000000", "0000111111111111",
    "1111111111110000", "1000111011111111", "1111111101110001", "0111001100010000", "0011000100000000",
    "0000100011001110", "1111111101110011", "1000110011001110", "0011000100010000", "1111011101110011",
    "0110011001100110", "1111000000001111", "1010101010101010", "1111000011110000", "1001001101101100",
};
constexpr std::string_view kThreeSubsets[] = {
    "0000000011221122", "1111111100002222", "1111000000002222", "1111222200000000",
    "1120112011201120", "0112011201120112", "0211021102110211", "2000200021112111",
    "2012201220122012", "1111000022221111", "0022001100110022",
};
constexpr std::string_view kSubsetsOfMode7[] = {
    "0000111100000000", "0010001000100010", "1100110010000000", "0000000100110011", "1111111100001111",
    "0100010001000100", "0001001111111111", "0111001100110011", "1100000000111100", "0111011100000000",
    "0000000011101110", "1100000000001100", "0111001100000000", "0000000111111111", "1111111111110110",
    "1100110011001000", "1111111110001000", "0011011011001000", "1111011100000000",
};
constexpr std::string_view kOneSubset[] = {"0000000000000000"};

std::vector<Partition> MakePartitions(std::span<const std::string_view> patterns) {
  std::vector<Partition> partitions(patterns.size());
  for (size_t number = 0; number < patterns.size(); ++number) {
    Partition& partition = partitions[number];
    for (int i = 0; i < kTexels; ++i) {
      const int subset = patterns[number][i] - '0';
      if (partition.sizes[subset]++ == 0) partition.anchors[subset] = static_cast<uint8_t>(i);
      partition.members[subset] |= static_cast<uint16_t>(1 << i);
    }
  }
  return partitions;
}

// ASTC's unquantization of endpoints. The lowest bit mirrors the value, the other bits give a coarse step,
// and the digit a fine one.
int Unquantize(Range range, int code) {
  if (range.base == 1) return ExpandToByte(code, range.bits);
  const int digit = code >> range.bits, coarse = (code & ((1 << range.bits) - 1)) >> 1;
  const int levels = range.levels();
  const int quarters = levels == 12    ? digit * 93 + coarse * 0x116
                       : levels == 40  ? digit * 26 + (coarse << 7 | coarse << 1 | coarse >> 1)
                       : levels == 48  ? digit * 22 + (coarse << 6 | coarse)
                       : levels == 160 ? digit * 6 + (coarse << 5 | coarse >> 3)
                                       : digit * 5 + (coarse << 4 | coarse >> 4);
  return (code & 1) != 0 ? 255 - quarters / 4 : quarters / 4;
}

struct ModeTables {
  std::array<uint8_t, 256> value_of_code{};
  std::array<uint8_t, 256> code_of_value{};
  std::array<uint8_t, 32> weight_of_index{};
  std::array<float, 512> nearest_values{};
};

const ModeTables& TablesOf(int number) {
  static const auto all = [] {
    std::array<ModeTables, kModes.size()> tables{};
    for (size_t m = 0; m < kModes.size(); ++m) {
      const Mode& mode = kModes[m];
      for (int code = 0; code < mode.range.levels(); ++code) {
        const int value = Unquantize(mode.range, code);
        tables[m].value_of_code[code] = static_cast<uint8_t>(value);
        tables[m].code_of_value[value] = static_cast<uint8_t>(code);
      }
      for (int below = 0, value = 1; value < 256; ++value) {
        if (tables[m].value_of_code[tables[m].code_of_value[value]] != value) continue;
        for (int half = 2 * below; half < 2 * value + 2; ++half)
          tables[m].nearest_values[half] = static_cast<float>(half < below + value ? below : value);
        below = value;
      }
      for (int index = 1; index < 1 << mode.weight_bits; ++index)
        tables[m].weight_of_index[index] = static_cast<uint8_t>(WeightOfIndex(index, mode.weight_bits));
    }
    return tables;
  }();
  return all[number];
}

// The endpoints' codes in the order of the bit stream: by subset, then channel, then end.
using Codes = std::array<int, 18>;

int CountCodes(const Mode& mode) { return 2 * mode.channels * mode.subsets(); }

template <typename Endpoints>
auto& ValueOfCode(Endpoints& endpoints, const Mode& mode, int at) {
  const int channel = at / 2 % mode.channels;
  return endpoints[at / 2 / mode.channels][at % 2][mode.channels == 2 ? 3 * channel : channel];
}

// Digits are packed five trits or three quints at a time. Calls visit(first, count, bits) for each group.
template <typename Visit>
void ForEachDigitGroup(const Mode& mode, const Visit& visit) {
  constexpr int kTritBits[] = {0, 2, 4, 5, 7, 8}, kQuintBits = 7;
  const int base = mode.range.base, most = base == 3 ? 5 : 3;
  for (int first = 0; base > 1 && first < CountCodes(mode); first += most) {
    const int count = std::min(most, CountCodes(mode) - first);
    visit(first, count, base == 3 ? kTritBits[count] : kQuintBits);
  }
}

int HintBits(const Mode& mode) { return (mode.has_all_hints() ? 15 : 9) + (mode.has_alpha() ? 8 : 0); }
int PartitionBits(const Mode& mode) { return mode.subsets() == 1 ? 0 : mode.subsets() == 2 ? 5 : 4; }
int ChannelApartBits(const Mode& mode) { return mode.planes == 2 && mode.channels > 2 ? 2 : 0; }

void TakeEndpoints(BitReader& reader, Block& block) {
  const Mode& mode = kModes[block.mode];
  Codes digits{};
  ForEachDigitGroup(mode, [&](int first, int count, int bits) {
    for (int i = 0, group = reader.Take(bits); i < count; ++i, group /= mode.range.base)
      digits[first + i] = group % mode.range.base;
  });
  const ModeTables& tables = TablesOf(block.mode);
  for (int at = 0; at < CountCodes(mode); ++at) {
    ValueOfCode(block.endpoints, mode, at) =
        tables.value_of_code[digits[at] << mode.range.bits | reader.Take(mode.range.bits)];
  }
  for (auto& subset : block.endpoints) {
    for (Rgba8& end : subset) {
      if (mode.channels == 2) end[1] = end[2] = end[0];
      if (!mode.has_alpha()) end[3] = 255;
    }
  }
}

// Counts the bits, so that it can fill the rest of the block with zeros.
class PaddingWriter {
 public:
  void Put(int value, int bits) {
    writer_.Put(value, bits);
    used_ += bits;
  }
  void PutFlag(bool flag) { Put(flag ? 1 : 0, 1); }
  void Store(uint8_t* block) {
    while (used_ < 128) Put(0, std::min(128 - used_, 32));
    writer_.Store(block);
  }

 private:
  BitWriter writer_;
  int used_ = 0;
};

void PutSolid(PaddingWriter& writer, const Block& block) {
  for (const uint8_t channel : block.endpoints[0][0]) writer.Put(channel, 8);
  writer.PutFlag(block.hints.etc_differential);
  writer.Put(block.hints.etc_tables[0], 3);
  writer.Put(block.hints.etc_shade, 2);
  for (const uint8_t channel : block.hints.etc_color) writer.Put(channel, 5);
}

void PutHints(PaddingWriter& writer, const Mode& mode, const Hints& hints) {
  writer.Put(0, mode.has_all_hints() ? 2 : 1);
  writer.PutFlag(hints.etc_flip);
  writer.PutFlag(hints.etc_differential);
  for (const uint8_t table : hints.etc_tables) writer.Put(table, 3);
  if (mode.has_all_hints()) writer.Put(hints.etc_bias, 5);
  if (mode.has_alpha()) writer.Put(hints.eac_table | hints.eac_multiplier << 4, 8);
}

void PutEndpoints(PaddingWriter& writer, const Block& block) {
  const Mode& mode = kModes[block.mode];
  const ModeTables& tables = TablesOf(block.mode);
  Codes codes{};
  for (int at = 0; at < CountCodes(mode); ++at)
    codes[at] = tables.code_of_value[ValueOfCode(block.endpoints, mode, at)];
  ForEachDigitGroup(mode, [&](int first, int count, int bits) {
    int group = 0;
    for (int i = count - 1; i >= 0; --i)
      group = group * mode.range.base + (codes[first + i] >> mode.range.bits);
    writer.Put(group, bits);
  });
  for (int at = 0; at < CountCodes(mode); ++at)
    writer.Put(codes[at] & ((1 << mode.range.bits) - 1), mode.range.bits);
}

int PlaneOf(const Block& block, int channel) {
  return kModes[block.mode].planes == 2 && channel == block.channel_apart ? 1 : 0;
}

}  // namespace

std::span<const Partition> PartitionsIn(Patterns patterns) {
  static const std::array tables = {MakePartitions(kOneSubset), MakePartitions(kTwoSubsets),
                                    MakePartitions(kThreeSubsets), MakePartitions(kSubsetsOfMode7)};
  return tables[static_cast<size_t>(patterns)];
}

const std::array<float, 512>& NearestValues(int mode) { return TablesOf(mode).nearest_values; }

std::pair<int, int> EndpointBits(int mode) {
  const Mode& of = kModes[mode];
  const int first = of.code_bits + HintBits(of) + PartitionBits(of) + ChannelApartBits(of);
  int last = first + CountCodes(of) * of.range.bits;
  ForEachDigitGroup(of, [&](int, int, int bits) { last += bits; });
  return {first, last};
}

int UsedBits(int mode) {
  constexpr int kSolidBits = 58;
  const Mode& of = kModes[mode];
  if (mode == kSolid) return kSolidBits;
  return EndpointBits(mode).second + of.planes * (kTexels * of.weight_bits - of.subsets());
}

std::optional<Block> Unpack(const uint8_t* bits) {
  const auto found = std::ranges::find_if(
      kModes, [&](const Mode& mode) { return (bits[0] & ((1 << mode.code_bits) - 1)) == mode.code; });
  if (found == kModes.end()) return std::nullopt;
  const Mode& mode = *found;
  Block block{static_cast<int>(found - kModes.begin())};
  BitReader reader(bits);
  reader.Take(mode.code_bits);
  if (block.mode == kSolid) {
    for (uint8_t& channel : block.endpoints[0][0]) channel = static_cast<uint8_t>(reader.Take(8));
    return block;
  }
  reader.Take(HintBits(mode));
  block.partition = reader.Take(PartitionBits(mode));
  const std::span<const Partition> partitions = PartitionsIn(mode.patterns);
  if (block.partition >= std::ssize(partitions)) return std::nullopt;
  if (ChannelApartBits(mode) > 0) block.channel_apart = reader.Take(2);
  TakeEndpoints(reader, block);
  const unsigned anchors = partitions[block.partition].AnchorBits();
  for (int i = 0; i < kTexels; ++i) {
    for (int plane = 0; plane < mode.planes; ++plane)
      block.indices[plane][i] =
          static_cast<uint8_t>(reader.Take(mode.weight_bits - static_cast<int>(anchors >> i & 1)));
  }
  return block;
}

void MirrorForAnchors(Block& block) {
  if (block.mode == kSolid) return;
  const Mode& mode = kModes[block.mode];
  const Partition& partition = PartitionsIn(mode.patterns)[block.partition];
  for (int subset = 0; subset < mode.subsets(); ++subset) {
    for (int plane = 0; plane < mode.planes; ++plane) {
      if (!MirrorForAnchor(block.indices[plane], partition, subset, mode.weight_bits)) continue;
      for (int c = 0; c < 4; ++c) {
        if (PlaneOf(block, c) == plane)
          std::swap(block.endpoints[subset][0][c], block.endpoints[subset][1][c]);
      }
    }
  }
}

void Pack(const Block& block, uint8_t* bits) {
  const Mode& mode = kModes[block.mode];
  PaddingWriter writer;
  writer.Put(mode.code, mode.code_bits);
  if (block.mode == kSolid) {
    PutSolid(writer, block);
    return writer.Store(bits);
  }
  PutHints(writer, mode, block.hints);
  writer.Put(block.partition, PartitionBits(mode));
  writer.Put(block.channel_apart, ChannelApartBits(mode));
  PutEndpoints(writer, block);
  const unsigned anchors = PartitionsIn(mode.patterns)[block.partition].AnchorBits();
  for (int i = 0; i < kTexels; ++i) {
    for (int plane = 0; plane < mode.planes; ++plane)
      writer.Put(block.indices[plane][i], mode.weight_bits - static_cast<int>(anchors >> i & 1));
  }
  writer.Store(bits);
}

ByteBlock TexelsOf(const Block& block) {
  ByteBlock texels{};
  if (block.mode == kSolid) {
    texels.fill(block.endpoints[0][0]);
    return texels;
  }
  const Partition& partition = PartitionsIn(kModes[block.mode].patterns)[block.partition];
  const auto& weights = TablesOf(block.mode).weight_of_index;
  const std::array planes = {PlaneOf(block, 0), PlaneOf(block, 1), PlaneOf(block, 2), PlaneOf(block, 3)};
  for (int i = 0; i < kTexels; ++i) {
    const auto& [from, to] = block.endpoints[partition.SubsetOf(i)];
    for (int c = 0; c < 4; ++c) texels[i][c] = Mix(from[c], to[c], weights[block.indices[planes[c]][i]]);
  }
  return texels;
}

ByteBlock Decode(const uint8_t* bits) {
  if (const std::optional<Block> block = Unpack(bits)) return TexelsOf(*block);
  ByteBlock magenta{};
  magenta.fill(kErrorColor);
  return magenta;
}

}  // namespace lintex::blocks::uastc
