#include "pipeline/recipe/normals.h"

#include "findings/codes.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

// One command serves a folder of heights, masks and roughness alike, so only the user's word or the map's own
// name or material lets its values be changed.
bool HoldsRoughness(const Usage& role, const TextureOptions& options, std::vector<Finding>& findings) {
  if (options.roughness_kind || role.roughness.use) return true;
  if (role.roughness.says_other) return false;
  if (options.roughness_channel || options.role) return true;
  findings.push_back(
      MakeWarning(FindingCode::kRoughnessUnknown,
                  "nothing says that this map holds roughness, so --roughness-from leaves it alone",
                  "--roughness-kind roughness widens it"));
  return false;
}

}  // namespace

std::optional<NormalHandling> ResolveNormal(const Usage& role, const TextureOptions& options,
                                            const Storage& storage, AlphaMode output_alpha,
                                            std::vector<Finding>& findings) {
  if (role.role != Role::kNormal) return std::nullopt;
  const NormalEncoding& source = role.normal;
  if (source.is_close) {
    findings.push_back(MakeWarning(
        FindingCode::kNormalLayoutGuessed,
        source.layout == NormalLayout::kPacked ? "its blue is kept as other data, but may be a rough Z"
                                               : "its blue is taken for Z, but may be other data",
        "--normal-layout tangent says that it is Z; --normal-layout packed says that it is data"));
  }
  const bool moves_x = source.layout == NormalLayout::kAlphaGreen && output_alpha == AlphaMode::kNone;
  const bool rebuilds_z =
      (source.lacks_blue || moves_x) && std::min(storage.channels, storage.Stored().channels) >= 3;
  return NormalHandling{.layout = rebuilds_z ? NormalLayout::kTangent
                                  : moves_x  ? NormalLayout::kTwoChannel
                                             : source.layout,
                        .input_range = source.range,
                        .output_range = storage.Stored().low <= -1 ? source.range : NormalRange::kUnsigned,
                        .flip_green = options.flip_green.value_or(false),
                        .normalize = options.normalize.value_or(false),
                        .moves_x_to_red = moves_x,
                        .rebuilds_z = rebuilds_z};
}

std::vector<Channel> RoughnessChannels(const RoughnessEvidence& evidence, const SourceImage& source) {
  using enum Channel;
  if (!evidence.moved_to.empty()) return evidence.moved_to;
  const Channel channel = evidence.use.value_or(RoughnessUse()).channel.value_or(kGreen);  // Green is glTF's.
  return channel != kAlpha && AllTexelsAre(source, TexelTrait::kGray) ? std::vector{kRed, kGreen, kBlue}
                                                                      : std::vector{channel};
}

RoughnessHandling ResolveRoughness(const SourceImage& source, const Usage& role,
                                   const TextureOptions& options, AlphaMode output_alpha,
                                   std::vector<Finding>& findings) {
  using enum Channel;
  if (!options.roughness_from || IsPicture(role.role)) return {};
  const RoughnessUse use = role.roughness.use.value_or(RoughnessUse());
  const RoughnessKind kind = options.roughness_kind.value_or(use.is_smoothness ? RoughnessKind::kSmoothness
                                                                               : RoughnessKind::kRoughness);
  const std::optional<Channel> channel = options.roughness_channel ? options.roughness_channel : use.channel;
  const bool has_alpha = output_alpha != AlphaMode::kNone;
  if (role.role == Role::kNormal) {
    const NormalLayout layout = role.normal.layout;
    const bool is_free = (channel == kAlpha && has_alpha && layout != NormalLayout::kAlphaGreen) ||
                         (options.roughness_channel == kBlue && layout == NormalLayout::kPacked);
    return is_free ? RoughnessHandling{{*channel}, kind} : RoughnessHandling();
  }
  if (!HoldsRoughness(role, options, findings)) return {};
  if (options.roughness_channel == kAlpha && !has_alpha)
    Fail("--roughness-channel a: it has no alpha channel");
  if (channel == kAlpha && !has_alpha) return {};
  if (options.roughness_channel) return {{*channel}, kind};
  std::vector<Channel> channels = RoughnessChannels(role.roughness, source);
  if (!has_alpha) std::erase(channels, kAlpha);
  return {std::move(channels), kind};
}

}  // namespace lintex
