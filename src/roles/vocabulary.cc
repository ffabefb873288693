#include "roles/vocabulary.h"

#include <algorithm>

namespace lintex {
namespace {

using enum Meaning;

// Each word stands between spaces. One that ends in * is also the start of longer words, which takes in
// plurals, misspellings and related languages.
struct WordList {
  Term term;
  std::string_view words;
};

constexpr WordList kCommon[] = {
    {{kColor, true},
     " albedo* albeido basecol* basemap maintex diffus* difus* difuse diff dif emiss* emisi* emit selfillum "
     "colormap colourmap specularcolor speccolor sheencolor subsurfacecolor transmissioncolor "
     "specularglossiness specgloss specularsmoothness lightmap skybox hdri envmap matcap "
     "диффуз* альбедо 漫反射 基础色 自发光 アルベド "},
    {{kNormal, true},
     " normal normals normalmap* normalgl normaldx normalogl normalopengl normaldirectx normalbump normale "
     "normales normalen normali noraml nomal nrm nrml nrma nml nmap norm ddn ddna msn "
     "нормал* 法线 法線 ノーマル 노말 "},
    {{kData, true},
     " roughn* rougness roughtness roughmap rgh metalness metalnes metallness metallic metalic metalrough* "
     "metallicrough* roughmetal* metallicsmooth* metallicgloss* metalsmooth* glossiness glossmap smoothness "
     "occlus* oclus* occulsion ambientocclusion ambocc ao aomap orm aorm occ rma mra mro mrao rmao rmaos arme "
     "ordp displace* displ disp heightmap depthmap maskmap curvature thickness cavity parallax "
     "specularlevel specularfactor rugosi* rauheit шероховат* 粗糙度 金属度 ラフネス "},
    {{kOpacity, true}, " opacity opacidad transparency alphamap alphamask "},
    {{kTable, true}, " lut luts clut lookup brdf flowmap dudv ssbump anisotrop* splatmap bluenoise sdf msdf "},
    {{kBump, true}, " bump bumpmap "},
    {{kColorIfHued, true}, " specular specularity specmap especular translucency "},

    {{kColor, false},
     " color colour colors colours col clr alb bc base glow em emi illum couleur farbe colore cor цвет 颜色 "
     "c d e "},
    {{kNormal, false}, " nor nrms nm nma na nh n "},
    {{kData, false},
     " metal met mtl rough gloss glossy gls height hgt depth dsp arm ord rmse sro mr rm ms mt dp hm ht "
     "mask msk masks packed transmission clearcoat iridescence cav curv h m o r "},
    {{kOpacity, false}, " alpha opac opa cutout "},
    {{kTable, false}, " flow splat vat "},
    {{kBump, false}, " bmp "},
    {{kColorIfHued, false}, " spec spc refl reflection reflectance sheen sss subsurface s "},
    {{kLeft, false}, " l "},
    {{kState, false}, " hover hovered pressed disabled focused selected "},
};

struct Convention {
  Naming naming;
  Meaning meaning;
  std::string_view words;
};

constexpr Convention kConventions[] = {
    {Naming::kUnreal, kColor, " d bc c e l "},
    {Naming::kUnreal, kNormal, " n "},
    {Naming::kUnreal, kData, " r m mt s a o b h dp t f arm mask "},
    {Naming::kUnreal, kTable, " fm "},
    {Naming::kUnity, kColor, " d e color "},
    {Naming::kUnity, kNormal, " n bump bumpmap "},
    {Naming::kUnity, kData, " m ms h mask height "},
    {Naming::kO3de, kColor, " color col alb bc decal e em glow cm cubemap "},
    {Naming::kO3de, kNormal, " n nm nor na nma normala "},
    {Naming::kO3de, kData,
     " d dm dsp h hm ht height g gloss m mt mtl metal rough spec specular f0 refl ref rf o op opac sss trans "
     "mask msk blend layers amb "},
    {Naming::kBethesda, kColor, " d g e sk "},
    {Naming::kBethesda, kNormal, " n "},
    {Naming::kBethesda, kData, " p m em s b "},
    {Naming::kCryEngine, kColor, " spec em cm "},
    {Naming::kCryEngine, kData, " detail "},
    {Naming::kSource, kColor, " color "},
    {Naming::kSource, kData, " rough metal mask detail trans exp height "},
    {Naming::kGodot, kNormal, " n "},
    {Naming::kGodot, kData, " rough metal depth height rim clearcoat "},
};

constexpr std::string_view kFillers =
    " map maps tex texture textures image img lod udim var variant copy new final fixed baked bake lossy png jpg "
    "jpeg tga tif tiff dds exr psd srgb linear lin raw acescg utility gl ogl dx opengl directx hi high low lo "
    "small ";

bool Has(std::string_view list, std::string_view word) {
  for (size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    if (list[at - 1] == ' ' && list[at + word.size()] == ' ') return true;
  }
  return false;
}

bool HasStartOf(std::string_view list, std::string_view word) {
  for (size_t star = list.find('*'); star != std::string_view::npos; star = list.find('*', star + 1)) {
    const size_t start = list.rfind(' ', star) + 1;
    if (word.starts_with(list.substr(start, star - start))) return true;
  }
  return false;
}

}  // namespace

Term LookUpTerm(std::string_view word, Naming naming) {
  if (word.empty()) return {};
  for (const Convention& convention : kConventions) {
    if (convention.naming == naming && Has(convention.words, word)) return {convention.meaning, true};
  }
  for (const WordList& list : kCommon) {
    if (Has(list.words, word)) return list.term;
  }
  for (const WordList& list : kCommon) {
    if (HasStartOf(list.words, word)) return list.term;
  }
  return {};
}

std::string_view GluedTerm(std::string_view word) {
  // Shorter terms end too many other words: "storm", "cacao", "walnut".
  constexpr size_t kShortest = 6;
  constexpr size_t kLongest = 18;
  for (size_t size = std::min(word.size(), kLongest); size >= kShortest; --size) {
    const std::string_view ending = word.substr(word.size() - size);
    if (LookUpTerm(ending, Naming::kAuto).firm) return ending;
  }
  return {};
}

bool IsFiller(std::string_view word) { return !word.empty() && Has(kFillers, word); }

}  // namespace lintex
