#include "usage/roughness_map.h"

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

std::optional<RoughnessUse> RoughnessByName(const NameHint& name) {
  const std::string words = name.word + name.second_word;
  const bool is_smoothness =
      Contains(words, "gloss") || Contains(words, "smooth") || words == "gls" || words == "g";
  // Unity and CryEngine keep smoothness in the alpha of another map.
  const bool is_second =
      Contains(words, "metal") || Contains(words, "spec") || name.term.meaning == Meaning::kNormal;
  if (words == "ms" || words == "maskmap" || words == "ddna" || (is_smoothness && is_second))
    return RoughnessUse{Channel::kAlpha, true};
  if (is_smoothness) return RoughnessUse{std::nullopt, true};
  if (Contains(words, "rough") || words == "rgh" || words == "r") return RoughnessUse{};
  if (name.term.meaning != Meaning::kData) return std::nullopt;
  const std::optional<Channel> channel = RoughnessByInitials(name.word);
  return channel ? std::optional(RoughnessUse{channel}) : std::nullopt;
}

}  // namespace

RoughnessEvidence FindRoughness(const Evidence& context) {
  for (const ImageUse& use : context.uses.empty() ? context.hints : context.uses) {
    if (use.roughness) return {use.roughness};
  }
  if (context.naming == Naming::kLabPbr && context.name.word == "s")
    return {RoughnessUse{Channel::kRed, true}};
  const std::optional<RoughnessUse> named = RoughnessByName(context.name);
  return {named, !named && (!context.uses.empty() || context.name.term.meaning != Meaning::kNone)};
}

}  // namespace lintex
