// Wavefront MTL, with the PBR extension and the keywords that exporters have added.
#include "base/spelling.h"
#include "base/text.h"
#include "materials/material.h"

namespace lintex {
namespace {

constexpr std::pair<std::string_view, SlotKind> kKeywords[] = {
    {"kd", SlotKind::kColor},       {"ke", SlotKind::kColor},         {"emissive", SlotKind::kColor},
    {"ka", SlotKind::kColorIfHued}, {"ks", SlotKind::kColorIfHued},   {"ps", SlotKind::kColorIfHued},
    {"tf", SlotKind::kColorIfHued}, {"refl", SlotKind::kColorIfHued}, {"norm", SlotKind::kNormal},
    {"normal", SlotKind::kNormal},  {"kn", SlotKind::kNormal},        {"bump", SlotKind::kBump},
    {"d", SlotKind::kCoverage},     {"tr", SlotKind::kCoverage},      {"opacity", SlotKind::kCoverage},
    {"decal", SlotKind::kCoverage}, {"ns", SlotKind::kData},          {"disp", SlotKind::kData},
    {"pr", SlotKind::kData},        {"pm", SlotKind::kData},          {"pc", SlotKind::kData},
    {"pcr", SlotKind::kData},       {"rma", SlotKind::kData},         {"orm", SlotKind::kData},
    {"ao", SlotKind::kData},
};

std::optional<SlotKind> KindOf(std::string_view keyword) {
  if (keyword.starts_with("map_")) {
    keyword.remove_prefix(4);
  } else if (keyword != "bump" && keyword != "disp" && keyword != "decal" && keyword != "refl" &&
             keyword != "norm") {
    return std::nullopt;
  }
  for (const auto& [name, kind] : kKeywords) {
    if (name == keyword) return kind;
  }
  return std::nullopt;
}

// Takes the first word off `text`.
std::string_view NextWord(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = Trim(text.substr(word.size()));
  return word;
}

// Takes an option and its values off `text`, if it starts with one.
bool ReadOption(std::string_view& text, ImageUse& use) {
  std::string_view rest = text;
  const std::string option = ToLower(NextWord(rest));
  const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), option) != names.end();
  };
  if (is_one_of({"-o", "-s", "-t", "-mm", "-bm", "-boost", "-texres"})) {
    for (std::string_view after = rest; ParseDouble(NextWord(after));) rest = after;
  } else if (is_one_of({"-clamp", "-imfchan", "-blendu", "-blendv", "-cc", "-type", "-colorspace"})) {
    const std::string value = ToLower(NextWord(rest));
    if (option == "-clamp" && value == "on") use.wrap = Wrap::kClamp;
    if (option == "-imfchan") use.reads_beyond_red = value == "g" || value == "b" || value == "m";
  } else {
    return false;
  }
  text = rest;
  return true;
}

// A name may hold spaces and "#"; options, and a comment after the extension, may follow it.
std::string_view ReadFileName(std::string_view text, ImageUse& use) {
  while (ReadOption(text, use)) {
  }
  const char* const begin = text.data();
  std::string_view name;
  bool has_extension = false;
  while (!text.empty() && !(has_extension && text.starts_with('#')) && !ReadOption(text, use)) {
    const std::string_view word = NextWord(text);
    name = {begin, word.data() + word.size()};
    const size_t dot = word.rfind('.');
    has_extension = dot != std::string_view::npos && dot + 1 < word.size() && !IsDigit(word[dot + 1]);
  }
  while (ReadOption(text, use)) {
  }
  const bool quoted = name.size() >= 2 && name.front() == '"' && name.back() == '"';
  return quoted ? name.substr(1, name.size() - 2) : name;
}

}  // namespace

std::vector<MaterialImage> ParseMtl(ByteView bytes) {
  const std::string text = DecodeText(bytes);
  if (text.find('\0') != std::string::npos) Fail("not an MTL file: it is not text");
  std::vector<MaterialImage> images;
  std::string material = "''";
  for (std::string_view line : Split(text, '\n')) {
    line = Trim(line);
    const std::string_view keyword = NextWord(line);
    if (ToLower(keyword) == "newmtl") material = QuoteName(line);
    const std::optional<SlotKind> kind = KindOf(ToLower(keyword));
    if (!kind) continue;
    ImageUse use{*kind, fmt::format("{} of material {}", keyword, material)};
    use.wrap = Wrap::kRepeat;
    const std::string_view name = ReadFileName(line, use);
    // Exporters write "." or nothing for an empty slot.
    if (name.empty() || name == ".") continue;
    images.push_back({std::string(name)});
    images.back().uses.push_back(std::move(use));
  }
  return images;
}

}  // namespace lintex
