#include "usage/sampling.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/folder.h"
#include "base/text.h"
#include "image/grading_table.h"
#include "image/pixel_facts.h"
#include "usage/color_table.h"
#include "usage/texel_sample.h"

namespace lintex {
namespace {

constexpr std::string_view kLookupWords = "lut clut lookuptable lookuptex colorlut brdflut bluenoise";
// At the start of a name these may describe a thing: "lookup_tower", "bayer_logo".
constexpr std::string_view kWeakLookupWords = "lookup brdf dfg bayer";
constexpr std::string_view kPaletteWords =
    "palette pallete pallette paleta colorpalette colourpalette swatche";
// These also name pictures, such as a skate ramp or a sky.
constexpr std::string_view kStripWords = "ramp toonramp colorramp gradient pal colormap";
constexpr std::string_view kPixelArtWords = "pixelart";

// A word of the list that `name` has, also where the name splits it in two. Empty if there is none.
std::string FindListedWord(std::string_view name, std::string_view list) {
  const std::vector<std::string> words = WordsOfName(name);
  for (size_t i = 0; i < words.size(); ++i) {
    if (i + 1 < words.size() && IsAmong(words[i] + words[i + 1], list)) return words[i] + words[i + 1];
    if (IsAmong(words[i], list)) return words[i];
  }
  return "";
}

bool FolderIsCalled(std::string_view folder_name, std::string_view list) {
  return IsAmong(SetKey(folder_name), list);
}

// "name says 'lut'", or the like of the folder. Empty if neither has a word of the list.
std::string WhoSays(const Evidence& evidence, std::string_view list) {
  if (const std::string word = FindListedWord(StemOf(evidence.file_name), list); !word.empty())
    return fmt::format("name says '{}'", word);
  if (!FolderIsCalled(evidence.folder_name, list)) return "";
  return fmt::format("its folder is called '{}'", ValidUtf8(evidence.folder_name));
}

// A row or a column of entries, perhaps repeated a few times.
bool IsStrip(const Image& image) {
  constexpr int kMostRepeats = 8;
  const int shorter = std::min(image.width(), image.height());
  return shorter == 1 || (shorter <= kMostRepeats && std::max(image.width(), image.height()) >= 16 * shorter);
}

int64_t TexelsOf(const Image& image) { return int64_t{image.width()} * image.height(); }

size_t CountColors(const SourceImage& source) {
  Texels texels = SampleTexels(source);
  std::ranges::sort(texels);
  return static_cast<size_t>(std::unique(texels.begin(), texels.end()) - texels.begin());
}

// Each texel is an entry. Pixel art uses its few colors over and over.
bool IsShapedAsTable(const SourceImage& source) {
  const int64_t texels = TexelsOf(source.pixels);
  if (IsStrip(source.pixels) || texels <= 64) return true;
  return texels <= 1024 && 2 * static_cast<int64_t>(CountColors(source)) > texels;
}

// Small, or made of flat fields or of columns. A wooden pallet is often spelled "palette".
bool CouldBePalette(const SourceImage& source) {
  if (IsStrip(source.pixels) || TexelsOf(source.pixels) <= 1024) return true;
  const TexelSample sample = TakeSample(source);
  size_t even = 0;
  for (size_t i = 0; i < sample.texels.size(); ++i)
    even += sample.texels[i] == sample.right[i] || sample.texels[i] == sample.below[i] ? 1 : 0;
  return 10 * even >= 9 * sample.texels.size();
}

// Why the texture is a lookup table or a palette; empty if nothing says so.
std::string WhyTable(const Evidence& evidence, const SourceImage& source, Role role) {
  if (IsRampTexture(source)) return "it is a display ramp";
  if (source.is_color_table) return "it is a color grading table";
  if (role == Role::kNormal || source.shape.faces > 1) return "";
  if (role == Role::kData && IsColorTable(source)) return "it is laid out as a color lookup table";
  // A later role word makes it a thing's name: "brdf_sphere_roughness".
  const NameHint& name = evidence.name;
  const bool names_other_map = name.term.firm && name.term.meaning != Meaning::kTable;
  if (std::string says = WhoSays(evidence, kLookupWords); !says.empty() && !names_other_map) return says;
  const bool is_table_by_word =
      role == Role::kData && name.is_suffix && IsListed(name.word, kWeakLookupWords);
  if (std::string says = WhoSays(evidence, kWeakLookupWords);
      !says.empty() && !names_other_map && (is_table_by_word || IsShapedAsTable(source)))
    return says;
  if (std::string says = WhoSays(evidence, kPaletteWords); !says.empty() && CouldBePalette(source))
    return says;
  if (const std::string says = WhoSays(evidence, kStripWords); !says.empty() && IsStrip(source.pixels))
    return says + "; it is a strip";
  return "";
}

std::string WhyPixelArt(const Evidence& evidence, const SourceImage& source) {
  constexpr size_t kMostColors = 256;
  const std::string says = WhoSays(evidence, kPixelArtWords);
  return !says.empty() && !source.is_lossy && CountColors(source) <= kMostColors
             ? says + "; it has few colors"
             : "";
}

}  // namespace

void SettleSampling(const Evidence& evidence, const SourceImage& source, Usage& usage) {
  if (const std::optional<Sampling> given = evidence.sampling) {
    usage.sampling = {*given, Confidence::kHigh, fmt::format("--sampling {}", Name(*given))};
    if (given == Sampling::kFiltered) return;
  }
  std::string reason = WhyTable(evidence, source, usage.role);
  const bool is_known_exact = usage.sampling.value == Sampling::kExact;
  usage.is_table = usage.is_table || !reason.empty() || (is_known_exact && IsShapedAsTable(source));
  if (is_known_exact) return;
  if (reason.empty()) reason = WhyPixelArt(evidence, source);
  if (!reason.empty()) usage.sampling = {Sampling::kExact, Confidence::kHigh, std::move(reason)};
}

bool SuggestsExact(const Evidence& evidence) {
  const auto is_exact = [](const ImageUse& use) { return use.sampling == Sampling::kExact; };
  return std::ranges::any_of(evidence.uses, is_exact) || std::ranges::any_of(evidence.hints, is_exact) ||
         std::ranges::any_of(std::array{kLookupWords, kPaletteWords, kPixelArtWords},
                             [&](std::string_view list) { return !WhoSays(evidence, list).empty(); });
}

bool NamesSamplingFolder(std::string_view folder_name) {
  return std::ranges::any_of(
      std::array{kLookupWords, kWeakLookupWords, kPaletteWords, kStripWords, kPixelArtWords},
      [&](std::string_view list) { return FolderIsCalled(folder_name, list); });
}

}  // namespace lintex
