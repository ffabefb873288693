// Pixels that pass by once and are never held whole.
//
// The role and the recipe rest on the pixels, yet must be known before the first row is converted. So a
// stream answers questions twice. Before its rows have passed, it guesses from the first few, and notes each
// question. While they pass, it gathers the true answers, which it gives from then on.
#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "image/scan.h"
#include "image/source_image.h"

namespace lintex {

// Something was asked of a stream that only a whole image can tell. It is no Error: the caller starts again.
struct NeedsWholeImage {};

// Decodes a file from the top, in two steps that different threads may take at once.
class RowDecoder {
 public:
  // Every call but the last takes a multiple of this many rows.
  static constexpr int kRowGroup = 16;

  RowDecoder(Shape size, PixelLayout texel, size_t skipped) : shape(size), layout(texel), prefix(skipped) {}
  virtual ~RowDecoder() = default;

  // All that the file says, around these pixels.
  virtual SourceImage Describe(Image pixels) const = 0;

  virtual void Rewind() = 0;
  // Decompresses the next rows.
  virtual void Read(uint8_t* rows, int count) = 0;
  // Turns the next rows that Read has given into texels, in place.
  virtual void Finish(uint8_t* rows, int count) = 0;

  size_t stride() const { return prefix + layout.bytes() * static_cast<size_t>(shape.width); }

  const Shape shape;
  const PixelLayout layout;
  const size_t prefix;  // Bytes before the texels of each row.
};

struct RowRange {
  int begin = 0;
  int end = 0;
};

class PixelStream {
 public:
  explicit PixelStream(RowDecoder& decoder);

  // An image whose questions come here.
  Image AsImage() { return {decoder_.shape.width, decoder_.shape.height, decoder_.layout, *this}; }

  // Decodes the file, and meanwhile calls `run` for each band, on any thread, once the rows that it needs are
  // there.
  void Feed(std::span<const RowRange> needs, const std::function<void(size_t band)>& run);

  // These three throw NeedsWholeImage where they cannot tell. Only a band may ask for a row.
  const uint8_t* Row(int y) const;
  Rgba At(int x, int y);
  bool HoldsEverywhere(RowTest test);

 private:
  struct TexelQuestion {
    int x;
    int y;
    uint32_t next_in_row;  // The place of another question, or kNoQuestion.
    Rgba answer;
  };
  struct ImageQuestion {
    RowTest test;
    bool answer;
  };

  static constexpr uint32_t kNoQuestion = UINT32_MAX;

  uint8_t* Slot(int y) { return ring_.data() + static_cast<size_t>(y % ring_rows_) * decoder_.stride(); }
  void ForEachPiece(RowRange rows, void (RowDecoder::*step)(uint8_t*, int));
  void Gather(RowRange rows);

  RowDecoder& decoder_;
  Image first_rows_;
  Buffer ring_;
  int ring_rows_ = 0;  // 0 except while rows pass.
  bool has_answers_ = false;
  std::mutex mutex_;
  std::vector<TexelQuestion> texel_questions_;
  std::vector<uint32_t> first_in_row_;  // By row: the place of one of its questions, or kNoQuestion.
  uint32_t last_answered_ = 0;
  std::vector<ImageQuestion> image_questions_;
};

}  // namespace lintex
