#include "findings/checks.h"

#include "findings/codes.h"
#include "image/pixel_facts.h"

namespace lintex {

namespace {

std::string FixOfBlockSize(const Shape& shape, const TextureOptions& options) {
  const int largest = options.max_size.value_or(1 << 30) / 4 * 4;
  const std::string size = fmt::format("{}x{}", std::min(RoundUp(shape.width, 4), largest),
                                       std::min(RoundUp(shape.height, 4), largest));
  if (largest == 0) return "";
  if (options.size) return fmt::format("--size {} fits the blocks", size);
  return fmt::format("{}--round-size 4 makes it {}", options.mips == kKeepMips ? "--mips full " : "", size);
}

}  // namespace

void CheckBlockSize(const Shape& shape, bool is_bc, std::vector<Finding>& findings,
                    const TextureOptions& options) {
  if (shape.width % 4 == 0 && shape.height % 4 == 0) return;
  findings.push_back(MakeFinding(FindingCode::kBlockSize, is_bc ? Severity::kWarning : Severity::kNote,
                                 fmt::format("{}x{} is not a multiple of 4, which Direct3D 11 and WebGL "
                                             "require of BC formats, and WebGPU of all 4x4 blocks",
                                             shape.width, shape.height),
                                 FixOfBlockSize(shape, options)));
}

void CheckLossyNormals(const SourceImage& source, std::vector<Finding>& findings) {
  if (!source.is_lossy || source.stored_format) return;
  findings.push_back(MakeWarning(
      FindingCode::kJpegNormalMap,
      fmt::format("this normal map was saved as lossy {}, which bends its vectors", Name(source.file_type)),
      "export it again as PNG", source.shape.texels()));
}

bool CheckZeroAlpha(const SourceImage& source, std::vector<Finding>& findings) {
  if (!AllTexelsAre(source, TexelTrait::kClear)) return false;
  const bool is_padding = !source.alpha && MayPadWithZeroAlpha(source.file_type);
  findings.push_back(
      MakeWarning(FindingCode::kZeroAlpha,
                  is_padding ? "alpha is 0 everywhere, so it is taken as padding and the texture as opaque"
                             : "alpha is 0 everywhere, so nothing of this picture shows",
                  "--input-alpha none makes it opaque; --input-alpha channel keeps it as data, such as a "
                  "mask for team colors; --input-alpha straight keeps it transparent",
                  source.shape.texels()));
  return is_padding;
}

}  // namespace lintex
