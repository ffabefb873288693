#include "roles/normal_layout.h"

#include "roles/look.h"

namespace lintex {

NormalLayout NormalLayoutOf(const PixelStats& stats) {
  if (IsAlphaGreen(stats)) return NormalLayout::kAlphaGreen;
  if (stats.unit >= 0.7F && (stats.outward < 0.8F || stats.sloped_inward > 0.25F) &&
      stats.channels[2].zero < 0.97F)
    return NormalLayout::kObject;
  const bool blue_is_z = stats.outward >= 0.5F && (stats.unit >= 0.3F || stats.channels[2].mean > 0.8F);
  return blue_is_z || stats.IsGray() || stats.in_disc < 0.9F ? NormalLayout::kTangent
                                                             : NormalLayout::kTwoChannel;
}

NormalEncoding FindNormalEncoding(const SourceImage& source, std::optional<NormalRange> range) {
  const PixelStats stats = SampleNormals(source, range);
  return {NormalLayoutOf(stats), stats.range};
}

}  // namespace lintex
