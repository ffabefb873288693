#include "pipeline/identify.h"

#include "base/text.h"
#include "base/words.h"
#include "codecs/decode.h"
#include "findings/codes.h"
#include "image/orient.h"
#include "pipeline/edits/alpha_edits.h"
#include "pipeline/edits/assemble.h"
#include "pipeline/recipe/alpha.h"

namespace lintex {
namespace {

Identified IdentifyOne(const CookInput& input, const CookRequest& request, StoredMips mips) {
  SourceImage source = LoadInput(input, request, mips);
  RoleDecision role = SettleRole(input.context, source);
  return {std::move(source), std::move(role)};
}

// One recipe serves all the parts, so what it takes from `whole` must hold for each.
void ReconcilePart(Identified& part, RoleDecision& whole, const TextureOptions& options,
                   std::vector<Finding>& findings) {
  if (whole.role == Role::kNormal && part.role.role == Role::kNormal) {
    if (part.role.normal.range != whole.normal.range)
      Fail("only one of it and another input holds signed normals; --normal-range settles it");
    if (part.role.normal.layout != whole.normal.layout &&
        !(StoresZ(part.role.normal.layout) && StoresZ(whole.normal.layout)))
      Fail("it keeps its normals in other channels than another input");
    if (part.role.normal.layout == NormalLayout::kObject) whole.normal.layout = NormalLayout::kObject;
  }
  if (whole.role == Role::kColor && !options.input_transfer && part.role.color_space != whole.color_space)
    Fail("materials give it another color space than another input; --input-transfer overrides both");
  if (options.input_transfer || part.role.under_gltf) part.source.color = {};
  if (part.source.pixels.layout().has_alpha() && !options.input_alpha && !part.source.alpha) {
    std::vector<Finding> of_alpha;
    // Padding must become opaque before it joins real alpha. An empty layer among others is no fault.
    if (ResolveInputAlpha(part.source, whole, options, of_alpha) == AlphaMode::kNone) {
      MakeOpaque(part.source.pixels);
      findings.insert(findings.end(), of_alpha.begin(), of_alpha.end());
    }
  }
}

Identified IdentifyJoined(const CookRequest& request, StoredMips mips) {
  std::vector<const CookInput*> pictures;
  for (const CookInput& input : request.inputs) {
    if (input.slot == InputSlot::kPicture) pictures.push_back(&input);
  }
  std::vector<Identified> parts;
  RoleDecision role;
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
  Identified whole = {Assemble(std::move(images), request.assembly), std::move(role)};
  whole.source.findings = std::move(findings);
  return whole;
}

SourceImage Decode(const CookInput& input, const DecodeOptions& options) {
  InputData data = input.load();
  if (SourceImage* decoded = std::get_if<SourceImage>(&data)) return std::move(*decoded);
  const Buffer* owned = std::get_if<Buffer>(&data);
  return DecodeImage(owned != nullptr ? owned->view() : std::get<ByteView>(data),
                     LowerExtension(PathFromUtf8(input.name)), options);
}

}  // namespace

SourceImage LoadInput(const CookInput& input, const CookRequest& request, StoredMips mips) {
  SourceImage source = Decode(input, {request.limits, request.simd, mips == StoredMips::kDecode});
  if (source.orientation != 1 && !input.context.IsUnderGltf()) {
    source.findings.push_back(
        MakeNote(FindingCode::kOrientationApplied,
                 fmt::format("the texels were moved as its Exif orientation {} says", source.orientation)));
    MakeUpright(source);
  }
  return source;
}

Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report) {
  Identified identified = request.assembly.joins() ? IdentifyJoined(request, mips)
                                                   : IdentifyOne(request.inputs.at(0), request, mips);
  report.role = identified.role.role;
  report.confidence = identified.role.confidence;
  report.reason = identified.role.reason;
  report.width = identified.source.shape.width;
  report.height = identified.source.shape.height;
  report.findings = identified.source.findings;
  for (const Finding& finding : identified.role.findings) report.findings.push_back(finding);
  return identified;
}

}  // namespace lintex
