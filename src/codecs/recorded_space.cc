#include "codecs/recorded_space.h"

#include "base/text.h"
#include "color/icc.h"
#include "color/spaces.h"
#include "color/transfer.h"

namespace lintex {
namespace {

// The tools put double quotes around an argument with spaces.
std::vector<std::string_view> CommandWords(std::string_view command) {
  std::vector<std::string_view> words;
  bool is_quoted = true;
  for (const std::string_view part : Split(command, '"')) {
    is_quoted = !is_quoted;
    for (const std::string_view word : is_quoted ? std::vector{part} : Split(part, ' ')) {
      if (!word.empty()) words.push_back(word);
    }
  }
  return words;
}

// "colorconvert" for "--colorconvert:unpremult=1". Empty for an argument.
std::string_view ToolOptionOf(std::string_view word) {
  const size_t start = word.find_first_not_of('-');
  if (start == 0 || start == std::string_view::npos) return {};
  return word.substr(start, word.find(':') - start);
}

struct RecordedStep {
  std::string_view from;  // Empty if it is not told.
  std::string_view to;    // Empty if the command changed the colors in a way that has no name.
};

// What last settled the color space in a command. Nothing if it left the space as it was.
std::optional<RecordedStep> LastColorStep(std::string_view command) {
  constexpr std::string_view kOutputs = "o otex oenv obump";
  constexpr std::string_view kUnnamedChanges =
      "ociodisplay ociolook ociofiletransform ocionamedtransform ccmatrix colormap powc iccread";
  const std::vector<std::string_view> words = CommandWords(command);
  std::optional<RecordedStep> step;
  int outputs = 0;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string_view option = ToolOptionOf(words[i]);
    const auto argument = [&](size_t number) { return i + number < words.size() ? words[i + number] : ""; };
    // With several outputs, the command does not tell which one this file is.
    if (option == "autocc" || (IsListed(option, kOutputs) && ++outputs > 1)) return RecordedStep();
    if (option == "colorconvert") step = {argument(1), argument(2)};
    if (option == "tocolorspace" || option == "iscolorspace") step = {"", argument(1)};
    if (IsListed(option, kUnnamedChanges) || IsListed(words[i], "chromaticities colorInteropID"))
      step = RecordedStep();
  }
  return step;
}

RecordedStep LastRecordedStep(const ToolRecords& records) {
  if (!records.software.starts_with("OpenImageIO")) return {};  // Another program has saved the file since.
  std::vector<std::string_view> commands = Split(records.history, '\n');
  commands.push_back(records.software);
  for (auto command = commands.rbegin(); command != commands.rend(); ++command) {
    if (const std::optional<RecordedStep> step = LastColorStep(*command)) return *step;
  }
  return {};
}

// Without a config, OpenImageIO means only a curve by these names.
bool NamesOnlyACurve(std::string_view name) { return IsListed(ToLower(name), "linear srgb"); }

std::optional<Chromaticities> TaggedPrimaries(const ColorTags& tags) {
  try {
    return tags.icc.empty() ? tags.chromaticities : InterpretIcc(tags.icc).chromaticities;
  } catch (const Error&) {
    return std::nullopt;
  }
}

void TagWithRecordedSpace(const RecordedStep& step, std::string origin, ColorTags& tags) {
  if (std::optional<ColorSpace> space = FindColorSpace(step.to)) {
    if (NamesOnlyACurve(step.to) && (step.from.empty() || NamesOnlyACurve(step.from)))
      space->chromaticities = TaggedPrimaries(tags).value_or(space->chromaticities);
    tags = {
        .transfer = space->transfer, .chromaticities = space->chromaticities, .origin = std::move(origin)};
  }
  tags.recorded_space = ValidUtf8(step.to);
  tags.is_deliberate = true;
}

// What OpenImageIO says of any file of that kind.
bool IsDefaultLabel(std::string_view label, const SourceImage& source) {
  return label == "scene_linear" ||
         FindColorSpace(label) == ColorSpace{source.StoresFloats() ? kLinear : kSrgb};
}

}  // namespace

void ApplyRecordedSpace(const ToolRecords& records, SourceImage& source) {
  const auto names_a_space = [](std::string_view name) { return !NamesNothing(name) && !NamesNoColor(name); };
  const RecordedStep step = LastRecordedStep(records);
  if (names_a_space(step.to)) {
    // A conversion from data changes no value.
    if (!NamesNoColor(step.from)) TagWithRecordedSpace(step, "record of a color conversion", source.color);
  } else if (source.color.origin.empty() && names_a_space(records.label) &&
             !IsDefaultLabel(records.label, source)) {
    TagWithRecordedSpace({"", records.label}, "oiio:ColorSpace attribute", source.color);
  }
}

}  // namespace lintex
