#include <map>
#include <numeric>
#include <unordered_map>

#include "base/parallel.h"
#include "blocks/etc1s/history.h"
#include "codecs/ktx2/basislz.h"
#include "codecs/ktx2/basislz/spec.h"

namespace lintex::ktx2 {
namespace {

namespace etc1s = blocks::etc1s;

// The symbols of a stream, kept until their codes can be made from the counts of all streams.
class SymbolStream {
 public:
  void Add(int code, size_t symbol) { items_.push_back({static_cast<uint32_t>(symbol), code}); }
  void AddChunks(size_t value, int bits) { items_.push_back({static_cast<uint32_t>(value), -bits}); }

  void Count(std::span<std::vector<uint64_t>> counts) const {
    for (const auto& [value, code] : items_) {
      if (code < 0) continue;
      if (value >= counts[code].size()) counts[code].resize(value + 1);
      ++counts[code][value];
    }
  }
  void Put(std::span<const HuffmanEncoder> codes, BitSink& sink) const {
    for (const auto& [value, code] : items_)
      code < 0 ? sink.PutChunks(value, -code) : codes[code].Put(sink, value);
  }

 private:
  struct Item {
    uint32_t value;
    int code;  // If negative: the value goes in chunks of that many bits.
  };
  std::vector<Item> items_;
};

// Makes the codes that suit the streams, and puts their tables.
std::vector<HuffmanEncoder> PutCodes(size_t count, std::span<const SymbolStream> streams, BitSink& sink) {
  std::vector<std::vector<uint64_t>> counts(count, std::vector<uint64_t>(1));
  for (const SymbolStream& stream : streams) stream.Count(counts);
  std::vector<HuffmanEncoder> codes;
  for (const std::vector<uint64_t>& of_code : counts) codes.emplace_back(of_code).PutTable(sink);
  return codes;
}

// The color or the alpha of one picture.
struct SliceView {
  const uint8_t* first;
  size_t stride;
  size_t columns;
  size_t rows;

  size_t size() const { return columns * rows; }
  etc1s::Block operator[](size_t at) const { return LoadAs<etc1s::Block>(first + at * stride); }
  uint32_t KeyAt(size_t at) const { return (*this)[at].endpoint.Key(); }

