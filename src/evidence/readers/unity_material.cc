// Unity's materials and terrain layers in text form. They name each texture by the GUID in its .meta file.
// The tables follow the source of the built-in shaders, and of the universal (URP) and high-definition (HDRP)
// pipelines.
#include <map>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

constexpr KnownSlot kUnitySlots[] = {
    {"_MainTex _BaseMap _BaseColorMap _UnlitColorMap", SlotKind::kColor, "ccc?"},
    {"_EmissionMap _EmissiveColorMap _DetailAlbedoMap", SlotKind::kColor, "ccc-"},
    {"_FrontTex _BackTex _LeftTex _RightTex _UpTex _DownTex", SlotKind::kColor, "ccc-"},
    {"m_DiffuseTexture", SlotKind::kColor, "cccs"},
    {"_SpecGlossMap", SlotKind::kColorIfHued, "cccs"},
    // X may lie in red or in alpha.
    {"_BumpMap _NormalMap _DetailNormalMap _BentNormalMap m_NormalMapTexture", SlotKind::kNormal, "nnnn"},
    {"_MetallicGlossMap", SlotKind::kData, "d--s"},
    {"_OcclusionMap _ParallaxMap", SlotKind::kData, "-d--"},
    {"_DetailMask", SlotKind::kData, "---d"},
    {"_ClearCoatMap", SlotKind::kData, "dd--"},
    {"_MaskMap m_MaskMapTexture", SlotKind::kData, "ddds"},
    {"_HeightMap _CoatMaskMap _SubsurfaceMaskMap", SlotKind::kData, "d---"}};

// Each of these takes the place of some of those rows.
constexpr KnownSlot kUnitySmoothnessInAlbedo[] = {{"_MainTex _BaseMap", SlotKind::kColor, "cccs"},
                                                  {"_SpecGlossMap", SlotKind::kColorIfHued, "ccc-"},
                                                  {"_MetallicGlossMap", SlotKind::kData, "d---"}};
constexpr KnownSlot kUnityAutodesk[] = {{"_SpecGlossMap", SlotKind::kData, "r---"},
                                        {"_MetallicGlossMap", SlotKind::kData, "d---"}};
// It holds brightness, smoothness, and two components of a normal between them.
constexpr KnownSlot kUnityDetail[] = {{"_DetailMap", SlotKind::kData, "dddd"}};
constexpr KnownSlot kUnityCubeSky[] = {{"_Tex", SlotKind::kColor, "ccc-"}};

enum class UnityShader {
  kUnnamed,  // Such as a terrain layer.
  kCustom,   // Its properties may be left over from the shader that the material had before.
  kStandard,
  kAutodesk,
  kUniversal,
  kHighDefinition,
  kCubeSky,
  // The others have no settings for alpha.
  kOpaque,
  kGlossInAlpha,
  kBlended,
  kCutout,
};

// By their file IDs.
constexpr std::pair<UnityShader, std::string_view> kUnityBuiltInShaders[] = {
    {UnityShader::kStandard, "45 46"},
    {UnityShader::kAutodesk, "47"},
    {UnityShader::kCubeSky, "103"},
    {UnityShader::kOpaque, "1 2 5 6 7 8 40 41 42 104 10700 10701 10703 10704 10707 10708 10752"},
    {UnityShader::kGlossInAlpha, "3 4 9 12 13 16 20 21 22 23 24 25 26 27 28 43 44 10705 10706"},
    {UnityShader::kBlended, "30 31 32 33 34 35 36 200 203 208 10720 10721 10722 10750 10753 10770 10800"},
    {UnityShader::kCutout, "50 51 52 53 54 10511 10512 10601 10606 10751"}};
// By their GUIDs: Lit, Simple Lit and Unlit.
constexpr std::string_view kUniversalShaders =
    "933532a4fcc9baf4fa0491de14d08ed7 8d2bb70cbf9db8d4da26e15b26e74248 650dd9526735d5b46b79224bc6e94025";
constexpr std::string_view kHighDefinitionLit = "6e4ae4064600d784cac1e41a9e6f2e59";

