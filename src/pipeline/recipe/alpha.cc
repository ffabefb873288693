#include "pipeline/recipe/alpha.h"

#include "findings/checks.h"
#include "image/scan.h"

namespace lintex {
namespace {

// Files seldom say whether alpha scaled their light or their encoded values. The second cannot leave a value
// above its alpha; the first nearly always does.
Unpremultiply HowPremultiplied(const SourceImage& source, const ColorReading& color) {
  const bool has_curve = color.transfer != kLinear || !color.icc.empty();
  const bool in_light = !has_curve || source.premultiplied_in_light || IsFloat(source.pixels.layout().type) ||
                        !ColorIsWithinAlpha(source.pixels);
  return in_light ? Unpremultiply::kLight : Unpremultiply::kEncodedValues;
}

}  // namespace

AlphaMode ResolveInputAlpha(const SourceImage& source, const RoleDecision& role,
                            const TextureOptions& options, std::vector<Finding>& findings) {
  if (!source.pixels.layout().has_alpha()) return AlphaMode::kNone;
  if (options.input_alpha) return *options.input_alpha;
  if (!IsPicture(role.role)) return AlphaMode::kChannel;
  if (source.alpha && source.alpha != AlphaMode::kStraight) return *source.alpha;
  // Asking for one of these says that the alpha is coverage, whatever a material or the name says.
  const bool asks_for_coverage =
      options.output_alpha == AlphaMode::kStraight || options.output_alpha == AlphaMode::kPremultiplied;
  const AlphaMode mode = asks_for_coverage ? AlphaMode::kStraight : role.alpha.value_or(AlphaMode::kStraight);
  const bool is_coverage = mode == AlphaMode::kStraight && (asks_for_coverage || !options.output_alpha);
  return is_coverage && CheckZeroAlpha(source, findings) ? AlphaMode::kNone : mode;
}

AlphaMode WantedAlpha(AlphaMode input, Role role, Container container, const TextureOptions& options) {
  if (input == AlphaMode::kNone || options.output_alpha == AlphaMode::kNone) return AlphaMode::kNone;
  // Alpha that is unrelated data never scales the color beside it.
  if (!IsPicture(role) || input == AlphaMode::kChannel) return AlphaMode::kChannel;
  const bool by_convention = InfoOf(container).premultiplies_color && role == Role::kColor;
  return options.output_alpha.value_or(by_convention ? AlphaMode::kPremultiplied : AlphaMode::kStraight);
}

AlphaHandling ResolveAlphaHandling(const SourceImage& source, const RoleDecision& role,
                                   const TextureOptions& options, const ColorReading& color, AlphaMode input,
                                   AlphaMode output) {
  // Without its alpha, premultiplied color is the picture over black, which is what such files show.
  if (output == AlphaMode::kNone) return {};
  AlphaHandling alpha = {.use = output == AlphaMode::kChannel ? AlphaUse::kApart : AlphaUse::kWeight,
                         .premultiply = output == AlphaMode::kPremultiplied,
                         .bleed = options.bleed.value_or(false) && output == AlphaMode::kStraight};
  const double cutoff = options.alpha_coverage.value_or(role.alpha_cutoff.value_or(0));
  if (cutoff > 0 && cutoff <= 1 && IsPicture(role.role)) alpha.coverage_cutoff = cutoff;
  if (input != AlphaMode::kPremultiplied) return alpha;
  alpha.unpremultiply = HowPremultiplied(source, color);
  // Where nothing needs straight color it stays premultiplied, and light under zero alpha survives.
  const bool stays = alpha.premultiply && alpha.unpremultiply == Unpremultiply::kLight &&
                     !alpha.coverage_cutoff && color.adjustment == Adjustment{};
  return stays ? AlphaHandling{AlphaUse::kApart} : alpha;
}

}  // namespace lintex
