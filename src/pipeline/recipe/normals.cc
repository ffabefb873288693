#include "pipeline/recipe/normals.h"

#include "engines/choice.h"
#include "findings/codes.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

// One command serves a folder of heights, masks and roughness alike, so only the user's word or the map's own
// name or material lets its values be changed.
bool HoldsRoughness(const Usage& usage, const TextureOptions& options, std::vector<Finding>& findings) {
  if (options.roughness_kind || usage.roughness.use) return true;
  if (usage.roughness.says_other) return false;
  if (options.roughness_channel || options.role) return true;
  findings.push_back(
      MakeWarning(FindingCode::kRoughnessUnknown,
                  "nothing says that this map holds roughness, so --roughness-from leaves it alone",
                  "--roughness-kind roughness widens it"));
  return false;
}

// Whether a normal map's layout leaves the channel to other data.
bool IsBesideVector(Channel channel, NormalLayout layout) {
  if (channel == Channel::kAlpha) return !UsesAlpha(layout);
  return channel == Channel::kBlue && layout == NormalLayout::kPacked;
}

NormalRange RangeIn(const FormatInfo& format, NormalRange source, const TextureOptions& options) {
  if (format.texel.is_signed()) return NormalRange::kSigned;
  return format.low <= -1 && !HasMaterials(options) ? source : NormalRange::kUnsigned;
}

}  // namespace

std::optional<NormalHandling> ResolveNormal(const Usage& usage, const TextureOptions& options,
                                            const Storage& storage, AlphaMode output_alpha,
                                            std::vector<Finding>& findings) {
  if (usage.role != Role::kNormal) return std::nullopt;
  const NormalEncoding& source = usage.normal;
  if (source.is_close) {
    findings.push_back(MakeWarning(
        FindingCode::kNormalLayoutGuessed,
        source.layout == NormalLayout::kPacked ? "its blue is kept as other data, but may be a rough Z"
                                               : "its blue is taken for Z, but may be other data",
        "--normal-layout tangent says that it is Z; --normal-layout packed says that it is data"));
  }
  const bool moves_x = UsesAlpha(source.layout) && output_alpha == AlphaMode::kNone;
  const bool moves_z = moves_x && StoresZ(source.layout);
  // A constant blue may be data, but an engine's materials read it as Z.
  const bool needs_z =
      source.lacks_blue || (source.layout == NormalLayout::kTwoChannel && HasMaterials(options));
  const bool rebuilds_z =
      (needs_z || (moves_x && !moves_z)) && std::min(storage.channels, storage.Stored().channels) >= 3;
  return NormalHandling{.layout = rebuilds_z || moves_z ? NormalLayout::kTangent
                                  : moves_x             ? NormalLayout::kTwoChannel
                                                        : source.layout,
                        .input_range = source.range,
                        .output_range = RangeIn(storage.Stored(), source.range, options),
                        .flip_green = options.flip_green.value_or(false),
                        .normalize = options.normalize.value_or(false),
                        .moves_x_to_red = moves_x,
                        .rebuilds_z = rebuilds_z,
                        .input_layout = source.layout};
}

std::vector<Channel> RoughnessChannels(const RoughnessEvidence& evidence, const SourceImage& source) {
  using enum Channel;
  if (!evidence.moved_to.empty()) return evidence.moved_to;
  const Channel channel = evidence.use.value_or(RoughnessUse()).channel.value_or(kGreen);  // Green is glTF's.
  const bool is_gray = channel != kAlpha && !evidence.is_packed && AllTexelsAre(source, TexelTrait::kGray);
  return is_gray ? std::vector{kRed, kGreen, kBlue} : std::vector{channel};
}

RoughnessHandling ResolveRoughness(const SourceImage& source, const Usage& usage,
                                   const TextureOptions& options, AlphaMode output_alpha,
                                   std::vector<Finding>& findings) {
  using enum Channel;
  if (!options.roughness_from) return {};
  const RoughnessUse use = usage.roughness.use.value_or(RoughnessUse());
  const RoughnessKind kind = options.roughness_kind.value_or(use.is_smoothness ? RoughnessKind::kSmoothness
                                                                               : RoughnessKind::kRoughness);
  const std::optional<Channel> channel = options.roughness_channel ? options.roughness_channel : use.channel;
  const bool has_alpha = output_alpha != AlphaMode::kNone;
  if (IsPicture(usage.role)) {
    const bool is_free = channel == kAlpha && output_alpha == AlphaMode::kChannel &&
                         usage.alpha_holds.value != AlphaContent::kOpacity;
    return is_free ? RoughnessHandling{{kAlpha}, kind} : RoughnessHandling();
  }
  if (usage.role == Role::kNormal) {
    const bool is_free =
        channel && (channel != kAlpha || has_alpha) && IsBesideVector(*channel, usage.normal.layout);
    return is_free ? RoughnessHandling{{*channel}, kind} : RoughnessHandling();
  }
  if (!HoldsRoughness(usage, options, findings)) return {};
  if (options.roughness_channel == kAlpha && !has_alpha)
    Fail("--roughness-channel a: it has no alpha channel");
  if (channel == kAlpha && !has_alpha) return {};
  if (options.roughness_channel) return {{*channel}, kind};
  std::vector<Channel> channels = RoughnessChannels(usage.roughness, source);
  if (!has_alpha) std::erase(channels, kAlpha);
  return {std::move(channels), kind};
}

}  // namespace lintex
