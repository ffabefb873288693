// Which of the flag, the material and the file's tags says what stored color means.
#include "color/icc.h"
#include "findings/codes.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {
namespace {

bool HasCurveTag(const ColorTags& tags) {
  return !tags.icc.empty() || tags.transfer.value_or(kLinear) != kLinear;
}

// Returns the primaries that the profile leads to.
Chromaticities ReadProfile(const SourceImage& source, ColorReading& reading, std::vector<Finding>& findings) {
  try {
    const IccMeaning meaning = InterpretIcc(source.color.icc);
    if (!meaning.transfer || !meaning.chromaticities) {
      reading.icc = source.color.icc;
      return ChromaticitiesOf(Primaries::kBt709);
    }
    // Programs leave the document's profile on float pixels that they have made linear.
    if (!source.StoresFloats()) {
      reading.transfer = *meaning.transfer;
    } else if (meaning.transfer != kLinear) {
      findings.push_back(
          MakeWarning(FindingCode::kCurveOnFloat,
                      "float pixels are taken as linear, though their ICC profile has a curve",
                      fmt::format("--input-transfer {} applies it", TransferName(*meaning.transfer))));
    }
    return *meaning.chromaticities;
  } catch (const Error& error) {
    findings.push_back(MakeWarning(FindingCode::kBadMetadata,
                                   fmt::format("the ICC profile is ignored: {}", error.what()),
                                   "--input-transfer says what the file holds"));
    return ChromaticitiesOf(Primaries::kBt709);
  }
}

Chromaticities ReadTags(const SourceImage& source, ColorReading& reading, std::vector<Finding>& findings) {
  const ColorTags& tags = source.color;
  if (!tags.icc.empty()) return ReadProfile(source, reading, findings);
  reading.transfer = tags.transfer.value_or(reading.transfer);
  reading.paper_white = tags.paper_white.value_or(reading.paper_white);
  reading.narrow_range = tags.narrow_range;
  if (!tags.trusted && reading.transfer != kSrgb) {
    findings.push_back(
        MakeFinding(FindingCode::kDoubtfulGammaTag,
                    source.pixels.layout().type == SampleType::kU8 ? Severity::kWarning : Severity::kNote,
                    fmt::format("read as {}, as its {} says, but such tags are often wrong",
                                TransferName(reading.transfer), tags.origin),
                    "--input-transfer srgb overrides it"));
  }
  return tags.chromaticities.value_or(ChromaticitiesOf(Primaries::kBt709));
}

}  // namespace

ColorReading ResolveColorReading(const SourceImage& source, const RoleDecision& role,
                                 const TextureOptions& options, std::vector<Finding>& findings) {
  ColorReading reading;
  if (role.role != Role::kColor) {
    if (role.role != Role::kUi && HasCurveTag(source.color)) {
      findings.push_back(MakeNote(
          FindingCode::kColorTagOnData,
          fmt::format("its {} is ignored: a {} map takes no curve", source.color.origin, Name(role.role))));
    }
    if (options.input_transfer.value_or(kLinear) != kLinear) {
      findings.push_back(
          MakeNote(FindingCode::kOptionUnused,
                   fmt::format("--input-transfer is for color; a {} map takes no curve", Name(role.role))));
    }
    return reading;
  }

  reading.transfer = source.StoresFloats() ? kLinear : kSrgb;
  reading.paper_white = options.paper_white.value_or(kReferenceWhite);
  reading.adjustment = {options.brightness.value_or(0), options.contrast.value_or(1),
                        options.gamma.value_or(1)};
  Chromaticities primaries = ChromaticitiesOf(Primaries::kBt709);
  if (role.color_space) primaries = role.color_space->chromaticities;
  if (options.input_transfer || role.color_space) {
    reading.transfer = options.input_transfer ? *options.input_transfer : role.color_space->transfer;
  } else if (!role.under_gltf) {
    primaries = ReadTags(source, reading, findings);
  }

  // White maps to white, so gray is the same in all primaries.
  const Primaries wanted = options.primaries.value_or(Primaries::kBt709);
  const bool is_gray = source.pixels.layout().channels < 3 && reading.icc.empty();
  if (!is_gray && MatchPrimaries(primaries) != wanted)
    reading.matrix = RgbToRgb(primaries, ChromaticitiesOf(wanted));
  return reading;
}

}  // namespace lintex
