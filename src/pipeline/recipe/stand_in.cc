#include "pipeline/recipe/stand_in.h"

#include "engines/stand_ins.h"
#include "image/cube.h"
#include "pipeline/recipe/engine_fit.h"

namespace lintex {
namespace {

bool IsSoundFormat(Format format, const StorageNeeds& needs) {
  return HoldsFormat(needs.container, format) && IsSoundChoice(StorageIn(format, needs), needs);
}

bool MustBeResampledFor(Format format, const StorageNeeds& needs) {
  return FitToEngine(StorageIn(format, needs), needs).is_resampled;
}

// Whether it would be clipped here, although the engine loads its range from another container.
bool BelongsElsewhere(Format wanted, const StorageNeeds& needs) {
  const EngineInfo* engine = EngineOf(needs.options);
  if (engine == nullptr || !InfoOf(wanted).texel.is_float() || !needs.source.StoresFloats()) return false;
  const Shape shape = needs.source.is_panorama ? CubeShapeOfPanorama(needs.source.shape) : needs.source.shape;
  return HasValuesAboveOne(needs.source) &&
         !FlagsThatLoad(*engine, {.format = wanted, .shape = shape, .alpha = AlphaMode::kNone},
                        needs.container)
              .empty();
}

// One that loads, if only with a flaw. Else the error is to speak of what is really in the way.
Format NearestToLoading(std::span<const Format> formats, Format wanted, const StorageNeeds& needs) {
  std::pair nearest(Obstacle::kContainer, wanted);
  for (const Format format : formats) {
    const Obstacle obstacle = FitToEngine(StorageIn(format, needs), needs).judgment.obstacle;
    if (obstacle > nearest.first) nearest = {obstacle, format};
  }
  return nearest.second;
}

}  // namespace

bool LimitsChoice(const TextureOptions& options, Container container) {
  return EngineOf(options) != nullptr || container == Container::kAstc;
}

Format ChooseStandIn(Format wanted, Preset preset, const StorageNeeds& needs) {
  // A model takes nothing but the formats of Basis Universal.
  if (needs.context.is_in_gltf && needs.container == Container::kKtx2) {
    const FormatInfo& info = InfoOf(wanted);
    return info.is_block() && !info.is_basis() && !info.texel.is_float() ? Format::kUastc : wanted;
  }
  std::vector<Format> formats = StandInsFor(wanted, preset);
  std::ranges::copy(LastResortsFor(wanted, preset), std::back_inserter(formats));
  const bool uses_alpha = needs.uses_alpha();
  std::erase_if(formats, [&](Format format) {
    return !HoldsFormat(needs.container, format) ||
           (format != wanted && uses_alpha && InfoOf(format).channels < 4);
  });
  const auto sound =
      std::ranges::find_if(formats, [&](Format format) { return IsSoundFormat(format, needs); });
  if (sound == formats.end()) return NearestToLoading(formats, wanted, needs);
  if (!InfoOf(*sound).texel.is_float() && BelongsElsewhere(wanted, needs)) {
    std::erase_if(formats, [](Format format) { return !InfoOf(format).texel.is_float(); });
    return NearestToLoading(formats, wanted, needs);
  }
  // Smaller blocks are better than another size: no power of two is whole blocks of 6x6.
  const auto keeps_size = std::find_if(sound, formats.end(), [&](Format format) {
    return InfoOf(*sound).is_astc() && InfoOf(format).is_astc() && IsSoundFormat(format, needs) &&
           !MustBeResampledFor(format, needs);
  });
  return keeps_size != formats.end() ? *keeps_size : *sound;
}

void LimitAlternatives(Compression& compression, const StorageNeeds& needs) {
  // Which of the cheaper ones suit a size is for --smallest to ask, as it tries several.
  if (compression.cheaper == std::vector{Format::kBc4} && !IsSoundFormat(Format::kBc4, needs))
    compression.cheaper = {Format::kBc1};
  std::erase_if(compression.cheaper, [&](Format format) { return !IsSoundFormat(format, needs); });

  const bool is_resampled = MustBeResampledFor(compression.format, needs);
  std::vector<Format> better;
  for (const Format format : compression.better) {
    if (InfoOf(format).is_block()) {
      if (IsSoundFormat(format, needs) && (is_resampled || !MustBeResampledFor(format, needs)))
        better.push_back(format);
      continue;
    }
    const std::vector<Format> plain = StandInsFor(format, Preset::kNone);
    const auto sound = std::ranges::find_if(plain, [&](Format one) { return IsSoundFormat(one, needs); });
    if (sound != plain.end()) better.push_back(*sound);
  }
  compression.better = std::move(better);
}

}  // namespace lintex
