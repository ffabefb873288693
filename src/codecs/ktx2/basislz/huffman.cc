#include "codecs/ktx2/basislz/huffman.h"

#include <numeric>

namespace lintex::ktx2 {
namespace {

// A table gives the lengths of its codes in a code of their own, whose lengths come first, in this order.
constexpr uint8_t kLengthOrder[] = {17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16};
constexpr size_t kLengthSymbols = std::size(kLengthOrder);

// The symbols after those for the lengths 0 to 16: runs of zeros, and then of the length before.
struct LengthRun {
  bool repeats;
  size_t shortest;
  int bits;
};
constexpr size_t kFirstRunSymbol = 17;
constexpr LengthRun kLengthRuns[] = {{false, 3, 3}, {false, 11, 7}, {true, 3, 2}, {true, 7, 7}};

// How many codes of each length the best code has, given counts that ascend. Huffman's algorithm on two
// queues, and then the limit on length as JPEG imposes it (ITU-T T.81, figure K.3).
std::vector<size_t> CountLengths(std::vector<uint64_t> weights, size_t longest) {
  const size_t leaves = weights.size();
  if (leaves == 1) return {0, 1};
  std::vector<size_t> parents(2 * leaves - 1);
  for (size_t leaf = 0, inner = leaves; weights.size() < parents.size();) {
    uint64_t sum = 0;
    for (int child = 0; child < 2; ++child) {
      const bool takes_leaf = leaf < leaves && (inner == weights.size() || weights[leaf] <= weights[inner]);
      const size_t node = takes_leaf ? leaf++ : inner++;
      parents[node] = weights.size();
      sum += weights[node];
    }
    weights.push_back(sum);
  }
  std::vector<size_t> depths(parents.size()), counts(leaves);
  for (size_t node = parents.size() - 1; node-- > 0;) {
    depths[node] = depths[parents[node]] + 1;
    if (node < leaves) ++counts[depths[node]];
  }
  for (size_t length = counts.size() - 1; length > longest; --length) {
    while (counts[length] > 0) {
      size_t shorter = length - 2;
      while (counts[shorter] == 0) --shorter;
      counts[length] -= 2;
      counts[length - 1] += 1;
      counts[shorter] -= 1;
      counts[shorter + 1] += 2;
    }
  }
  return counts;
}

}  // namespace

uint32_t BitSource::Peek() const {
  const size_t at = position_ / 8;
  uint32_t word = 0;
  for (size_t i = 0; i < 3 && at + i < bytes_.size(); ++i) word |= uint32_t{bytes_[at + i]} << 8 * i;
  return word >> position_ % 8 & 0xFFFF;
}

void BitSource::Skip(int bits) {
  position_ += bits;
  if (position_ > 8 * uint64_t{bytes_.size()}) Fail("truncated: its BasisLZ data ends early");
}

uint32_t BitSource::Take(int bits) {
  const uint32_t value = Peek() & ((1U << bits) - 1);
  Skip(bits);
  return value;
}

uint32_t BitSource::TakeChunks(int bits) {
  uint32_t value = 0;
  for (int shift = 0; shift < 32; shift += bits) {
    value |= Take(bits) << shift;
    if (Take(1) == 0) return value;
  }
  Fail("its BasisLZ data is damaged: a run is too long");
}

void BitSink::Put(uint32_t value, int bits) {
  pending_ |= uint64_t{value} << pending_bits_;
  for (pending_bits_ += bits; pending_bits_ >= 8; pending_bits_ -= 8, pending_ >>= 8)
    bytes_.push_back(static_cast<uint8_t>(pending_));
}

void BitSink::PutChunks(uint32_t value, int bits) {
  for (bool has_more = true; has_more;) {
    Put(value & ((1U << bits) - 1), bits);
    value >>= bits;
    has_more = value != 0;
    Put(has_more ? 1 : 0, 1);
  }
}

Bytes BitSink::Finish() && {
  if (pending_bits_ > 0 || bytes_.empty()) bytes_.push_back(static_cast<uint8_t>(pending_));
  return std::move(bytes_);
}

HuffmanDecoder::HuffmanDecoder(ByteView lengths) {
  uint64_t space = 0;
  for (int length = 1; length <= kLongestCode; ++length) {
    for (size_t symbol = 0; symbol < lengths.size(); ++symbol) {
      if (lengths[symbol] != length) continue;
      symbols_.push_back(static_cast<uint16_t>(symbol));
      ++counts_[length];
      space += uint64_t{1} << (kLongestCode - length);
    }
  }
  if (space > uint64_t{1} << kLongestCode) Fail("its BasisLZ data is damaged: a table has too many codes");
}

HuffmanDecoder::HuffmanDecoder(BitSource& source) {
  const size_t symbols = source.Take(14);
  if (symbols == 0) return;
  const size_t given = source.Take(5);
  if (given == 0 || given > kLengthSymbols) Fail("its BasisLZ data is damaged: a table starts wrongly");
  std::array<uint8_t, kLengthSymbols> first_lengths{};
  for (size_t i = 0; i < given; ++i) first_lengths[kLengthOrder[i]] = static_cast<uint8_t>(source.Take(3));
  const HuffmanDecoder length_code{ByteView(first_lengths)};

  Bytes lengths;
  while (lengths.size() < symbols) {
    const uint32_t symbol = length_code.Take(source);
    if (symbol < kFirstRunSymbol) {
      lengths.push_back(static_cast<uint8_t>(symbol));
      continue;
    }
    const LengthRun& run = kLengthRuns[symbol - kFirstRunSymbol];
    const uint8_t length = run.repeats && !lengths.empty() ? lengths.back() : 0;
    lengths.resize(lengths.size() + run.shortest + source.Take(run.bits), length);
    if (lengths.size() > symbols || (run.repeats && length == 0))
      Fail("its BasisLZ data is damaged: a table has a wrong run");
  }
  *this = HuffmanDecoder(ByteView(lengths));
}

uint32_t HuffmanDecoder::Take(BitSource& source) const {
  uint32_t bits = source.Peek();
  uint32_t rank = 0;  // Among the codes that are at least as long.
  size_t first = 0;
  for (int length = 1; length <= kLongestCode; ++length, bits >>= 1) {
    rank = 2 * rank + (bits & 1);
    if (rank < counts_[length]) {
      source.Skip(length);
      return symbols_[first + rank];
    }
    rank -= counts_[length];
    first += counts_[length];
  }
  Fail("its BasisLZ data is damaged: it has a code that is in no table");
}

HuffmanEncoder::HuffmanEncoder(std::span<const uint64_t> counts, int longest) {
  std::vector<size_t> used;
  for (size_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] > 0) used.push_back(symbol);
  }
  if (used.empty()) used.push_back(0);  // A table must have a symbol.
  lengths_.resize(used.back() + 1);
  codes_.resize(lengths_.size());
  std::ranges::stable_sort(used, {}, [&](size_t symbol) { return counts[symbol]; });
  std::vector<uint64_t> weights(used.size());
  std::ranges::transform(used, weights.begin(), [&](size_t symbol) { return counts[symbol]; });

  const std::vector<size_t> of_length = CountLengths(std::move(weights), longest);
  std::array<uint32_t, kLongestCode + 2> next_code{};
  for (size_t length = 1; !used.empty(); ++length) {
    next_code[length + 1] = 2 * (next_code[length] + static_cast<uint32_t>(of_length[length]));
    for (size_t i = 0; i < of_length[length]; ++i, used.pop_back())
      lengths_[used.back()] = static_cast<uint8_t>(length);
  }
  for (size_t symbol = 0; symbol < lengths_.size(); ++symbol) {
    const uint32_t code = next_code[lengths_[symbol]]++;
    for (int bit = 0; bit < lengths_[symbol]; ++bit) codes_[symbol] = codes_[symbol] << 1 | (code >> bit & 1);
  }
}

