// Quake 3's shaders and Doom 3's materials, with the keywords that their descendants added. Sources: the
// "Quake III Arena Shader Manual", and id's "Making DOOM 3 Mods: Materials".
#include <algorithm>
#include <utility>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

constexpr KnownSlot kIdTechSlots[] = {
    {"map clampmap animmap clampanimmap colormap diffusemap", SlotKind::kColor, "ccc?"},
    {"glowmap emissivemap fullbrightmap", SlotKind::kColor, "ccc-"},
    {"normalmap heathazemap", SlotKind::kNormal, ""},
    {"normalheightmap normalparallaxmap", SlotKind::kNormal, "nnnd"},
    {"bumpmap", SlotKind::kBump, ""},
    {"specularmap specmap", SlotKind::kColorIfHued, "cccs"},
    {"physicalmap ormmap", SlotKind::kData, "drd-"},
    {"heightmap rmaomap glossmap", SlotKind::kData, ""}};
constexpr std::string_view kIdTechStageMaps = "map clampmap animmap clampanimmap";

// The words of a stage or a material in lower case, without those of the blocks inside it.
class IdTechBlock {
 public:
  explicit IdTechBlock(const KeyTree::Node& block) {
    for (const KeyTree::Node* node = block.first_child; node != nullptr; node = node->next_sibling) {
      for (const std::string_view word : node->words) words_.push_back(ToLower(word));
    }
  }

  // A stage is color unless "blend bumpmap" or "stage normalMap" says otherwise, before or after its map.
  const KnownSlot* SlotOfStage() const {
    for (const char* keyword : {"blend", "stage"}) {
      if (After(keyword).ends_with("map")) return FindKnownSlot(kIdTechSlots, After(keyword));
    }
    return FindKnownSlot(kIdTechSlots, "map");
  }

  AlphaSetting Alpha() const {
    if (Has("alphatest")) return AlphaSetting::Cutout(ParseDouble(After("alphatest")).value_or(0));
    const std::string_view test = After("alphafunc");
    if (test == "lt128") return {AlphaContent::kData};  // It shows the clear texels.
    if (!test.empty()) return AlphaSetting::Cutout(test == "ge128" ? 0.5 : 0);
    const std::string_view keyword = Has("blendfunc") ? "blendfunc" : "blend";
    const std::string_view source = After(keyword);
    const std::string_view destination = After(keyword, 2);
    if (source == "blend" || source == "gl_src_alpha") return {AlphaContent::kOpacity};
    // The color is premultiplied, which only the image can confirm.
    if (source == "gl_one" && destination == "gl_one_minus_src_alpha") return {};
    const bool is_mask = source.ends_with("_src_alpha") || destination.ends_with("_src_alpha");
    return {is_mask ? AlphaContent::kData : AlphaContent::kUnread};
  }

  bool Clamps() const {
    return Has("clampmap") || Has("clampanimmap") || Has("clamp") || Has("zeroclamp") ||
           Has("alphazeroclamp");
  }
  bool Has(std::string_view word) const { return std::ranges::find(words_, word) != words_.end(); }

 private:
  std::string_view After(std::string_view word, ptrdiff_t distance = 1) const {
    const auto found = std::ranges::find(words_, word);
    return words_.end() - found > distance ? std::string_view(found[distance]) : std::string_view();
  }

  std::vector<std::string> words_;
};

class IdTechReader {
 public:
  std::vector<MaterialImage> Read(const KeyTree& tree) {
    const KeyTree::Node* root = tree.nodes().data();
    for (const KeyTree::Node& node : tree.nodes()) {
      if (node.parent == root) FinishMaterial();
      if (node.first_child != nullptr) ReadBlock(node);
    }
    FinishMaterial();
    return std::move(images_);
  }

 private:
  void FinishMaterial() {
    const std::span<MaterialImage> own =
        std::span(images_).subspan(std::exchange(first_of_material_, images_.size()));
    YieldToOpacity(own);
    // A stage leaves its alpha in the frame, where a later one may blend by it.
    if (!std::exchange(reads_frame_alpha_, false)) return;
    for (MaterialImage& image : own) {
      if (image.uses[0].alpha == AlphaContent::kUnread)
        AlphaSetting{AlphaContent::kData}.ApplyTo(image.uses[0]);
    }
  }

  void ReadBlock(const KeyTree::Node& block) {
    const IdTechBlock settings(block);
    const KnownSlot* const stage = settings.SlotOfStage();
    const AlphaSetting alpha = settings.Alpha();
    const Wrap wrap = settings.Clamps() ? Wrap::kClamp : Wrap::kRepeat;
    const bool is_nearest = settings.Has("nearest");
    reads_frame_alpha_ |= settings.Has("gl_dst_alpha") || settings.Has("gl_one_minus_dst_alpha");
    const auto use_of = [&](const KnownSlot& slot, std::string description) {
      ImageUse use = UseOfKnownSlot(slot, std::move(description));
      if (slot.LeavesAlphaOpen()) alpha.ApplyTo(use);
      use.wrap = wrap;
      if (is_nearest) use.sampling = Sampling::kExact;
      return use;
    };
    for (const KeyTree::Node* node = block.first_child; node != nullptr; node = node->next_sibling) {
      // A whole stage may stand on one line.
      for (size_t i = 0; i + 1 < node->words.size(); ++i) {
        const std::string keyword = ToLower(node->words[i]);
        const std::string slot = QuoteName(node->words[i]);
        if (keyword == "blend" || keyword == "stage") {
          ++i;
        } else if (IsListed(keyword, kIdTechStageMaps)) {
          // An animation has its rate, and then its frames.
          const bool is_animated = keyword.ends_with("animmap");
          const size_t end = is_animated ? node->words.size() : i + 2;
          for (size_t word = i + (is_animated ? 2 : 1); stage != nullptr && word < end; ++word)
            AddImage(*node, word, use_of(*stage, "a stage's " + slot));
          i = end - 1;
        } else if (const KnownSlot* known = FindKnownSlot(kIdTechSlots, keyword)) {
          ImageUse use = use_of(*known, slot);
          if (keyword == "glossmap") use.roughness = RoughnessUse{std::nullopt, true};
          AddImage(*node, ++i, std::move(use));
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
      use = {.kind = SlotKind::kData, .slot = use.slot, .strength = use.strength, .wrap = use.wrap};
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
  size_t first_of_material_ = 0;  // In images_.
  bool reads_frame_alpha_ = false;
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
