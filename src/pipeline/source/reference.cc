#include "pipeline/source/reference.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "base/words.h"
#include "engines/choice.h"
#include "findings/codes.h"
#include "image/container.h"
#include "image/pixel_facts.h"
#include "pipeline/edits/move_normals.h"
#include "pipeline/recipe/like.h"
#include "pipeline/source/cube_sheet.h"
#include "pipeline/source/load.h"
#include "pipeline/source/rebuild_z.h"

namespace lintex {
namespace {

const CookInput* FindReferenceInput(const CookRequest& request) {
  const auto input = std::ranges::find(request.inputs, InputSlot::kReference, &CookInput::slot);
  return input == request.inputs.end() ? nullptr : &*input;
}

// Unset for a file that lends only its format, and is no normal map itself.
std::optional<NormalLayout> LayoutOfReference(const SourceImage& reference, const CookRequest& request) {
  const std::string name = ToUtf8(PathFromUtf8(FindReferenceInput(request)->name).filename());
  const Usage usage =
      SettleUsage(ContextOfName(name, request.options.naming.value_or(Naming::kAuto)), reference);
  if (usage.role == Role::kNormal) return usage.normal.layout;
  // Only the texture that replaces it may have a name or a material that tells.
  const NormalLayout layout = FindNormalEncoding(reference).layout;
  return UsesAlpha(layout) && usage.confidence == Confidence::kLow ? std::optional(layout) : std::nullopt;
}

bool MustMove(NormalLayout from, NormalLayout to, const SourceImage& source) {
  // The game reads Z in blue. Moving drops alpha, so a map that uses it stays as it is.
  if (from == NormalLayout::kTwoChannel && to == NormalLayout::kTangent)
    return AllTexelsAre(source, TexelTrait::kOpaque);
  if (from == to || (!UsesAlpha(from) && !UsesAlpha(to))) return false;
  // Which slope is in the gray is a close call, and a map that comes in one of the two forms was made for it.
  if (ChannelsOf(from).repeats_green && ChannelsOf(to).repeats_green) return false;
  // X and Y are in their places then, and red may hold other data.
  return from != NormalLayout::kRxgb || to != NormalLayout::kAlphaGreen;
}

// What most texels of a file hold in each channel.
Rgba MedianTexel(const SourceImage& image) {
  std::vector<Rgba> texels = SampleTexels(image);
  const auto middle = texels.begin() + std::ssize(texels) / 2;
  Rgba median{};
  for (size_t c = 0; c < median.size(); ++c) {
    std::ranges::nth_element(texels, middle, {}, [c](const Rgba& texel) { return texel[c]; });
    median[c] = (*middle)[c];
  }
  return median;
}

void WarnOfDisplacedChannels(NormalLayout from, NormalLayout to, SourceImage& source) {
  const bool loses_alpha = !UsesAlpha(from) && !AllTexelsAre(source, TexelTrait::kOpaque);
  const bool loses_blue = from == NormalLayout::kPacked || (from == NormalLayout::kObject && !StoresZ(to));
  if (!loses_alpha && !loses_blue) return;
  source.findings.push_back(
      MakeWarning(FindingCode::kChannelDropped,
                  fmt::format("the file that it replaces has the layout {}, which leaves no room for its {}",
                              Name(to), loses_alpha ? "alpha" : "blue"),
                  "--swizzle says what goes where; --swizzle rgba leaves all channels as they are"));
}

}  // namespace

const SourceImage* Reference::Get() const {
  const CookInput* input = FindReferenceInput(request_);
  const auto is_stored_like_it = [&](Role role) { return AsksForSameFormat(request_.options, role); };
  if (input != nullptr && !std::exchange(is_tried_, true) &&
      std::ranges::any_of(std::array{Role::kColor, Role::kNormal, Role::kData, Role::kUi},
                          is_stored_like_it)) {
    try {
      image_ = LoadInput(*input, request_, StoredMips::kAsEvidence);
    } catch (const Error&) {
      return nullptr;
    }
  }
  return image_ ? &*image_ : nullptr;
}

bool IsSheetFor(const Shape& picture, const Reference& like, const TextureOptions& options) {
  const std::optional<CubeLayout> layout = FindCubeLayout(picture);
  if (!layout || !InfoOf(ContainerOf(options)).holds_several_pictures) return false;
  const SourceImage* reference = like.Get();
  if (reference == nullptr || reference->shape.faces != 6) return false;
  if (layout == CubeLayout::kHorizontalStrip || layout == CubeLayout::kVerticalStrip) return true;
  // A panorama is four faces wide, and so is a cross on its longer side.
  return std::max(picture.width, picture.height) == 4 * reference->shape.width;
}

void ArrangeNormalsLike(const Reference& like, Identified& texture, const CookRequest& request) {
  SourceImage& source = texture.source;
  Usage& usage = texture.role;
  if (usage.role != Role::kNormal || !AsksForSameFormat(request.options, Role::kNormal)) return;
  const SourceImage* reference = like.Get();
  // The decoder has undone such a format's order, so the user's own swizzle cannot have meant it.
  std::optional<NormalLayout> wanted = LayoutOfFormat(reference != nullptr ? *reference : source);
  const Rgba spare = wanted || reference == nullptr ? Rgba{} : MedianTexel(*reference);
  if (!wanted && reference != nullptr && !request.options.swizzle)
    wanted = LayoutOfReference(*reference, request);
  const NormalEncoding own = usage.normal;
  if (!wanted || !MustMove(own.layout, *wanted, source)) return;

  WarnOfDisplacedChannels(own.layout, *wanted, source);
  const NormalLayout plain = StoresZ(own.layout) ? NormalLayout::kTangent : NormalLayout::kTwoChannel;
  MoveNormals(source, {own.layout, plain, own.range}, request.simd);
  if (!StoresZ(plain)) FillBlueWithZ(source, own.range, request.simd);
  usage.normal = {NormalLayout::kTangent, own.range};
  usage.alpha_holds = {AlphaContent::kAbsent};
  source.alpha.reset();
  source.chosen_channels.reset();
  if (!UsesAlpha(*wanted)) return;
  MoveNormals(source, {NormalLayout::kTangent, *wanted, own.range, spare}, request.simd);
  usage.normal = {*wanted};
  usage.alpha_holds = {AlphaContent::kData};
  usage.roughness = {};
}

}  // namespace lintex
