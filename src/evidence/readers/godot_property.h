// Shared by the readers of Godot's text and binary resources.
#pragma once

#include <optional>
#include <string_view>

#include "usage/image_use.h"

namespace lintex {

// What a property of a resource or a node does with its texture. `type` is the class that has the property.
std::optional<ImageUse> UseOfGodotProperty(std::string_view type, std::string_view property);

}  // namespace lintex
