#include "blocks/uastc/encode.h"

#include "blocks/uastc/steps.h"

namespace lintex::blocks::uastc {

void Encode(std::span<const ByteBlock> blocks, Quality quality, double rdo, Simd simd, uint8_t* out) {
  // The squared error that a bit is worth. At an `rdo` of 1, no texture of the benchmark loses more than it
  // does at basisu's 1.0.
  const auto lambda = static_cast<float>(4 * rdo);
  std::vector<Block> chosen = Search(blocks, quality, lambda, simd);
  if (rdo > 0) ApplyRdo(blocks, lambda, simd, chosen);
  ChooseHints(lambda, simd, chosen);
  for (size_t i = 0; i < chosen.size(); ++i) Pack(chosen[i], out + 16 * i);
}

}  // namespace lintex::blocks::uastc
