#include "gltf/textures.h"

#include "gltf/images.h"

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

// Adds the numbers under keys such as "thumbnailImage" and "specularImages".
void FindImageIndices(const Json& value, bool is_index, std::set<size_t>& images) {
  if (is_index && value.is_number_unsigned()) images.insert(value.get<size_t>());
  if (!value.is_structured()) return;
  for (const auto& member : value.items()) {
    const std::string key = value.is_object() ? member.key() : "";
    const bool names_images = key == "image" || key.ends_with("Image") || key.ends_with("Images");
    if (key != "extras")
      FindImageIndices(member.value(), value.is_object() ? names_images : is_index, images);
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
    for (const ImageType& type : ImageTypes()) {
      const char* name = type.texture_extension;
      if (name != nullptr && !owner->contains("source") && extensions.contains(name))
        owner = &extensions[name];
    }
    if (owner->contains("source")) images[at] = IndexIn(*owner, "source", ListIn(root, "images").size());
  }
  return images;
}

PlainlyRead FindPlainlyRead(const Json& root) {
  PlainlyRead found;
  FindImageIndices(ExtensionsOf(root), /*is_index=*/false, found.images);
  const Json::json_pointer vrm0_thumbnail("/VRM/meta/texture");
  if (ExtensionsOf(root).contains(vrm0_thumbnail) && ExtensionsOf(root)[vrm0_thumbnail].is_number_unsigned())
    found.textures.insert(ExtensionsOf(root)[vrm0_thumbnail].get<size_t>());
  return found;
}

}  // namespace lintex::gltf
