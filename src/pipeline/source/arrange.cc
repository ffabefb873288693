#include "pipeline/source/arrange.h"

#include <algorithm>

#include "image/format.h"
#include "image/scan.h"
#include "pipeline/source/follow_roughness.h"
#include "pipeline/source/height_to_normal.h"
#include "pipeline/source/load.h"
#include "pipeline/source/rebuild_z.h"
#include "pipeline/source/swizzle.h"
#include "pipeline/source/tables.h"
#include "pipeline/source/tiles.h"

namespace lintex {
namespace {

// Normals are made at the depth of the heights, or at that of a deeper format that is asked for.
SampleType TypeOfMadeNormals(const SourceImage& heights, const TextureOptions& options) {
  const Format asked = options.normal_format.value_or(options.format.value_or(Format::kAuto));
  const SampleType own = heights.pixels.layout().type;
  return IsStorage(asked) ? std::max(own, InfoOf(asked).sample.value_or(own)) : own;
}

// A swizzle that takes blue from a two-channel normal map means its Z. This asks what the input is; the
// texture's own usage is that of what the swizzle makes.
void GiveZToSwizzle(SourceImage& source, const Evidence& evidence, const CookRequest& request) {
  const auto& swizzle = request.options.swizzle;
  if (!source.IsRedGreen() || !swizzle || std::ranges::count(*swizzle, ChannelSelector::kBlue) == 0) return;
  if (const Usage usage = SettleUsage(evidence, source); usage.role == Role::kNormal)
    FillBlueWithZ(source, usage.normal.range, request.simd);
}

void AddOptionsToEvidence(const SourceImage& arranged, const TextureOptions& options, Evidence& evidence) {
  evidence.normal_layout = options.normal_layout;
  evidence.input_alpha = options.input_alpha;
  evidence.sampling = options.sampling;
  evidence.default_role = options.default_role;
  evidence.default_alpha = options.default_alpha;
  // A material tells of the channels that it reads, not of what a swizzle makes of them.
  if (options.swizzle && arranged.color.not_color) {
    evidence.uses.clear();
    if (!evidence.forced && IsGrayEverywhere(arranged.pixels))
      evidence.forced = {Role::kData, "--swizzle leaves one channel"};
  }
  if (options.height_to_normal) {
    evidence.forced = {Role::kNormal, "--height-to-normal"};
    evidence.normal_layout = NormalLayout::kTangent;
    evidence.normal_range = NormalRange::kUnsigned;
  }
}

HeightsAround LoadHeightsAround(const CookRequest& request) {
  const auto edge = [&](int right, int down) {
    const CookInput* input = FindNeighborInput(request, right, down);
    if (input == nullptr) return EdgeHeights();
    SourceImage neighbor =
        WithErrorContext("its neighbor " + input->name, [&] { return LoadInput(*input, request); });
    Arrange(neighbor, request.inputs.front().context, request);
    return FacingEdge(neighbor.pixels, right, down);
  };
  return {edge(-1, 0), edge(1, 0), edge(0, -1), edge(0, 1)};
}

}  // namespace

bool RearrangesSource(const TextureOptions& options) {
  return options.swizzle || options.invert || options.flip_x == true || options.flip_y == true ||
         options.height_to_normal;
}

void Arrange(SourceImage& source, const Evidence& evidence, const CookRequest& request) {
  GiveZToSwizzle(source, evidence, request);
  SwizzleAndFlip(source, request.options, request.simd);
}

Identified ArrangeAndSettle(SourceImage source, Evidence evidence, RoughnessEvidence roughness,
                            const CookRequest& request, const SettleArranged& settle) {
  const TextureOptions& options = request.options;
  WarnOfEditedTable(source, options);
  Arrange(source, evidence, request);
  AddOptionsToEvidence(source, options, evidence);
  Usage usage = settle(evidence, source);
  if (options.height_to_normal) {
    WarnOfDilutedHeights(source, options);
    const Wrap wrap = TileSetOf(request) != nullptr
                          ? Wrap::kClamp
                          : options.wrap.value_or(usage.wrap.value_or(Wrap::kClamp));
    MakeNormalMap(source,
                  {*options.height_to_normal, wrap, TypeOfMadeNormals(source, options),
                   source.shape.pictures() == 1 ? LoadHeightsAround(request) : HeightsAround()},
                  request.simd);
    usage.normal = {};
  }
  if (roughness.use &&
      (options.swizzle || options.invert || std::holds_alternative<PackedChannels>(request.assembly)))
    usage.roughness = RoughnessAfterEdits(std::move(roughness), options);
  return {std::move(source), std::move(usage)};
}

}  // namespace lintex
