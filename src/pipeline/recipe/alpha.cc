#include "pipeline/recipe/alpha.h"

#include "findings/checks.h"
#include "findings/codes.h"
#include "pipeline/recipe/premultiplied.h"

namespace lintex {
namespace {

Unpremultiply HowPremultiplied(const SourceImage& source, const TextureOptions& options,
                               const ColorReading& color, const PremultipliedEvidence& evidence,
                               std::vector<Finding>& findings) {
  const bool has_curve = color.transfer != kLinear || color.ocio || !color.icc.empty();
  if (!has_curve || options.input_alpha == AlphaMode::kPremultipliedLinear) return Unpremultiply::kLight;
  if (options.input_alpha == AlphaMode::kPremultipliedEncoded) return Unpremultiply::kEncodedValues;
  if (source.premultiplied_in_light || source.StoresFloats()) return Unpremultiply::kLight;
  if (evidence.is_close) {
    findings.push_back(
        MakeWarning(FindingCode::kPremultipliedGuessed,
                    fmt::format("alpha is taken to have scaled its {}, which is a close call",
                                evidence.suggests_light ? "linear light" : "encoded values"),
                    "--input-alpha premultiplied-encoded or --input-alpha premultiplied-linear says which"));
  }
  return evidence.suggests_light ? Unpremultiply::kLight : Unpremultiply::kEncodedValues;
}

Finding LostEmission(uint64_t texels, const AlphaHandling& alpha) {
  return MakeWarning(
      FindingCode::kEmissionDropped,
      fmt::format("{} texel{} light under zero alpha, which {}", texels, texels == 1 ? " holds" : "s hold",
                  alpha.premultiply ? "keeping coverage loses"
                                    : "straight alpha cannot show, and the mips leave out"),
      !alpha.coverage_cutoff ? "--output-alpha premultiplied keeps it"
      : alpha.premultiply    ? "--alpha-coverage 0 keeps it"
                             : "--output-alpha premultiplied --alpha-coverage 0 keeps it",
      texels);
}

}  // namespace

AlphaMode ResolveInputAlpha(const SourceImage& source, const Usage& usage, const TextureOptions& options,
                            std::vector<Finding>& findings) {
  if (!source.pixels.layout().has_alpha()) return AlphaMode::kNone;
  if (options.input_alpha == AlphaMode::kPremultipliedEncoded ||
      options.input_alpha == AlphaMode::kPremultipliedLinear)
    return AlphaMode::kPremultiplied;
  if (options.input_alpha) return *options.input_alpha;
  if (!IsPicture(usage.role)) return AlphaMode::kChannel;
  if (source.alpha && source.alpha != AlphaMode::kStraight) return *source.alpha;
  // Asking for one of these says that the alpha is coverage, whatever a material or the name says.
  const bool asks_for_coverage =
      options.output_alpha == AlphaMode::kStraight || options.output_alpha == AlphaMode::kPremultiplied;
  const AlphaContent holds = usage.alpha_holds.value;
  const bool weighs_nothing = holds == AlphaContent::kData || holds == AlphaContent::kUnread;
  const AlphaMode mode = weighs_nothing && !asks_for_coverage ? AlphaMode::kChannel : AlphaMode::kStraight;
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

AlphaHandling ResolveAlphaHandling(const SourceImage& source, const Usage& usage,
                                   const TextureOptions& options, const ColorReading& color, AlphaMode input,
                                   AlphaMode output, std::vector<Finding>& findings) {
  // Without its alpha, premultiplied color is the picture over black, which is what such files show.
  if (output == AlphaMode::kNone) return {};
  AlphaHandling alpha = {.use = output == AlphaMode::kChannel ? AlphaUse::kApart : AlphaUse::kWeight,
                         .premultiply = output == AlphaMode::kPremultiplied,
                         .bleed = options.bleed.value_or(false) && output == AlphaMode::kStraight};
  const double cutoff = options.alpha_coverage.value_or(usage.alpha_cutoff.value_or(0));
  // One flag serves a whole folder, and must not scale the gloss that some of its maps keep in alpha.
  const bool may_be_tested = IsPicture(usage.role) && (input != AlphaMode::kChannel || options.input_alpha);
  if (may_be_tested) alpha.test_cutoff = cutoff > 0 && cutoff <= 1 ? cutoff : usage.alpha_cutoff;
  if (alpha.test_cutoff == cutoff && options.mips != kKeepMips) alpha.coverage_cutoff = cutoff;
  if (alpha.coverage_cutoff && usage.has_other_cutoffs && !options.alpha_coverage) {
    findings.push_back(MakeWarning(
        FindingCode::kAlphaCutoffsDiffer,
        fmt::format("its materials have different alpha cutoffs, and the mips keep coverage only at {:.3g}",
                    cutoff),
        fmt::format("--alpha-coverage {:.3g} confirms that one", cutoff)));
  }
  if (input != AlphaMode::kPremultiplied) return alpha;
  const PremultipliedEvidence evidence = ExaminePremultiplied(source);
  alpha.unpremultiply = HowPremultiplied(source, options, color, evidence, findings);
  alpha.exceeds_alpha =
      (evidence.exceeds_alpha || evidence.emitting > 0) && color.icc.empty() && !color.narrow_range;
  if (!alpha.premultiply || alpha.coverage_cutoff) {
    if (evidence.emitting > 0 && output != AlphaMode::kChannel)
      findings.push_back(LostEmission(evidence.emitting, alpha));
    return alpha;
  }
  // Premultiplied color is filtered as it is, so that light under zero alpha survives.
  if (alpha.unpremultiply == Unpremultiply::kLight && color.adjustment == Adjustment{})
    return {AlphaUse::kApart};
  if (evidence.emitting == 0) return alpha;
  return {.use = AlphaUse::kApart,
          .unpremultiply = alpha.unpremultiply,
          .exceeds_alpha = alpha.exceeds_alpha,
          .multiplies_back = true};
}

}  // namespace lintex
