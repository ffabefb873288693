// Unity's materials and terrain layers in text form. They name each texture by the GUID in its .meta file.
#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

// Those of Unity's own shaders, in the built-in, universal and high-definition pipelines.
constexpr std::string_view kUnityProperties =
    "_MainTex _BaseMap _BaseColorMap _EmissionMap _EmissiveColorMap _DetailAlbedoMap _BumpMap _NormalMap "
    "_DetailNormalMap _MetallicGlossMap _SpecGlossMap _OcclusionMap _ParallaxMap _HeightMap _MaskMap "
    "_DetailMask "
    "m_DiffuseTexture m_NormalMapTexture m_MaskMapTexture";
constexpr std::string_view kUnitySkyboxProperties = "_FrontTex _BackTex _LeftTex _RightTex _UpTex _DownTex";

// `reference` holds the GUID. It is `_MainTex: {m_Texture: {guid}}`, or before Unity 2017
// `first: {name: _MainTex}, second: {m_Texture: {guid}}`.
std::string_view PropertyOf(const KeyTree::Node& reference, std::string_view last_name) {
  if (reference.key() != "m_Texture") return reference.key();
  return reference.parent->key() == "second" ? last_name : reference.parent->key();
}

std::vector<MaterialImage> ParseUnityMaterial(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  std::vector<MaterialImage> images;
  std::string_view last_name;
  for (const KeyTree::Node& node : tree.nodes()) {
    if (node.key() == "name") last_name = node.value();
    if (node.key() != "guid") continue;
    const std::string_view property = PropertyOf(*node.parent, last_name);
    const SlotKey key = ReadSlotKey(property);
    if (IsListed(property, kUnitySkyboxProperties))
      images.push_back(
          {.uses = {UseUnderKey(property, SlotKind::kColor)}, .asset_id = ToLower(node.value())});
    if (!key.kind) continue;
    const bool is_built_in = IsListed(property, kUnityProperties);
    // Unity's "bump maps" are normal maps.
    ImageUse use = UseUnderKey(property, property == "_BumpMap" ? SlotKind::kNormal : *key.kind,
                               is_built_in ? UseStrength::kSlot : UseStrength::kKey);
    if (IsListed(property, "_MaskMap m_MaskMapTexture")) use.roughness = RoughnessUse{Channel::kAlpha, true};
    images.push_back({.uses = {use}, .asset_id = ToLower(node.value())});
  }
  return images;
}

bool IsUnityYaml(std::string_view start) { return start.find("!u!") != std::string_view::npos; }

}  // namespace

extern const MaterialReader kUnityMaterialReader = {MaterialKind::kEngine, ".mat .terrainlayer", 4 << 20,
                                                    ParseUnityMaterial, IsUnityYaml};

}  // namespace lintex
