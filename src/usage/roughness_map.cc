#include "usage/roughness_map.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

bool Contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Names such as "orm", "rma" and "mrao" list the channels in order.
std::optional<Channel> RoughnessByInitials(std::string word) {
  if (const size_t at = word.find("ao"); at != std::string::npos) word.erase(at, 1);
  const size_t at = word.find('r');
  if (word.size() < 2 || word.size() > 4 || at == std::string::npos ||
      word.find_first_not_of("acdehmors") != std::string::npos)
    return std::nullopt;
  // Two letters stand for glTF's metallic-roughness map, whatever their order.
  return word.size() == 2 ? Channel::kGreen : static_cast<Channel>(at);
}

std::optional<RoughnessUse> RoughnessByName(const NameHint& name, const SourceImage& source) {
  const std::string words = name.word + name.second_word;
  const bool is_smoothness =
      Contains(words, "gloss") || Contains(words, "smooth") || words == "gls" || words == "g";
  // Unity and CryEngine keep smoothness in the alpha of another map.
  const bool is_second =
      Contains(words, "metal") || Contains(words, "spec") || name.term.meaning == Meaning::kNormal;
  if (words == "ms" || words == "maskmap" || words == "ddna" || (is_smoothness && is_second))
    return RoughnessUse{Channel::kAlpha, true};
  const bool is_roughness = Contains(words, "rough") || words == "rgh" || words == "r";
  if (is_smoothness || is_roughness) {
    // As in "albedo_roughness".
    const bool is_in_alpha = !name.second_word.empty() && !AllTexelsAre(source, TexelTrait::kOpaque);
    return RoughnessUse{is_in_alpha ? std::optional(Channel::kAlpha) : std::nullopt, is_smoothness};
  }
  if (name.term.meaning != Meaning::kData) return std::nullopt;
  const std::optional<Channel> channel = RoughnessByInitials(name.word);
  return channel ? std::optional(RoughnessUse{channel}) : std::nullopt;
}

// The words of a name from the first to the last map that stand in a row with its roughness, joined. A
// leading "metal" or "rough" more likely names the thing, as in "rough_metal_ao".
std::string MapsAroundRoughness(std::string_view stem) {
  const std::vector<std::string> words = WordsOfName(stem);
  const auto is_map = [](const std::string& word) {
    return IsListed(word, "metal metallic metalic metalness ambient occlusion ao emissive emission height");
  };
  const auto rough =
      std::ranges::find_if(words, [](const std::string& word) { return IsListed(word, "rough roughness"); });
  if (rough == words.end()) return "";
  auto first = std::find_if_not(std::make_reverse_iterator(rough), words.rend(), is_map).base();
  if (*first == "metal") ++first;
  if (*first == "rough") return "";
  std::string maps;
  for (const std::string& word : std::span(first, std::find_if_not(rough + 1, words.end(), is_map)))
    maps += word == "ao" ? "occlusion" : word;
  return maps;
}

}  // namespace

std::optional<Channel> RoughnessByOrder(std::string_view key) {
  std::string lower = ToLower(key);
  const size_t rough = lower.find("rough");
  if (rough == std::string::npos) {
    std::erase_if(lower, [](char c) { return !IsLower(c); });
    for (const std::string_view initials : {"orm", "arm", "rma", "mra", "mrao", "mer", "mers"}) {
      const std::string_view rest = std::string_view(lower).substr(std::min(initials.size(), lower.size()));
      if (lower.starts_with(initials) && (rest.empty() || IsListed(rest, "map tex texture")))
        return static_cast<Channel>(initials.find('r'));
    }
    return std::nullopt;
  }
  int others = 0;
  int before = 0;
  for (const std::string_view word : {"metal", "occlusion", "emissi", "height"}) {
    others += lower.find(word) != std::string::npos ? 1 : 0;
    before += lower.find(word) < rough ? 1 : 0;
  }
  return others == 2 || others == 3 ? std::optional(static_cast<Channel>(before)) : std::nullopt;
}

RoughnessEvidence FindRoughness(const Evidence& context, const SourceImage& source) {
  const std::span<const ImageUse> uses = context.UsesOrHints();
  ChannelSet read;
  for (const ImageUse& use : uses) read |= use.channels & ChannelsNamed("rgb");
  for (const ImageUse& use : uses) {
    if (use.roughness) return {.use = use.roughness, .is_packed = use.roughness->channel && read.count() > 1};
  }
  if (context.naming == Naming::kLabPbr && context.name.word == "s")
    return {.use = RoughnessUse{Channel::kRed, true}, .is_packed = true};
  const std::optional<Channel> listed = RoughnessByOrder(MapsAroundRoughness(StemOf(context.file_name)));
  const std::optional<RoughnessUse> named = RoughnessByName(context.name, source);
  if (listed && (named || context.uses.empty())) return {.use = RoughnessUse{listed}, .is_packed = true};
  return {.use = named,
          .says_other = !named && (!context.uses.empty() || context.name.term.meaning != Meaning::kNone),
          .is_packed = named && named->channel};
}

}  // namespace lintex
