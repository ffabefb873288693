#include "pipeline/recipe/web.h"

#include "blocks/encoders.h"

namespace lintex {
namespace {

// Lossy WebP halves the chroma, where normal and packed maps have their detail. lintex's JPEG does not.
Fidelity FirstFidelity(const Usage& usage, const TextureOptions& options, Container container) {
  if (options.quality == Quality::kBest || IsExact(usage)) return Fidelity::kLossless;
  return usage.role == Role::kColor || container == Container::kJpeg ? Fidelity::kLossy
                                                                     : Fidelity::kNearLossless;
}

}  // namespace

bool RoundsForWeb(const TextureOptions& options) {
  return options.preset == Preset::kWeb && !options.size && !options.round_size && options.mips != kKeepMips;
}

FileStyle ResolveFileStyle(const Usage& usage, const TextureOptions& options, const Storage& storage,
                           const Trial& trial) {
  if (HasFidelity(storage.container)) {
    return {.container = storage.container,
            .fidelity = trial.fidelity.value_or(FirstFidelity(usage, options, storage.container)),
            .effort = options.quality.value_or(Quality::kDefault)};
  }
  const FormatInfo& format = storage.Stored();
  if (format.is_basis() && storage.transfer != kSrgb && storage.transfer != kLinear)
    Fail("{} is either sRGB or linear, so it cannot take the curve {}", format.name,
         TransferName(storage.transfer));
  const blocks::Encoder* encoder = blocks::FindEncoder(format.format);
  const bool is_supercompressed = encoder != nullptr && encoder->is_supercompressed;
  const bool implies_zstd = storage.container == Container::kKtx2 &&
                            (options.preset == Preset::kWeb ||
                             (encoder != nullptr && encoder->rdo_implies_zstd && options.rdo > 0));
  return {storage.container, options.zstd.value_or(implies_zstd) && !is_supercompressed,
          options.dds_legacy.value_or(false), is_supercompressed};
}

}  // namespace lintex
