#include "pipeline/recipe/unused_options.h"

#include "base/text.h"
#include "blocks/encoders.h"
#include "findings/codes.h"
#include "pipeline/recipe/web.h"

namespace lintex {
namespace {

// It is a warning where one --format holds for all roles, since --rdo then serves no texture at all.
void NoteUnusedRdo(const TextureOptions& options, const Recipe& recipe, std::vector<Finding>& findings) {
  const blocks::Encoder* own = blocks::FindEncoder(recipe.StoredFormat().format);
  if (options.rdo.value_or(0) == 0 || (own != nullptr && own->takes_rdo)) return;
  std::vector<std::string_view> names;
  for (const blocks::Encoder& encoder : blocks::AllEncoders()) {
    if (encoder.takes_rdo) names.push_back(Name(encoder.format));
  }
  const bool is_for_all = IsStorage(options.format.value_or(Format::kAuto)) && !options.color_format &&
                          !options.normal_format && !options.data_format;
  findings.push_back(MakeFinding(
      FindingCode::kOptionUnused, is_for_all ? Severity::kWarning : Severity::kNote,
      fmt::format("--rdo is unused: it needs {}{}", names.size() > 1 ? "one of " : "", Join(names)), ""));
}

}  // namespace

void NoteUnusedOptions(const SourceImage& source, const TextureOptions& options, const Recipe& recipe,
                       std::vector<Finding>& findings) {
  const auto note = [&](bool is_unused, std::string_view option, std::string_view needs) {
    if (is_unused)
      findings.push_back(
          MakeNote(FindingCode::kOptionUnused, fmt::format("{} is unused: it needs {}", option, needs)));
  };
  const bool is_color = recipe.output.role == Role::kColor;
  const Adjustment adjustment = {options.brightness.value_or(0), options.contrast.value_or(1),
                                 options.gamma.value_or(1)};
  constexpr std::string_view kCoverage = "a color or ui map whose alpha is coverage";
  note(options.alpha_coverage > 0 && !recipe.alpha.coverage_cutoff, "--alpha-coverage", kCoverage);
  note(options.output_alpha == AlphaMode::kPremultiplied && recipe.output.alpha == AlphaMode::kChannel,
       "--output-alpha premultiplied", kCoverage);
  note(options.bleed == true && !recipe.alpha.bleed, "--bleed", "a color or ui map with straight alpha");
  note(options.roughness_from && recipe.roughness.channels.empty(), "--roughness-from",
       "a map that holds roughness or smoothness, as --roughness-kind can say");
  note(options.roughness_channel && !options.roughness_from, "--roughness-channel", "--roughness-from");
  note(options.flip_green == true && !recipe.normal, "--flip-green", "a normal map");
  note(options.normalize == true && !recipe.normal, "--normalize", "a normal map");
  note(adjustment != Adjustment{} && !is_color, "--brightness, --contrast or --gamma", "a color map");
  note(options.output_transfer.value_or(kLinear) != kLinear && !is_color, "--output-transfer", "a color map");
  note(options.roughness_kind && !options.roughness_from, "--roughness-kind", "--roughness-from");
  note(options.normal_layout && !recipe.normal, "--normal-layout", "a normal map");
  note(options.normal_range && !options.roughness_from &&
           !(recipe.normal && IsFloat(source.pixels.layout().type)),
       "--normal-range", "a float normal map");
  note(options.input_alpha.value_or(AlphaMode::kNone) != AlphaMode::kNone &&
           !source.pixels.layout().has_alpha(),
       "--input-alpha", "an alpha channel");
  note(options.output_colorspace && !is_color, "--output-colorspace", "a color map");
  note(options.ocio && is_color && !options.input_colorspace && !recipe.ocio_output, "--ocio",
       "an --input-colorspace or --output-colorspace that names one of its spaces");
  note(options.like.has_value(), "--like", "--format same for this role");
  note(options.primaries && !is_color, "--primaries", "a color map");
  note(options.paper_white && recipe.color.transfer.curve != Curve::kPq &&
           recipe.output.transfer.curve != Curve::kPq,
       "--paper-white", "PQ, in the source or the output");
  note(options.dither.value_or(options.dither_roles.has_value()) && !recipe.dither, "--dither",
       "a dithered role, and an uncompressed format that drops precision");
  const bool is_filtered =
      !recipe.first_kept_level &&
      (recipe.output.levels > 1 || recipe.content.value_or(recipe.output.shape) != source.shape);
  note(options.filter && !is_filtered, "--filter", "mips to make or a change of size");
  note(options.round_size && options.round_size->kind == SizeRounding::Kind::kBlock && !recipe.compression,
       "--round-size block", "a block format");
  note(options.quality && !recipe.compression && !HasFidelity(recipe.file.container), "--quality",
       "a block format, WebP or JPEG");
  NoteUnusedRdo(options, recipe, findings);
  note(options.smallest > 0 && !recipe.compression, "--smallest", "a block format");
  note(options.zstd == true && recipe.file.basis_lz, "--zstd",
       "a format other than etc1s, which has its own");
}

}  // namespace lintex
