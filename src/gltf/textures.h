// Which of a model's textures can take a new image, and which images must stay as they are.
#pragma once

#include <map>
#include <set>

#include "gltf/document.h"

namespace lintex::gltf {

// The image of each such texture. It leaves out those that have KHR_texture_basisu already, and those whose
// texels are IDs or metadata, which must stay exact.
std::map<size_t, size_t> FindConvertible(Json& root);

// What an extension reads past the textures' own extensions, and so as PNG or JPEG: a VRM's thumbnail, or the
// faces of an image-based light.
struct PlainlyRead {
  std::set<size_t> images;
  std::set<size_t> textures;
};
PlainlyRead FindPlainlyRead(const Json& root);

}  // namespace lintex::gltf