UnityShader ShaderOf(const KeyTree::Node& reference) {
  constexpr std::string_view kBuiltInGuid = "0000000000000000";  // How it starts.
  const std::string guid = ToLower(reference.ValueOf("guid"));
  if (guid.empty()) return UnityShader::kUnnamed;
  if (IsListed(guid, kUniversalShaders)) return UnityShader::kUniversal;
  if (guid == kHighDefinitionLit) return UnityShader::kHighDefinition;
  for (const auto& [shader, ids] : kUnityBuiltInShaders) {
    if (guid.starts_with(kBuiltInGuid) && IsListed(reference.ValueOf("fileID"), ids)) return shader;
  }
  return UnityShader::kCustom;
}

class UnityMaterial {
 public:
  // A property is `_Mode: 1`, or before Unity 2017 `first: {name: _Mode}, second: 1`.
  explicit UnityMaterial(const KeyTree& tree) {
    std::string_view last_name;
    const auto name_of = [&](const KeyTree::Node& node) {
      return node.key() == "second" ? last_name : node.key();
    };
    for (const KeyTree::Node& node : tree.nodes().subspan(1)) {
      const KeyTree::Node& parent = *node.parent;
      if (node.key() == "name") last_name = node.value();
      if (node.key() == "m_Shader") shader_ = ShaderOf(node);
      if (node.key() == "m_Parent") is_variant_ = !node.ValueOf("guid").empty();
      for (const std::string_view word : node.words) {
        clips_by_keyword_ |= word == "_ALPHATEST_ON";
        blends_by_keyword_ |= IsListed(word, "_SURFACE_TYPE_TRANSPARENT _ALPHABLEND_ON _ALPHAPREMULTIPLY_ON");
      }
      if (node.key() == "guid")
        textures_.emplace_back(name_of(parent.key() == "m_Texture" ? *parent.parent : parent), node.value());
      // Of a color, only the alpha is kept.
      const std::string_view name = name_of(node.key() == "a" ? parent : node);
      const std::optional<double> number = name.starts_with('_') ? ParseDouble(node.value()) : std::nullopt;
      if (number) numbers_[name] = *number;
    }
  }

  std::vector<MaterialImage> Images() const {
    std::vector<MaterialImage> images;
    for (const auto& [property, guid] : textures_) {
      if (std::optional<ImageUse> use = UseOf(property))
        images.push_back({.uses = {*use}, .asset_id = ToLower(guid)});
    }
    YieldToOpacity(images);
    return images;
  }

 private:
  double Number(std::string_view name, double otherwise = 0) const {
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? otherwise : found->second;
  }

  AlphaSetting Cutout(std::string_view threshold, std::string_view color) const {
    return AlphaSetting::Cutout(Number(threshold, 0.5), Number(color, 1));
  }

  AlphaSetting AlphaByMode() const {
    constexpr double kCutoutMode = 1;
    if (Number("_Mode") == kCutoutMode) return Cutout("_Cutoff", "_Color");
    return {Number("_Mode") == 0 ? AlphaContent::kUnread : AlphaContent::kOpacity};
  }

  AlphaSetting AlphaBySurface(std::string_view surface, std::string_view clips,
                              std::string_view threshold) const {
    if (Number(surface) != 0) return {AlphaContent::kOpacity};
    return Number(clips) != 0 ? Cutout(threshold, "_BaseColor") : AlphaSetting{AlphaContent::kUnread};
  }
  AlphaSetting AlphaOfUniversal() const { return AlphaBySurface("_Surface", "_AlphaClip", "_Cutoff"); }
  AlphaSetting AlphaOfHighDefinition() const {
    return AlphaBySurface("_SurfaceType", "_AlphaCutoffEnable", "_AlphaCutoff");
  }

  // The settings show which family an unknown shader is of.
  AlphaSetting AlphaOfUnknownShader() const {
    const AlphaSetting setting = numbers_.contains("_SurfaceType") ? AlphaOfHighDefinition()
                                 : numbers_.contains("_Surface")   ? AlphaOfUniversal()
                                 : numbers_.contains("_Mode")      ? AlphaByMode()
                                                                   : AlphaSetting();
    if (shader_ == UnityShader::kUnnamed) return setting;
    // Every new material starts opaque, so only a change from that tells anything.
    return setting.content == AlphaContent::kOpacity ? AlphaSetting{setting.content} : AlphaSetting();
  }

