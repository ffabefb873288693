#include "blocks/rdo/rate.h"

#include <numeric>

namespace lintex::blocks::rdo {
namespace {

constexpr size_t kShortestMatch = 4;
// The codes of a match's length, of the literals before it, and of the size of its distance.
constexpr float kCodeBitsOfMatch = 8;
constexpr float kBitsOfRecentDistance = 8;
constexpr float kBitsOfLongerMatch = 1;
constexpr uint32_t kLiteralsBetweenUpdates = 2048;

// Within 0.01, and the same on every system.
float Log2Of(uint32_t number) {
  const auto bits = std::bit_cast<int32_t>(static_cast<float>(number));
  const float fraction = static_cast<float>(bits & 0x7FFFFF) * 0x1p-23F;
  return static_cast<float>((bits >> 23) - 127) + fraction + 0.346F * fraction * (1 - fraction);
}

}  // namespace

RateModel::RateModel(size_t block_bytes)
    : least_match_bits_(kCodeBitsOfMatch + Log2Of(static_cast<uint32_t>(block_bytes))) {
  literal_bits_.fill(8);
  literal_counts_.fill(4);
}

float RateModel::MatchBits(uint32_t distance, bool starts_word) const {
  if (starts_word && distance == open_distance_) return kBitsOfLongerMatch;
  if (std::ranges::count(recent_distances_, distance) > 0) return kBitsOfRecentDistance;
  return least_match_bits_ + Log2Of(distance);
}

float RateModel::LiteralBits(const Word& word, size_t from, size_t to) const {
  float bits = 0;
  for (size_t at = from; at < to; ++at) bits += literal_bits_[word[at]];
  return bits;
}

Parse RateModel::ParseOf(const Word& word, size_t bytes, uint32_t position, const Donor* head,
                         const Donor* tail) const {
  Parse parse;
  size_t from = 0, to = bytes;
  if (head != nullptr) {
    while (from < bytes && word[from] == head->word[from]) ++from;
    if (from < kShortestMatch) from = 0;
    if (from > 0) parse.head_distance = position - head->position;
    if (from > 0) parse.bits += MatchBits(parse.head_distance, /*starts_word=*/true);
    if (from == bytes) parse.tail_distance = parse.head_distance;
  }
  if (tail != nullptr && from < bytes) {
    while (to > from && word[to - 1] == tail->word[to - 1]) --to;
    if (bytes - to < kShortestMatch) to = bytes;
    if (to < bytes) parse.tail_distance = position - tail->position;
    if (to < bytes) parse.bits += MatchBits(parse.tail_distance, /*starts_word=*/to == 0);
  }
  parse.from = from, parse.to = to;
  parse.bits += LiteralBits(word, from, to);
  return parse;
}

void RateModel::Use(uint32_t distance) {
  if (distance == 0) return;
  const auto found = std::find(recent_distances_.begin(), recent_distances_.end() - 1, distance);
  std::rotate(recent_distances_.begin(), found, found + 1);
  recent_distances_[0] = distance;
}

void RateModel::Add(const Word& word, const Parse& parse) {
  Use(parse.head_distance);
  Use(parse.tail_distance);
  open_distance_ = parse.tail_distance;
  for (size_t at = parse.from; at < parse.to; ++at, ++new_literals_) ++literal_counts_[word[at]];
  if (new_literals_ < kLiteralsBetweenUpdates) return;
  new_literals_ = 0;
  const float all = Log2Of(std::accumulate(literal_counts_.begin(), literal_counts_.end(), 0U));
  for (size_t byte = 0; byte < literal_counts_.size(); ++byte) {
    literal_bits_[byte] = all - Log2Of(literal_counts_[byte]);
    literal_counts_[byte] -= literal_counts_[byte] / 8;  // Older literals count less.
  }
}

}  // namespace lintex::blocks::rdo
