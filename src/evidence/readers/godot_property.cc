// The table follows the shaders that Godot 3 and 4 generate, in scene/resources/material.cpp.
#include "evidence/readers/godot_property.h"

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/known_slot.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

// Of BaseMaterial3D, SpatialMaterial, Decal, CanvasTexture and the skies.
constexpr KnownSlot kGodotSlots[] = {
    {"albedo_texture", SlotKind::kColor, "ccc?"},
    {"detail_albedo diffuse_texture texture_albedo", SlotKind::kColor, "ccco"},
    {"emission_texture texture_emission panorama", SlotKind::kColor, "ccc-"},
    {"normal_texture detail_normal normal_map bent_normal_texture", SlotKind::kNormal, "nnn-"},
    {"orm_texture texture_orm", SlotKind::kData, "drd-"},
    // A property such as "roughness_texture_channel" may choose another channel for these two rows.
    {"roughness_texture", SlotKind::kData, "r---"},
    {"metallic_texture ao_texture refraction_texture", SlotKind::kData, "d---"},
    {"heightmap_texture depth_texture subsurf_scatter_texture detail_mask", SlotKind::kData, "d---"},
    {"rim_texture clearcoat_texture", SlotKind::kData, "dd--"},
    {"anisotropy_flowmap", SlotKind::kData, "dd-d"}};

constexpr std::string_view kGodot4Materials = "StandardMaterial3D ORMMaterial3D";
constexpr std::string_view kGodot3Material = "SpatialMaterial";
constexpr std::string_view kGodotSprites3D = "Sprite3D AnimatedSprite3D";
constexpr std::string_view kGodotCanvasItems =
    "Sprite Sprite2D TextureRect NinePatchRect TextureButton Polygon2D";

double GodotNumber(const GodotObject& object, std::string_view name, double otherwise = 0) {
  const auto found = object.numbers.find(name);
  return found == object.numbers.end() ? otherwise : found->second;
}

AlphaSetting AlphaOfGodotAlbedo(const GodotObject& material) {
  constexpr double kAlphaScissor = 2;  // BaseMaterial3D.Transparency
  constexpr double kFadesByAlpha = 1;  // BaseMaterial3D.DistanceFadeMode
  const auto number = [&](std::string_view name, double otherwise = 0) {
    return GodotNumber(material, name, otherwise);
  };
  const double factor = number("albedo_color", 1);
  if (number("transparency") == kAlphaScissor)
    return AlphaSetting::Cutout(number("alpha_scissor_threshold", 0.5), factor);
  if (number("params_use_alpha_scissor") != 0)
    return AlphaSetting::Cutout(number("params_alpha_scissor_threshold", 0.98), factor);
  for (const char* name : {"transparency", "flags_transparent", "refraction_enabled", "proximity_fade_enable",
                           "proximity_fade_enabled", "shadow_to_opacity", "flags_use_shadow_to_opacity"}) {
    if (number(name) != 0) return {AlphaContent::kOpacity};
  }
  return {number("distance_fade_mode") == kFadesByAlpha ? AlphaContent::kOpacity : AlphaContent::kUnread};
}

void ApplyGodotChannel(const GodotObject& object, std::string_view property, ImageUse& use) {
  const auto chosen = object.numbers.find(fmt::format("{}_channel", property));
  if (chosen == object.numbers.end()) return;
  if (chosen->second >= 0 && chosen->second <= static_cast<int>(Channel::kAlpha))
    return ReadOnlyChannel(static_cast<Channel>(static_cast<int>(chosen->second)), use);
  use.channels = ChannelsNamed("rgb");  // Their mean.
  if (use.roughness) use.roughness->channel.reset();
}

// Godot 3 keeps these settings with the image, in its .import file.
void ApplyGodotSampler(const GodotObject& object, ImageUse& use) {
  const bool is_material = IsListed(object.type, kGodot4Materials);
  if (is_material) use.wrap = GodotNumber(object, "texture_repeat", 1) != 0 ? Wrap::kRepeat : Wrap::kClamp;
  const auto filter = object.numbers.find("texture_filter");
  if (filter == object.numbers.end()) return;
  // Both lists of filters alternate between nearest and linear. That of canvas items starts with "inherit".
  const auto is_one_of = [&](double first) {
    return filter->second == first || filter->second == first + 2 || filter->second == first + 4;
  };
  const bool is_3d = is_material || IsListed(object.type, kGodotSprites3D);
  if (is_3d ? is_one_of(0)
            : (IsListed(object.type, kGodotCanvasItems) || object.type == "CanvasTexture") && is_one_of(1))
    use.sampling = Sampling::kExact;
}

ImageUse UseOfGodotSlot(const GodotObject& object, const KnownSlot& slot, std::string_view property) {
  const bool is_material = IsListed(object.type, kGodot4Materials) || object.type == kGodot3Material;
  // A script's own property of such a name may be read in any way, and so may one whose settings are unknown.
  if (!object.has_all_numbers ||
      !(is_material || IsListed(object.type, "Decal CanvasTexture") || property == "panorama")) {
    ImageUse use = UseUnderKey(property, slot.kind);
    if (property.find("orm_") == 0 || property.ends_with("_orm"))
      use.roughness = RoughnessUse{Channel::kGreen};
    return use;
  }
  ImageUse use = UseOfKnownSlot(slot, QuoteName(property));
  if (slot.LeavesAlphaOpen()) AlphaOfGodotAlbedo(object).ApplyTo(use);
  ApplyGodotChannel(object, property, use);
  return use;
}

std::optional<ImageUse> UseOfGodotProperty(const GodotObject& object, std::string_view property) {
  const std::string_view type = object.type;
  // The normal state of a button, but the normal map of a decal.
  const bool says_normal = property == "texture_normal" || property == "normal";
  if (says_normal && type == "Decal")
    return ImageUse{SlotKind::kNormal, QuoteName(property), UseStrength::kKey};
  if (const KnownSlot* slot = FindKnownSlot(kGodotSlots, property))
    return UseOfGodotSlot(object, *slot, property);
  if (says_normal ||
      IsListed(property, "texture atlas texture_pressed texture_hover texture_disabled texture_focused")) {
    ImageUse use{
        SlotKind::kColor, QuoteName(property),
        type.starts_with("VisualShader") && !says_normal ? UseStrength::kDefault : UseStrength::kKey};
    if (IsListed(type, kGodotCanvasItems) || IsListed(type, kGodotSprites3D))
      use.alpha = AlphaContent::kOpacity;
    return use;
  }
  // Such as "shader_parameter/roughness_map".
  const SlotKey key = ReadSlotKey(property.substr(property.rfind('/') + 1));
  const bool is_theme = property.starts_with("theme") || property.starts_with("custom_") || type == "Theme";
  if (!key.kind || is_theme) return std::nullopt;
  return UseUnderKey(property, *key.kind, UseStrength::kKey);
}

}  // namespace

void AddImagesOfGodotObject(const GodotObject& object, std::vector<MaterialImage>& images) {
  const size_t first = images.size();
  for (const auto& [property, path] : object.textures) {
    std::optional<ImageUse> use = UseOfGodotProperty(object, property);
    if (!use) continue;
    if (object.has_all_numbers) ApplyGodotSampler(object, *use);
    images.push_back({std::string(path), {*use}});
  }
  YieldToOpacity(std::span(images).subspan(first));
}

}  // namespace lintex
