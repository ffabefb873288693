#include "blocks/etc1s/history.h"
#include "codecs/ktx2/basislz.h"
#include "codecs/ktx2/basislz/spec.h"

namespace lintex::ktx2 {
namespace {

using blocks::etc1s::Endpoint;
using blocks::etc1s::Selector;

std::vector<Endpoint> ReadEndpoints(BitSource source, size_t count) {
  std::array<HuffmanDecoder, 4> codes;
  for (HuffmanDecoder& code : codes) code = HuffmanDecoder(source);
  const bool is_gray = source.Take(1) != 0;
  std::vector<Endpoint> endpoints;
  Endpoint endpoint = {{kFirstColor, kFirstColor, kFirstColor}, 0};
  while (endpoints.size() < count) {
    endpoint.table = static_cast<uint8_t>((endpoint.table + codes[kTableCode].Take(source)) & 7);
    for (uint8_t& channel : std::span(endpoint.color).first(is_gray ? 1 : 3))
      channel = static_cast<uint8_t>((channel + codes[ColorCodeAfter(channel)].Take(source)) & 31);
    if (is_gray) endpoint.color[1] = endpoint.color[2] = endpoint.color[0];
    endpoints.push_back(endpoint);
  }
  return endpoints;
}

std::vector<Selector> ReadSelectors(BitSource source, size_t count) {
  if (source.Take(2) != 0) Fail("its BasisLZ data uses a global codebook of selectors, which KTX2 forbids");
  const bool is_raw = source.Take(1) != 0;
  const HuffmanDecoder code = is_raw ? HuffmanDecoder() : HuffmanDecoder(source);
  std::vector<Selector> selectors;
  while (selectors.size() < count) {
    const bool is_change = !is_raw && !selectors.empty();
    Selector selector = is_change ? selectors.back() : 0;
    for (int row = 0; row < 4; ++row)
      selector ^= (is_change ? code.Take(source) & 255 : source.Take(8)) << 8 * row;
    selectors.push_back(selector);
  }
  return selectors;
}

}  // namespace

class BasisLzReader::SliceReader {
 public:
  SliceReader(const BasisLzReader& global, ByteView bytes, size_t columns)
      : global_(global),
        source_(bytes),
        history_(global.history_size_, 0),
        row_(columns),
        above_(columns),
        predictions_(DivideUp<size_t>(columns, 2)) {}

  // Block i goes to out + i * stride. `before` is the same slice of the frame that this one follows, or null.
  void Read(size_t rows, const uint8_t* before, size_t stride, uint8_t* out) {
    for (size_t y = 0, at = 0; y < rows; ++y) {
      std::swap(row_, above_);
      for (size_t x = 0; x < row_.size(); ++x, at += stride) {
        if (x % 2 == 0 && y % 2 == 0) predictions_[x / 2] = TakePredictions();
        const auto prediction =
            static_cast<Prediction>(predictions_[x / 2] >> (4 * (y % 2) + 2 * (x % 2)) & 3);
        // The blocks hold positions in the codebooks until their level is done.
        Positions block{};
        if (before != nullptr && prediction == kFromAboveLeft) {
          block = LoadAs<Positions>(before + at);
        } else {
          block.endpoint = TakeEndpoint(prediction, x, y);
          block.selector = TakeSelector();
        }
        if (block.endpoint >= global_.endpoints_.size() || block.selector >= global_.selectors_.size())
          Fail("its BasisLZ data is damaged: a block refers past the end of a codebook");
        row_[x] = last_endpoint_ = block.endpoint;
        StoreAs(out + at, block);
      }
    }
  }

  struct Positions {
    uint32_t endpoint;
    uint32_t selector;
  };

 private:
  uint32_t TakeSymbol(SliceCode code) { return global_.codes_[code].Take(source_); }

  uint32_t TakePredictions() {
    if (prediction_run_ > 0) {
      --prediction_run_;
    } else if (const uint32_t symbol = TakeSymbol(kPredictionCode); symbol == kRepeatPrediction) {
      prediction_run_ = uint64_t{source_.TakeChunks(kPredictionRunBits)} + kShortestRun - 1;
    } else {
      last_predictions_ = symbol;
    }
    return last_predictions_;
  }

