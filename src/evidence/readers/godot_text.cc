// Godot's resources and scenes in text form, as "TSCN file format" in its documentation describes them.
#include <map>

#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/readers/godot_property.h"

namespace lintex {
namespace {

std::optional<double> NumberOfGodotProperty(const KeyTree::Node& property) {
  constexpr int kAlphaOfColor = 3;
  if (property.value() == "true" || property.value() == "false") return property.value() == "true" ? 1 : 0;
  if (property.value() != "Color") return ParseDouble(property.value());
  const KeyTree::Node* part = property.first_child;
  for (int i = 0; i < kAlphaOfColor && part != nullptr; ++i) part = part->next_sibling;
  return part == nullptr ? std::nullopt : ParseDouble(part->key());
}

std::vector<MaterialImage> ParseGodotText(const MaterialSource& source) {
  const KeyTree tree(source.bytes, KeyTree::LongLines::kSkip);
  std::map<std::string_view, std::string_view> textures;  // Paths by ID.
  constexpr int kMaxUses = 32;  // Of one texture by one class. Large scenes have thousands.
  std::map<std::pair<std::string_view, std::string_view>, int> times_used;
  std::vector<MaterialImage> images;
  GodotObject object;
  std::string_view file_type;  // [resource] has the type of the file's first line.
  for (const KeyTree::Node& node : tree.nodes()) {
    const std::string_view key = node.key();
    if (key == "ext_resource") {
      const std::string_view path = node.After("path");
      if (node.After("type").find("Texture") != std::string_view::npos && path.size() < kMaxReferenceBytes)
        textures[node.After("id")] = path;
    } else if (key == "gd_resource") {
      file_type = node.After("type");
    } else if (key == "resource" || key == "sub_resource" || key == "node") {
      AddImagesOfGodotObject(object, images);
      object = {key == "resource" ? file_type : node.After("type")};
    } else if (node.value() == "ExtResource" && node.first_child != nullptr) {
      const auto texture = textures.find(node.first_child->key());
      if (texture != textures.end() && ++times_used[{texture->first, object.type}] <= kMaxUses)
        object.textures.emplace_back(key, texture->second);
    } else if (const std::optional<double> number =
                   node.words.size() == 2 ? NumberOfGodotProperty(node) : std::nullopt) {
      object.numbers[key] = *number;
    }
  }
  AddImagesOfGodotObject(object, images);
  return images;
}

}  // namespace

extern const MaterialReader kGodotTextReader = {MaterialKind::kEngine, ".tres .tscn .escn", 16 << 20,
                                                ParseGodotText};

}  // namespace lintex
