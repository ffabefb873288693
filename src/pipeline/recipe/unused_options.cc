#include "pipeline/recipe/unused_options.h"

#include "findings/codes.h"

namespace lintex {

void NoteUnusedOptions(const TextureOptions& options, const Recipe& recipe, std::vector<Finding>& findings) {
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
  note(options.roughness_from && recipe.roughness_channels.empty(), "--roughness-from",
       "a data map, or a normal map under --roughness-channel a");
  note(options.roughness_channel && !options.roughness_from, "--roughness-channel", "--roughness-from");
  note(options.flip_green == true && !recipe.normal, "--flip-green", "a normal map");
  note(options.normalize == true && !recipe.normal, "--normalize", "a normal map");
  note(adjustment != Adjustment{} && !is_color, "--brightness, --contrast or --gamma", "a color map");
  note(options.output_transfer.value_or(kLinear) != kLinear && !is_color, "--output-transfer", "a color map");
  note(options.quality && !recipe.compression, "--quality", "a block format");
}

}  // namespace lintex
