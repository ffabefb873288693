#include "blocks/bptc.h"

namespace lintex::blocks {
namespace {

// clang-format off
// One bit for each texel, and the anchor of the second subset.
constexpr uint16_t kTwoSubsets[64] = {
  0xCCCC, 0x8888, 0xEEEE, 0xECC8, 0xC880, 0xFEEC, 0xFEC8, 0xEC80, 0xC800, 0xFFEC, 0xFE80, 0xE800, 0xFFE8,
  0xFF00, 0xFFF0, 0xF000, 0xF710, 0x008E, 0x7100, 0x08CE, 0x008C, 0x7310, 0x3100, 0x8CCE, 0x088C, 0x3110,
  0x6666, 0x366C, 0x17E8, 0x0FF0, 0x718E, 0x399C, 0xAAAA, 0xF0F0, 0x5A5A, 0x33CC, 0x3C3C, 0x55AA, 0x9696,
  0xA55A, 0x73CE, 0x13C8, 0x324C, 0x3BDC, 0x6996, 0xC33C, 0x9966, 0x0660, 0x0272, 0x04E4, 0x4E40, 0x2720,
  0xC936, 0x936C, 0x39C6, 0x639C, 0x9336, 0x9CC6, 0x817E, 0xE718, 0xCCF0, 0x0FCC, 0x7744, 0xEE22};
constexpr std::string_view kSecondOfTwo = "FFFFFFFFFFFFFFFFF282288F28228822FF6828FF28222FF66268FF22FFFFF22F";

// Two bits for each texel, and the anchors of the second and third subsets.
constexpr uint32_t kThreeSubsets[64] = {
  0xAA685050, 0x6A5A5040, 0x5A5A4200, 0x5450A0A8, 0xA5A50000, 0xA0A05050, 0x5555A0A0, 0x5A5A5050,
  0xAA550000, 0xAA555500, 0xAAAA5500, 0x90909090, 0x94949494, 0xA4A4A4A4, 0xA9A59450, 0x2A0A4250,
  0xA5945040, 0x0A425054, 0xA5A5A500, 0x55A0A0A0, 0xA8A85454, 0x6A6A4040, 0xA4A45000, 0x1A1A0500,
  0x0050A4A4, 0xAAA59090, 0x14696914, 0x69691400, 0xA08585A0, 0xAA821414, 0x50A4A450, 0x6A5A0200,
  0xA9A58000, 0x5090A0A8, 0xA8A09050, 0x24242424, 0x00AA5500, 0x24924924, 0x24499224, 0x50A50A50,
  0x500AA550, 0xAAAA4444, 0x66660000, 0xA5A0A5A0, 0x50A050A0, 0x69286928, 0x44AAAA44, 0x66666600,
  0xAA444444, 0x54A854A8, 0x95809580, 0x96969600, 0xA85454A8, 0x80959580, 0xAA141414, 0x96960000,
  0xAAAA1414, 0xA05050A0, 0xA0A5A5A0, 0x96000000, 0x40804080, 0xA9A8A9A8, 0xAAAAAA44, 0x2A4A5254};
constexpr std::string_view kSecondOfThree = "33FF83FF88666533338F336A588685FF8F356A8FF3F5FFFF3F55585A5A8DFC33";
constexpr std::string_view kThirdOfThree  = "F883FF38FFFFFFF8F8F3F8F83F6AFFA8F3FAA89A6F8F3668F3FFFFFFFFFF3FF8";
// clang-format on

constexpr uint8_t HexDigit(char digit) {
  return static_cast<uint8_t>(digit <= '9' ? digit - '0' : digit - 'A' + 10);
}

constexpr auto kPartitions = [] {
  std::array<std::array<Partition, 64>, 3> all{};
  for (int number = 0; number < 64; ++number) {
    for (int texel = 0; texel < kTexels; ++texel) {
      const auto bit = static_cast<uint16_t>(1 << texel);
      all[0][number].members[0] |= bit;
      all[1][number].members[kTwoSubsets[number] >> texel & 1] |= bit;
      all[2][number].members[kThreeSubsets[number] >> 2 * texel & 3] |= bit;
    }
    for (auto& partitions : all) {
      Partition& partition = partitions[number];
      for (int s = 0; s < 3; ++s)
        partition.sizes[s] = static_cast<uint8_t>(std::popcount(partition.members[s]));
    }
    all[1][number].anchors = {0, HexDigit(kSecondOfTwo[number])};
    all[2][number].anchors = {0, HexDigit(kSecondOfThree[number]), HexDigit(kThirdOfThree[number])};
  }
  return all;
}();

}  // namespace

std::span<const Partition> PartitionsOf(int subsets) { return kPartitions[subsets - 1]; }

}  // namespace lintex::blocks
