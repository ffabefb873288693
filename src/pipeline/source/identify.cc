#include "pipeline/source/identify.h"

#include "base/words.h"
#include "engines/choice.h"
#include "findings/authored_mips.h"
#include "findings/codes.h"
#include "image/container.h"
#include "image/format.h"
#include "image/grading_table.h"
#include "image/pixel_facts.h"
#include "pipeline/source/assemble.h"
#include "pipeline/source/cube_sheet.h"
#include "pipeline/source/follow_roughness.h"
#include "pipeline/source/pack.h"
#include "pipeline/source/reconcile.h"
#include "pipeline/source/reference.h"
#include "pipeline/source/tables.h"
#include "pipeline/source/tiles.h"
#include "usage/alpha_usage.h"
#include "usage/describe.h"
#include "usage/pack_usage.h"
#include "usage/stored_format.h"

namespace lintex {
namespace {

// What every picture of a request is identified with.
struct Identification {
  const CookRequest& request;
  StoredMips mips;
  Reference like;

  SourceImage Load(const CookInput& input) const {
    return LoadInput(input, request, mips == StoredMips::kSkip ? StoredMips::kAsEvidence : mips);
  }
  bool KeepsMips() const {
    return mips == StoredMips::kAll || (mips == StoredMips::kAsNeeded && request.options.mips == kKeepMips);
  }
  bool WarnsOfLostMips() const { return mips == StoredMips::kAsNeeded && !request.options.mips; }
};

// What is known of a source's roughness, if anything will ask.
RoughnessEvidence RoughnessIfNeeded(const Evidence& context, const SourceImage& source,
                                    const TextureOptions& options) {
  return options.roughness_from ? LocateRoughness(context, source) : RoughnessEvidence();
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
void WarnOfLostMips(const SourceImage& source, Role role, std::string_view file_name,
                    const TextureOptions& options, std::vector<Finding>& findings) {
  const auto warn = [&](std::string_view reason) {
    findings.push_back(MakeWarning(
        FindingCode::kAuthoredMips, fmt::format("its own mips are lost, though {}", reason),
        HoldsMips(ContainerOf(options)) ? "--mips keep converts them; --mips full confirms new ones"
                                        : "--mips none confirms that only level 0 is wanted"));
  };
  if (const std::optional<int> level = FindAuthoredLevel(source, role)) {
    warn(fmt::format("from level {} on they are no plain reduction of the picture", *level));
  } else if (!source.mips.empty() && IsNamedAsLighting(source, file_name)) {
    // In a dark or even sky, the levels differ from plain ones only around its lamps.
    warn("its name says that they are prefiltered");
  }
}

Identified IdentifyLoaded(SourceImage source, Evidence evidence, const Identification& how) {
  const CookRequest& request = how.request;
  std::optional<StoredTexture> stored = DescribeStored(source);
  const std::string file_name = evidence.file_name;
  RoughnessEvidence roughness = RoughnessIfNeeded(evidence, source, request.options);
  Identified one = ArrangeAndSettle(
      std::move(source), std::move(evidence), std::move(roughness), request,
      [&](Evidence all, const SourceImage& arranged) {
        const SourceImage* reference =
            !request.options.like || AllTexelsAre(arranged, TexelTrait::kOpaque) ? nullptr : how.like.Get();
        if (reference != nullptr) all.like_alpha = AlphaOfReference(*reference);
        return SettleAsTile(all, arranged, request);
      });
  one.source.as_stored = std::move(stored);
  if (how.WarnsOfLostMips())
    WarnOfLostMips(one.source, one.role.role, file_name, request.options, one.source.findings);
  if (!how.KeepsMips()) one.source.mips.clear();
  return one;
}

// Materials that contradict each other leave a part what any channel of a pack is: data.
Usage UsageOfPart(const Evidence& evidence, const SourceImage& part) {
  try {
    return SettleUsage(evidence, part);
  } catch (const Error&) {
    return {.role = Role::kData};
  }
}

Identified IdentifyPack(const PackedChannels& pack, const CookRequest& request) {
  std::vector<SourceImage> parts;
  std::vector<Usage> usages;
  std::vector<RoughnessEvidence> roughness;
  for (const CookInput& input : request.inputs) {
    if (input.slot != InputSlot::kPicture) continue;
    parts.push_back(WithErrorContext(input.name, [&] { return LoadInput(input, request); }));
    // --role is said of the pack, and not of each part.
    Evidence own = input.context;
    own.forced.reset();
    own.default_alpha = request.options.default_alpha;
    usages.push_back(UsageOfPart(own, parts.back()));
    roughness.push_back(RoughnessIfNeeded(own, parts.back(), request.options));
  }
  std::vector<PackedFrom> origins;
  for (const auto& [input, channel, constant] : pack.channels)
    origins.push_back(input ? PackedFrom{&usages.at(*input), &request.inputs[*input].context, channel}
                            : PackedFrom());
  Evidence evidence = {.normal_range = request.options.normal_range};
  if (request.options.role) evidence.forced = request.inputs.front().context.forced;
  return ArrangeAndSettle(Pack(std::move(parts), usages, request), std::move(evidence),
                          RoughnessOfPack(roughness, pack.channels), request,
                          [&](const Evidence& given, const SourceImage& packed) {
                            return SettlePackUsage(SwizzledOrigins(origins, request.options), given, packed);
                          });
}

// One picture that holds a whole cube. A file that is a cube already stays as it is. A cross or a strip is
// cut before any edit, which then works on each face.
Identified IdentifyCubeSheet(SourceImage sheet, const Identification& how) {
  const TextureOptions& options = how.request.options;
  const Evidence& evidence = how.request.inputs.front().context;
  if (sheet.shape.faces == 6) return IdentifyLoaded(std::move(sheet), evidence, how);
  const bool keeps_mips = options.mips == kKeepMips;
  if (keeps_mips && !sheet.mips.empty())
    Fail("the mips of a whole sheet are not those of its faces; --mips full makes new ones");
  std::optional<StoredTexture> stored = DescribeStored(sheet);
  const SourceImage with_mips = sheet.mips.empty() || !how.WarnsOfLostMips() ? SourceImage() : sheet;
  sheet.mips.clear();
  const CubeLayout layout = CubeLayoutOf(sheet.shape);
  const bool is_panorama = layout == CubeLayout::kPanorama;
  if (is_panorama && keeps_mips) Fail("a panorama has no levels of a cube to keep; --mips full makes them");
  if (!is_panorama) CutIntoFaces(sheet, layout);
  Identified one = IdentifyLoaded(std::move(sheet), evidence, how);
  one.source.is_panorama = is_panorama;
  one.source.as_stored = std::move(stored);
  if (!with_mips.mips.empty())
    WarnOfLostMips(with_mips, one.role.role, evidence.file_name, options, one.source.findings);
  return one;
}

// One file under --volume: a volume already, a grading table in one picture, or else the only slice.
Identified IdentifyLoneVolume(const JoinedPictures& joined, const CookInput& input,
                              const Identification& how) {
  SourceImage source = how.Load(input);
  const std::optional<std::string> restacked = RestackIfTable(source, input.context);
  if (restacked && how.request.options.flip_y != true && IsUpsideDown(source)) {
    source.findings.push_back(MakeWarning(FindingCode::kTableUpsideDown,
                                          "in each slice, green runs against the Y axis",
                                          "--flip-y turns each slice over"));
  }
  Identified one = IdentifyLoaded(std::move(source), input.context, how);
  if (one.source.shape.depth == 1) one.source = Assemble({std::move(one.source)}, joined);
  // A role that is given is its own reason in the report.
  if (restacked) (input.context.forced ? one.role.sampling.reason : one.role.reason) += "; " + *restacked;
  return one;
}

Identified IdentifyOne(const Identification& how) {
  const CookInput& input = how.request.inputs.at(0);
  SourceImage source = how.Load(input);
  if (IsSheetFor(source.shape, how.like, how.request.options))
    return IdentifyCubeSheet(std::move(source), how);
  return IdentifyLoaded(std::move(source), input.context, how);
}

Identified IdentifyJoined(const JoinedPictures& joined, const Identification& how) {
  const CookRequest& request = how.request;
  std::vector<const CookInput*> pictures;
  for (const CookInput& input : request.inputs) {
    if (input.slot == InputSlot::kPicture) pictures.push_back(&input);
  }
  if (joined.kind == JoinedPictures::Kind::kVolume && request.options.mips == kKeepMips)
    Fail("the mips of slices are not those of their volume; --mips full makes new ones");
  if (joined.has_faces() && pictures.size() == 1) return IdentifyCubeSheet(how.Load(*pictures.front()), how);
  if (joined.kind == JoinedPictures::Kind::kVolume && pictures.size() == 1)
    return IdentifyLoneVolume(joined, *pictures.front(), how);
  std::vector<Identified> parts;
  Usage role;
  for (const CookInput* input : pictures) {
    WithErrorContext(input->name, [&] {
      Identified part = IdentifyLoaded(how.Load(*input), input->context, how);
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
  ReconcileAlpha(parts, role);
  ReconcileReading(parts, role);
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

Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report) {
  const auto* pack = std::get_if<PackedChannels>(&request.assembly);
  const auto* joined = std::get_if<JoinedPictures>(&request.assembly);
  const Identification how = {request, mips, Reference(request)};
  Identified identified = pack != nullptr     ? IdentifyPack(*pack, request)
                          : joined != nullptr ? IdentifyJoined(*joined, how)
                                              : IdentifyOne(how);
  ArrangeNormalsLike(how.like, identified, request);
  if (joined == nullptr) report.stored = identified.source.as_stored;
  ReportUsage(identified.role, report);
  report.width = identified.source.shape.width;
  report.height = identified.source.shape.height;
  report.findings = joined != nullptr ? joined->findings : std::vector<Finding>();
  for (const Finding& finding : identified.source.findings) report.findings.push_back(finding);
  for (const Finding& finding : identified.role.findings) report.findings.push_back(finding);
  return identified;
}

}  // namespace lintex
