#include "pipeline/source/reconcile.h"

#include <algorithm>
#include <tuple>

#include "findings/codes.h"
#include "image/pixel_facts.h"
#include "pipeline/edits/alpha_edits.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/recipe/storage.h"
#include "usage/alpha_mips.h"
#include "usage/alpha_usage.h"

namespace lintex {
namespace {

// What a flag overrides need not agree.
void ReconcileColor(Identified& part, const Usage& whole, const TextureOptions& options,
                    std::vector<Finding>& findings) {
  const bool is_overridden = options.input_colorspace || options.input_transfer;
  const bool differs = part.role.color_space != whole.color_space ||
                       (options.ocio && part.role.unknown_color_space != whole.unknown_color_space);
  if (!is_overridden && differs)
    Fail("materials give it another color space than another input; --input-colorspace overrides both");
  ColorTags& tags = part.source.color;
  if (!part.role.under_gltf && !part.role.color_space) WarnOfIgnoredPrimaries(tags, options, findings);
  if (is_overridden || part.role.under_gltf) tags = {};
  if (options.input_primaries) tags.chromaticities.reset();
}

}  // namespace

void ReconcileAlpha(std::span<const Identified> parts, Usage& whole) {
  const auto rank = [&](const Identified& part) {
    const Judged<AlphaContent>& alpha = part.role.alpha_holds;
    return std::tuple(part.role.role == whole.role, alpha.value != AlphaContent::kAbsent,
                      !AllTexelsAre(part.source, TexelTrait::kOpaque), alpha.confidence == Confidence::kHigh);
  };
  const Usage& best = std::ranges::max_element(parts, {}, rank)->role;
  whole.alpha_holds = best.alpha_holds;
  TakeCutoffAndDoubts(best, whole);
  const auto is_opacity = [](const Usage& usage) {
    return usage.alpha_holds.value == AlphaContent::kOpacity;
  };
  const auto surely_differs = [&](const Identified& part) {
    return part.role.role == whole.role && part.role.alpha_holds.confidence == Confidence::kHigh &&
           part.role.alpha_holds.value != AlphaContent::kAbsent &&
           is_opacity(part.role) != is_opacity(whole) &&
           AlphaChangesMips(part.source, TakeSample(part.source));
  };
  if (!std::ranges::any_of(parts, surely_differs)) return;
  whole.findings.push_back(MakeWarning(
      FindingCode::kAlphaUsesDiffer,
      fmt::format("alpha is opacity in only some of its inputs, and the mips of all take it as {}",
                  is_opacity(whole) ? "opacity" : "other data"),
      "join them into textures of their own, or choose with --input-alpha straight or --input-alpha "
      "channel"));
}

void ReconcileReading(std::span<const Identified> parts, Usage& whole) {
  for (const Identified& part : parts) {
    const Usage& own = part.role;
    if (IsExact(own) && !IsExact(whole)) whole.sampling = own.sampling;
    whole.is_table = whole.is_table && own.is_table;
    whole.reads_beyond_red = whole.reads_beyond_red || own.reads_beyond_red;
    whole.read = whole.read && own.read ? std::optional(*whole.read | *own.read) : std::nullopt;
  }
}

void ReconcilePart(Identified& part, Usage& whole, const TextureOptions& options,
                   std::vector<Finding>& findings) {
  if (whole.role == Role::kNormal && part.role.role == Role::kNormal) {
    if (part.role.normal.range != whole.normal.range)
      Fail("only one of it and another input holds signed normals; --normal-range settles it");
    // A flat part shows no layout of its own, so the one that holds more stands for both.
    const NormalLayout own = part.role.normal.layout;
    NormalLayout& shared = whole.normal.layout;
    const auto has = [&](NormalLayout layout) { return own == layout || shared == layout; };
    if (own != shared && (UsesAlpha(own) || UsesAlpha(shared) ||
                          (!has(NormalLayout::kPacked) && has(NormalLayout::kTwoChannel))))
      Fail("it keeps its normals in other channels than another input; --normal-layout settles it");
    shared = has(NormalLayout::kPacked)   ? NormalLayout::kPacked
             : has(NormalLayout::kObject) ? NormalLayout::kObject
                                          : shared;
    whole.normal.lacks_blue = whole.normal.lacks_blue && part.role.normal.lacks_blue;
  }
  if (whole.role == Role::kColor) ReconcileColor(part, whole, options, findings);
  if (part.source.pixels.layout().has_alpha() && !options.input_alpha && !part.source.alpha) {
    std::vector<Finding> of_alpha;
    // Padding must become opaque before it joins real alpha. An empty layer among others is no fault.
    if (ResolveInputAlpha(part.source, whole, options, of_alpha) == AlphaMode::kNone) {
      MakeOpaque(part.source.pixels);
      findings.insert(findings.end(), of_alpha.begin(), of_alpha.end());
    }
  }
}

}  // namespace lintex
