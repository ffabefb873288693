#include "options/option_table.h"

#include "base/words.h"
#include "engines/platform.h"
#include "image/format.h"
#include "options/edit_kinds.h"
#include "options/option_kinds.h"

namespace lintex {

namespace {

using O = TextureOptions;

std::vector<OptionSpec> RowsForRole() {
  using namespace option_kinds;
  return {
      AboutSource(Choice("role", &O::role, Auto::kYes, "What the textures are")),
      AboutSource(Choice("default-role", &O::default_role, Auto::kYes,
                         "The role of a texture whose own evidence leaves a guess")),
      AboutSource(Choice("naming", &O::naming, Auto::kNo,
                         "Whose convention settles short suffixes such as _d and _g")),
      AboutSource(
          Switch("no-materials", &O::no_materials, "Take no roles from materials, models or sidecars")),
      AboutSource(Switch("skip", &O::skip, "Leave the textures out; meant for rules, as skip = true")),
      AboutSource(Choice(
          "sampling", &O::sampling, Auto::kYes,
          "exact is for lookup tables, palettes and pixel art, which a preset then leaves as they are")),
  };
}

std::vector<OptionSpec> RowsForStorage() {
  using namespace option_kinds;
  return {
      Choice("container", &O::container, Auto::kNo, "The type of the output files"),
      Choice("format", &O::format, Auto::kNo, "How texels are stored"),
      Choice("color-format", &O::color_format, Auto::kNo, "The format of color maps; wins over --format"),
      Choice("normal-format", &O::normal_format, Auto::kNo, "The format of normal maps; wins over --format"),
      Choice("data-format", &O::data_format, Auto::kNo, "The format of data maps; wins over --format"),
      PathOption("like", &O::like, "Store it as this file is: format, curve, levels and kind of header"),
      Choice(
          "preset", &O::preset, Auto::kNo,
          "Block formats by role: BCn for desktop, ASTC for mobile, ETC2 for gles3, Basis Universal for web"),
      Choice("engine", &O::engine, Auto::kNo,
             "Choose only containers, formats and sizes that this engine loads"),
      Choice("quality", &O::quality, Auto::kNo, "How hard the encoders try; best makes WebP lossless"),
      Number("min-psnr", "DB", &O::min_psnr, 0, 100,
             "The least visible quality: a preset takes a better format, a named one warns (default 27; 0 is "
             "off)"),
      Number("smallest", "DB", &O::smallest, 0, 100,
             "Take the cheapest block format and size that still has this quality; try 44 (0 is off)"),
      Number("rdo", "LAMBDA", &O::rdo, 0, 100,
             "Let BC1 to BC7 and UASTC take on error to shrink under Zstandard; try 1 (0 is off)"),
      Switch("keep-extension", &O::keep_extension, "Name the output of a.png a.png.ktx2, not a.ktx2"),
      Switch("dds-legacy", &O::dds_legacy, "Write the old DDS header where the format has one"),
      Switch("zstd", &O::zstd, "Compress KTX2 files with Zstandard"),
      Switch("dither", &O::dither, "Dither color and ui maps where precision is dropped"),
      List("dither-roles", &O::dither_roles, "Dither these roles instead"),
  };
}

std::vector<OptionSpec> RowsForColor() {
  using namespace option_kinds;
  return {
      AboutSource(CurveOption("input-transfer", &O::input_transfer,
                              {"auto", "srgb", "linear", "gamma:G", "bt709", "pq", "hlg"},
                              "The curve of color sources, in place of their metadata")),
      AboutSource(Choice("input-primaries", &O::input_primaries, Auto::kYes,
                         "The primaries of color sources, in place of their metadata")),
      AboutSource(NameOption("input-colorspace", &O::input_colorspace,
                             "The curve and primaries of color sources, such as acescg or srgb_displayp3")),
      NameOption("output-colorspace", &O::output_colorspace, "The curve and primaries of color output"),
      AboutSource(
          PathOption("ocio", &O::ocio, "An OpenColorIO config, any of whose spaces those two may name")),
      CurveOption("output-transfer", &O::output_transfer, {"auto", "srgb", "linear", "gamma:G", "pq"},
                  "The curve of color output"),
      AboutSource(Number("paper-white", "NITS", &O::paper_white, 1, 10000,
                         "The cd/m2 of linear 1.0 in PQ (default 203)")),
      Choice("primaries", &O::primaries, Auto::kNo, "The primaries of color output"),
      Number("brightness", "B", &O::brightness, -1, 1, "Add to color maps, in linear light (default 0)"),
      Number("contrast", "K", &O::contrast, 0, 100,
             "Scale color maps about 0.5, in linear light (default 1)"),
      Number("gamma", "G", &O::gamma, 0.01, 100, "Raise color maps to 1/G, in linear light (default 1)"),
  };
}

std::vector<OptionSpec> RowsForAlpha() {
  using namespace option_kinds;
  return {
      AboutSource(Choice("input-alpha", &O::input_alpha, Auto::kYes, "What the source's alpha means")),
      AboutSource(AlphaOption("default-alpha", &O::default_alpha, {"auto", "straight", "channel"},
                              "What alpha is, where the texture's own evidence leaves a guess")),
      AlphaOption("output-alpha", &O::output_alpha, {"auto", "straight", "premultiplied", "channel", "none"},
                  "What the output's alpha means"),
      Switch("bleed", &O::bleed, "Spread visible color into transparent texels"),
      Number("alpha-coverage", "CUTOFF", &O::alpha_coverage, 0, 1,
             "Keep the share of texels that pass this alpha test on every level (0 is off)"),
  };
}

std::vector<OptionSpec> RowsForChannels() {
  using namespace option_kinds;
  return {
      SwizzleOption("swizzle", &O::swizzle, "The output's channels, as one to four of r, g, b, a, 0 and 1"),
      ChannelsOption("invert", &O::invert, "Replace x by 1 - x in these channels, after any swizzle"),
      Switch("flip-x", &O::flip_x, "Mirror the texels from left to right"),
      Switch("flip-y", &O::flip_y, "Mirror the texels from top to bottom"),
  };
}

std::vector<OptionSpec> RowsForMips() {
  using namespace option_kinds;
  return {
      Levels("mips", &O::mips, "How many levels to write"),
      Choice("filter", &O::filter, Auto::kNo, "The filter that makes each level"),
      Choice("wrap", &O::wrap, Auto::kNo, "How the filter reads past an edge"),
      Count("max-size", &O::max_size, "Shrink level 0 until no side is longer than this"),

      SizeOption("size", &O::size, "Make level 0 exactly this size"),
      RoundingOption("round-size", &O::round_size,
                     "Round each side, after --max-size; N is up to a multiple of N"),
      Switch("pad", &O::pad, "Reach the size by extending the right and bottom edges, not by resampling"),
  };
}

std::vector<OptionSpec> RowsForNormals() {
  using namespace option_kinds;
  OptionSpec heights =
      Number("height-to-normal", "STRENGTH", &O::height_to_normal, -1e6, 1e6,
             "Make a normal map from heights; at 1, their full range is as tall as a texel is wide");
  heights.has_auto = true;
  return {
      AboutSource(Choice("normal-layout", &O::normal_layout, Auto::kYes,
                         "Which channels of a normal map hold its vectors")),
      AboutSource(Choice("normal-range", &O::normal_range, Auto::kYes, "What a float normal map stores")),
      Switch("flip-green", &O::flip_green, "Flip the Y axis of normal maps (OpenGL to DirectX, or back)"),
      Switch("normalize", &O::normalize, "Make the normals of level 0 unit length too"),
      PathOption("roughness-from", &O::roughness_from,
                 "Widen roughness in the mips by this normal map's variance"),
      Choice("roughness-channel", &O::roughness_channel, Auto::kNo, "The channel that holds roughness"),

      Choice("roughness-kind", &O::roughness_kind, Auto::kYes,
             "What that channel holds, whatever the map's name says"),
      std::move(heights),
  };
}

std::vector<OptionSpec> RowsForFindings() {
  using namespace option_kinds;
  return {
      AboutSource(FindingCodes("ignore", &O::ignore, "Leave out the findings with these codes")),
  };
}

std::vector<OptionSpec> MakeTable() {
  std::vector<OptionSpec> table;
  const auto add = [&](Purpose purpose, std::vector<OptionSpec> rows) {
    for (OptionSpec& row : rows) table.emplace_back(std::move(row)).purpose = purpose;
  };
  add(Purpose::kRole, RowsForRole());
  add(Purpose::kStorage, RowsForStorage());
  add(Purpose::kColor, RowsForColor());
  add(Purpose::kAlpha, RowsForAlpha());
  add(Purpose::kChannels, RowsForChannels());
  add(Purpose::kMips, RowsForMips());
  add(Purpose::kNormals, RowsForNormals());
  add(Purpose::kFindings, RowsForFindings());
  return table;
}

}  // namespace

std::string_view HeadingOf(Purpose purpose) {
  switch (purpose) {
    case Purpose::kRole:
      return "Role";
    case Purpose::kStorage:
      return "Storage";
    case Purpose::kColor:
      return "Color";
    case Purpose::kAlpha:
      return "Alpha";
    case Purpose::kChannels:
      return "Channels and flips";
    case Purpose::kMips:
      return "Size and mips";
    case Purpose::kNormals:
      return "Normals and roughness";
    case Purpose::kFindings:
      return "Findings";
  }
  return {};
}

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
  FailUsage("unknown option '{}'{}", name, DidYouMean(name, names));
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

void ValidateOptions(const TextureOptions& options) {
  for (const OptionSpec& option : OptionTable()) {
    try {
      option.validate(options);
    } catch (const UsageError& error) {
      FailUsage("--{}: {}", option.name, error.what());
    }
  }
  for (const std::string& name : options.automatic) FindOption(name);
}

TextureOptions SourceOptions(const TextureOptions& options) {
  TextureOptions kept;
  for (const OptionSpec& option : OptionTable()) {
    if (option.about_source) option.copy(kept, options);
  }
  return kept;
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

bool HasPlaceholder(std::string_view text) {
  return text.find("{stem}") != text.npos || text.find("{base}") != text.npos ||
         text.find("{ext}") != text.npos;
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
