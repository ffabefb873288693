#include "blocks/astc/block.h"

#include "base/bytes.h"
#include "blocks/astc/sequence.h"

namespace lintex::blocks::astc {
namespace {

constexpr int kMostEndpointValues = 18;
constexpr int kFlatMark = 0x1FC;  // In the low nine bits.
constexpr int kSubsetsPlace = 11, kSeedPlace = 13, kOneModePlace = 13, kModesPlace = 23;

int EndpointsPlace(const Block& block) { return block.subsets == 1 ? 17 : 29; }

bool HasMixedModes(const Block& block) {
  const auto modes = std::span(block.endpoint_modes).first(block.subsets);
  return std::ranges::count(modes, modes[0]) != block.subsets;
}

// Mixed modes go on below the weights, and the second plane's channel lies below that.
int MoreModesPlace(const Block& block, bool has_mixed_modes) {
  return 128 - block.mode.weight_bits() - (has_mixed_modes ? 3 * block.subsets - 4 : 0);
}

int EndpointValuesOf(const Block& block) {
  int count = 0;
  for (int subset = 0; subset < block.subsets; ++subset) count += ValuesOf(block.endpoint_modes[subset]);
  return count;
}

// By pairs of values and by bits. Range::k2 is none.
constexpr auto kLargestRanges = [] {
  std::array<std::array<Range, 128>, kMostEndpointValues / 2 + 1> largest{};
  for (int pairs = 1; pairs <= kMostEndpointValues / 2; ++pairs) {
    for (auto range = static_cast<int>(Range::k6); range < kRanges; ++range) {
      for (int bits = SequenceBits(static_cast<Range>(range), 2 * pairs); bits < 128; ++bits)
        largest[pairs][bits] = static_cast<Range>(range);
    }
  }
  return largest;
}();

std::optional<Range> RangeThatFits(const Block& block, bool has_mixed_modes) {
  const int count = EndpointValuesOf(block);
  const int bits =
      MoreModesPlace(block, has_mixed_modes) - (block.mode.has_two_planes ? 2 : 0) - EndpointsPlace(block);
  if (count > kMostEndpointValues || bits < 0 || (block.mode.has_two_planes && block.subsets == 4))
    return std::nullopt;
  const Range range = kLargestRanges[count / 2][bits];
  return range == Range::k2 ? std::nullopt : std::optional(range);
}

std::pair<int, int> ClassesOf(const Block& block) {
  const auto [least, most] = std::ranges::minmax(std::span(block.endpoint_modes).first(block.subsets));
  return {ClassOf(least), ClassOf(most)};
}

bool HasLegalExtent(const Bits& bits) {
  if (bits.Number(10, 2) != 3) return false;
  const auto bound = [&](int i) { return bits.Number(12 + 13 * i, 13); };
  return (bound(0) < bound(1) && bound(2) < bound(3)) ||
         (bound(0) & bound(1) & bound(2) & bound(3)) == 0x1FFF;
}

void ReadMixedModes(const Bits& bits, Block& block) {
  const int field =
      bits.Number(kModesPlace, 6) | bits.Number(MoreModesPlace(block, true), 3 * block.subsets - 4) << 6;
  for (int subset = 0; subset < block.subsets; ++subset) {
    const int mode_class = (field & 3) - 1 + (field >> (2 + subset) & 1);
    block.endpoint_modes[subset] =
        static_cast<EndpointMode>(4 * mode_class + (field >> (2 + block.subsets + 2 * subset) & 3));
  }
}

void WriteMixedModes(const Block& block, Bits& bits) {
  const int lower_class = std::min(ClassesOf(block).first, 2);
  int field = lower_class + 1;
  for (int subset = 0; subset < block.subsets; ++subset) {
    const EndpointMode mode = block.endpoint_modes[subset];
    field |= (ClassOf(mode) - lower_class) << (2 + subset) | (static_cast<int>(mode) & 3)
                                                                 << (2 + block.subsets + 2 * subset);
  }
  bits.Put(kModesPlace, field & 63);
  bits.Put(MoreModesPlace(block, true), field >> 6);
}

}  // namespace

std::optional<Range> Block::EndpointRange() const {
  const auto [least, most] = ClassesOf(*this);
  if (most - least > 1 || !FieldOfMode(mode)) return std::nullopt;
  return RangeThatFits(*this, HasMixedModes(*this));
}

std::variant<IllegalBlock, FlatBlock, Block> Unpack(const uint8_t* bytes, Footprint footprint) {
  const Bits bits = {LoadAs<uint64_t>(bytes), LoadAs<uint64_t>(bytes + 8)};
  if (bits.Number(0, 9) == kFlatMark) {
    if (!HasLegalExtent(bits)) return IllegalBlock{};
    return FlatBlock{LoadAs<std::array<uint16_t, 4>>(bytes + 8), bits.Number(9, 1) == 1};
  }
  const std::optional<BlockMode> mode = ModeOfField(bits.Number(0, 11));
  if (!mode || !mode->Fits(footprint)) return IllegalBlock{};

  Block block{.mode = *mode, .subsets = bits.Number(kSubsetsPlace, 2) + 1};
  const bool has_mixed_modes = block.subsets > 1 && bits.Number(kModesPlace, 2) != 0;
  if (block.subsets > 1) block.seed = bits.Number(kSeedPlace, 10);
  if (has_mixed_modes) {
    ReadMixedModes(bits, block);
  } else {
    block.endpoint_modes.fill(
        static_cast<EndpointMode>(bits.Number(block.subsets > 1 ? kModesPlace + 2 : kOneModePlace, 4)));
  }
  const std::optional<Range> range = RangeThatFits(block, has_mixed_modes);
  if (!range) return IllegalBlock{};
  if (mode->has_two_planes)
    block.second_plane_channel = bits.Number(MoreModesPlace(block, has_mixed_modes) - 2, 2);

  std::array<uint8_t, kMostEndpointValues + sizeof(EndpointValues)> values{};
  ReadSequence(bits, EndpointsPlace(block), *range, EndpointQuantizer(*range),
               std::span(values).first(EndpointValuesOf(block)));
  for (int subset = 0, at = 0; subset < block.subsets; at += ValuesOf(block.endpoint_modes[subset++]))
    block.endpoints[subset] = LoadAs<EndpointValues>(&values[at]);
  ReadSequence(bits.Reversed(), 0, mode->range, WeightQuantizer(mode->range),
               std::span(block.weights).first(mode->weights()));
  return block;
}

void Pack(const FlatBlock& block, uint8_t* bytes) {
  // Bounds that are all ones say nothing of the blocks around.
  StoreAs(bytes, ~uint64_t{0x3FF} | (block.is_hdr ? 0x200 : 0) | kFlatMark);
  StoreAs(bytes + 8, block.rgba);
}

void Pack(const Block& block, uint8_t* bytes) {
  const bool has_mixed_modes = HasMixedModes(block);
  const std::optional<int> field = FieldOfMode(block.mode);
  const std::optional<Range> range = RangeThatFits(block, has_mixed_modes);
  if (!field || !range) throw std::logic_error("not a legal ASTC block");

  Bits bits;
  WriteSequence(std::span(block.weights).first(block.mode.weights()), block.mode.range,
                WeightQuantizer(block.mode.range), 0, bits);
  bits = bits.Reversed();
  bits.Put(0, *field | (block.subsets - 1) << kSubsetsPlace);
  if (block.subsets > 1) bits.Put(kSeedPlace, block.seed);
  if (has_mixed_modes) {
    WriteMixedModes(block, bits);
  } else {
    bits.Put(block.subsets > 1 ? kModesPlace + 2 : kOneModePlace,
             static_cast<uint64_t>(block.endpoint_modes[0]));
  }
  if (block.mode.has_two_planes)
    bits.Put(MoreModesPlace(block, has_mixed_modes) - 2, block.second_plane_channel);

  std::array<uint8_t, kMostEndpointValues + sizeof(EndpointValues)> values;
  for (int subset = 0, at = 0; subset < block.subsets; at += ValuesOf(block.endpoint_modes[subset++]))
    StoreAs(&values[at], block.endpoints[subset]);
  WriteSequence(std::span(values).first(EndpointValuesOf(block)), *range, EndpointQuantizer(*range),
                EndpointsPlace(block), bits);
  StoreAs(bytes, bits.low);
  StoreAs(bytes + 8, bits.high);
}

}  // namespace lintex::blocks::astc
