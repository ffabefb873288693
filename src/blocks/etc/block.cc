// The bits are numbered as in the chapter on ETC2 in the Khronos Data Format Specification.
#include "blocks/etc/block.h"

#include <utility>

#include "base/bytes.h"

namespace lintex::blocks::etc {
namespace {

// The lowest bits of `value`, in the bits `high` to `low` of a block.
constexpr uint64_t Field(int value, int high, int low) {
  return (static_cast<uint64_t>(value) & ((uint64_t{1} << (high - low + 1)) - 1)) << low;
}

// The T, H and planar modes are told by the first channel in which the differential mode's second color would
// be out of range. These set the bits that the mode leaves free in the channel's byte, from bit `low` up.
uint64_t WithinRange(uint64_t word, int low) {
  const bool is_difference_negative = (word >> (low + 2) & 1) != 0;
  return word | Field(is_difference_negative ? 1 : 0, low + 7, low + 7);
}

uint64_t OutOfRange(uint64_t word, int low) {
  const uint64_t sum = (word >> (low + 3) & 3) + (word >> low & 3);
  return word | (sum < 4 ? Field(1, low + 2, low + 2) : Field(7, low + 7, low + 5));
}

constexpr int kRedByte = 56, kGreenByte = 48, kBlueByte = 40;

uint64_t HalvesWord(const ColorBlock& block) {
  uint64_t word = Field(block.tables[0], 39, 37) | Field(block.tables[1], 36, 34) |
                  Field(block.is_flipped ? 1 : 0, 32, 32) | block.indices;
  for (int c = 0; c < 3; ++c) {
    const int first = block.colors[0][c], second = block.colors[1][c], low = kRedByte - 8 * c;
    word |= block.mode == Mode::kIndividual
                ? Field(first, low + 7, low + 4) | Field(second, low + 3, low)
                : Field(first, low + 7, low + 3) | Field(second - first, low + 2, low);
  }
  return word;
}

uint64_t TWord(const ColorBlock& block) {
  const auto &first = block.colors[0], &second = block.colors[1];
  const int distance = block.tables[0];
  return OutOfRange(Field(first[0] >> 2, 60, 59) | Field(first[0], 57, 56) | Field(first[1], 55, 52) |
                        Field(first[2], 51, 48) | Field(second[0], 47, 44) | Field(second[1], 43, 40) |
                        Field(second[2], 39, 36) | Field(distance >> 1, 35, 34) | Field(distance, 32, 32) |
                        block.indices,
                    kRedByte);
}

// The order of the two colors stands for the lowest bit of the distance.
uint64_t HWord(const ColorBlock& block) {
  auto first = block.colors[0], second = block.colors[1];
  const int distance = block.tables[0];
  uint32_t indices = block.indices;
  if ((first >= second) != (distance % 2 == 1)) {
    std::swap(first, second);
    indices ^= 0xFFFF0000;
  }
  const uint64_t word = Field(first[0], 62, 59) | Field(first[1] >> 1, 58, 56) | Field(first[1], 52, 52) |
                        Field(first[2] >> 3, 51, 51) | Field(first[2], 49, 47) | Field(second[0], 46, 43) |
                        Field(second[1], 42, 39) | Field(second[2], 38, 35) | Field(distance >> 2, 34, 34) |
                        Field(distance >> 1, 32, 32) | indices;
  return OutOfRange(WithinRange(word, kRedByte), kGreenByte);
}

uint64_t PlanarWord(const ColorBlock& block) {
  const auto& [origin, right, below] = block.colors;
  const uint64_t word = Field(origin[0], 62, 57) | Field(origin[1] >> 6, 56, 56) | Field(origin[1], 54, 49) |
                        Field(origin[2] >> 5, 48, 48) | Field(origin[2] >> 3, 44, 43) |
                        Field(origin[2], 41, 39) | Field(right[0] >> 1, 38, 34) | Field(right[0], 32, 32) |
                        Field(right[1], 31, 25) | Field(right[2], 24, 19) | Field(below[0], 18, 13) |
                        Field(below[1], 12, 6) | Field(below[2], 5, 0);
  return OutOfRange(WithinRange(WithinRange(word, kRedByte), kGreenByte), kBlueByte);
}

}  // namespace

void Pack(const ColorBlock& block, uint8_t* bits) {
  const uint64_t word = block.mode == Mode::kT        ? TWord(block)
                        : block.mode == Mode::kH      ? HWord(block)
                        : block.mode == Mode::kPlanar ? PlanarWord(block)
                                                      : HalvesWord(block);
  // One bit says "not individual" or, with one bit of alpha, "opaque".
  const bool is_set = block.mode != Mode::kIndividual && block.is_opaque;
  StoreAs(bits, SwapBytes(word | Field(is_set ? 1 : 0, 33, 33)));
}

void Pack(const EacBlock& block, uint8_t* bits) {
  StoreAs(bits, SwapBytes(Field(block.base, 63, 56) | Field(block.multiplier, 55, 52) |
                          Field(block.table, 51, 48) | block.indices));
}

}  // namespace lintex::blocks::etc
