// The names by which engines refer to textures.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lintex {

// Whether the name ends like an image, or like a texture that an engine has cooked from one.
bool HasTextureExtension(std::string_view name);

// Whether any word of the text does. It is much faster than parsing the text.
bool MentionsTextureFile(std::string_view text);

// Whether a sidecar, such as "sky.exr.meta", is that of a file that always holds floats.
bool IsSidecarOfFloats(std::string_view name);

// A reference, reduced to what it shares with the path of the source image. Engines name "wall.png" as
// "wall", "wall.dds" or "res://Textures\Wall.png".
struct TextureName {
  std::vector<std::string> parts;  // In NameKey's spelling; the last has no extension. They may hold "..".
  bool is_rooted = false;          // It starts at the project's root, and not at the material.
  bool is_godots = false;          // That root is the folder of a project.godot.
  bool is_foreign = false;         // It starts at a drive or a home folder, on its author's machine.
};
TextureName ParseTextureName(std::string_view reference);

// The last part of a TextureName for this file name.
std::string TextureStem(std::string_view file_name);

}  // namespace lintex
