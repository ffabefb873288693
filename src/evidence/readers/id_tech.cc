// Quake 3's shaders and Doom 3's materials, with the keywords that their descendants added. Sources: the
// "Quake III Arena Shader Manual", and id's "Making DOOM 3 Mods: Materials".
#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

constexpr std::pair<SlotKind, std::string_view> kIdTechMaps[] = {
    {SlotKind::kColor, "diffusemap glowmap emissivemap fullbrightmap"},
    {SlotKind::kNormal, "normalmap normalheightmap normalparallaxmap heathazemap"},
    {SlotKind::kBump, "bumpmap"},
    {SlotKind::kColorIfHued, "specularmap specmap"},
    {SlotKind::kData, "heightmap physicalmap rmaomap ormmap glossmap"}};

std::optional<SlotKind> KindOfIdTechMap(std::string_view keyword) {
  for (const auto& [kind, keywords] : kIdTechMaps) {
    if (IsListed(keyword, keywords)) return kind;
  }
  return std::nullopt;
}

class IdTechReader {
 public:
  std::vector<MaterialImage> Read(const KeyTree& tree) {
    for (const KeyTree::Node& node : tree.nodes()) ReadBlock(node);
    return std::move(images_);
  }

 private:
  // A stage is color unless "blend bumpmap" or "stage normalMap" says otherwise, before or after its map.
  static std::optional<SlotKind> KindOfStage(const KeyTree::Node& block) {
    for (const KeyTree::Node* node = block.first_child; node != nullptr; node = node->next_sibling) {
      for (size_t i = 0; i + 1 < node->words.size(); ++i) {
        const std::string keyword = ToLower(node->words[i]);
        if (keyword != "blend" && keyword != "stage") continue;
        const std::string value = ToLower(node->words[i + 1]);
        if (value.ends_with("map") && value != "colormap") return KindOfIdTechMap(value);
      }
    }
    return SlotKind::kColor;
  }

  void ReadBlock(const KeyTree::Node& block) {
    const std::optional<SlotKind> stage = KindOfStage(block);
    for (const KeyTree::Node* node = block.first_child; node != nullptr; node = node->next_sibling) {
      // A whole stage may stand on one line.
      for (size_t i = 0; i + 1 < node->words.size(); ++i) {
        const std::string keyword = ToLower(node->words[i]);
        const std::string slot = QuoteName(node->words[i]);
        if (keyword == "blend" || keyword == "stage") {
          ++i;
        } else if (const std::optional<SlotKind> kind = KindOfIdTechMap(keyword)) {
          AddImage(*node, i + 1, UseUnderKey(node->words[i], *kind));
          ++i;
        } else if (stage && IsListed(keyword, "map clampmap")) {
          AddImage(*node, ++i, {*stage, "a stage's " + slot});
        } else if (stage && IsListed(keyword, "animmap clampanimmap")) {
          for (i += 2; i < node->words.size(); ++i) AddImage(*node, i, {*stage, "a stage's " + slot});
        } else if (IsListed(keyword, "qer_editorimage q3map_lightimage")) {
          AddImage(*node, ++i, {SlotKind::kColor, slot, UseStrength::kKey});
        } else if (keyword == "skyparms") {
          for (const char* side : {"_rt", "_lf", "_ft", "_bk", "_up", "_dn"})
            images_.push_back({std::string(node->words[i + 1]) + side, {{SlotKind::kColor, slot}}});
        } else if (const SlotKey key = ReadSlotKey(keyword); i == 0 && key.kind && key.says_texture) {
          AddImage(*node, ++i, {*key.kind, slot, UseStrength::kKey});
        }
      }
    }
  }

  // The word is a name, or one of Doom 3's image programs: `addnormals(a, heightmap(b, 4))`.
  void AddImage(const KeyTree::Node& node, size_t word, ImageUse use) {
    const std::string name = ToLower(node.words[word]);
    if (IsListed(name, "heightmap makealpha")) {
      use.kind = SlotKind::kData;
    } else if (!IsListed(name, "addnormals smoothnormals add scale invertalpha invertcolor makeintensity")) {
      if (!ParseDouble(name)) images_.push_back({std::string(node.words[word]), {std::move(use)}});
      return;
    }
    if (word + 1 < node.words.size()) return;  // The brackets belong to the last word.
    for (const KeyTree::Node* argument = node.first_child; argument != nullptr;
         argument = argument->next_sibling) {
      if (argument->words.size() == 1) AddImage(*argument, 0, use);
    }
  }

  std::vector<MaterialImage> images_;
};

std::vector<MaterialImage> ParseIdTech(const MaterialSource& source) {
  return IdTechReader().Read(KeyTree(source.bytes));
}

// Unity and Godot keep the code of shaders under the same extension.
bool IsNoShaderCode(std::string_view start) {
  return start.find("Shader \"") == std::string_view::npos &&
         start.find("shader_type") == std::string_view::npos;
}

}  // namespace

extern const MaterialReader kIdTechReader = {MaterialKind::kEngine, ".shader .mtr", 4 << 20, ParseIdTech,
                                             IsNoShaderCode};

}  // namespace lintex
