// The table of block encoders: a row for each block format that lintex writes.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "blocks/settings.h"
#include "blocks/texels.h"
#include "image/texture.h"

namespace lintex::blocks {

// What an encoder must be given at once.
enum class Scope {
  kBlock,    // Any blocks, in any order.
  kRun,      // Under RDO, the distinct ones of a fixed number of consecutive blocks. Else as kBlock.
  kWindow,   // As kBlock, but under RDO the blocks of each window are then optimized together.
  kTexture,  // All blocks of all levels, in file order.
};

// What an encoder is given. Texels are RGBA of the plain format, block after block, and row by row inside a
// block.
struct SourceBlocks {
  uint8_t* rgba;  // An encoder of a whole texture may overwrite them.
  size_t count;
  std::span<const PictureSize> pictures;  // Of a whole texture: those that the blocks make up.
  std::span<const uint32_t> order;  // Of a window: which of the blocks lies at each place, in file order.
};

// An encoder that is set up for one texture, with the decoder of its blocks. It serves one thread.
struct Coder {
  std::function<void(const SourceBlocks& source, uint8_t* bits)> encode;
  std::function<void(const uint8_t* bits, size_t count, uint8_t* rgba)> decode;
  // For Scope::kWindow under RDO: revises what `encode` made of the distinct blocks of a window.
  std::function<void(const SourceBlocks& window, uint8_t* bits)> optimize;
};

struct Encoder {
  Format format = Format::kBc7;
  int block_width = kSide;
  int block_height = kSide;
  Scope scope = Scope::kBlock;
  // The cost of setting it up, as the fewest texels beside which that no longer matters.
  int setup_texels = 1 << 16;
  // The most memory for a texel of level 0, with mips: blocks, their copies and working space, but not the
  // plain texels.
  double bytes_per_texel = 4;
  bool takes_rdo = false;
  bool rdo_implies_zstd = false;    // Its files are not known to be deflated in any other way.
  bool is_supercompressed = false;  // By a scheme of its own, which rules out Zstandard.
  Coder (*make)(const TextureInfo& stored, const EncodeSettings& settings) = nullptr;

  // Whether a texture may be compressed in strips, which are cut as StripRows says. Optional alpha is stored
  // only if a texel is not opaque, which no strip can tell.
  bool takes_strips() const { return scope != Scope::kTexture && !HasOptionalAlpha(format); }
};

std::span<const Encoder> AllEncoders();
const Encoder* FindEncoder(Format format);  // Null unless it is a block format.
const Encoder& EncoderOf(Format block_format);

// A window is a fixed band of block rows in one picture, counted from its top. No block depends on a texel
// outside its window. Returns its height in texels, for a level of that width.
int WindowRows(const Encoder& encoder, int width);

// The height in texels of the strips to cut a picture of that width into, from its top. Those, and any
// multiple, give the bytes and the errors of the whole texture, and are worth setting up the encoder for.
int StripRows(const EncodeSettings& settings, int width);

}  // namespace lintex::blocks
