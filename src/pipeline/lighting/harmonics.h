// The sky's diffuse light as nine spherical harmonics.
#pragma once

#include <string>

#include "engines/lighting.h"
#include "image/cube.h"
#include "pipeline/lighting/light_tree.h"

namespace lintex {

// The text of the JSON file. `to_world` takes a direction of the sky to the engine's.
std::string DescribeHarmonics(const LightTree& tree,
                              const std::function<Direction(const Direction&)>& to_world, HarmonicsForm form,
                              Primaries primaries);

bool IsHarmonicsFile(ByteView start);

}  // namespace lintex
