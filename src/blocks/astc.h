// ASTC, through Arm's library.
#pragma once

#include <cstdint>
#include <memory>

#include "lintex/types.h"

struct astcenc_context;

namespace lintex::blocks {

inline constexpr int kAstcBlockBytes = 16;

enum class AstcProfile { kUnorm, kSrgbUnorm, kFloat };

struct AstcFormat {
  int block_width = 4;
  int block_height = 4;
  AstcProfile profile = AstcProfile::kUnorm;
};

// Takes milliseconds to set up, and serves one thread at a time. Texels are RGBA with no gap between rows:
// halves under kFloat, else bytes.
class AstcCodec {
 public:
  static AstcCodec ForDecoding(AstcFormat format);
  static AstcCodec ForEncoding(AstcFormat format, Quality quality);  // Also decodes what it has encoded.

  void Encode(const uint8_t* texels, int width, int height, uint8_t* blocks);
  void Decode(const uint8_t* blocks, int width, int height, uint8_t* texels);

  // Whether one block is an illegal encoding, or holds HDR values in an LDR format. `texels` are its decoded
  // ones.
  bool IsIllegal(const uint8_t* block, const uint8_t* texels);

 private:
  struct Release {
    void operator()(astcenc_context* context) const;
  };

  AstcCodec(AstcFormat format, float effort, unsigned flags);
  size_t BlockBytes(int width, int height) const;

  AstcFormat format_;
  std::unique_ptr<astcenc_context, Release> context_;
};

}  // namespace lintex::blocks
