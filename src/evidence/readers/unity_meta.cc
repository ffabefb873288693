// Unity's import settings, as in "wall.png.meta". The numbers are those of TextureImporterType in Unity's
// scripting reference. Cocos Creator and LayaAir keep an image's UUID in a file of the same name.
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "evidence/texture_name.h"

namespace lintex {
namespace {

ImageUse UseOfUnityImporter(const KeyTree& tree, std::string_view name) {
  using enum UseStrength;
  const auto is_on = [&](std::string_view key) { return tree.Find(key) == "1"; };
  const std::string_view type = tree.Find("textureType");
  // Before Unity 5.5, the types -1 and 5 left it to other settings.
  if (type == "1" || (IsListed(type, "-1 5") && is_on("externalNormalMap"))) {
    if (is_on("convertToNormalMap"))
      return {SlotKind::kData, "the setting Create from Grayscale", kSetSidecar};
    return {SlotKind::kNormal, "the texture type Normal Map", kSetSidecar};
  }
  if (type == "10") return {SlotKind::kData, "the texture type Single Channel", kSetSidecar};
  if (IsListed(type, "11 12"))
    return {SlotKind::kData, "the texture type for baked shadows or directions", kSetSidecar};
  // These are drawn as they are stored, whatever the sRGB setting says.
  if (IsListed(type, "2 7")) return {SlotKind::kColor, "the texture type GUI or Cursor", kSetSidecar};
  const std::string_view srgb = tree.Find("sRGBTexture");
  // Float pixels and skies hold light that needs no curve.
  const bool may_be_light = IsSidecarOfFloats(name) || tree.Find("textureShape") == "2";
  if (!may_be_light && (srgb.empty() ? is_on("linearTexture") : srgb == "0"))
    return {SlotKind::kNotColor, "the setting sRGB off", kSetSidecar};
  // It is the default of a 2D project.
  if (type == "8") return {SlotKind::kColor, "the texture type Sprite", kKey};
  return {SlotKind::kColor, "the default import settings", kDefault};
}

// TextureWrapMode, where -1 is the default. Before Unity 2017 one setting served both axes.
std::optional<Wrap> WrapOfUnityImporter(const KeyTree& tree) {
  const auto wrap = [&](std::string_view key) -> std::optional<Wrap> {
    const std::string_view mode = tree.Find(key).empty() ? tree.Find("wrapMode") : tree.Find(key);
    if (IsListed(mode, "-1 0")) return Wrap::kRepeat;
    return mode == "1" ? Wrap::kClamp : mode == "2" ? std::optional(Wrap::kMirror) : std::nullopt;
  };
  const bool is_cube = tree.Find("textureShape") == "2";
  return !is_cube && wrap("wrapU") == wrap("wrapV") ? wrap("wrapU") : std::nullopt;
}

void ApplyUnitySettings(const KeyTree& tree, ImageUse& use) {
  use.wrap = WrapOfUnityImporter(tree);
  if (tree.Find("filterMode") == "0") use.sampling = Sampling::kExact;  // FilterMode.Point
  // TextureImporterAlphaSource: under None and From Gray Scale, the file's own alpha is dropped.
  if (IsListed(tree.Find("alphaUsage"), "0 2")) return AlphaSetting{AlphaContent::kUnread}.ApplyTo(use);
  if (tree.Find("alphaIsTransparency") == "1") use.alpha = AlphaContent::kOpacity;
  if (tree.Find("mipMapsPreserveCoverage") == "1")
    AlphaSetting::Cutout(ParseDouble(tree.Find("alphaTestReferenceValue")).value_or(0.5)).ApplyTo(use);
}

std::vector<MaterialImage> ParseUnityMeta(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  MaterialImage image{.asset_id = ToLower(tree.Find("guid"))};
  const std::string_view uuid = tree.Find("uuid");
  if (image.asset_id.empty()) image.asset_id = ToLower(uuid);
  // LayaAir has a textureType too, with other numbers.
  if (uuid.empty() && !tree.Find("textureType").empty())
    ApplyUnitySettings(tree, image.uses.emplace_back(UseOfUnityImporter(tree, source.name)));
  return {std::move(image)};
}

}  // namespace

extern const MaterialReader kUnityMetaReader = {MaterialKind::kSidecar, ".meta", 4 << 20, ParseUnityMeta};

}  // namespace lintex
