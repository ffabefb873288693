// The marks by which lintex knows its own ramp textures, shaders and patterns.
#pragma once

#include <filesystem>

#include "image/texture.h"

namespace lintex::ramp {

inline constexpr std::string_view kShaderMark = "// A display ramp, written by lintex.";

// The KTX2 or DDS file of a pattern, which has one level.
Bytes EncodeMarkedPattern(const Texture& texture, Container container);

// Throws, with the name, if a file is there that is not empty and has no mark.
void RefuseToReplaceUnmarked(const std::filesystem::path& path);

// The same if a .cube file is there that holds a 3D table, which no ramp does.
void RefuseToReplaceGradingTable(const std::filesystem::path& path);

}  // namespace lintex::ramp
