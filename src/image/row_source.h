// Where the filter gets a source's rows: from an image that is held, or from a file while it is decoded.
#pragma once

#include <functional>
#include <span>

#include "image/pixel_facts.h"
#include "image/pixel_stream.h"

namespace lintex {

class RowSource {
 public:
  explicit RowSource(Image pixels) : pixels_(std::move(pixels)) {}
  virtual ~RowSource() = default;

  int width() const { return pixels_.width(); }
  int height() const { return pixels_.height(); }
  PixelLayout layout() const { return pixels_.layout(); }

  virtual const uint8_t* Row(int y) const { return pixels_.Row(y); }

 protected:
  const Image& pixels() const { return pixels_; }

 private:
  Image pixels_;
};

struct RowRange {
  int begin = 0;
  int end = 0;
};

// Rows that pass by, and are never held whole.
//
// The usage and the recipe rest on the pixels, yet must be known before the first row is converted. So a
// stream describes its source twice: by a guess from the first rows, and by the facts once all rows have
// passed.
class RowStream : public RowSource {
 public:
  explicit RowStream(RowDecoder& decoder);  // Reads the first rows.

  // Neither means anything if the decoder has given up.
  SourceImage GuessedSource() const;
  SourceImage KnownSource() const;  // After Feed.

  // Decodes the file, and meanwhile calls `run` for each band, on any thread, once the rows that it needs are
  // there. If the decoder gives up, the further bands are left out.
  void Feed(std::span<const RowRange> needs, const std::function<void(size_t band)>& run);

  // Only for a band, and the rows that it needs.
  const uint8_t* Row(int y) const override { return ring_.data() + SlotOf(y) + decoder_.prefix; }

 private:
  using DecodingStep = void (RowDecoder::*)(uint8_t* rows, int count);

  size_t SlotOf(int y) const { return static_cast<size_t>(y % ring_rows_) * decoder_.stride(); }
  void Decode(RowRange rows, DecodingStep step);
  SourceImage SourceWith(PixelFacts facts) const;

  RowDecoder& decoder_;
  FactGatherer gatherer_;
  Image first_rows_;
  Buffer ring_;
  int ring_rows_ = 0;
};

}  // namespace lintex