void HuffmanEncoder::PutTable(BitSink& sink) const {
  struct Item {
    size_t symbol;
    uint32_t extra = 0;
    int extra_bits = 0;
  };
  std::vector<Item> items;
  std::array<uint64_t, kLengthSymbols> counts{};
  for (size_t at = 0; at < lengths_.size();) {
    const uint8_t length = lengths_[at];
    size_t same = 1;
    while (at + same < lengths_.size() && lengths_[at + same] == length && same < 134) ++same;
    Item item{length};
    size_t taken = 1;
    const bool can_run = length == 0 || (at > 0 && lengths_[at - 1] == length);
    for (size_t kind = 0; can_run && kind < std::size(kLengthRuns); ++kind) {
      const LengthRun& run = kLengthRuns[kind];
      if (run.repeats != (length != 0) || same < run.shortest) continue;
      item = {kFirstRunSymbol + kind, static_cast<uint32_t>(same - run.shortest), run.bits};
      taken = same;
    }
    items.push_back(item);
    ++counts[item.symbol];
    at += taken;
  }

  HuffmanEncoder length_code(counts, 7);
  length_code.lengths_.resize(kLengthSymbols);
  size_t given = kLengthSymbols;
  while (length_code.lengths_[kLengthOrder[given - 1]] == 0) --given;
  sink.Put(static_cast<uint32_t>(lengths_.size()), 14);
  sink.Put(static_cast<uint32_t>(given), 5);
  for (size_t i = 0; i < given; ++i) sink.Put(length_code.lengths_[kLengthOrder[i]], 3);
  for (const Item& item : items) {
    length_code.Put(sink, item.symbol);
    sink.Put(item.extra, item.extra_bits);
  }
}

}  // namespace lintex::ktx2
