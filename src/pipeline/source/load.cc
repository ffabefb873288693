#include "pipeline/source/load.h"

#include "base/text.h"
#include "codecs/decode.h"
#include "findings/codes.h"
#include "image/orient.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

SourceImage DecodeOnce(KeptImages* kept, bool with_mips, const std::function<SourceImage()>& decode) {
  if (kept == nullptr) return decode();
  std::optional<SourceImage>& image = with_mips ? kept->all_levels : kept->first_level;
  if (image) return *image;
  image = decode();
  if (image->stored_levels == 1) (with_mips ? kept->first_level : kept->all_levels) = image;
  return *image;
}

// `mips` is not kAsNeeded.
SourceImage DecodeInput(const CookInput& input, const CookRequest& request, StoredMips mips) {
  InputData data = input.load();
  if (SourceImage* decoded = std::get_if<SourceImage>(&data)) return std::move(*decoded);
  const Buffer* owned = std::get_if<Buffer>(&data);
  const auto decode = [&](bool with_mips) {
    return DecodeOnce(input.kept.get(), with_mips, [&] {
      return DecodeImage(owned != nullptr ? owned->view() : std::get<ByteView>(data),
                         LowerExtension(PathFromUtf8(input.name)),
                         {request.limits, request.simd, with_mips, request.helper});
    });
  };
  if (mips != StoredMips::kAsEvidence) return decode(mips == StoredMips::kAll);
  SourceImage source = decode(/*with_mips=*/false);
  if (source.stored_levels == 1 || request.options.input_alpha || AllTexelsAre(source, TexelTrait::kOpaque))
    return source;
  try {
    source.mips = decode(/*with_mips=*/true).mips;
  } catch (const Error&) {
    return source;  // Damaged mips tell nothing, and no texel is taken from them.
  }
  return source;
}

}  // namespace

bool MustBeTurned(const SourceImage& source, const CookInput& input) {
  return source.orientation != 1 && !input.context.IsUnderGltf();
}

SourceImage LoadInput(const CookInput& input, const CookRequest& request, StoredMips mips) {
  if (mips == StoredMips::kAsNeeded)
    mips = request.options.mips.value_or(kKeepMips) == kKeepMips ? StoredMips::kAll : StoredMips::kAsEvidence;
  SourceImage source = DecodeInput(input, request, mips);
  if (MustBeTurned(source, input)) {
    source.findings.push_back(
        MakeNote(FindingCode::kOrientationApplied,
                 fmt::format("the texels were moved as its Exif orientation {} says", source.orientation)));
    MakeUpright(source);
  }
  return source;
}

}  // namespace lintex
