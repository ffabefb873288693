// Shared by the readers of Godot's text and binary resources.
#pragma once

#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "evidence/material.h"

namespace lintex {

// A resource or a node. A file leaves out the properties that have their default values.
struct GodotObject {
  std::string_view type;
  std::vector<std::pair<std::string_view, std::string_view>> textures;  // Properties and paths.
  std::map<std::string_view, double> numbers;  // True is 1, and of a color only the alpha is kept.
  bool has_all_numbers = true;
};

// Appends what the object does with its textures.
void AddImagesOfGodotObject(const GodotObject& object, std::vector<MaterialImage>& images);

}  // namespace lintex
