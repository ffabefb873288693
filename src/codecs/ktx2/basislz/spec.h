// What the reader and the writer of BasisLZ share.
#pragma once

#include <cstdint>

namespace lintex::ktx2 {

// The start of the global data. A PictureEntry for each picture follows, and then the three sections.
struct GlobalHeader {
  uint16_t endpoint_count;
  uint16_t selector_count;
  uint32_t endpoint_bytes;
  uint32_t selector_bytes;
  uint32_t table_bytes;
  uint32_t extended_bytes;
};

struct PictureEntry {
  static constexpr uint32_t kFollowsFrame = 2;  // In a video: it may repeat blocks of the frame before.

  uint32_t flags;
  struct {
    uint32_t offset;  // In its level.
    uint32_t size;
  } slices[2];
};

// The Huffman codes that all slices use, in the order of their tables.
enum SliceCode { kPredictionCode, kEndpointCode, kSelectorCode, kSelectorRunCode };

// Where a block takes its endpoint from. One symbol holds those of 2x2 blocks.
enum Prediction { kFromLeft, kFromAbove, kFromAboveLeft, kFromDelta };
inline constexpr int kRepeatPrediction = 256;

inline constexpr uint32_t kShortestRun = 3;       // Of predictions, and of the first selector in the history.
inline constexpr uint32_t kLongSelectorRun = 63;  // The symbol after which the length follows in full.
inline constexpr int kPredictionRunBits = 4, kSelectorRunBits = 7;
inline constexpr int kHistorySizeBits = 13;

// In the codebook, each channel of an endpoint is a step from the one before, which picks one of three codes.
inline constexpr uint8_t kFirstColor = 16;
constexpr int ColorCodeAfter(int previous) { return previous < 10 ? 0 : previous < 22 ? 1 : 2; }
inline constexpr int kTableCode = 3;

}  // namespace lintex::ktx2