  Prediction PredictionAt(size_t x, size_t y) const {
    const size_t at = y * columns + x;
    const uint32_t key = KeyAt(at);
    if (x > 0 && KeyAt(at - 1) == key) return kFromLeft;
    if (y > 0 && KeyAt(at - columns) == key) return kFromAbove;
    return x > 0 && y > 0 && KeyAt(at - columns - 1) == key ? kFromAboveLeft : kFromDelta;
  }
};

std::vector<SliceView> SlicesOf(const Texture& texture) {
  const TextureInfo& info = texture.info;
  const size_t stride = info.BlockBytes();
  std::vector<SliceView> slices;
  for (int level = 0; level < info.levels; ++level) {
    const size_t columns = info.RowBytes(level) / stride,
                 rows = info.PictureBytes(level) / info.RowBytes(level);
    for (size_t picture = 0; picture < info.LevelBytes(level); picture += info.PictureBytes(level)) {
      for (size_t at = 0; at < stride; at += sizeof(etc1s::Block))
        slices.push_back({texture.levels[level].data() + picture + at, stride, columns, rows});
    }
  }
  return slices;
}

// A block that repeats no neighbor's endpoint is coded by the distance in the codebook from the endpoint
// before it. So this builds the codebook outward from the middle: it takes the endpoint that most often
// follows or precedes those placed lately, and puts it at the end where they are. `steps` holds such pairs.
std::vector<uint32_t> OrderEndpoints(size_t count, std::span<const std::pair<uint32_t, uint32_t>> steps) {
  std::vector<std::vector<uint32_t>> neighbors(count);
  for (const auto& [from, to] : steps) {
    neighbors[from].push_back(to);
    neighbors[to].push_back(from);
  }
  constexpr float kFading = 0.97F;  // Of a tie, with each further endpoint at that end.
  std::array<std::vector<float>, 2> pull = {std::vector<float>(count), std::vector<float>(count)};
  std::array<std::vector<uint32_t>, 2> ends;
  std::vector<uint32_t> open(count);
  std::iota(open.begin(), open.end(), 0);
  std::ranges::stable_sort(open, std::greater(), [&](uint32_t each) { return neighbors[each].size(); });
  while (!open.empty()) {
    size_t best = 0, end = 0;
    for (size_t side = 0; side < 2; ++side) {
      for (size_t i = 0; i < open.size(); ++i) {
        if (pull[side][open[i]] > pull[end][open[best]]) best = i, end = side;
      }
    }
    const uint32_t placed = open[best];
    open.erase(open.begin() + static_cast<ptrdiff_t>(best));
    for (const uint32_t each : open)
      pull[end][each] = pull[end][each] < 1e-20F ? 0 : pull[end][each] * kFading;
    for (const uint32_t each : neighbors[placed]) {
      pull[end][each] += 1;
      if (ends[0].empty()) pull[1][each] += 1;
    }
    ends[end].push_back(placed);
  }
  std::ranges::reverse(ends[0]);
  ends[0].insert(ends[0].end(), ends[1].begin(), ends[1].end());
  return ends[0];
}

struct Codebooks {
  std::vector<etc1s::Endpoint> endpoints;
  std::vector<uint32_t> position_of_key;
  std::vector<etc1s::Selector> selectors;
  std::unordered_map<etc1s::Selector, int> position_of_selector;
};

Codebooks CollectCodebooks(std::span<const SliceView> slices) {
  constexpr uint32_t kAbsent = UINT32_MAX;
  Codebooks books{.position_of_key = std::vector<uint32_t>(etc1s::Endpoint::kKeys, kAbsent)};
  std::vector<uint32_t> keys;
  std::vector<std::pair<uint32_t, uint32_t>> steps;
  for (const SliceView& slice : slices) {
    for (size_t y = 0, at = 0; y < slice.rows; ++y) {
      for (size_t x = 0; x < slice.columns; ++x, ++at) {
        if (at == 0 || slice[at].selector != slice[at - 1].selector)
          books.position_of_selector.try_emplace(slice[at].selector);
        if (slice.PredictionAt(x, y) != kFromDelta) continue;
        uint32_t& position = books.position_of_key[slice.KeyAt(at)];
        if (position == kAbsent) {
          position = static_cast<uint32_t>(keys.size());
          keys.push_back(slice.KeyAt(at));
        }
        if (at > 0) steps.emplace_back(books.position_of_key[slice.KeyAt(at - 1)], position);
      }
    }
  }
  if (keys.size() > kMostSymbols ||
      books.position_of_selector.size() + etc1s::SelectorHistory::kWrittenSize >= kMostSymbols)
    Fail("its ETC1S blocks are too varied for the codebooks of BasisLZ");

  for (const uint32_t found : OrderEndpoints(keys.size(), steps)) {
    books.position_of_key[keys[found]] = static_cast<uint32_t>(books.endpoints.size());
    books.endpoints.push_back(etc1s::Endpoint::OfKey(keys[found]));
  }
  for (const auto& entry : books.position_of_selector) books.selectors.push_back(entry.first);
  std::ranges::sort(books.selectors);  // Each is stored as its change from the one before.
  for (size_t i = 0; i < books.selectors.size(); ++i)
    books.position_of_selector[books.selectors[i]] = static_cast<int>(i);
  return books;
}

Bytes WriteEndpoints(std::span<const etc1s::Endpoint> endpoints) {
  const bool is_gray = std::ranges::all_of(endpoints, &etc1s::Endpoint::IsGray);
  SymbolStream stream;
  etc1s::Endpoint last = {{kFirstColor, kFirstColor, kFirstColor}, 0};
  for (const etc1s::Endpoint& endpoint : endpoints) {
    stream.Add(kTableCode, (endpoint.table - last.table) & 7);
    for (int c = 0; c < (is_gray ? 1 : 3); ++c)
      stream.Add(ColorCodeAfter(last.color[c]), (endpoint.color[c] - last.color[c]) & 31);
    last = endpoint;
  }
  BitSink sink;
  const std::vector<HuffmanEncoder> codes = PutCodes(4, {&stream, 1}, sink);
  sink.Put(is_gray ? 1 : 0, 1);
  stream.Put(codes, sink);
  return std::move(sink).Finish();
}

Bytes WriteSelectors(std::span<const etc1s::Selector> selectors) {
  constexpr uint32_t kRawFlag = 4;
  BitSink raw, coded;
  raw.Put(kRawFlag, 3);
  for (const etc1s::Selector selector : selectors) raw.Put(selector, 32);

  SymbolStream stream;
  for (size_t i = 1; i < selectors.size(); ++i) {
    for (int row = 0; row < 4; ++row) stream.Add(0, (selectors[i] ^ selectors[i - 1]) >> 8 * row & 255);
  }
  coded.Put(0, 3);
  const std::vector<HuffmanEncoder> codes = PutCodes(1, {&stream, 1}, coded);
  coded.Put(selectors[0], 32);
  stream.Put(codes, coded);
  const Bytes raw_bytes = std::move(raw).Finish(), coded_bytes = std::move(coded).Finish();
  return coded_bytes.size() < raw_bytes.size() ? coded_bytes : raw_bytes;
}

// How many values from `at` on equal `value`.
size_t RunLength(std::span<const uint32_t> values, size_t at, uint32_t value) {
  size_t end = at;
  while (end < values.size() && values[end] == value) ++end;
  return end - at;
}

// For each block, its selector's position in the codebook, or past that its slot in the history.
std::vector<uint32_t> SelectorSymbols(const SliceView& slice, const Codebooks& books) {
  std::vector<uint32_t> symbols(slice.size());
  etc1s::SelectorHistory history;
  int position = 0;
  for (size_t at = 0; at < slice.size(); ++at) {
    if (at == 0 || slice[at].selector != slice[at - 1].selector)
      position = books.position_of_selector.at(slice[at].selector);
    const size_t slot = history.Find(position);
    const bool is_recent = slot < history.size();
    is_recent ? history.Use(slot) : history.Add(position);
    symbols[at] = static_cast<uint32_t>(is_recent ? books.selectors.size() + slot : position);
  }
  return symbols;
}

SymbolStream CodeSlice(const SliceView& slice, const Codebooks& books) {
  const size_t group_columns = DivideUp<size_t>(slice.columns, 2);
  const auto group_of = [&](size_t x, size_t y) { return y / 2 * group_columns + x / 2; };
  const auto shift_of = [](size_t x, size_t y) { return 4 * (y % 2) + 2 * (x % 2); };
  std::vector<uint32_t> groups(group_columns * DivideUp<size_t>(slice.rows, 2));
  for (size_t y = 0; y < slice.rows; ++y) {
    for (size_t x = 0; x < slice.columns; ++x)
      groups[group_of(x, y)] |= static_cast<uint32_t>(slice.PredictionAt(x, y)) << shift_of(x, y);
  }
  const std::vector<uint32_t> selectors = SelectorSymbols(slice, books);
  const auto first_slot = static_cast<uint32_t>(books.selectors.size());

  SymbolStream stream;
  size_t next_group = 0, next_selector = 0;  // The first that no symbol has covered yet.
  size_t last_endpoint = 0;
  for (size_t y = 0, at = 0; y < slice.rows; ++y) {
    for (size_t x = 0; x < slice.columns; ++x, ++at) {
      const size_t group = group_of(x, y);
      if (group == next_group && x % 2 == 0 && y % 2 == 0) {
        const size_t run = group > 0 ? RunLength(groups, group, groups[group - 1]) : 0;
        stream.Add(kPredictionCode, run >= kShortestRun ? kRepeatPrediction : groups[group]);
        if (run >= kShortestRun) stream.AddChunks(run - kShortestRun, kPredictionRunBits);
        next_group += run >= kShortestRun ? run : 1;
      }
      const size_t endpoint = books.position_of_key[slice.KeyAt(at)], count = books.endpoints.size();
      if ((groups[group] >> shift_of(x, y) & 3) == kFromDelta)
        stream.Add(kEndpointCode, (endpoint + count - last_endpoint) % count);
      last_endpoint = endpoint;

      if (at < next_selector) continue;
      const size_t run = RunLength(selectors, at, first_slot);
      if (run < kShortestRun) {
        stream.Add(kSelectorCode, selectors[at]);
        continue;
      }
      stream.Add(kSelectorCode, first_slot + etc1s::SelectorHistory::kWrittenSize);
      stream.Add(kSelectorRunCode, std::min<size_t>(run - kShortestRun, kLongSelectorRun));
      if (run - kShortestRun >= kLongSelectorRun) stream.AddChunks(run - kShortestRun, kSelectorRunBits);
      next_selector = at + run;
    }
  }
  return stream;
}

}  // namespace

BasisLz WriteBasisLz(const Texture& texture) {
  const std::vector<SliceView> slices = SlicesOf(texture);
  const Codebooks books = CollectCodebooks(slices);
  std::vector<SymbolStream> streams(slices.size());
  ParallelFor(slices.size(), [&](size_t i) { streams[i] = CodeSlice(slices[i], books); });
  BitSink table_sink;
  const std::vector<HuffmanEncoder> codes = PutCodes(4, streams, table_sink);
  table_sink.Put(etc1s::SelectorHistory::kWrittenSize, kHistorySizeBits);

  const std::array sections = {WriteEndpoints(books.endpoints), WriteSelectors(books.selectors),
                               std::move(table_sink).Finish()};
  const auto size_of = [](const Bytes& bytes) { return static_cast<uint32_t>(bytes.size()); };
  BasisLz out{.levels = std::vector<Bytes>(texture.info.levels)};
  AppendLittle(out.global_data,
               GlobalHeader{static_cast<uint16_t>(books.endpoints.size()),
                            static_cast<uint16_t>(books.selectors.size()), size_of(sections[0]),
                            size_of(sections[1]), size_of(sections[2]), 0});
  auto stream = streams.begin();
  for (int level = 0; level < texture.info.levels; ++level) {
    for (int picture = 0; picture < texture.info.shape.AtLevel(level).pictures(); ++picture) {
      PictureEntry entry{};
      for (auto& slice : std::span(entry.slices).first(texture.info.BlockBytes() / sizeof(etc1s::Block))) {
        BitSink sink;
        (stream++)->Put(codes, sink);
        const Bytes bytes = std::move(sink).Finish();
        slice = {size_of(out.levels[level]), size_of(bytes)};
        Append(out.levels[level], bytes);
      }
      AppendLittle(out.global_data, entry);
    }
  }
  for (const Bytes& section : sections) Append(out.global_data, section);
  return out;
}

}  // namespace lintex::ktx2
