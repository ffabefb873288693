#include "usage/look.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace lintex {
namespace {

int Percent(float share) { return static_cast<int>(share * 100); }

// The slopes of a surface cancel out, so a normal map's X and Y average 0.
bool IsCentered(const ChannelStats& channel, float within) { return std::abs(channel.mean - 0.5F) <= within; }
bool IsConstant(const ChannelStats& channel) { return channel.deviation < 0.01F; }
bool IsPinned(const ChannelStats& channel) { return std::max(channel.zero, channel.full) >= 0.97F; }

bool HasSlopesInRedAndGreen(const PixelStats& stats, float within) {
  return IsCentered(stats.channels[0], within) && IsCentered(stats.channels[1], within) &&
         stats.in_disc >= 0.95F;
}

bool IsObjectSpace(const PixelStats& stats) {
  const auto spread = [&](int c) { return stats.channels[c].deviation > 0.1F; };
  return stats.unit >= 0.85F && stats.outward < 0.9F && stats.colors >= 40 && spread(0) && spread(1) &&
         spread(2);
}

// DXT5nm, or RXGB with Z in blue.
bool IsAlphaGreen(const PixelStats& stats) {
  const auto& [red, green, blue, alpha] = stats.channels;
  return IsCentered(alpha, 0.04F) && IsCentered(green, 0.04F) && IsPinned(red) &&
         (IsPinned(blue) || stats.correlation[1] > 0.9F || IsConstant(blue) || blue.mean > 0.8F);
}

std::optional<Look> AsNormalMap(const PixelStats& stats) {
  const auto normal = [](bool clear, std::string reason) {
    return Look{LookKind::kNormal, clear, std::move(reason)};
  };
  const std::string unit = fmt::format("{}% of texels are unit vectors", Percent(stats.unit));
  // Shading moves the red and green of a blue picture together; slopes in X and Y are unrelated.
  const bool unshaded = stats.correlation[0] < 0.8F;
  if (stats.outward >= 0.85F && stats.channels[2].mean > 0.7F && HasSlopesInRedAndGreen(stats, 0.08F)) {
    const bool centered = HasSlopesInRedAndGreen(stats, 0.04F);
    if (stats.unit >= 0.8F && (unshaded || centered)) return normal(centered || stats.unit >= 0.95F, unit);
    if (unshaded && centered)
      return normal(false, "the texels are vectors around +Z, though not of unit length");
  }
  if (stats.level >= 0.3F) {
    return normal(stats.unit >= 0.9F, fmt::format("{}% of texels are the flat normal", Percent(stats.level)));
  }
  if (IsObjectSpace(stats)) return normal(stats.unit >= 0.95F, unit + " in all directions");
  if (IsAlphaGreen(stats)) return normal(false, "alpha and green look like a normal's X and Y");
  // Blue is 0, which the mapping of a signed image moves to a half.
  const ChannelStats& blue = stats.channels[2];
  const bool no_blue = stats.range == NormalRange::kSigned ? IsConstant(blue) : blue.zero >= 0.97F;
  if (no_blue && unshaded && HasSlopesInRedAndGreen(stats, 0.025F)) {
    return normal(!IsConstant(stats.channels[0]) && !IsConstant(stats.channels[1]),
                  "red and green look like a normal's X and Y, and blue is empty");
  }
  return std::nullopt;
}

}  // namespace

Look LookOf(const PixelStats& stats) {
  if (stats.gray_slopes == GraySlopes::kPlain)
    return {LookKind::kNormal, true, "its gray and its alpha look like a normal's Y and X"};
  if (stats.IsGray()) return {LookKind::kGray, true, stats.flat ? "it is one flat gray" : "it is gray"};
  if (stats.is_color_table) return {LookKind::kColorTable, true, "it is laid out as a color lookup table"};
  if (stats.above_one > 0.001F && stats.unit < 0.8F)
    return {LookKind::kHued, true, "it has light brighter than white"};
  if (std::optional<Look> look = AsNormalMap(stats)) return *look;
  if (stats.hued < 0.1F * (1 - stats.background)) return {LookKind::kHued, false, "it is nearly gray"};
  return {LookKind::kHued, true, "it has the hues of a picture"};
}

}  // namespace lintex
