#include "pipeline/recipe/color_options.h"

#include "base/text.h"
#include "codecs/decode_findings.h"
#include "color/transfer.h"
#include "findings/codes.h"

namespace lintex {
namespace {

[[noreturn]] void FailOnSpaceName(std::string_view flag, std::string_view name,
                                  const std::vector<OcioSpace>& config) {
  std::vector<std::string_view> names = ColorSpaceNames();
  for (const OcioSpace& space : config) names.push_back(space.name);
  FailUsage("{}: unknown color space '{}'; did you mean '{}'?{}", flag, name, NearestWord(name, names),
            config.empty() ? " With --ocio it may be any space of a config" : "");
}

// The curves of --output-transfer, over the primaries of --primaries.
bool CanBeWritten(const ColorSpace& space) {
  return MatchPrimaries(space.chromaticities) && space.transfer.curve != Curve::kHlg;
}

void CheckOutputName(std::string_view name, const std::vector<OcioSpace>& config) {
  const std::optional<ColorSpace> space = FindColorSpace(name);
  if (!space) FailOnSpaceName("--output-colorspace", name, config);
  if (!CanBeWritten(*space)) {
    FailUsage(
        "--output-colorspace: lintex reads {}, but writes only the curves of --output-transfer over the "
        "primaries of --primaries, or a space of an --ocio config",
        name);
  }
}

std::vector<OcioSpace> SpacesOfConfig(const TextureOptions& options, const Helper* helper) {
  if (!options.ocio) return {};
  return WithErrorContext("--ocio " + ToUtf8(*options.ocio),
                          [&] { return Required(helper, "OpenColorIO").ListOcioSpaces(*options.ocio); });
}

// OpenColorIO ignores letter case in names.
const OcioSpace* FindInConfig(const std::vector<OcioSpace>& config, std::string_view name) {
  const auto is_it = [wanted = ToLower(name)](const std::string& known) { return ToLower(known) == wanted; };
  for (const OcioSpace& space : config) {
    if (is_it(space.name) || std::ranges::any_of(space.other_names, is_it)) return &space;
  }
  return nullptr;
}

bool NamesData(const std::vector<OcioSpace>& config, std::string_view name) {
  const OcioSpace* space = FindInConfig(config, name);
  return NamesNoColor(name) || (space != nullptr && space->is_data);
}

// The built-in space that one of its names stands for.
std::optional<ColorSpace> BuiltInTwin(const OcioSpace& space) {
  if (space.is_data) return std::nullopt;
  for (const std::string& name : space.other_names) {
    if (name == "aces_interchange") return ColorSpace{kLinear, kAcesAp0};
    if (const std::optional<ColorSpace> known = FindColorSpace(name)) return known;
  }
  return FindColorSpace(space.name);
}

// Mips are made in linear light with known primaries, so that is where a conversion leads. The ACES
// interchange role is a promise, and a name only a convention.
std::pair<std::string, Chromaticities> FindLinearSpace(const std::vector<OcioSpace>& config,
                                                       std::vector<Finding>& findings) {
  const OcioSpace* working = FindInConfig(config, "scene_linear");
  std::vector<const OcioSpace*> candidates = {FindInConfig(config, "aces_interchange"), working};
  for (const OcioSpace& space : config) candidates.push_back(&space);
  for (const OcioSpace* space : candidates) {
    const std::optional<ColorSpace> twin = space != nullptr ? BuiltInTwin(*space) : std::nullopt;
    if (twin && twin->transfer == kLinear) return {space->name, twin->chromaticities};
  }
  if (working == nullptr)
    Fail("the --ocio config has no scene_linear role, nor a linear space whose name lintex knows");
  const Finding guess = MakeWarning(
      FindingCode::kUnknownColorSpace,
      fmt::format(
          "the --ocio config does not tell the primaries of its space '{}', which are taken to be BT.709",
          working->name),
      "give that space an alias that lintex knows, such as lin_rec709_scene or lin_ap1_scene");
  if (std::ranges::count(findings, guess.message, &Finding::message) == 0) findings.push_back(guess);
  return {working->name, ChromaticitiesOf(Primaries::kBt709)};
}

}  // namespace

void CheckColorOptions(const TextureOptions& options) {
  const std::optional<std::string>& input = options.input_colorspace;
  const std::optional<std::string>& output = options.output_colorspace;
  if (input && (options.input_transfer || options.input_primaries))
    FailUsage(
        "--input-colorspace names the curve and the primaries, so --input-transfer and --input-primaries "
        "cannot");
  if (output && (options.output_transfer || options.primaries))
    FailUsage(
        "--output-colorspace names the curve and the primaries, so --output-transfer and --primaries cannot");
  if (options.ocio) return;
  if (input && !NamesNoColor(*input) && !FindColorSpace(*input))
    FailOnSpaceName("--input-colorspace", *input, {});
  if (output) CheckOutputName(*output, {});
}

std::optional<Transfer> OutputCurveOf(const TextureOptions& options) {
  const std::optional<ColorSpace> space =
      FindColorSpace(options.ocio ? "" : options.output_colorspace.value_or(""));
  return space ? space->transfer : options.output_transfer;
}

TextureOptions WithSpaceOfFile(TextureOptions options, const ColorTags& tags, const Usage& usage,
                               std::string_view name, const Helper* helper, std::vector<Finding>& findings) {
  const bool is_settled = options.input_colorspace || options.input_transfer || options.input_primaries ||
                          usage.color_space || usage.under_gltf;
  if (usage.role != Role::kColor || is_settled) return options;
  const std::vector<OcioSpace> config = SpacesOfConfig(options, helper);
  const std::string& recorded = tags.recorded_space;
  if (!usage.unknown_color_space.empty() && FindInConfig(config, usage.unknown_color_space) != nullptr) {
    options.input_colorspace = usage.unknown_color_space;
    std::erase_if(findings,
                  [](const Finding& each) { return HasCode(each, FindingCode::kUnknownColorSpace); });
  } else if (!recorded.empty() && FindInConfig(config, recorded) != nullptr) {
    options.input_colorspace = recorded;
  } else if (!recorded.empty() && !FindColorSpace(recorded)) {
    findings.push_back(
        UnknownColorSpace(fmt::format("space \"{}\"", Printable(recorded)), "record of a color conversion"));
  } else if (options.ocio && !tags.is_deliberate) {
    std::string by_rule = Required(helper, "OpenColorIO").OcioSpaceOfFile(*options.ocio, PathFromUtf8(name));
    if (!by_rule.empty()) options.input_colorspace = std::move(by_rule);
  }
  return options;
}

GivenSpace FindInputSpace(const TextureOptions& options, const Helper* helper,
                          std::vector<Finding>& findings) {
  const std::string& name = options.input_colorspace.value();
  if (NamesNoColor(name)) return {};
  const std::vector<OcioSpace> config = SpacesOfConfig(options, helper);
  if (const OcioSpace* space = FindInConfig(config, name)) {
    if (space->is_data) return {};
    const auto [linear, primaries] = FindLinearSpace(config, findings);
    return {.ocio = OcioLink{{options.ocio.value(), space->name, linear}, primaries}};
  }
  if (!FindColorSpace(name)) FailOnSpaceName("--input-colorspace", name, config);
  return {.built_in = FindColorSpace(name)};
}

std::optional<OcioOutput> ExpandOutputSpace(TextureOptions& options, const Helper* helper,
                                            std::vector<Finding>& findings) {
  const std::optional<std::string> name = std::exchange(options.output_colorspace, std::nullopt);
  if (!name) return std::nullopt;
  const std::vector<OcioSpace> config = SpacesOfConfig(options, helper);
  const OcioSpace* space = FindInConfig(config, *name);
  if (space == nullptr) CheckOutputName(*name, config);
  const std::optional<ColorSpace> twin = space != nullptr ? BuiltInTwin(*space) : FindColorSpace(*name);
  const bool has_tags = twin && CanBeWritten(*twin);
  options.output_transfer = has_tags ? twin->transfer : kLinear;
  if (has_tags) options.primaries = MatchPrimaries(twin->chromaticities);
  if (space == nullptr) return std::nullopt;
  if (!has_tags) {
    findings.push_back(
        MakeNote(FindingCode::kUnknownColorSpace,
                 fmt::format("no color tag can name '{}', so the file has none, and its reader must be told",
                             space->name)));
  }
  if (space->is_data || NamesData(config, options.input_colorspace.value_or(""))) {
    options.input_colorspace = "data";
    options.input_transfer.reset();
    options.input_primaries.reset();
    const Chromaticities unchanged = ChromaticitiesOf(options.primaries.value_or(Primaries::kBt709));
    return OcioOutput{{{options.ocio.value(), space->name, space->name}, unchanged}, has_tags};
  }
  const auto [linear, primaries] = FindLinearSpace(config, findings);
  return OcioOutput{{{options.ocio.value(), linear, space->name}, primaries}, has_tags};
}

}  // namespace lintex
