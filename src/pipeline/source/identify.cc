#include "pipeline/source/identify.h"

#include "base/words.h"
#include "findings/authored_mips.h"
#include "findings/codes.h"
#include "image/container.h"
#include "image/format.h"
#include "image/scan.h"
#include "pipeline/source/assemble.h"
#include "pipeline/source/cube_sheet.h"
#include "pipeline/source/follow_roughness.h"
#include "pipeline/source/height_to_normal.h"
#include "pipeline/source/pack.h"
#include "pipeline/source/rebuild_z.h"
#include "pipeline/source/reconcile.h"
#include "pipeline/source/swizzle.h"

namespace lintex {
namespace {

// Normals are made at the depth of the heights, or at that of a deeper format that is asked for.
SampleType TypeOfMadeNormals(const SourceImage& heights, const TextureOptions& options) {
  const Format asked = options.normal_format.value_or(options.format.value_or(Format::kAuto));
  const SampleType own = heights.pixels.layout().type;
  return IsStorage(asked) ? std::max(own, InfoOf(asked).sample.value_or(own)) : own;
}

// What is known of a source's roughness, if anything will ask.
RoughnessEvidence RoughnessIfNeeded(const Evidence& context, const SourceImage& source,
                                    const TextureOptions& options) {
  return options.roughness_from ? LocateRoughness(context, source) : RoughnessEvidence();
}

// A swizzle that takes blue from a two-channel normal map means its Z. This asks what the input is; the
// texture's own usage is that of what the swizzle makes.
void GiveZToSwizzle(SourceImage& source, const Evidence& context, const CookRequest& request) {
  const auto& swizzle = request.options.swizzle;
  if (!source.IsRedGreen() || !swizzle || std::ranges::count(*swizzle, ChannelSelector::kBlue) == 0) return;
  if (const Usage role = SettleUsage(context, source); role.role == Role::kNormal)
    FillBlueWithZ(source, role.normal.range, request.simd);
}

// Swizzles and flips make the source, as joining and packing do, so the usage is that of their result.
Identified ArrangeAndSettle(SourceImage source, Evidence context, RoughnessEvidence roughness,
                            const CookRequest& request) {
  const TextureOptions& options = request.options;
  GiveZToSwizzle(source, context, request);
  SwizzleAndFlip(source, options, request.simd);
  context.normal_layout = options.normal_layout;
  context.input_alpha = options.input_alpha;
  context.sampling = options.sampling;
  // A material tells of the channels that it reads, not of what a swizzle makes of them.
  if (options.swizzle && source.color.not_color) {
    context.uses.clear();
    if (!context.forced && IsGrayEverywhere(source.pixels))
      context.forced = {Role::kData, "--swizzle leaves one channel"};
  }
  if (options.height_to_normal) {
    WarnOfDilutedHeights(source, options);
    context.forced = {Role::kNormal, "--height-to-normal"};
    context.normal_layout = NormalLayout::kTangent;
    context.normal_range = NormalRange::kUnsigned;
  }
  Usage role = SettleUsage(context, source);
  if (options.height_to_normal) {
    const Wrap wrap = options.wrap.value_or(role.wrap.value_or(Wrap::kClamp));
    MakeNormalMap(source, {*options.height_to_normal, wrap, TypeOfMadeNormals(source, options)},
                  request.simd);
    role.normal = {};
  }
  if (roughness.use &&
      (options.swizzle || options.invert || std::holds_alternative<PackedChannels>(request.assembly)))
    role.roughness = RoughnessAfterEdits(std::move(roughness), options);
  return {std::move(source), std::move(role)};
}

std::optional<StoredTexture> DescribeStored(const SourceImage& source) {
  if (!source.stored_format && source.stored_levels == 1) return std::nullopt;
  const Shape& shape = source.shape;
  return StoredTexture{source.stored_format ? source.stored_format->Name()
                                            : std::string(InfoOf(source.pixels.layout().type).name),
                       source.color.transfer,
                       shape.width,
                       shape.height,
                       shape.depth,
                       source.stored_levels,
                       shape.faces,
                       shape.layers};
}

// New mips will take the place of the source's own.
void WarnOfLostMips(const SourceImage& source, Role role, const TextureOptions& options,
                    std::vector<Finding>& findings) {
  if (const std::optional<int> level = FindAuthoredLevel(source, role)) {
    findings.push_back(MakeWarning(
        FindingCode::kAuthoredMips,
        fmt::format(
            "its own mips are lost, though from level {} on they are no plain reduction of the picture",
            *level),
        HoldsMips(options.container.value_or(Container::kKtx2))
            ? "--mips keep converts them; --mips full confirms new ones"
            : "--mips none confirms that only level 0 is wanted"));
  }
}

Identified IdentifyLoaded(SourceImage source, const Evidence& context, const CookRequest& request,
                          StoredMips mips) {
  std::optional<StoredTexture> stored = DescribeStored(source);
  RoughnessEvidence roughness = RoughnessIfNeeded(context, source, request.options);
  Identified one = ArrangeAndSettle(std::move(source), context, std::move(roughness), request);
  one.source.as_stored = std::move(stored);
  if (mips == StoredMips::kAsNeeded && request.options.mips != kKeepMips) {
    WarnOfLostMips(one.source, one.role.role, request.options, one.source.findings);
    one.source.mips.clear();
  }
  return one;
}

Identified IdentifyOne(const CookInput& input, const CookRequest& request, StoredMips mips) {
  return IdentifyLoaded(LoadInput(input, request, mips), input.context, request, mips);
}

Identified IdentifyPack(const PackedChannels& pack, const CookRequest& request) {
  std::vector<SourceImage> parts;
  std::vector<RoughnessEvidence> roughness;
  for (const CookInput& input : request.inputs) {
    if (input.slot != InputSlot::kPicture) continue;
    parts.push_back(WithErrorContext(input.name, [&] { return LoadInput(input, request); }));
    roughness.push_back(RoughnessIfNeeded(input.context, parts.back(), request.options));
  }
  Evidence context = {.forced = ForcedRole{Role::kData, "it is a pack of channels"},
                      .normal_range = request.options.normal_range};
  if (request.options.role) context.forced = request.inputs.front().context.forced;
  return ArrangeAndSettle(Pack(std::move(parts), request), std::move(context),
                          RoughnessOfPack(roughness, pack.channels), request);
}

// One picture that holds a whole cube. A file that is a cube already stays as it is. A cross or a strip is
// cut before any edit, which then works on each face.
Identified IdentifyCubeSheet(const CookRequest& request, StoredMips mips) {
  const CookInput& input = request.inputs.front();
  SourceImage sheet = LoadInput(input, request, mips);
  if (sheet.shape.faces == 6) return IdentifyLoaded(std::move(sheet), input.context, request, mips);
  const bool keeps_mips = request.options.mips == kKeepMips;
  if (keeps_mips && !sheet.mips.empty())
    Fail("the mips of a whole sheet are not those of its faces; --mips full makes new ones");
  const SourceImage with_mips = sheet.mips.empty() ? SourceImage() : sheet;
  sheet.mips.clear();
  const CubeLayout layout = CubeLayoutOf(sheet.shape);
  const bool is_panorama = layout == CubeLayout::kPanorama;
  if (is_panorama && keeps_mips) Fail("a panorama has no levels of a cube to keep; --mips full makes them");
  if (!is_panorama) CutIntoFaces(sheet, layout);
  Identified one = IdentifyLoaded(std::move(sheet), input.context, request, mips);
  one.source.is_panorama = is_panorama;
  if (!with_mips.mips.empty()) WarnOfLostMips(with_mips, one.role.role, request.options, one.source.findings);
  return one;
}

Identified IdentifyJoined(const JoinedPictures& joined, const CookRequest& request, StoredMips mips) {
  std::vector<const CookInput*> pictures;
  for (const CookInput& input : request.inputs) {
    if (input.slot == InputSlot::kPicture) pictures.push_back(&input);
  }
  if (joined.kind == JoinedPictures::Kind::kVolume && request.options.mips == kKeepMips)
    Fail("the mips of slices are not those of their volume; --mips full makes new ones");
  if (joined.has_faces() && pictures.size() == 1) return IdentifyCubeSheet(request, mips);
  std::vector<Identified> parts;
  Usage role;
  for (const CookInput* input : pictures) {
    WithErrorContext(input->name, [&] {
      Identified part = IdentifyOne(*input, request, mips);
      const Shape& shape = part.source.shape;
      CheckLimits(request.limits, shape.width, shape.height, pictures.size() * shape.pictures());
      const bool is_sure = part.role.confidence == Confidence::kHigh;
      if (parts.empty() || (is_sure && role.confidence == Confidence::kLow)) role = part.role;
      if (is_sure && part.role.role != role.role)
        Fail("it is {}, but an earlier input is {}; --role settles it", Name(part.role.role),
             Name(role.role));
      parts.push_back(std::move(part));
    });
  }
  std::vector<SourceImage> images;
  std::vector<Finding> findings;
  for (size_t i = 0; i < parts.size(); ++i) {
    WithErrorContext(pictures[i]->name, [&] {
      for (const Finding& finding : parts[i].source.findings) findings.push_back(finding);
      ReconcilePart(parts[i], role, request.options, findings);
      images.push_back(std::move(parts[i].source));
      CheckSameKind(images.front(), images.back(), role.role);
    });
  }
  Identified whole = {Assemble(std::move(images), joined), std::move(role)};
  whole.source.findings = std::move(findings);
  return whole;
}

}  // namespace

bool RearrangesSource(const TextureOptions& options) {
  return options.swizzle || options.invert || options.flip_x == true || options.flip_y == true ||
         options.height_to_normal;
}

Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report) {
  const auto* pack = std::get_if<PackedChannels>(&request.assembly);
  const auto* joined = std::get_if<JoinedPictures>(&request.assembly);
  Identified identified = pack != nullptr     ? IdentifyPack(*pack, request)
                          : joined != nullptr ? IdentifyJoined(*joined, request, mips)
                                              : IdentifyOne(request.inputs.at(0), request, mips);
  if (joined == nullptr) report.stored = identified.source.as_stored;
  report.role = identified.role.role;
  report.confidence = identified.role.confidence;
  report.reason = identified.role.reason;
  report.width = identified.source.shape.width;
  report.height = identified.source.shape.height;
  report.findings = joined != nullptr ? joined->findings : std::vector<Finding>();
  for (const Finding& finding : identified.source.findings) report.findings.push_back(finding);
  for (const Finding& finding : identified.role.findings) report.findings.push_back(finding);
  return identified;
}

}  // namespace lintex
