#include "options/option_table.h"

#include "base/words.h"
#include "color/transfer.h"
#include "findings/codes.h"
#include "image/format.h"

namespace lintex {

Words<Preset> WordsFor(Preset) {
  static constexpr Word<Preset> kWords[] = {
      {"none", Preset::kNone}, {"desktop", Preset::kDesktop}, {"mobile", Preset::kMobile}};
  return kWords;
}

namespace {

template <typename T>
using Field = std::optional<T> TextureOptions::*;

template <typename T>
OptionSpec Bind(OptionSpec spec, Field<T> field,
                std::type_identity_t<std::function<T(std::string_view)>> parse,
                std::type_identity_t<std::string (*)(const T&)> print) {
  spec.parse = [field, parse](TextureOptions& options, std::string_view text) {
    options.*field = parse(text);
  };
  spec.copy = [field](TextureOptions& to, const TextureOptions& from) { to.*field = from.*field; };
  spec.print = [field, print](const TextureOptions& options) {
    return options.*field ? std::optional(print(*(options.*field))) : std::nullopt;
  };
  return spec;
}

template <typename T>
std::string Plain(const T& value) {
  return fmt::format("{}", value);
}

enum class Auto { kNo, kYes };

template <typename Enum>
OptionSpec Choice(std::string_view name, Field<Enum> field, Auto has_auto, std::string_view help) {
  OptionSpec spec{name, "WORD", help, Names<Enum>(), has_auto == Auto::kYes};
  if (spec.has_auto) spec.choices.insert(spec.choices.begin(), "auto");
  const auto parse = [choices = spec.choices](std::string_view text) {
    return ParseWord<Enum>(choices[FindWord(text, choices)]);
  };
  return Bind(spec, field, parse, [](const Enum& value) { return std::string(Name(value)); });
}

template <typename Enum>
OptionSpec List(std::string_view name, Field<std::vector<Enum>> field, std::string_view help) {
  const auto parse = [](std::string_view text) {
    std::vector<Enum> values;
    for (const std::string_view word : Split(text, ',')) values.push_back(ParseWord<Enum>(Trim(word)));
    return values;
  };
  return Bind({name, "WORD,...", help, Names<Enum>()}, field, parse, [](const std::vector<Enum>& values) {
    std::string text;
    for (const Enum value : values) text.append(text.empty() ? "" : ",").append(Name(value));
    return text;
  });
}

OptionSpec Switch(std::string_view name, Field<bool> field, std::string_view help) {
  static constexpr std::string_view kWords[] = {"false", "true"};
  return Bind(
      {name, "", help}, field, [](std::string_view text) { return FindWord(text, kWords) == 1; }, Plain);
}

OptionSpec Number(std::string_view name, std::string_view value, Field<double> field, double low, double high,
                  std::string_view help) {
  return Bind(
      {name, value, help}, field, [=](std::string_view text) { return ParseDoubleIn(text, low, high); },
      Plain);
}

OptionSpec CurveOption(std::string_view name, Field<Transfer> field,
                       const std::vector<std::string_view>& choices, std::string_view help) {
  const auto parse = [choices](std::string_view text) {
    if (!ToLower(text).starts_with("gamma:")) FindWord(text, choices);
    return ParseTransfer(text);
  };
  return Bind({name, "CURVE", help, choices, true}, field, parse,
              [](const Transfer& value) { return TransferName(value); });
}

OptionSpec PathOption(std::string_view name, Field<fs::path> field, std::string_view help) {
  return Bind({.name = name, .value = "FILE", .help = help, .is_path = true}, field, PathFromUtf8, ToUtf8);
}

OptionSpec IgnoreOption() {
  const auto parse = [](TextureOptions& options, std::string_view text) {
    std::vector<std::string_view> codes;
    for (const FindingKind& known : AllFindingKinds()) codes.push_back(known.code);
    for (const std::string_view word : Split(text, ',')) {
      const std::string code = ToLower(Trim(word));
      if (code.empty()) continue;
      if (std::find(codes.begin(), codes.end(), code) == codes.end())
        FailUsage("unknown code '{}'; did you mean '{}'?", Trim(word), NearestWord(code, codes));
      options.ignore.insert(code);
    }
  };
  const auto copy = [](TextureOptions& to, const TextureOptions& from) {
    to.ignore.insert(from.ignore.begin(), from.ignore.end());
  };
  const auto print = [](const TextureOptions& options) {
    const std::vector<std::string_view> codes(options.ignore.begin(), options.ignore.end());
    return codes.empty() ? std::nullopt : std::optional(Join(codes, ","));
  };
  return {.name = "ignore",
          .value = "CODE,...",
          .help = "Leave out the findings with these codes",
          .adds_up = true,
          .parse = parse,
          .copy = copy,
          .print = print};
}

int ParseMips(std::string_view text) {
  constexpr int kMoreThanAnyChain = 32;
  if (ToLower(text) == "none") return 1;
  if (ToLower(text) == "full") return kMoreThanAnyChain;
  const std::optional<int64_t> count = ParseInteger(text);
  if (!count || *count < 1) FailUsage("'{}' is not auto, none, full or a count of levels from 1", text);
  return static_cast<int>(std::min<int64_t>(*count, kMoreThanAnyChain));
}

int ParseSize(std::string_view text) { return static_cast<int>(ParseIntegerIn(text, 1, 1 << 30)); }

bool HasPlaceholder(std::string_view text) {
  return text.find("{stem}") != text.npos || text.find("{base}") != text.npos ||
         text.find("{ext}") != text.npos;
}

std::vector<OptionSpec> MakeTable() {
  using O = TextureOptions;
  return {
      Choice("role", &O::role, Auto::kYes, "What the textures are"),
      Choice("naming", &O::naming, Auto::kNo, "Whose convention settles short suffixes such as _d and _g"),
      Switch("no-materials", &O::no_materials, "Take no roles from .gltf, .glb, .mtl or .mtlx files"),
      Choice("container", &O::container, Auto::kNo, "The type of the output files"),
      Choice("format", &O::format, Auto::kNo, "How texels are stored"),
      Choice("color-format", &O::color_format, Auto::kNo, "The format of color maps; wins over --format"),
      Choice("normal-format", &O::normal_format, Auto::kNo, "The format of normal maps; wins over --format"),
      Choice("data-format", &O::data_format, Auto::kNo, "The format of data maps; wins over --format"),
      Choice("preset", &O::preset, Auto::kNo, "Block formats by role: BCn for desktop, ASTC for mobile"),
      Choice("quality", &O::quality, Auto::kNo, "How hard block encoders try"),
      Switch("dds-legacy", &O::dds_legacy, "Write the old DDS header where the format has one"),
      Switch("zstd", &O::zstd, "Compress KTX2 files with Zstandard"),
      CurveOption("input-transfer", &O::input_transfer,
                  {"auto", "srgb", "linear", "gamma:G", "bt709", "pq", "hlg"},
                  "The curve of color sources, in place of their metadata"),
      CurveOption("output-transfer", &O::output_transfer, {"auto", "srgb", "linear", "gamma:G", "pq"},
                  "The curve of color output"),
      Number("paper-white", "NITS", &O::paper_white, 1, 10000, "The cd/m2 of linear 1.0 in PQ (default 203)"),
      Choice("primaries", &O::primaries, Auto::kNo, "The primaries of color output"),
      Choice("input-alpha", &O::input_alpha, Auto::kYes, "What the source's alpha means"),
      Choice("output-alpha", &O::output_alpha, Auto::kYes, "What the output's alpha means"),
      Switch("bleed", &O::bleed, "Spread visible color into transparent texels"),
      Bind({"mips", "N", "How many levels to write", {"auto", "none", "full"}, true}, &O::mips, ParseMips,
           Plain),
      Choice("filter", &O::filter, Auto::kNo, "The filter that makes each level"),
      Choice("wrap", &O::wrap, Auto::kNo, "How the filter reads past an edge"),
      Bind({"max-size", "N", "Shrink level 0 until no side is longer than this"}, &O::max_size, ParseSize,
           Plain),
      Number("alpha-coverage", "CUTOFF", &O::alpha_coverage, 0, 1,
             "Keep the share of texels that pass this alpha test on every level (0 is off)"),
      Choice("normal-range", &O::normal_range, Auto::kYes, "What a float normal map stores"),
      Switch("flip-green", &O::flip_green, "Flip the Y axis of normal maps (OpenGL to DirectX, or back)"),
      Switch("normalize", &O::normalize, "Make the normals of level 0 unit length too"),
      PathOption("roughness-from", &O::roughness_from,
                 "Widen roughness in the mips by this normal map's variance"),
      Choice("roughness-channel", &O::roughness_channel, Auto::kNo, "The channel that holds roughness"),
      Number("brightness", "B", &O::brightness, -1, 1, "Add to color maps, in linear light (default 0)"),
      Number("contrast", "K", &O::contrast, 0, 100,
             "Scale color maps about 0.5, in linear light (default 1)"),
      Number("gamma", "G", &O::gamma, 0.01, 100, "Raise color maps to 1/G, in linear light (default 1)"),
      Switch("dither", &O::dither, "Dither color and ui maps where precision is dropped"),
      List("dither-roles", &O::dither_roles, "Dither these roles instead"),
      IgnoreOption(),
  };
}

}  // namespace

std::span<const OptionSpec> OptionTable() {
  static const std::vector<OptionSpec> table = MakeTable();
  return table;
}

const OptionSpec& FindOption(std::string_view name) {
  std::vector<std::string_view> names;
  for (const OptionSpec& option : OptionTable()) {
    if (option.name == name) return option;
    names.push_back(option.name);
  }
  FailUsage("unknown option '{}'; did you mean '{}'?", name, NearestWord(name, names));
}

void SetOption(TextureOptions& options, const OptionSpec& option, std::string_view text,
               const fs::path& folder) {
  if (option.has_auto && ToLower(text) == "auto") {
    option.copy(options, {});
    options.automatic.emplace(option.name);
    return;
  }
  const bool from_folder = option.is_path && !HasPlaceholder(text);
  option.parse(options, from_folder ? ToUtf8(folder / PathFromUtf8(text)) : text);
  options.automatic.erase(std::string(option.name));
}

void Overlay(TextureOptions& options, const TextureOptions& upper) {
  for (const OptionSpec& option : OptionTable()) {
    if (option.print(upper) || upper.automatic.contains(std::string(option.name)))
      option.copy(options, upper);
  }
}

std::string DescribeOptions(const TextureOptions& options) {
  std::string text;
  for (const OptionSpec& option : OptionTable()) {
    if (const auto value = option.print(options)) text += fmt::format("{}={}\n", option.name, *value);
  }
  return text;
}

fs::path PairedPath(const fs::path& option, const fs::path& texture) {
  const std::string pattern = ToUtf8(option);
  if (!HasPlaceholder(pattern)) return option;
  const std::string stem = ToUtf8(texture.stem());
  const std::pair<std::string_view, std::string> values[] = {
      {"{stem}", stem},
      {"{base}", stem.substr(0, stem.find_last_of("_-. "))},
      {"{ext}", ToUtf8(texture.extension())}};
  std::string name;
  for (size_t at = 0; at < pattern.size();) {
    const auto* found = std::find_if(std::begin(values), std::end(values), [&](const auto& value) {
      return pattern.compare(at, value.first.size(), value.first) == 0;
    });
    name += found == std::end(values) ? pattern.substr(at, 1) : found->second;
    at += found == std::end(values) ? 1 : found->first.size();
  }
  return texture.parent_path() / PathFromUtf8(name);
}

}  // namespace lintex
