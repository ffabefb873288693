#include "pipeline/extract.h"

#include "findings/codes.h"
#include "image/crop.h"
#include "image/grading_table.h"
#include "options/option_table.h"
#include "pipeline/stages.h"

namespace lintex {
namespace {

// With leading zeros, so that the files sort in their order.
std::string NumberAmong(int number, int count) {
  return fmt::format("{:0{}}", number, std::to_string(count - 1).size());
}

std::string EndingOf(const Shape& shape, int picture, int level, Container container) {
  constexpr std::array kFaces = {"posx", "negx", "posy", "negy", "posz", "negz"};
  std::string ending;
  if (shape.is_array || shape.layers > 1)
    ending += "_layer" + NumberAmong(picture / shape.depth / shape.faces, shape.layers);
  if (shape.faces > 1) ending += fmt::format("_{}", kFaces[picture % shape.faces]);
  if (shape.dimensions == Dimensions::k3d)
    ending += "_slice" + NumberAmong(picture % shape.depth, shape.depth);
  if (level > 0) ending += fmt::format("_mip{}", level);
  return ending + ExtensionOf(container);
}

TextureOptions OptionsThatKeep(const Identified& whole, const CookRequest& request) {
  const TextureOptions& given = request.options;
  TextureOptions options = SourceOptions(given);
  const SampleType type = whole.source.pixels.layout().type;
  options.container = IsFloat(type) ? Container::kExr : Container::kPng;
  options.format = InfoOf(type).format;
  if (whole.role.role != Role::kColor) return options;
  std::vector<Finding> repeated_later;
  const Transfer transfer =
      ResolveColorReading(whole.source, whole.role, options, repeated_later, request.helper).transfer;
  // BT.709's curve and HLG are only read.
  if (transfer.curve != Curve::kBt709 && transfer.curve != Curve::kHlg && !IsFloat(type))
    options.output_transfer = transfer;
  if (whole.source.color.chromaticities)
    options.primaries = MatchPrimaries(*whole.source.color.chromaticities);
  return options;
}

}  // namespace

void Extract(const CookRequest& request, ExtractLevels levels, FileReport& report,
             const std::function<void(ExtractedFile)>& take) {
  CookRequest each = {.inputs = request.inputs,
                      .options = SourceOptions(request.options),
                      .limits = request.limits,
                      .simd = request.simd,
                      .helper = request.helper};
  const Identified whole =
      Identify(each, levels == ExtractLevels::kAll ? StoredMips::kAll : StoredMips::kSkip, report);
  each.options = OptionsThatKeep(whole, request);
  report.levels = 1 + static_cast<int>(whole.source.mips.size());
  for (int level = 0; level < report.levels; ++level) {
    const bool is_strip = IsGradingVolume(whole.source);
    const Shape shape = is_strip ? Shape() : whole.source.shape.AtLevel(level);
    for (int picture = 0; picture < shape.pictures(); ++picture) {
      SourceImage cut =
          is_strip ? UnrollGradingTable(whole.source, level)
                   : CutOut(whole.source, level, {0, picture * shape.height, shape.width, shape.height});
      // An opaque picture gets no alpha channel, so that it is still known as opaque when it is converted
      // back.
      if (IsPicture(whole.role.role) && (cut.alpha == AlphaMode::kNone || !cut.pixels.layout().has_alpha()))
        cut.chosen_channels = 3;
      FileReport part;
      Prepared prepared = Prepare({std::move(cut), whole.role}, each, part);
      const FileStyle style = prepared.recipe.file;
      take({EndingOf(shape, picture, level, style.container),
            TextureToBytes(MakeTexture(std::move(prepared), part), style)});
      report.format = part.format;
      report.input_transfer = part.input_transfer;
      report.output_transfer = part.output_transfer;
      MergeFindings(part.findings, report.findings);
    }
  }
}

}  // namespace lintex
