// Wavefront MTL, with the PBR extension and the keywords and options that exporters have added.
#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"

namespace lintex {
namespace {

// Without "map_". The specification reads a single value from the luminance, or from the matte for opacity,
// but programs differ. They also differ on whether the alpha of map_Kd counts without a map_d.
constexpr KnownSlot kMtlSlots[] = {{"kd ke emissive", SlotKind::kColor, ""},
                                   {"ka ks ps tf refl", SlotKind::kColorIfHued, ""},
                                   {"norm normal kn", SlotKind::kNormal, ""},
                                   {"bump disp", SlotKind::kBump, ""},
                                   {"d tr opacity decal", SlotKind::kCoverage, ""},
                                   {"ns pr pm pc pcr ao", SlotKind::kData, ""},
                                   {"rma", SlotKind::kData, "rdd-"},
                                   {"orm", SlotKind::kData, "drd-"}};

const KnownSlot* FindMtlSlot(std::string_view keyword) {
  if (keyword.starts_with("map_")) return FindKnownSlot(kMtlSlots, keyword.substr(4));
  return IsListed(keyword, "bump disp decal refl norm") ? FindKnownSlot(kMtlSlots, keyword) : nullptr;
}

// The values of -imfchan for one channel; m is the matte.
void ApplyMtlChannel(std::string_view letter, ImageUse& use) {
  const size_t channel = letter.size() == 1 ? std::string_view("rgbm").find(letter) : std::string_view::npos;
  const bool takes_one_value =
      use.kind == SlotKind::kData || use.kind == SlotKind::kCoverage || use.kind == SlotKind::kBump;
  if (channel != std::string_view::npos && takes_one_value)
    ReadOnlyChannel(static_cast<Channel>(channel), use);
}

// Takes the first word off `text`.
std::string_view NextWord(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = Trim(text.substr(word.size()));
  return word;
}

// Exporters that follow the user's locale write "1,5". None writes "01", which starts a file's name.
bool IsMtlNumber(std::string_view word) {
  std::string number(word);
  std::replace(number.begin(), number.end(), ',', '.');
  return ParseDouble(number) && !(word.size() > 1 && word[0] == '0' && IsDigit(word[1]));
}

// Takes an option and its values off `text`, if it starts with one.
bool ReadMtlOption(std::string_view& text, ImageUse& use) {
  if (!text.starts_with('-')) return false;
  std::string_view rest = text;
  const std::string option = ToLower(NextWord(rest));
  int numbers = IsListed(option, "-o -s -t") ? 3
                : option == "-mm"            ? 2
                                             : IsListed(option, "-bm -boost -texres");
  if (numbers > 0) {
    for (std::string_view after = rest; numbers > 0 && IsMtlNumber(NextWord(after)); --numbers) rest = after;
  } else if (IsListed(option, "-clamp -imfchan -blendu -blendv -cc -type -colorspace")) {
    const std::string value = ToLower(NextWord(rest));
    if (option == "-clamp" && value == "on") use.wrap = Wrap::kClamp;
    if (option == "-imfchan") ApplyMtlChannel(value, use);
    if (option == "-colorspace") use.SetColorSpace(value);
  } else {
    return false;
  }
  text = rest;
  return true;
}

// A name may hold spaces and "#"; options, and a comment after the extension, may follow it.
std::string_view ReadMtlFileName(std::string_view text, ImageUse& use) {
  while (ReadMtlOption(text, use)) {
  }
  const char* const begin = text.data();
  std::string_view name;
  bool has_extension = false;
  while (!text.empty() && !(has_extension && text.starts_with('#')) && !ReadMtlOption(text, use)) {
    const std::string_view word = NextWord(text);
    name = {begin, word.data() + word.size()};
    const size_t dot = word.rfind('.');
    has_extension = dot != std::string_view::npos && dot + 1 < word.size() && !IsDigit(word[dot + 1]);
  }
  while (ReadMtlOption(text, use)) {
  }
  const bool quoted = name.size() >= 2 && name.front() == '"' && name.back() == '"';
  return quoted ? name.substr(1, name.size() - 2) : name;
}

std::string_view NextLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return Trim(line);
}

// Takes a line off `text`, with those that a backslash joins to it. A backslash also ends the folder that
// some exporters write for an empty slot, so it does not join a line that starts a statement of ours.
std::string NextStatement(std::string_view& text) {
  std::string statement(NextLine(text));
  while (statement.ends_with('\\') && !statement.starts_with('#')) {
    std::string_view rest = text;
    const std::string_view next = NextLine(rest);
    std::string_view values = next;
    const std::string keyword = ToLower(NextWord(values));
    if (!values.empty() && (keyword == "newmtl" || FindMtlSlot(keyword) != nullptr)) break;
    statement.back() = ' ';
    statement.resize(statement.find_last_not_of(" \t") + 1);
    if (!statement.empty() && !next.empty()) statement += ' ';
    statement += next;
    text = rest;
    if (next.empty()) break;
  }
  return statement;
}

std::vector<MaterialImage> ParseMtl(const MaterialSource& source) {
  const std::string text = DecodeText(source.bytes);
  if (text.find('\0') != std::string::npos) Fail("not an MTL file: it is not text");
  std::vector<MaterialImage> images;
  std::string material = "''";
  constexpr size_t kNone = SIZE_MAX;
  size_t first_diffuse = kNone;  // Of this material, in `images`.
  for (std::string_view rest = text; !rest.empty();) {
    const std::string statement = NextStatement(rest);
    std::string_view line = statement;
    const std::string_view keyword = NextWord(line);
    if (ToLower(keyword) == "newmtl") {
      material = QuoteName(line);
      first_diffuse = kNone;
    }
    const KnownSlot* slot = FindMtlSlot(ToLower(keyword));
    if (slot == nullptr) continue;
    ImageUse use = UseOfKnownSlot(*slot, fmt::format("{} of material {}", keyword, material));
    use.wrap = Wrap::kRepeat;
    if (IsListed(ToLower(keyword), "map_pr map_pcr")) use.roughness = RoughnessUse();
    const std::string_view name = ReadMtlFileName(line, use);
    // Exporters write "." or nothing for an empty slot.
    if (name.empty() || name == ".") continue;
    // Old versions of Blender write all of a material's maps as map_Kd, the normal map too.
    if (ToLower(keyword) == "map_kd") {
      if (first_diffuse == kNone) {
        first_diffuse = images.size();
      } else if (images[first_diffuse].name != name) {
        use.strength = images[first_diffuse].uses[0].strength = UseStrength::kDefault;
      }
    }
    images.push_back({std::string(name), {std::move(use)}});
  }
  return images;
}

// A model's reference is a path, but an engine that loads the model looks for the name on its own search
// paths.
std::vector<MaterialImage> ParseMtlForEngine(const MaterialSource& source) {
  std::vector<MaterialImage> images = ParseMtl(source);
  for (MaterialImage& image : images) {
    image.uses[0].strength = std::max(image.uses[0].strength, UseStrength::kKey);
    image.uses[0].wrap.reset();
    image.uses[0].alpha.reset();
  }
  return images;
}

// CryEngine's XML and Cocos's JSON have the same extension.
bool IsWavefront(std::string_view start) {
  return !Trim(start).starts_with('<') && !Trim(start).starts_with('{');
}

}  // namespace

extern const MaterialReader kEngineMtlReader = {MaterialKind::kEngine, ".mtl", 4 << 20, ParseMtlForEngine,
                                                IsWavefront};
extern const MaterialReader kMtlReader = {MaterialKind::kModel, ".mtl", 16 << 20, ParseMtl};

}  // namespace lintex
