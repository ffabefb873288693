#include "usage/vocabulary.h"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "base/text.h"

namespace lintex {
namespace {

using enum Meaning;

// A word that ends in * also stands for longer ones, which takes in plurals, misspellings and related
// languages.
struct WordList {
  Term term;
  std::string_view words;
};

constexpr WordList kCommon[] = {
    {{kColor, true},
     "albedo* albeido alb basecol* basemap maintex diffus* difus* diff dif colormap colourmap skybox hdri "
     "envmap matcap диффуз* альбедо 漫反射 基础色 アルベド"},
    {{kColor, true, true},
     "emiss* emisi* emmis* emit selfillum specularcolor speccolor sheencolor subsurfacecolor "
     "transmissioncolor speculargloss* specgloss* specularsmoothness lightmap 自发光"},
    {{kNormal, true},
     "normal normals normalmap* normalgl normaldx normalogl normalopengl normaldirectx normalbump "
     "normale normales normalen normali noraml nomal nrm nrml nrma nml nmap norm ddn ddna msn нормал* "
     "法线 法線 ノーマル 노말"},
    {{kData, true},
     "roughnes* rougness roughtness roughmap rgh metalnes* metallness metallic metalic metalrough* "
     "metallicrough* roughmetal* metallicsmooth* metallicgloss* metalsmoothness glossiness glossmap "
     "smoothness occlus* oclus* occulsion ambientocclusion ambocc ao aomap orm aorm occ rma mra mro "
     "mrao rmao rmaos ordp displace displacem* displacm* displ disp heightmap* hmap depthmap maskmap "
     "curvature thickness "
     "cavity anisotrop* specularlevel specularfactor rugosi* rauheit шероховат* 粗糙度 金属度 ラフネス"},
    {{kOpacity, true}, "opacity opacidad transparency alphamap alphamask"},
    {{kTable, true},
     "lut luts clut lookup brdf flowmap dudv ssbump splatmap bluenoise sdf msdf noise noises perlin worley "
     "voronoi blendweight* blendmap* weightmap* controlmap splatweight*"},
    {{kBump, true}, "bump bumpmap"},
    {{kColorIfHued, true}, "specular specularity specmap especular translucency"},
    {{kColor, false}, "color colour colors colours col clr bc base couleur farbe colore цвет 颜色 c d"},
    {{kColor, false, true}, "glow em emi illum lit e"},
    {{kNormal, false}, "nor nrms nm nma na nh n"},
    {{kData, false},
     "metal metall met mtl rough gloss glossy gls height hgt depth parallax dsp arm arme ord omr rmo mrs "
     "rmse mer mers sro mr rm ms mt dp hm ht mask msk masks packed pbr transmission thick clearcoat "
     "iridescence irid aniso cav curv ambient amb h m o r"},
    {{kOpacity, false}, "alpha opac opa cutout"},
    {{kTable, false}, "flow splat vat weight weights"},
    {{kBump, false}, "bmp"},
    {{kColorIfHued, false}, "spec spc refl reflection reflectance sheen sss subsurface s"},
    {{kLeft, false}, "l"},
    {{kState, false}, "hover hovered pressed disabled focused selected"},
};

struct Convention {
  Naming naming;
  Meaning meaning;
  std::string_view words;
};

constexpr Convention kConventions[] = {
    {Naming::kUnreal, kColor, "d bc c e l"},
    {Naming::kUnreal, kNormal, "n"},
    {Naming::kUnreal, kData, "r m mt s a o b h dp t f arm mask"},
    {Naming::kUnreal, kTable, "fm"},
    {Naming::kUnity, kColor, "d e color"},
    {Naming::kUnity, kNormal, "n bump bumpmap"},
    {Naming::kUnity, kData, "m ms h mask height"},
    {Naming::kO3de, kColor, "color col alb bc decal e em glow cm cubemap"},
    {Naming::kO3de, kNormal, "n nm nor na nma normala"},
    {Naming::kO3de, kData,
     "d dm dsp h hm ht height g gloss m mt mtl metal rough spec specular f0 refl ref rf o op opac sss trans "
     "mask msk blend layers amb"},
    {Naming::kBethesda, kColor, "d g e sk"},
    {Naming::kBethesda, kNormal, "n"},
    {Naming::kBethesda, kData, "p m em s b"},
    {Naming::kCryEngine, kColor, "spec em cm"},
    {Naming::kCryEngine, kData, "detail"},
    {Naming::kSource, kColor, "color"},
    {Naming::kSource, kData, "rough metal mask detail trans exp height"},
    {Naming::kGodot, kNormal, "n"},
    {Naming::kGodot, kData, "rough metal depth height rim clearcoat"},
    {Naming::kLabPbr, kNormal, "n"},
    {Naming::kLabPbr, kData, "s"},
};

constexpr std::string_view kFillers =
    "map maps tex texture textures image img lod udim var variant copy new final fixed baked bake png "
    "jpg jpeg tga tif tiff dds exr psd srgb linear lin raw aces acescg utility gl ogl dx opengl directx hi "
    "high low lo small";

// Most misspellings double a letter, or fail to: "mettalic", "oclussion".
std::string WithoutDoubles(std::string_view word) {
  std::string result(word);
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

struct Dictionary {
  std::unordered_map<std::string_view, Term> words;
  std::vector<std::pair<std::string_view, Term>> starts;  // The words that end in *, without it.
  std::unordered_map<std::string, Term> undoubled;        // The long firm words, by WithoutDoubles.
  std::map<std::pair<Naming, std::string_view>, Meaning> conventions;
  std::unordered_set<std::string_view> fillers;
};

const Dictionary& GetDictionary() {
  static const Dictionary dictionary = [] {
    Dictionary result;
    for (const WordList& list : kCommon) {
      for (const std::string_view word : Split(list.words, ' ')) {
        if (list.term.firm && word.size() >= 6 && IsAscii(word[0]))
          result.undoubled.emplace(WithoutDoubles(word.substr(0, word.find('*'))), list.term);
        if (word.ends_with('*')) {
          result.starts.emplace_back(word.substr(0, word.size() - 1), list.term);
        } else {
          result.words.emplace(word, list.term);
        }
      }
    }
    for (const Convention& convention : kConventions) {
      for (const std::string_view word : Split(convention.words, ' ')) {
        result.conventions.emplace(std::pair(convention.naming, word), convention.meaning);
      }
    }
    for (const std::string_view word : Split(kFillers, ' ')) result.fillers.insert(word);
    return result;
  }();
  return dictionary;
}

// A start counts only if it has at least `shortest_start` bytes.
Term LookUpCommon(std::string_view word, size_t shortest_start = 0) {
  const Dictionary& dictionary = GetDictionary();
  if (const auto found = dictionary.words.find(word); found != dictionary.words.end()) return found->second;
  for (const auto& [start, term] : dictionary.starts) {
    if (start.size() >= shortest_start && word.starts_with(start)) return term;
  }
  return {};
}

}  // namespace

Term LookUpTerm(std::string_view word, Naming naming) {
  const auto& conventions = GetDictionary().conventions;
  const auto found = conventions.find({naming, word});
  Term common = LookUpCommon(word);
  if (common.meaning == kNone && word.size() >= 6) {
    const auto& undoubled = GetDictionary().undoubled;
    if (const auto like = undoubled.find(WithoutDoubles(word)); like != undoubled.end())
      common = like->second;
  }
  if (found == conventions.end()) return common;
  return {found->second, true, found->second == kColor && !common.IsBaseColor()};
}

bool FormOneTerm(std::string_view first, std::string_view second) {
  return LookUpCommon(std::string(first).append(second), first.size() + 1).firm;
}

std::string_view GluedTerm(std::string_view word) {
  // Shorter terms end too many other words: "storm", "cacao".
  constexpr size_t kShortest = 6;
  constexpr size_t kLongest = 30;
  for (size_t size = std::min(word.size(), kLongest); size >= kShortest; --size) {
    const std::string_view ending = word.substr(word.size() - size);
    if (LookUpCommon(ending).firm) return ending;
  }
  // These end hardly any.
  for (const std::string_view ending : {"mask", "height", "gloss", "glow", "spec", "bump", "nrm", "noise"}) {
    if (word.ends_with(ending)) return word.substr(word.size() - ending.size());
  }
  return {};
}

bool IsPackedWord(std::string_view word) {
  const auto has = [&](std::string_view part) { return word.find(part) != std::string_view::npos; };
  const bool is_initials = word.size() >= 3 && word.find_first_not_of("aemors") == std::string_view::npos;
  return is_initials ? has("r") && has("m") : has("rough") && has("metal");
}

bool IsThingWord(std::string_view word) { return word == "base" || word == "metal" || word == "arm"; }

bool NamesOcclusionOrHeight(std::string_view word) {
  return IsAmong(word,
                 "ao aomap occ occlusion ambientocclusion ambocc height heightmap hmap hgt bump bumpmap disp "
                 "displace displacement");
}

bool IsNoiseWord(std::string_view word) { return IsAmong(word, "noise perlin worley voronoi"); }

bool NamesPictureFolder(std::string_view word) {
  return IsAmong(word, "ui gui hud icon sprite particle effect screen fx vfx gfx sky skie skyboxe");
}

bool IsAmong(std::string_view word, std::string_view list) {
  const std::string_view singular = word.substr(0, word.size() - (word.ends_with('s') ? 1 : 0));
  return std::ranges::any_of(Split(list, ' '),
                             [&](std::string_view one) { return one == word || one == singular; });
}

bool AnyIsAmong(std::span<const std::string> words, std::string_view list) {
  return std::ranges::any_of(words, [&](const std::string& word) { return IsAmong(word, list); });
}

bool IsFiller(std::string_view word) { return GetDictionary().fillers.contains(word); }

}  // namespace lintex
