#include "evidence/readers/godot_property.h"

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/slot_key.h"

namespace lintex {

std::optional<ImageUse> UseOfGodotProperty(std::string_view type, std::string_view property) {
  // The textures of BaseMaterial3D, Decal and CanvasTexture in Godot's class reference, and their names in
  // Godot 3.
  constexpr std::pair<SlotKind, std::string_view> kProperties[] = {
      {SlotKind::kColor,
       "albedo_texture emission_texture detail_albedo diffuse_texture texture_albedo "
       "texture_emission panorama"},
      {SlotKind::kNormal, "normal_texture detail_normal normal_map bent_normal_texture"},
      {SlotKind::kData,
       "metallic_texture roughness_texture orm_texture ao_texture heightmap_texture depth_texture "
       "rim_texture clearcoat_texture anisotropy_flowmap subsurf_scatter_texture "
       "refraction_texture detail_mask texture_orm"}};
  const std::string slot = QuoteName(property);
  // The normal state of a button, but the normal map of a decal.
  if (property == "texture_normal" || property == "normal")
    return ImageUse{type == "Decal" ? SlotKind::kNormal : SlotKind::kColor, slot, UseStrength::kKey};
  for (const auto& [kind, properties] : kProperties) {
    if (!IsListed(property, properties)) continue;
    ImageUse use = UseUnderKey(property, kind);
    if (IsListed(property, "orm_texture texture_orm")) use.roughness = RoughnessUse{Channel::kGreen};
    return use;
  }
  if (IsListed(property, "texture atlas texture_pressed texture_hover texture_disabled texture_focused"))
    return ImageUse{SlotKind::kColor, slot,
                    type.starts_with("VisualShader") ? UseStrength::kDefault : UseStrength::kKey};
  // Such as "shader_parameter/roughness_map".
  const SlotKey key = ReadSlotKey(property.substr(property.rfind('/') + 1));
  const bool is_theme = property.starts_with("theme") || property.starts_with("custom_") || type == "Theme";
  if (!key.kind || is_theme) return std::nullopt;
  return UseUnderKey(property, *key.kind, UseStrength::kKey);
}

}  // namespace lintex
