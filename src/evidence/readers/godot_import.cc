// Godot's import settings, as in "wall.png.import". The editor itself turns some on when it sees the texture
// in a material.
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/texture_name.h"

namespace lintex {
namespace {

ImageUse UseOfGodotImporter(const KeyTree& tree, std::string_view name) {
  using enum UseStrength;
  if (tree.Find("compress/normal_map") == "1")
    return {SlotKind::kNormal, "the setting Normal Map", kSetSidecar};
  // Godot 3: 0 is off, 1 is on, 2 is the default. Off is also how 2D art avoids a conversion.
  if (tree.Find("flags/srgb") == "1") return {SlotKind::kColor, "the setting sRGB on", kSetSidecar};
  // Godot 4: 2 to 5 name the channel that holds roughness, and 6 is gray.
  if (const int64_t mode = ParseInteger(tree.Find("roughness/mode")).value_or(0); mode >= 2) {
    ImageUse use{SlotKind::kData, "the setting Roughness", kKey};
    use.roughness = RoughnessUse{mode <= 5 ? std::optional(static_cast<Channel>(mode - 2)) : std::nullopt};
    return use;
  }
  if (tree.Find("compress/channel_pack") == "1" && !IsSidecarOfFloats(name))
    return {SlotKind::kNotColor, "the setting Channel Pack, which is not sRGB friendly", kKey};
  return {SlotKind::kColor, "the default import settings", kDefault};
}

std::vector<MaterialImage> ParseGodotImport(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  if (tree.Find("importer").find("texture") == std::string_view::npos) return {};
  ImageUse use = UseOfGodotImporter(tree, source.name);
  // Only Godot 3 has these. Godot 4 leaves them to the material.
  if (tree.Find("flags/filter") == "false") use.sampling = Sampling::kExact;
  if (const std::string_view repeat = tree.Find("flags/repeat"); !repeat.empty())
    use.wrap = repeat == "2" ? Wrap::kMirror : IsListed(repeat, "1 true") ? Wrap::kRepeat : Wrap::kClamp;
  return {{.uses = {use}}};
}

}  // namespace

extern const MaterialReader kGodotImportReader = {MaterialKind::kSidecar, ".import", 1 << 20,
                                                  ParseGodotImport};

}  // namespace lintex
