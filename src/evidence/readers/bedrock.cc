// The texture sets of Minecraft's Bedrock Edition, by Mojang's "Texture Sets Documentation". Each layer is
// the name of an image beside the file, or a constant.
#include "base/spelling.h"
#include "evidence/key_tree.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"

namespace lintex {
namespace {

// A block's or an entity's own definition says what becomes of the color's alpha.
constexpr KnownSlot kBedrockLayers[] = {{"color", SlotKind::kColor, "ccc?"},
                                        {"normal", SlotKind::kNormal, "nnn-"},
                                        {"heightmap", SlotKind::kData, "d---"},
                                        {"metalness_emissive_roughness", SlotKind::kData, "ddr-"},
                                        {"metalness_emissive_roughness_subsurface", SlotKind::kData, "ddrd"}};

std::vector<MaterialImage> ParseTextureSet(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  std::vector<MaterialImage> images;
  for (const KeyTree::Node& node : tree.nodes()) {
    const KnownSlot* layer = FindKnownSlot(kBedrockLayers, node.key());
    if (layer != nullptr && !node.value().empty() && !node.value().starts_with('#'))
      images.push_back({std::string(node.value()), {UseOfKnownSlot(*layer, QuoteName(node.key()))}});
  }
  return images;
}

}  // namespace

extern const MaterialReader kBedrockReader = {
    .kind = MaterialKind::kEngine,
    .max_bytes = 1 << 20,
    .parse = ParseTextureSet,
    .takes_name = [](std::string_view name) { return name.ends_with(".texture_set.json"); }};

}  // namespace lintex
