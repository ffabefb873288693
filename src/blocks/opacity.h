// Color counts in proportion to its opacity. Encoders weigh all texels of a block alike, so the color that
// hardly counts is moved to where it costs the rest nothing.
#pragma once

#include "blocks/encoders.h"
#include "blocks/gather.h"

namespace lintex::blocks {

// Gives the clear texels of a gathered run the colors of the visible ones near them, which is also what a
// bilinear filter needs at an edge. A block that has no visible texel in it or beside it keeps its color, and
// so does one whose color fades with its alpha. Nothing is taken from beyond a window of `window_rows`.
void FillClearTexels(const Texture& plain, Footprint footprint, const BlockRun& run, int window_rows,
                     uint8_t* rgba);

// Encodes each block whose opacity varies once more, with its fainter texels drawn towards the line through
// the others, and keeps the encoding with less visible error. For an encoder whose blocks stand alone.
void RefitByOpacity(const Coder& coder, Footprint footprint, const SourceBlocks& source, size_t block_bytes,
                    uint8_t* bits);

}  // namespace lintex::blocks