  // A variant stores only the numbers that differ from its parent's, but all its keywords.
  AlphaSetting AlphaOfMainColor() const {
    const AlphaSetting own = AlphaByShader();
    if (!is_variant_ || own.content.value_or(AlphaContent::kUnread) != AlphaContent::kUnread) return own;
    if (blends_by_keyword_) return {AlphaContent::kOpacity};
    if (!clips_by_keyword_) return {};
    return Cutout(shader_ == UnityShader::kHighDefinition ? "_AlphaCutoff" : "_Cutoff", "_BaseColor");
  }

  AlphaSetting AlphaByShader() const {
    switch (shader_) {
      case UnityShader::kStandard:
      case UnityShader::kAutodesk:
        return AlphaByMode();
      case UnityShader::kUniversal:
        return AlphaOfUniversal();
      case UnityShader::kHighDefinition:
        return AlphaOfHighDefinition();
      case UnityShader::kOpaque:
      case UnityShader::kCubeSky:
        return {AlphaContent::kUnread};
      case UnityShader::kGlossInAlpha:
        return {AlphaContent::kData};
      case UnityShader::kBlended:
        return {AlphaContent::kOpacity};
      case UnityShader::kCutout:
        return Cutout("_Cutoff", "_Color");
      case UnityShader::kUnnamed:
      case UnityShader::kCustom:
        break;
    }
    return AlphaOfUnknownShader();
  }

  bool HasSmoothnessInAlbedo() const {
    if (Number("_SmoothnessTextureChannel") != 1) return false;
    if (shader_ == UnityShader::kStandard) return true;
    if (shader_ == UnityShader::kCustom) return !AlphaOfUnknownShader().content;
    // The universal pipeline offers it only for opaque surfaces.
    return (shader_ == UnityShader::kUniversal || shader_ == UnityShader::kUnnamed) &&
           Number("_Surface") == 0;
  }

  const KnownSlot* SlotOf(std::string_view property) const {
    std::span<const KnownSlot> own;
    if (HasSmoothnessInAlbedo()) own = kUnitySmoothnessInAlbedo;
    if (shader_ == UnityShader::kAutodesk) own = kUnityAutodesk;
    if (shader_ == UnityShader::kHighDefinition) own = kUnityDetail;
    if (shader_ == UnityShader::kCubeSky) own = kUnityCubeSky;
    const KnownSlot* slot = FindKnownSlot(own, property);
    return slot != nullptr ? slot : FindKnownSlot(kUnitySlots, property);
  }

  std::optional<ImageUse> UseOf(std::string_view property) const {
    const KnownSlot* slot = SlotOf(property);
    if (slot == nullptr) {
      const std::optional<SlotKind> kind = ReadSlotKey(property).kind;
      return kind ? std::optional(UseUnderKey(property, *kind, UseStrength::kKey)) : std::nullopt;
    }
    ImageUse use = UseOfKnownSlot(*slot, QuoteName(property));
    if (slot->LeavesAlphaOpen()) AlphaOfMainColor().ApplyTo(use);
    if (shader_ == UnityShader::kCustom) {
      // It most likely reads what Unity's own shaders do, but may read more.
      use.channels = use.channels == ChannelsNamed("r") ? ChannelSet() : ChannelsNamed("rgba");
      if (use.alpha == AlphaContent::kUnread) use.alpha.reset();
    }
    return use;
  }

  UnityShader shader_ = UnityShader::kUnnamed;
  bool is_variant_ = false;
  bool clips_by_keyword_ = false;
  bool blends_by_keyword_ = false;
  std::vector<std::pair<std::string_view, std::string_view>> textures_;  // Properties and GUIDs.
  std::map<std::string_view, double> numbers_;
};

std::vector<MaterialImage> ParseUnityMaterial(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  return UnityMaterial(tree).Images();
}

bool IsUnityYaml(std::string_view start) { return start.find("!u!") != std::string_view::npos; }

}  // namespace

extern const MaterialReader kUnityMaterialReader = {MaterialKind::kEngine, ".mat .terrainlayer", 4 << 20,
                                                    ParseUnityMaterial, IsUnityYaml};

}  // namespace lintex
