#include "pipeline/source/load.h"

#include "base/text.h"
#include "codecs/decode.h"
#include "findings/codes.h"
#include "image/orient.h"

namespace lintex {
namespace {

SourceImage DecodeInput(const CookInput& input, const DecodeOptions& options) {
  InputData data = input.load();
  if (SourceImage* decoded = std::get_if<SourceImage>(&data)) return std::move(*decoded);
  const Buffer* owned = std::get_if<Buffer>(&data);
  return DecodeImage(owned != nullptr ? owned->view() : std::get<ByteView>(data),
                     LowerExtension(PathFromUtf8(input.name)), options);
}

}  // namespace

bool MustBeTurned(const SourceImage& source, const CookInput& input) {
  return source.orientation != 1 && !input.context.IsUnderGltf();
}

SourceImage LoadInput(const CookInput& input, const CookRequest& request, StoredMips mips) {
  const bool needs_mips =
      mips == StoredMips::kAsNeeded && request.options.mips.value_or(kKeepMips) == kKeepMips;
  SourceImage source = DecodeInput(
      input, {request.limits, request.simd, needs_mips || mips == StoredMips::kAll, request.helper});
  if (MustBeTurned(source, input)) {
    source.findings.push_back(
        MakeNote(FindingCode::kOrientationApplied,
                 fmt::format("the texels were moved as its Exif orientation {} says", source.orientation)));
    MakeUpright(source);
  }
  return source;
}

}  // namespace lintex
