// Which of the flag, the material and the file's tags says what stored color means.
#include "base/words.h"
#include "color/icc.h"
#include "findings/codes.h"
#include "pipeline/recipe/color_options.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {
namespace {

bool HasCurveTag(const ColorTags& tags) {
  return !tags.icc.empty() || tags.transfer.value_or(kLinear) != kLinear;
}

// For a fix. The primaries are left out where no flag can name them.
std::string FlagsToRead(const ColorSpace& space) {
  const std::optional<Primaries> primaries = MatchPrimaries(space.chromaticities);
  const std::optional<std::string_view> id = InteropIdOf(space);
  if (!primaries && id) return fmt::format("--input-colorspace {}", *id);
  std::string flags = "--input-transfer " + TransferName(space.transfer);
  if (primaries && primaries != Primaries::kBt709)
    flags += fmt::format(" --input-primaries {}", Name(*primaries));
  return flags;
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
                      FlagsToRead({*meaning.transfer, *meaning.chromaticities}) + " applies it"));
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

void NoteIgnoredColor(const SourceImage& source, Role role, const TextureOptions& options,
                      std::vector<Finding>& findings) {
  if (role != Role::kUi && HasCurveTag(source.color)) {
    findings.push_back(
        MakeNote(FindingCode::kColorTagOnData,
                 fmt::format("its {} is ignored: a {} map takes no curve", source.color.origin, Name(role))));
  }
  const auto note = [&](bool is_given, std::string_view flag) {
    if (is_given) {
      findings.push_back(
          MakeNote(FindingCode::kOptionUnused,
                   fmt::format("{} is for color; a {} map takes no curve and no matrix", flag, Name(role))));
    }
  };
  note(options.input_transfer.value_or(kLinear) != kLinear, "--input-transfer");
  note(options.input_primaries.has_value(), "--input-primaries");
  note(options.input_colorspace && !NamesNoColor(*options.input_colorspace), "--input-colorspace");
}

// Returns the primaries, or nothing for values that take no conversion.
std::optional<Chromaticities> ReadGivenSpace(const TextureOptions& options, const Helper* helper,
                                             ColorReading& reading, std::vector<Finding>& findings) {
  const GivenSpace given = FindInputSpace(options, helper, findings);
  reading.transfer = given.built_in ? given.built_in->transfer : kLinear;
  if (given.built_in) return given.built_in->chromaticities;
  if (!given.ocio) return std::nullopt;
  reading.ocio = given.ocio->conversion;
  return given.ocio->linear_primaries;
}

// The material outranks the file, whose metadata --input-transfer sets aside as a whole.
Chromaticities ReadStatedSpace(const SourceImage& source, const Usage& usage, const TextureOptions& options,
                               ColorReading& reading, std::vector<Finding>& findings) {
  Chromaticities primaries = ChromaticitiesOf(Primaries::kBt709);
  if (usage.color_space) {
    reading.transfer = usage.color_space->transfer;
    primaries = usage.color_space->chromaticities;
  } else if (!usage.under_gltf && options.input_transfer) {
    WarnOfIgnoredPrimaries(source.color, options, findings);
  } else if (!usage.under_gltf) {
    primaries = ReadTags(source, reading, findings);
  }
  reading.transfer = options.input_transfer.value_or(reading.transfer);
  if (!options.input_primaries) return primaries;
  // A profile made of tables cannot be taken apart into a curve and primaries.
  if (!std::exchange(reading.icc, {}).empty()) {
    findings.push_back(
        MakeWarning(FindingCode::kColorTagIgnored,
                    fmt::format("--input-primaries sets aside its {}, curve and all, so it is read as {}",
                                source.color.origin, TransferName(reading.transfer)),
                    "--input-transfer names the curve"));
  }
  return ChromaticitiesOf(*options.input_primaries);
}

}  // namespace

void WarnOfIgnoredPrimaries(const ColorTags& tags, const TextureOptions& options,
                            std::vector<Finding>& findings) {
  if (!options.input_transfer || options.input_primaries) return;
  std::optional<Chromaticities> stated = tags.chromaticities;
  try {
    if (!tags.icc.empty()) stated = InterpretIcc(tags.icc).chromaticities;
  } catch (const Error&) {
    return;  // A broken profile, for which the flag is the remedy.
  }
  if (!stated || MatchPrimaries(*stated) == Primaries::kBt709) return;
  const ColorSpace space{*options.input_transfer, *stated};
  const bool can_be_named = MatchPrimaries(*stated) || InteropIdOf(space);
  findings.push_back(MakeWarning(
      FindingCode::kColorTagIgnored,
      fmt::format("--input-transfer also sets aside the primaries of its {}, which are not BT.709",
                  tags.origin),
      (can_be_named ? FlagsToRead(space) + " keeps them; " : "") + "--input-primaries bt709 confirms it"));
}

ColorReading ResolveColorReading(const SourceImage& source, const Usage& usage, const TextureOptions& options,
                                 std::vector<Finding>& findings, const Helper* helper) {
  ColorReading reading;
  if (usage.role != Role::kColor) {
    NoteIgnoredColor(source, usage.role, options, findings);
    return reading;
  }
  reading.transfer = source.StoresFloats() ? kLinear : kSrgb;
  reading.paper_white = options.paper_white.value_or(kReferenceWhite);
  reading.adjustment = {options.brightness.value_or(0), options.contrast.value_or(1),
                        options.gamma.value_or(1)};
  const std::optional<Chromaticities> primaries =
      options.input_colorspace ? ReadGivenSpace(options, helper, reading, findings)
                               : ReadStatedSpace(source, usage, options, reading, findings);

  // White maps to white, so gray is the same in all primaries.
  const Primaries wanted = options.primaries.value_or(Primaries::kBt709);
  const bool is_gray = source.pixels.layout().channels < 3 && reading.icc.empty() && !reading.ocio;
  if (primaries && !is_gray && MatchPrimaries(*primaries) != wanted)
    reading.matrix = RgbToRgb(*primaries, ChromaticitiesOf(wanted));
  return reading;
}

}  // namespace lintex
