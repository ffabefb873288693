// Godot's resources and scenes in text form, as "TSCN file format" in its documentation describes them.
#include <map>

#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/readers/godot_property.h"

namespace lintex {
namespace {

std::vector<MaterialImage> ParseGodotText(const MaterialSource& source) {
  const KeyTree tree(source.bytes, KeyTree::LongLines::kSkip);
  std::map<std::string_view, std::string_view> textures;  // Paths by ID.
  constexpr int kMaxUses = 32;
  std::map<std::string_view, int> times_used;
  std::vector<MaterialImage> images;
  std::string_view type;  // Of the section; [resource] has that of the file's first line.
  std::string_view file_type;
  for (const KeyTree::Node& node : tree.nodes()) {
    const std::string_view key = node.key();
    if (key == "ext_resource") {
      const std::string_view path = node.After("path");
      if (node.After("type").find("Texture") != std::string_view::npos && path.size() < kMaxReferenceBytes)
        textures[node.After("id")] = path;
    } else if (key == "gd_resource") {
      file_type = node.After("type");
    } else if (key == "resource" || key == "sub_resource" || key == "node") {
      type = key == "resource" ? file_type : node.After("type");
    } else if (node.value() == "ExtResource" && node.first_child != nullptr) {
      const auto texture = textures.find(node.first_child->key());
      // Large scenes use one texture thousands of times.
      if (texture == textures.end() || ++times_used[texture->first] > kMaxUses) continue;
      if (const std::optional<ImageUse> use = UseOfGodotProperty(type, key))
        images.push_back({std::string(texture->second), {*use}});
    }
  }
  return images;
}

}  // namespace

extern const MaterialReader kGodotTextReader = {MaterialKind::kEngine, ".tres .tscn .escn", 16 << 20,
                                                ParseGodotText};

}  // namespace lintex
