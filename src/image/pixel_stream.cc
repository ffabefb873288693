#include "image/pixel_stream.h"

#include <algorithm>

#include "base/parallel.h"

namespace lintex {
namespace {

// Several times what a role takes. One who asks for more is reading the whole image.
constexpr size_t kMostTexelQuestions = 1 << 16;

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

PixelStream::PixelStream(RowDecoder& decoder)
    : decoder_(decoder), first_in_row_(decoder.shape.height, kNoQuestion) {
  const int count = std::min(RowDecoder::kRowGroup, decoder.shape.height);
  Buffer rows(count * decoder.stride());
  decoder.Rewind();
  decoder.Read(rows.data(), count);
  decoder.Finish(rows.data(), count);
  first_rows_ =
      Image(decoder.shape.width, count, decoder.layout, std::move(rows), decoder.prefix, decoder.stride());
}

void PixelStream::Feed(std::span<const RowRange> needs, const std::function<void(size_t)>& run) {
  // Twice the threads, so that one slow band does not stop the others.
  const size_t at_once = ThreadCount() == 1 ? 1 : 2 * static_cast<size_t>(ThreadCount());
  const std::vector<RowRange> fresh = RowsToDecode(needs, decoder_.shape.height);
  ring_rows_ = RingRows(needs, fresh, at_once);
  ring_ = Buffer(ring_rows_ * decoder_.stride());
  decoder_.Rewind();
  RunPipeline(
      needs.size(), at_once, [&](size_t band) { ForEachPiece(fresh[band], &RowDecoder::Read); },
      [&](size_t band) {
        ForEachPiece(fresh[band], &RowDecoder::Finish);
        if (!has_answers_) Gather(fresh[band]);
      },
      run);
  ring_ = {};
  ring_rows_ = 0;
  has_answers_ = true;
}

// Rows that cross the ring's end come in two pieces.
void PixelStream::ForEachPiece(RowRange rows, void (RowDecoder::*step)(uint8_t*, int)) {
  while (rows.begin < rows.end) {
    const int count = std::min(rows.end - rows.begin, ring_rows_ - rows.begin % ring_rows_);
    (decoder_.*step)(Slot(rows.begin), count);
    rows.begin += count;
  }
}

void PixelStream::Gather(RowRange rows) {
  for (int y = rows.begin; y < rows.end; ++y) {
    const TexelRow row = {Row(y), decoder_.shape.width, decoder_.layout};
    for (uint32_t i = first_in_row_[y]; i != kNoQuestion; i = texel_questions_[i].next_in_row)
      texel_questions_[i].answer = row.At(texel_questions_[i].x);
    for (ImageQuestion& whole : image_questions_) whole.answer = whole.answer && whole.test(row);
  }
}

const uint8_t* PixelStream::Row(int y) const {
  if (ring_rows_ == 0) throw NeedsWholeImage();
  return ring_.data() + static_cast<size_t>(y % ring_rows_) * decoder_.stride() + decoder_.prefix;
}

Rgba PixelStream::At(int x, int y) {
  const std::lock_guard lock(mutex_);
  if (has_answers_) {
    // Questions mostly come again in the order in which they came first.
    uint32_t i = last_answered_ + 1;
    const auto is_asked = [&] { return texel_questions_[i].x == x && texel_questions_[i].y == y; };
    if (i >= texel_questions_.size() || !is_asked()) {
      for (i = first_in_row_[y]; i != kNoQuestion && !is_asked();) i = texel_questions_[i].next_in_row;
      if (i == kNoQuestion) throw NeedsWholeImage();
    }
    last_answered_ = i;
    return texel_questions_[i].answer;
  }
  if (texel_questions_.size() == kMostTexelQuestions) throw NeedsWholeImage();
  const auto place = static_cast<uint32_t>(texel_questions_.size());
  texel_questions_.push_back({x, y, std::exchange(first_in_row_[y], place), {}});
  return first_rows_.At(x, y % first_rows_.height());
}

bool PixelStream::HoldsEverywhere(RowTest test) {
  if (!HoldsInEachRow(first_rows_, test)) return false;
  const std::lock_guard lock(mutex_);
  const auto question = std::ranges::find(image_questions_, test, &ImageQuestion::test);
  if (question != image_questions_.end()) return question->answer;
  if (has_answers_) throw NeedsWholeImage();
  image_questions_.push_back({test, true});
  return true;
}

}  // namespace lintex
