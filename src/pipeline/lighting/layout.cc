#include "pipeline/lighting/layout.h"

#include <bit>

#include "engines/choice.h"
#include "image/format.h"
#include "pipeline/lighting/prefilter.h"
#include "pipeline/recipe/size.h"

namespace lintex {
namespace {

Shape SizedByOptions(const Shape& usual, const TextureOptions& options) {
  const Format format = options.format.value_or(Format::kAuto);
  const Sizing sizing = ResolveSize(usual, options, InfoOf(IsStorage(format) ? format : Format::kF16));
  if (sizing.content != sizing.whole) Fail("it is made at the size that is asked for, and cannot be padded");
  return sizing.whole;
}

bool NeedsFullChain(const EngineInfo& engine, Container container) {
  return std::ranges::any_of(engine.loaders, [&](const Loader& loader) {
    return loader.container == container && loader.Has(kTakesCubes | kNeedsFullChain);
  });
}

double AlphaOfLevel(const Lighting& lighting, int level, int levels, int side) {
  if (lighting.mapping == RoughnessMapping::kLogarithmic) {
    const double fourth_root_of_2 = std::sqrt(std::sqrt(2.0));
    double alpha = 1.0 / side;
    for (int i = 0; i < level; ++i) alpha *= 2 * fourth_root_of_2;
    return alpha;
  }
  const double share =
      std::min(1.0 * level / (lighting.roughest_level > 0 ? lighting.roughest_level : levels - 1), 1.0);
  const double roughness =
      lighting.mapping == RoughnessMapping::kQuadratic ? 1 - std::sqrt(1 - share) : share;
  return roughness * roughness;
}

}  // namespace

EnvironmentLayout LayOutEnvironment(const TextureOptions& options) {
  constexpr int kDiffuseSide = 32;
  // Faces of fewer than 8 texels cannot show where the light comes from, so the usual chain ends there.
  constexpr int kLevelsUnder8 = 3;
  Shape shape = SizedByOptions(
      {.width = kEnvironmentSize.width, .height = kEnvironmentSize.height, .faces = 6}, options);
  // Its levels cannot be resampled afterwards, and every engine takes a power of two.
  if (EngineOf(options) != nullptr && !options.size && !options.round_size)
    shape.width = shape.height = static_cast<int>(std::bit_floor(static_cast<unsigned>(shape.width)));
  EnvironmentLayout layout = {.side = shape.width, .diffuse_side = std::min(kDiffuseSide, shape.width)};
  const int full = shape.FullChainLevels();
  int levels = std::min(full, options.mips.value_or(std::max(full - kLevelsUnder8, 2)));
  if (const EngineInfo* engine = EngineOf(options)) {
    layout.lighting = engine->lighting;
    if (!options.mips) levels = std::min(full, std::max(levels, engine->lighting.roughest_level + 1));
    if (levels > 1 && NeedsFullChain(*engine, ContainerOf(options))) levels = full;
  }
  for (int level = 1; level < levels; ++level) {
    layout.alphas.push_back(
        AlphaThatFits(AlphaOfLevel(layout.lighting, level, levels, shape.width), shape.AtLevel(level).width));
  }
  return layout;
}

Shape ShapeOfBrdfTable(const TextureOptions& options) { return SizedByOptions({128, 128}, options); }

}  // namespace lintex
