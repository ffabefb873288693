#include "gltf/textures.h"

#include <set>

namespace lintex::gltf {
namespace {

// Adds the `index` of every object within the extensions for features and metadata.
void FindExactTextures(const Json& value, bool is_within, std::set<uint64_t>& textures) {
  if (!value.is_structured()) return;
  if (is_within && value.contains("index") && value["index"].is_number())
    textures.insert(NumberIn(value, "index"));
  for (const auto& member : value.items()) {
    const bool enters = value.is_object() &&
                        (member.key() == "EXT_mesh_features" || member.key() == "EXT_structural_metadata");
    FindExactTextures(member.value(), is_within || enters, textures);
  }
}

}  // namespace

std::map<size_t, size_t> FindConvertible(Json& root) {
  std::set<uint64_t> exact;
  FindExactTextures(root, /*is_within=*/false, exact);
  std::map<size_t, size_t> images;
  const std::span<Json> textures = ListIn(root, "textures");
  for (size_t at = 0; at < textures.size(); ++at) {
    const Json& extensions = ExtensionsOf(textures[at]);
    if (exact.contains(at) || extensions.contains(kBasisExtension)) continue;
    const Json* owner = &textures[at];
    for (const char* name : kOtherFormatExtensions) {
      if (!owner->contains("source") && extensions.contains(name)) owner = &extensions[name];
    }
    if (owner->contains("source")) images[at] = IndexIn(*owner, "source", ListIn(root, "images").size());
  }
  return images;
}

}  // namespace lintex::gltf
