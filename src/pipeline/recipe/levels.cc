#include "pipeline/recipe/levels.h"

#include "findings/codes.h"
#include "image/container.h"
#include "image/cube.h"

namespace lintex {
namespace {

int CountLevels(const Shape& shape, Container container, const TextureOptions& options,
                std::vector<Finding>& findings) {
  const int full = shape.FullChainLevels();
  const int levels = std::min(full, options.mips.value_or(InfoOf(container).mips_by_default ? full : 1));
  if (InfoOf(container).mips != MipSupport::kOneOrAll || levels == 1 || levels == full) return levels;
  findings.push_back(
      MakeNote(FindingCode::kOptionUnused,
               fmt::format("{} files hold one level or all, so it gets all {}", Name(container), full)));
  return full;
}

// --max-size drops the levels that are too large.
Levels KeptLevels(const SourceImage& source, const TextureOptions& options, Container container) {
  const int stored = 1 + static_cast<int>(source.mips.size());
  const auto is_too_large = [&](const Shape& shape) {
    return options.max_size && std::max({shape.width, shape.height, shape.depth}) > *options.max_size;
  };
  int first = 0;
  while (first < stored && is_too_large(source.shape.AtLevel(first))) ++first;
  if (first == stored) Fail("none of its levels is within --max-size; --mips full makes new ones");
  const Shape shape = source.shape.AtLevel(first);
  const int count = stored - first;
  if (InfoOf(container).mips == MipSupport::kOneOrAll && count != 1 && count != shape.FullChainLevels())
    Fail("{} files hold one level or all, and it has {} of {}; --mips full makes new ones", Name(container),
         count, shape.FullChainLevels());
  return {{shape, shape}, count, first};
}

}  // namespace

Levels ResolveLevels(const SourceImage& source, const TextureOptions& options, Container container,
                     const FormatInfo& format, std::vector<Finding>& findings) {
  const Shape shape = source.is_panorama ? CubeShapeOfPanorama(source.shape) : source.shape;
  if (shape.pictures() > 1 && !InfoOf(container).holds_several_pictures) {
    Fail(
        "its {} faces, layers or slices do not fit a {} file; use --container ktx2, ktx or dds, or lintex "
        "extract",
        shape.pictures(), Name(container));
  }
  if (options.mips == kKeepMips) return KeptLevels(source, options, container);
  const Sizing size = ResolveSize(shape, options, format);
  return {size, CountLevels(size.whole, container, options, findings)};
}

}  // namespace lintex
