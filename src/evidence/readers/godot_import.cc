// Godot's import settings, as in "wall.png.import". The editor itself turns some on when it sees the texture
// in a material.
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"

namespace lintex {
namespace {

ImageUse UseOfGodotImporter(const KeyTree& tree) {
  using enum UseStrength;
  if (tree.Find("compress/normal_map") == "1")
    return {SlotKind::kNormal, "the setting Normal Map", kSetSidecar};
  // Godot 3: 0 is off, 1 is on, 2 is the default. Off is also how 2D art avoids a conversion.
  if (tree.Find("flags/srgb") == "1") return {SlotKind::kColor, "the setting sRGB on", kSetSidecar};
  // Godot 4: from 2 on, the mode names the channel that holds roughness.
  if (ParseInteger(tree.Find("roughness/mode")) >= 2) return {SlotKind::kData, "the setting Roughness", kKey};
  if (tree.Find("compress/channel_pack") == "1")
    return {SlotKind::kNotColor, "the setting Channel Pack, which is not sRGB friendly", kKey};
  return {SlotKind::kColor, "the default import settings", kDefault};
}

std::vector<MaterialImage> ParseGodotImport(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  if (tree.Find("importer").find("texture") == std::string_view::npos) return {};
  return {{.uses = {UseOfGodotImporter(tree)}}};
}

}  // namespace

extern const MaterialReader kGodotImportReader = {MaterialKind::kSidecar, ".import", 1 << 20,
                                                  ParseGodotImport};

}  // namespace lintex
