#include "pipeline/recipe/like.h"

#include <climits>

#include "color/transfer.h"
#include "engines/choice.h"
#include "findings/codes.h"
#include "image/container.h"
#include "image/pixel_facts.h"
#include "pipeline/recipe/storage.h"

namespace lintex {
namespace {

// Whether the container is the reference's own, and its writer can describe that very format.
bool CanStoreExactly(const SourceImage& reference, const TexelFormat& format, Container container) {
  if (format.is_basis()) return false;  // Its alpha follows the texels.
  if (container == Container::kDds && reference.file_type == FileType::kDds)
    return format.written_by || format.IsSmallUnorm();
  if (container == Container::kKtx && reference.file_type == FileType::kKtx)
    return format.written_by || format.IsSmallUnorm();
  const bool is_rgb8 = format.IsSmallUnorm() && format.block_bytes == 3;
  return container == Container::kKtx2 && reference.file_type == FileType::kKtx2 &&
         (format.written_by || is_rgb8);
}

Format FormatLike(const SourceImage& reference, const SourceImage& source, Role role) {
  if (!reference.stored_format) return InfoOf(reference.pixels.layout().type).format;
  const TexelFormat& format = *reference.stored_format;
  if (reference.was_rearranged && !(role == Role::kNormal && LayoutOfFormat(reference))) {
    Fail(
        "its {} holds channels or rows in an order of its own, which lintex reads but does not write; name a "
        "--format",
        format.Name());
  }
  // DDS has one name for BC1, with and without alpha.
  if (format.written_by == Format::kBc1a && reference.file_type == FileType::kDds &&
      AllTexelsAre(source, TexelTrait::kOpaque))
    return Format::kBc1;
  if (format.written_by) return *format.written_by;
  if (format.IsSmallUnorm()) return Format::kU8;
  Fail("lintex reads {}, but does not write it; name a --format", format.Name());
}

void TakeColor(const ColorTags& tags, bool has_floats, TextureOptions& options) {
  // As lintex reads the reference: a file that names no curve is sRGB, unless it holds floats.
  const Transfer transfer = tags.transfer.value_or(has_floats ? kLinear : kSrgb);
  if (!options.output_transfer) options.output_transfer = transfer;
  if (!options.paper_white) options.paper_white = tags.paper_white;
  if (!options.primaries && tags.chromaticities) options.primaries = MatchPrimaries(*tags.chromaticities);
}

void TakePremultiplied(const SourceImage& reference, TextureOptions& options,
                       std::vector<Finding>& findings) {
  options.output_alpha = AlphaMode::kPremultiplied;
  if (reference.premultiplied_in_light || options.output_transfer.value_or(kLinear) == kLinear) return;
  findings.push_back(MakeWarning(FindingCode::kPremultipliedGuessed,
                                 "it is premultiplied in linear light, while the file that it replaces may "
                                 "have had its encoded values scaled, which is darker",
                                 "--output-alpha premultiplied confirms it"));
}

// A header or a curve that the user asks for may need another form of the format.
bool SuitsOptions(const TexelFormat& texel, Format format, Role role, const TextureOptions& options) {
  const bool is_dds = options.container == Container::kDds;
  if (is_dds && options.dds_legacy == false && !texel.number(Api::kDxgi)) return false;
  if (role != Role::kColor) return true;
  if (options.output_transfer != kSrgb) return !texel.is_srgb();
  // KTX2 forbids the sRGB curve in a format that has an sRGB twin.
  return ContainerOf(options) != Container::kKtx2 || texel.is_srgb() || !InfoOf(format).has_srgb_twin;
}

// The block formats give these warnings by themselves.
void WarnOfMissingChannels(const TexelFormat& format, const SourceImage& source, Role role,
                           std::vector<Finding>& findings) {
  const auto has = [&](size_t channel) { return format.fields[channel].bits > 0; };
  const bool loses_color =
      !has(0)   ? false
      : !has(1) ? !AllTexelsAre(source, TexelTrait::kGray)
                : !has(2) && role != Role::kNormal && !AllTexelsAre(source, TexelTrait::kWithoutBlue);
  if (loses_color) {
    findings.push_back(MakeWarning(FindingCode::kChannelDropped,
                                   fmt::format("{} keeps only {}, and this texture uses more", format.Name(),
                                               has(1) ? "red and green" : "red"),
                                   "name another --format"));
  }
}

std::string_view KindOfShape(const Shape& shape) {
  if (shape.depth > 1) return "a volume";
  if (shape.faces > 1) return shape.layers > 1 ? "an array of cubes" : "a cube";
  return shape.layers > 1 ? "an array" : "one flat picture";
}

void WarnOfOtherShape(const Shape& reference, const SourceImage& source, std::vector<Finding>& findings) {
  const std::string_view kind = KindOfShape(source.is_panorama ? Shape{.faces = 6} : source.shape);
  if (reference.pictures() == 1 || kind == KindOfShape(reference)) return;
  findings.push_back(
      MakeWarning(FindingCode::kOptionUnused,
                  fmt::format("the file of --like is {}, but this is {}", KindOfShape(reference), kind),
                  "--cubemap, --array and --volume make those; --format names a format alone"));
}

}  // namespace

bool AsksForSameFormat(const TextureOptions& options, Role role) {
  const Format implied = options.like ? Format::kSame : Format::kAuto;
  return FormatForRole(options, role).value_or(options.format.value_or(implied)) == Format::kSame;
}

std::optional<NormalLayout> LayoutOfFormat(const SourceImage& file) {
  if (!file.stored_format) return std::nullopt;
  const uint32_t code = file.stored_format->number(Api::kD3d9).value_or(0);
  if (code == FourCc("RXGB") || code == FourCc("xGBR")) return NormalLayout::kRxgb;
  if (code == FourCc("xGxR") || code == FourCc("A2D5")) return NormalLayout::kAlphaGreen;
  return std::nullopt;
}

std::optional<TexelFormat> ExpandSameFormat(const SourceImage& reference, const SourceImage& source,
                                            const Usage& usage, TextureOptions& options,
                                            std::vector<Finding>& findings) {
  const Role role = usage.role;
  const ContainerInfo& container = InfoOf(ContainerOf(options));
  const Format format = FormatLike(reference, source, role);
  if (!container.Holds(format))
    Fail("it is stored as {}, which {} files cannot hold; name another --container", Name(format),
         container.name);
  options.format = format;
  options.like.reset();
  options.color_format = options.normal_format = options.data_format = std::nullopt;
  const bool ignores_tags = usage.under_gltf && &reference == &source && !source.stored_format;
  if (role == Role::kColor && !container.always_linear)
    TakeColor(ignores_tags ? ColorTags() : reference.color, reference.StoresFloats(), options);
  if (!reference.stored_format) return std::nullopt;
  if (IsGpuContainer(container.container)) WarnOfOtherShape(reference.shape, source, findings);

  // A full chain stays full at another size.
  const bool is_full_chain =
      reference.stored_levels > 1 && reference.stored_levels == reference.shape.FullChainLevels();
  if (!options.mips && container.mips != MipSupport::kNone)
    options.mips = is_full_chain ? INT_MAX : reference.stored_levels;
  if (!options.output_alpha && reference.alpha == AlphaMode::kPremultiplied)
    TakePremultiplied(reference, options, findings);
  const TexelFormat& texel = *reference.stored_format;
  if (!CanStoreExactly(reference, texel, container.container)) return std::nullopt;
  if (!options.dds_legacy && container.container == Container::kDds)
    options.dds_legacy = reference.has_legacy_header;
  if (!SuitsOptions(texel, format, role, options)) return std::nullopt;

  if (!InfoOf(format).sample && !HasOptionalAlpha(format)) return texel;
  WarnOfMissingChannels(texel, source, role, findings);
  if (!texel.has_alpha() && !options.output_alpha) {
    options.output_alpha = AlphaMode::kNone;
    if (!AllTexelsAre(source, TexelTrait::kOpaque)) {
      findings.push_back(
          MakeWarning(FindingCode::kAlphaDropped,
                      fmt::format("{} has no alpha channel, and this texture uses one", texel.Name()),
                      "choose a format with alpha, or confirm with --output-alpha none"));
    }
  }
  return texel;
}

}  // namespace lintex
