#include "evidence/slot_key.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "base/spelling.h"
#include "base/text.h"
#include "usage/roughness_map.h"

namespace lintex {
namespace {

enum class KeyWord {
  kFiller,
  kTexture,
  kMain,  // Color, unless another word says more: "baseTex", but "baseNormal".
  kAlbedo,
  kColor,
  kSpecular,
  kNormal,
  kBump,
  kCoverage,
  kData,
  kDataNoun,
  kMask,
};

// The words of the common shading models (Blinn-Phong, metallic-roughness, Disney's) with their usual short
// forms, and those that programmers put around them.
const std::unordered_map<std::string_view, KeyWord>& KeyWords() {
  static const auto words = [] {
    using enum KeyWord;
    constexpr std::pair<KeyWord, std::string_view> kLists[] = {
        {kFiller,
         "file filename path name src source url uri asset input inputs param parameter shader material mat "
         "set "
         "type unit slot value string layer stage pass detail macro micro secondary second top side front "
         "back "
         "coat uniform default channel id pbs tangent object world space self res ref gl dx"},
        {kTexture, "map maps tex texture textures sampler image images img bitmap txt"},
        {kMain, "base main"},
        {kAlbedo, "albedo diffuse diff basecolor kd"},
        {kColor,
         "color colour col emissive emission emit glow illum illumination fullbright radiance reflectance "
         "spectrum "
         "ke decal matcap skybox environment env cubemap icon sprite background thumbnail preview portrait "
         "logo "
         "splash"},
        {kSpecular, "specular spec ks ambient sheen subsurface translucency"},
        {kNormal, "normal normals norm nrm nmap ddn ddna"},
        {kBump, "bump"},
        {kCoverage, "alpha opacity transparency transparent cutout"},
        {kData,
         "roughness metallic metalic metalness glossiness smoothness shininess occlusion ao cavity curvature "
         "displacement disp parallax thickness anisotropy clearcoat transmission exponent orm rma mra mrao "
         "mer "
         "mers splat dudv lut grayscale heightmap"},
        {kDataNoun,
         "rough metal gloss height depth noise flow blend control weight weights distortion physical arm"},
        {kMask, "mask masks"}};
    std::unordered_map<std::string_view, KeyWord> result;
    for (const auto& [meaning, list] : kLists) {
      for (const std::string_view word : Split(list, ' ')) result.emplace(word, meaning);
    }
    return result;
  }();
  return words;
}

// Reads "basetexture" as two words, preferring long ones. Appends nothing unless all of it is known.
bool AppendKnownWords(std::string_view letters, std::vector<KeyWord>& words) {
  if (letters.empty()) return true;
  for (size_t size = letters.size(); size >= 2; --size) {
    const auto found = KeyWords().find(letters.substr(0, size));
    if (found == KeyWords().end()) continue;
    words.push_back(found->second);
    if (AppendKnownWords(letters.substr(size), words)) return true;
    words.pop_back();
  }
  return false;
}

// A slot glued to a prefix of the engine's own: "iqmbumpmap". One known word would be chance.
void AppendKnownEnding(std::string_view letters, std::vector<KeyWord>& words) {
  constexpr size_t kShortest = 7;
  for (size_t begin = 1; begin + kShortest <= letters.size(); ++begin) {
    std::vector<KeyWord> ending;
    if (AppendKnownWords(letters.substr(begin), ending) && ending.size() == 2 &&
        ending[1] == KeyWord::kTexture) {
      words.insert(words.end(), ending.begin(), ending.end());
      return;
    }
  }
}

std::optional<SlotKind> KindOfWords(const std::vector<KeyWord>& words) {
  using enum KeyWord;
  const auto has = [&](KeyWord word) { return std::find(words.begin(), words.end(), word) != words.end(); };
  if (has(kNormal)) return SlotKind::kNormal;
  if (has(kBump)) return SlotKind::kBump;
  if (has(kMask)) return SlotKind::kData;
  if (has(kAlbedo)) return SlotKind::kColor;  // What is packed with it is in alpha.
  // "SpecGloss" has gloss in alpha; "specularRoughness" is roughness.
  if (has(kSpecular) && !has(kData)) return SlotKind::kColorIfHued;
  if (has(kData) || has(kDataNoun)) return SlotKind::kData;
  if (has(kColor)) return SlotKind::kColor;
  if (has(kCoverage)) return SlotKind::kCoverage;
  if (has(kMain) && has(kTexture)) return SlotKind::kColor;
  return std::nullopt;
}

}  // namespace

SlotKey ReadSlotKey(std::string_view key) {
  constexpr size_t kMaxKeyBytes = 80;
  constexpr size_t kMaxWordBytes = 32;  // Also bounds the search for known words.
  if (key.size() > kMaxKeyBytes) return {};
  const auto is_letter = [](char c) { return IsLetterOrDigit(c) && !IsDigit(c); };
  SlotKey result{.is_all_known = true};
  std::vector<KeyWord> words;
  for (size_t begin = 0, end = 1; begin < key.size(); begin = end++) {
    if (!is_letter(key[begin])) continue;
    const auto starts_word = [&](size_t at) {
      return IsUpper(key[at]) && (IsLower(key[at - 1]) || (at + 1 < key.size() && IsLower(key[at + 1])));
    };
    while (end < key.size() && is_letter(key[end]) && !starts_word(end)) ++end;
    // Single letters are prefixes such as "u_" and "g_t", or count layers.
    if (end - begin == 1) continue;
    if (end - begin <= kMaxWordBytes && AppendKnownWords(ToLower(key.substr(begin, end - begin)), words))
      continue;
    // What came before an unknown word describes that: "metal_floor_texture", "normalScale".
    std::erase_if(words, [](KeyWord word) { return word != KeyWord::kTexture; });
    result.is_all_known = false;
    if (end - begin <= kMaxWordBytes) AppendKnownEnding(ToLower(key.substr(begin, end - begin)), words);
  }
  result.says_texture = std::erase(words, KeyWord::kTexture) > 0;
  std::erase(words, KeyWord::kFiller);
  const bool is_noun = words.size() == 1 && (words[0] == KeyWord::kDataNoun || words[0] == KeyWord::kMask);
  result.is_also_a_noun = is_noun && !(result.says_texture && result.is_all_known);
  if (result.says_texture) words.push_back(KeyWord::kTexture);
  result.kind = KindOfWords(words);
  return result;
}

ImageUse UseUnderKey(std::string_view key, SlotKind kind, UseStrength strength) {
  ImageUse use{kind, QuoteName(key), strength};
  const std::string lower = ToLower(use.slot);
  const auto has = [&](std::string_view word) { return lower.find(word) != std::string::npos; };
  if (const std::optional<Channel> channel = RoughnessByOrder(key)) {
    use.roughness = RoughnessUse{channel};
  } else if (has("rough")) {
    use.roughness = RoughnessUse();
  } else if (has("gloss") || has("smooth")) {
    // Unity and the specular-glossiness model keep it in the alpha of another map.
    use.roughness =
        RoughnessUse{has("metal") || has("spec") ? std::optional(Channel::kAlpha) : std::nullopt, true};
  }
  return use;
}

}  // namespace lintex