  uint32_t TakeEndpoint(Prediction prediction, size_t x, size_t y) {
    if (prediction == kFromDelta) {
      const uint32_t sum = last_endpoint_ + TakeSymbol(kEndpointCode);
      const auto count = static_cast<uint32_t>(global_.endpoints_.size());
      return sum >= count ? sum - count : sum;
    }
    if ((x == 0 && prediction != kFromAbove) || (y == 0 && prediction != kFromLeft))
      Fail("its BasisLZ data is damaged: a block refers to one outside the picture");
    return prediction == kFromLeft ? last_endpoint_ : above_[prediction == kFromAbove ? x : x - 1];
  }

  uint32_t TakeSelector() {
    size_t slot = 0;
    if (selector_run_ > 0) {
      --selector_run_;
    } else {
      const uint32_t symbol = TakeSymbol(kSelectorCode);
      if (symbol < global_.selectors_.size()) {
        if (history_.size() > 0) history_.Add(static_cast<int>(symbol));
        return symbol;
      }
      slot = symbol - global_.selectors_.size();
      if (slot == history_.size()) {
        const uint32_t run = TakeSymbol(kSelectorRunCode);
        selector_run_ =
            uint64_t{run == kLongSelectorRun ? source_.TakeChunks(kSelectorRunBits) : run} + kShortestRun - 1;
        slot = 0;
      }
    }
    if (slot >= history_.size())
      Fail("its BasisLZ data is damaged: a block refers past the end of the history");
    return static_cast<uint32_t>(history_[history_.Use(slot)]);
  }

  const BasisLzReader& global_;
  BitSource source_;
  blocks::etc1s::SelectorHistory history_;
  std::vector<uint32_t> row_, above_;  // Of endpoints.
  std::vector<uint32_t> predictions_;  // For this pair of rows.
  uint32_t last_endpoint_ = 0;
  uint32_t last_predictions_ = 0;
  uint64_t prediction_run_ = 0;
  uint64_t selector_run_ = 0;
};

BasisLzReader::BasisLzReader(ByteView global_data, const Shape& shape, int levels, int slices)
    : shape_(shape), slices_(slices) {
  const auto header = ReadLittle<GlobalHeader>(global_data, 0);
  uint64_t at = sizeof(GlobalHeader);
  const auto take = [&](uint64_t size) { return Slice(global_data, std::exchange(at, at + size), size); };
  for (int level = 0; level < levels; ++level)
    pictures_.push_back(take(sizeof(PictureEntry) * uint64_t{1} * shape.AtLevel(level).pictures()));
  endpoints_ = ReadEndpoints(BitSource(take(header.endpoint_bytes)), header.endpoint_count);
  selectors_ = ReadSelectors(BitSource(take(header.selector_bytes)), header.selector_count);
  BitSource tables(take(header.table_bytes));
  for (HuffmanDecoder& code : codes_) code = HuffmanDecoder(tables);
  history_size_ = tables.Take(kHistorySizeBits);
}

Buffer BasisLzReader::ReadLevel(int level, ByteView stored) const {
  using blocks::etc1s::Block;
  const Shape shape = shape_.AtLevel(level);
  const size_t columns = DivideUp(shape.width, blocks::kSide), rows = DivideUp(shape.height, blocks::kSide);
  const size_t stride = sizeof(Block) * slices_, picture_bytes = stride * columns * rows;
  const size_t frame =
      static_cast<size_t>(shape.faces) * shape.depth;  // The layers of a video are its frames.
  Buffer out(picture_bytes * shape.pictures());
  for (size_t picture = 0; picture < static_cast<size_t>(shape.pictures()); ++picture) {
    const auto entry = ReadLittle<PictureEntry>(pictures_[level], sizeof(PictureEntry) * picture);
    const bool follows = (entry.flags & PictureEntry::kFollowsFrame) != 0;
    if (follows && picture < frame) Fail("its first frame refers to one before it");
    for (int slice = 0; slice < slices_; ++slice) {
      uint8_t* first = out.data() + picture * picture_bytes + slice * sizeof(Block);
      SliceReader(*this, Slice(stored, entry.slices[slice].offset, entry.slices[slice].size), columns)
          .Read(rows, follows ? first - frame * picture_bytes : nullptr, stride, first);
    }
  }
  for (size_t at = 0; at < out.size(); at += sizeof(Block)) {
    const auto [endpoint, selector] = LoadAs<SliceReader::Positions>(out.data() + at);
    StoreAs(out.data() + at, Block{endpoints_[endpoint], selectors_[selector]});
  }
  return out;
}

}  // namespace lintex::ktx2
