#include "image/row_source.h"

#include <algorithm>
#include <utility>

#include "base/parallel.h"

namespace lintex {
namespace {

// The rows that are decoded for each band, after those of the bands before it.
std::vector<RowRange> RowsToDecode(std::span<const RowRange> needs, int height) {
  std::vector<RowRange> fresh;
  int end = 0;
  for (const RowRange& need : needs) {
    const int begin = std::exchange(end, std::clamp(RoundUp(need.end, RowDecoder::kRowGroup), end, height));
    fresh.push_back({begin, end});
  }
  fresh.back().end = height;
  return fresh;
}

// So many rows that none is overwritten while it is needed, with `at_once` bands at work.
int RingRows(std::span<const RowRange> needs, std::span<const RowRange> fresh, size_t at_once) {
  int rows = 0;
  int oldest = fresh.back().end;
  for (size_t band = needs.size(); band-- > 0;) {
    oldest = std::min({oldest, needs[band].begin, fresh[band].begin});
    rows = std::max(rows, fresh[std::min(band + at_once, fresh.size()) - 1].end - oldest);
  }
  return RoundUp(rows, RowDecoder::kRowGroup);
}

}  // namespace

RowStream::RowStream(RowDecoder& decoder)
    : RowSource(Image::WithoutRows(decoder.shape.width, decoder.shape.height, decoder.layout)),
      decoder_(decoder),
      gatherer_(pixels()),
      ring_(RowDecoder::kRowGroup * decoder.stride()),
      ring_rows_(std::min(RowDecoder::kRowGroup, height())) {
  decoder.Rewind();
  Decode({0, ring_rows_}, &RowDecoder::Read);
  Decode({0, ring_rows_}, &RowDecoder::Finish);
  first_rows_ =
      Image(width(), ring_rows_, layout(), std::exchange(ring_, {}), decoder.prefix, decoder.stride());
}

SourceImage RowStream::GuessedSource() const { return SourceWith(gatherer_.GuessFrom(first_rows_)); }

SourceImage RowStream::KnownSource() const { return SourceWith(gatherer_.Gathered()); }

SourceImage RowStream::SourceWith(PixelFacts facts) const {
  SourceImage source = decoder_.Describe(pixels());
  source.facts = std::make_shared<const PixelFacts>(std::move(facts));
  return source;
}

void RowStream::Feed(std::span<const RowRange> needs, const std::function<void(size_t)>& run) {
  // Twice the threads, so that one slow band does not stop the others.
  const size_t at_once = ThreadCount() == 1 ? 1 : 2 * static_cast<size_t>(ThreadCount());
  const std::vector<RowRange> fresh = RowsToDecode(needs, height());
  ring_rows_ = RingRows(needs, fresh, at_once);
  ring_ = Buffer(ring_rows_ * decoder_.stride());
  decoder_.Rewind();
  RunPipeline(
      needs.size(), at_once, [&](size_t band) { Decode(fresh[band], &RowDecoder::Read); },
      [&](size_t band) { Decode(fresh[band], &RowDecoder::Finish); },
      [&](size_t band) {
        if (decoder_.has_given_up()) return;
        for (int y = fresh[band].begin; y < fresh[band].end; ++y)
          gatherer_.Take(y, {Row(y), width(), layout()});
        run(band);
      });
  ring_ = {};
}

// Rows that cross the ring's end come in two pieces.
void RowStream::Decode(RowRange rows, DecodingStep step) {
  while (rows.begin < rows.end && !decoder_.has_given_up()) {
    const int count = std::min(rows.end - rows.begin, ring_rows_ - rows.begin % ring_rows_);
    (decoder_.*step)(ring_.data() + SlotOf(rows.begin), count);
    rows.begin += count;
  }
}

}  // namespace lintex
