// Which of a model's textures can take KHR_texture_basisu, and from which image.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gltf/document.h"

namespace lintex::gltf {

inline constexpr const char* kBasisExtension = "KHR_texture_basisu";
// These give a texture the same picture in another file format.
inline constexpr const char* kOtherFormatExtensions[] = {"EXT_texture_webp", "EXT_texture_avif",
                                                         "MSFT_texture_dds"};

// The image of each such texture. It leaves out those that have the extension already, and those whose texels
// are IDs or metadata, which must stay exact.
std::map<size_t, size_t> FindConvertible(Json& root);

}  // namespace lintex::gltf
