#include "blocks/astc/sequence.h"

#include <algorithm>

namespace lintex::blocks::astc {
namespace {

constexpr int BitsAt(int word, int high, int low) { return word >> low & ((2 << (high - low)) - 1); }

constexpr std::array<int, 5> TritsOf(int t) {
  int c = BitsAt(t, 4, 0), t4 = BitsAt(t, 7, 7), t3 = BitsAt(t, 6, 5);
  if (BitsAt(t, 4, 2) == 7) {
    c = BitsAt(t, 7, 5) << 2 | BitsAt(t, 1, 0);
    t4 = t3 = 2;
  } else if (t3 == 3) {
    t3 = t4;
    t4 = 2;
  }
  if (BitsAt(c, 1, 0) == 3) return {std::min(BitsAt(c, 3, 2), 2), BitsAt(c, 4, 4), 2, t3, t4};
  if (BitsAt(c, 3, 2) == 3) return {BitsAt(c, 1, 0), 2, 2, t3, t4};
  return {BitsAt(c, 1, 0), BitsAt(c, 3, 2), BitsAt(c, 4, 4), t3, t4};
}

constexpr std::array<int, 5> QuintsOf(int q) {
  int c = BitsAt(q, 4, 0), q2 = BitsAt(q, 6, 5);
  if (BitsAt(q, 2, 1) == 3) {
    if (q2 == 0) return {4, 4, (q & 1) != 0 ? 4 : BitsAt(q, 4, 3)};
    c = BitsAt(q, 4, 3) << 3 | (q2 ^ 3) << 1 | (q & 1);
    q2 = 4;
  }
  if (BitsAt(c, 2, 0) == 5) return {BitsAt(c, 4, 3), 4, q2};
  return {BitsAt(c, 2, 0), BitsAt(c, 4, 3), q2};
}

// The digits of a group of codes are packed into one word, a piece of which follows each code's own bits.
struct DigitGroup {
  int base;
  int size;
  std::array<int, 5> piece_bits;
  std::array<std::array<uint8_t, 5>, 256> digits_of_word{};
  std::array<uint8_t, 243> word_of_number{};  // The first digit is the number's lowest.
};

constexpr DigitGroup MakeDigitGroup(DigitGroup group, int words, std::array<int, 5> (*digits_of)(int)) {
  // The least word wins, so that the pieces which a short group leaves out are 0.
  for (int word = words - 1; word >= 0; --word) {
    const std::array<int, 5> digits = digits_of(word);
    int number = 0;
    for (int i = group.size - 1; i >= 0; --i) {
      group.digits_of_word[word][i] = static_cast<uint8_t>(digits[i]);
      number = number * group.base + digits[i];
    }
    group.word_of_number[number] = static_cast<uint8_t>(word);
  }
  return group;
}

constexpr DigitGroup kTritGroup = MakeDigitGroup({3, 5, {2, 2, 1, 2, 1}}, 256, TritsOf);
constexpr DigitGroup kQuintGroup = MakeDigitGroup({5, 3, {3, 2, 2}}, 128, QuintsOf);
constexpr DigitGroup kPlainGroup = {1, 5, {}};

template <const DigitGroup& kGroup>
void ReadGroups(const Bits& bits, int place, Range range, const Quantizer& quantizer,
                std::span<uint8_t> values) {
  const int own = FormOf(range).bits, count = static_cast<int>(values.size());
  const int end = place + SequenceBits(range, count), whole = SequenceBits(range, kGroup.size);
  for (int first = 0; first < count; first += kGroup.size, place += whole) {
    uint64_t field = bits.Field(place, std::min(whole, end - place));
    std::array<uint64_t, kGroup.size> lows;
    uint64_t word = 0;
    for (int i = 0, filled = 0; i < kGroup.size; filled += kGroup.piece_bits[i++]) {
      lows[i] = field & ((1U << own) - 1);
      field >>= own;
      word |= (field & ((1U << kGroup.piece_bits[i]) - 1)) << filled;
      field >>= kGroup.piece_bits[i];
    }
    for (int i = 0; i < kGroup.size; ++i) {
      if (first + i < count)
        values[first + i] = quantizer.value_of_code[kGroup.digits_of_word[word][i] << own | lows[i]];
    }
  }
}

template <const DigitGroup& kGroup>
void WriteGroups(std::span<const uint8_t> values, Range range, const Quantizer& quantizer, int place,
                 Bits& bits) {
  const int own = FormOf(range).bits, whole = SequenceBits(range, kGroup.size);
  for (size_t first = 0; first < values.size(); first += kGroup.size, place += whole) {
    std::array<unsigned, kGroup.size> codes;
    unsigned number = 0;
    for (int i = kGroup.size - 1; i >= 0; --i) {
      codes[i] = first + i < values.size() ? quantizer.code_of_value[values[first + i]] : 0;
      number = number * kGroup.base + (codes[i] >> own);
    }
    unsigned word = kGroup.word_of_number[number];
    uint64_t field = 0;
    for (int i = 0, filled = 0; i < kGroup.size; filled += own + kGroup.piece_bits[i++]) {
      const uint64_t piece = word & ((1U << kGroup.piece_bits[i]) - 1);
      field |= (piece << own | (codes[i] & ((1U << own) - 1))) << filled;
      word >>= kGroup.piece_bits[i];
    }
    bits.Put(place, field);
  }
}

uint64_t ReverseWord(uint64_t word) {
  constexpr uint64_t kMasks[] = {0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F,
                                 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};
  for (int step = 0; step < 6; ++step)
    word = (word >> (1 << step) & kMasks[step]) | (word & kMasks[step]) << (1 << step);
  return word;
}

}  // namespace

Bits Bits::Reversed() const { return {ReverseWord(high), ReverseWord(low)}; }

void ReadSequence(const Bits& bits, int place, Range range, const Quantizer& quantizer,
                  std::span<uint8_t> values) {
  const int base = FormOf(range).base;
  const auto read = base == 3   ? ReadGroups<kTritGroup>
                    : base == 5 ? ReadGroups<kQuintGroup>
                                : ReadGroups<kPlainGroup>;
  read(bits, place, range, quantizer, values);
}

void WriteSequence(std::span<const uint8_t> values, Range range, const Quantizer& quantizer, int place,
                   Bits& bits) {
  const int base = FormOf(range).base;
  const auto write = base == 3   ? WriteGroups<kTritGroup>
                     : base == 5 ? WriteGroups<kQuintGroup>
                                 : WriteGroups<kPlainGroup>;
  write(values, range, quantizer, place, bits);
}

}  // namespace lintex::blocks::astc
