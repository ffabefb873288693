// About how many bits an LZ coder such as Zstandard takes for a word.
#pragma once

#include "blocks/rdo/words.h"

namespace lintex::blocks::rdo {

// An earlier word, and its position in the window, in blocks.
struct Donor {
  Word word{};
  uint32_t position = 0;
};

// A word as bytes that repeat those of one donor, then literals, then bytes that repeat those of another.
struct Parse {
  float bits = 0;
  // How many blocks back each match lies, or 0 if there is none.
  uint32_t head_distance = 0;
  uint32_t tail_distance = 0;
  // Where the literals start and end.
  size_t from = 0;
  size_t to = 0;
};

class RateModel {
 public:
  explicit RateModel(size_t block_bytes);

  // Of a match that many blocks back. One that starts a word may go on from the word before.
  float MatchBits(uint32_t distance, bool starts_word) const;
  float LiteralBits(const Word& word, size_t from, size_t to) const;
  // Either donor may be null.
  Parse ParseOf(const Word& word, size_t bytes, uint32_t position, const Donor* head,
                const Donor* tail) const;

  // Learns from the next word of the file.
  void Add(const Word& word, const Parse& parse);

  // Of the match that reaches the end of the last word, or 0.
  uint32_t open_distance() const { return open_distance_; }

 private:
  void Use(uint32_t distance);

  float least_match_bits_;
  uint32_t open_distance_ = 0;
  std::array<uint32_t, 3> recent_distances_{};
  std::array<float, 256> literal_bits_;
  std::array<uint32_t, 256> literal_counts_;
  uint32_t new_literals_ = 0;
};

}  // namespace lintex::blocks::rdo
