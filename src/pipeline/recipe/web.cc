#include "pipeline/recipe/web.h"

namespace lintex {

bool RoundsForWeb(const TextureOptions& options) {
  return options.preset == Preset::kWeb && !options.size && !options.round_size && options.mips != kKeepMips;
}

FileStyle ResolveFileStyle(const TextureOptions& options, const Storage& storage) {
  const FormatInfo& format = storage.Stored();
  if (format.is_basis() && storage.transfer != kSrgb && storage.transfer != kLinear)
    Fail("{} is either sRGB or linear, so it cannot take the curve {}", format.name,
         TransferName(storage.transfer));
  const bool is_etc1s = format.format == Format::kEtc1s;
  // Rate-distortion optimization gains nothing without Zstandard.
  const bool implies_zstd =
      options.preset == Preset::kWeb || (format.format == Format::kUastc && options.rdo > 0);
  return {storage.container, options.zstd.value_or(implies_zstd) && !is_etc1s,
          options.dds_legacy.value_or(false), is_etc1s};
}

}  // namespace lintex
