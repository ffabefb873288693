// The long tail of XML, JSON, YAML and key-value materials. Wherever such a file names an image, the nearest
// key that reads like a texture slot is evidence of its role:
//   normalMap = "a.png"                          the statement's own key
//   <texture unit="normal" name="a.png"/>        a sibling that says what the statement is
//   "normal": {"textureMap": "a.png"}            a parent's key
//   <image id="i">a.png</image> <bump ref="i"/>  any of these, at a place that refers to the image's ID
//   "normalMap": {"__uuid__": "1b4e28ba-..."}    any of these, with the UUID of the image's sidecar
#include <algorithm>
#include <set>
#include <unordered_map>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/readers/general_settings.h"
#include "evidence/slot_key.h"
#include "evidence/texture_name.h"
#include "os/folders.h"

namespace lintex {
namespace {

// These bound the work for each name, so that time grows as the file does.
constexpr int kMaxParents = 3;
constexpr size_t kMaxWordsBack = 6;
constexpr size_t kMaxSiblings = 24;
constexpr size_t kMaxIdSteps = 16;

// JSON's \u escapes. Other backslashes part folders, or stand before a slash.
std::string WithoutUnicodeEscapes(std::string_view name) {
  std::string result;
  for (size_t i = 0; i < name.size(); ++i) {
    Bytes utf16 = {0xFE, 0xFF};
    for (; name.substr(i).starts_with("\\u") && i + 6 <= name.size(); i += 6) {
      const std::string unit =
          PercentDecode(fmt::format("%{}%{}", name.substr(i + 2, 2), name.substr(i + 4, 2)));
      if (unit.size() != 2) break;
      Append(utf16, unit);
    }
    if (utf16.size() > 2) result += DecodeText(utf16);
    if (i < name.size()) result += name[i];
  }
  return result;
}

// The UUID that a word is, in lower case, or nothing. LayaAir puts "res://" before it, and Cocos Creator the
// part of the asset after it: "@6c48a".
std::string UuidIn(std::string_view word) {
  constexpr std::string_view kForm = "00000000-0000-0000-0000-000000000000";
  if (word.starts_with("res://")) word.remove_prefix(6);
  word = word.substr(0, word.find('@'));
  const auto fits = [](char c, char form) { return form == '-' ? c == '-' : IsLetterOrDigit(c); };
  return std::ranges::equal(word, kForm, fits) ? ToLower(word) : "";
}

class GeneralReader {
 public:
  explicit GeneralReader(const KeyTree& tree) : tree_(tree), settings_(tree) {
    for (const KeyTree::Node& node : tree.nodes()) {
      for (size_t i = 0; i < node.words.size() && i < 2; ++i) {
        const std::string_view word = node.words[i];
        has_button_states_ |= word.size() < 32 && IsButtonState(ToLower(word));
      }
    }
  }

  std::vector<MaterialImage> Read() {
    for (const KeyTree::Node& node : tree_.nodes()) {
      for (size_t i = 0; i < node.words.size(); ++i) {
        if (node.words[i].size() >= kMaxReferenceBytes) continue;
        if (HasTextureExtension(node.words[i])) {
          ReadFileName({&node, i});
        } else if (std::string uuid = UuidIn(node.words[i]); !uuid.empty()) {
          ReadUuid({&node, i}, std::move(uuid));
        } else if (i > 0 && i + 1 == node.words.size()) {
          ReadBareName({&node, i});
        }
      }
    }
    // Among real slots, "metal" and "mask" are slots too. Alone they are the names of things.
    if (has_certain_slot_) images_.insert(images_.end(), uncertain_.begin(), uncertain_.end());
    return std::move(images_);
  }

 private:
  struct Position {
    const KeyTree::Node* node;
    size_t word;
  };
  struct Slot {
    std::string_view text;
    SlotKey key;
  };

  static bool IsButtonState(std::string_view word) {
    return word.find("hover") != word.npos || word.find("pressed") == 0 || word.ends_with("_pressed") ||
           word == "highlighted";
  }

  const SlotKey& KeyOf(std::string_view text) {
    const auto [entry, is_new] = keys_.try_emplace(text);
    if (is_new && !HasTextureExtension(text)) entry->second = ReadSlotKey(text);
    if (is_new && has_button_states_ && entry->second.kind == SlotKind::kNormal &&
        ToLower(text).find("map") == std::string::npos)
      entry->second = {};
    return entry->second;
  }

  // A label could be the name of a material, so it counts only if it holds nothing but the words of a slot.
  std::optional<Slot> AsLabel(std::string_view text) {
    const SlotKey& key = KeyOf(text);
    return key.kind && key.is_all_known ? std::optional(Slot{text, key}) : std::nullopt;
  }

  std::optional<Slot> SlotInStatement(Position at) {
    for (size_t i = at.word; i > 0 && at.word - i < kMaxWordsBack; --i) {
      const std::string_view text = at.node->words[i - 1];
      const SlotKey& key = KeyOf(text);
      if (key.kind && (key.is_all_known || (key.says_texture && (i == at.word || i == 1))))
        return Slot{text, key};
      if (HasTextureExtension(text)) break;
    }
    return std::nullopt;
  }

  // Calls `visit` with the value of each child of `parent` whose key is in `keys`, until it returns true.
  template <typename Visit>
  static void ForChildValues(const KeyTree::Node& parent, std::string_view keys, const Visit& visit) {
    const KeyTree::Node* child = parent.first_child;
    for (size_t i = 0; i < kMaxSiblings && child != nullptr; ++i, child = child->next_sibling) {
      if (child->words.size() == 2 && child->key().size() < 16 && IsListed(ToLower(child->key()), keys) &&
          visit(child->value()))
        return;
    }
  }

  // A key on the line above its value, or in a property list's <key> element.
  std::optional<Slot> SlotAbove(const KeyTree::Node& node) {
    if (node.parent == nullptr || (&node - 1)->next_sibling != &node) return std::nullopt;
    const KeyTree::Node& above = *(&node - 1);
    const bool is_key = above.words.size() == 1 ? KeyOf(above.key()).says_texture
                                                : above.key() == "key" && node.key() == "string";
    return is_key ? AsLabel(above.words.back()) : std::nullopt;
  }

  std::optional<Slot> SlotAt(Position at) {
    constexpr std::string_view kDescribingKeys =
        "name type unit map usage use semantic slot role sampler channel key id param uniform texture_alias "
        "kind hint containerfield";
    std::optional<Slot> slot = SlotInStatement(at);
    const KeyTree::Node* node = at.node;
    for (int up = 0; !slot && up <= kMaxParents && node != nullptr; ++up, node = node->parent) {
      if (up == 1 && !node->words.empty()) slot = SlotInStatement({node, node->words.size()});
      if (!slot && up <= 1) slot = SlotAbove(*node);
      for (size_t i = 0; up > 1 && !slot && i < std::min<size_t>(node->words.size(), 2); ++i)
        slot = AsLabel(node->words[i]);
      if (!slot)
        ForChildValues(*node, kDescribingKeys,
                       [&](std::string_view value) { return (slot = AsLabel(value)).has_value(); });
    }
    return slot;
  }

  // The IDs of the nearest object that has any. Without one, a statement's own first words may define it.
  std::vector<std::string_view> IdsAt(Position at) {
    std::vector<std::string_view> ids;
    const KeyTree::Node* node = at.node;
    for (int up = 0; ids.empty() && up < kMaxParents && node != nullptr; ++up, node = node->parent) {
      ForChildValues(*node, "id uuid guid sid name", [&](std::string_view value) {
        if (value.data() != at.node->words[at.word].data()) ids.push_back(value);
        return false;
      });
      if (node->words.size() > 3 && node->key() == "Texture") ids.push_back(node->value());  // pbrt
    }
    if (ids.empty() && at.word == 1 && !KeyOf(at.node->key()).is_all_known) ids.push_back(at.node->key());
    return ids;
  }

  const std::vector<Position>& MentionsOf(std::string_view id) {
    if (mentions_.empty()) {
      for (const KeyTree::Node& node : tree_.nodes()) {
        for (size_t i = node.words.size() == 1 ? 0 : 1; i < node.words.size(); ++i) {
          std::vector<Position>& positions = mentions_[node.words[i].substr(node.words[i].starts_with('#'))];
          if (positions.size() < kMaxIdSteps) positions.push_back({&node, i});
        }
      }
    }
    return mentions_[id];
  }

  // COLLADA goes from an image by way of a surface and a sampler, three.js by way of a texture.
  std::vector<Slot> SlotsThroughIds(Position start) {
    std::vector<Slot> slots;
    std::vector<Position> open = {start};
    std::set<std::string_view> seen;
    for (size_t i = 0; i < open.size() && i < kMaxIdSteps; ++i) {
      if (const std::optional<Slot> slot = i == 0 ? std::nullopt : SlotAt(open[i])) {
        slots.push_back(*slot);
      } else if (i > 0 && open[i].node->key() == "map") {  // three.js's name for the base color.
        slots.push_back({"map", {SlotKind::kColor}});
      } else {
        for (const std::string_view id : IdsAt(open[i])) {
          if (id.empty() || ParseInteger(id) || !seen.insert(id).second) continue;
          const std::vector<Position>& mentions = MentionsOf(id);
          std::copy_if(mentions.begin(), mentions.end(), std::back_inserter(open),
                       [&](Position at) { return at.node->words[at.word].data() != id.data(); });
        }
      }
    }
    return slots;
  }

  // The word, and the longer name that it ends if it is not in quotes and has spaces: `map: my wall.png`.
  std::vector<std::string> NamesAt(Position at) {
    const std::string_view word = at.node->words[at.word];
    std::vector<std::string> names = {WithoutUnicodeEscapes(word)};
    std::string longer = names[0];
    for (size_t i = at.word;
         i > 1 && at.word - i < kMaxWordsBack && longer.find_first_of("/\\") == longer.npos; --i) {
      const std::string_view before = at.node->words[i - 1];
      if (before.data() + before.size() + 1 != at.node->words[i].data() || HasTextureExtension(before)) break;
      longer.insert(0, std::string(before) + ' ');
      // With a folder in it, the longer name is surely the whole one.
      if (before.find_first_of("/\\") != before.npos) names.clear();
      names.push_back(longer);
    }
    return names;
  }

  static ImageUse UseOf(const Slot& slot, UseStrength strength) {
    ImageUse use = UseUnderKey(slot.text, slot.key.kind.value_or(SlotKind::kColor), strength);
    use.slot.insert(0, "the key ");
    return use;
  }

  void Add(Position at, const Slot& slot, UseStrength strength, bool is_only_beside = false) {
    has_certain_slot_ |= strength == UseStrength::kKey && !slot.key.is_also_a_noun && !is_only_beside;
    ImageUse use = UseOf(slot, strength);
    settings_.ApplyTo(*at.node, use);
    for (std::string& name : NamesAt(at)) {
      (slot.key.is_also_a_noun ? uncertain_ : images_)
          .push_back({.name = std::move(name), .uses = {use}, .is_only_beside = is_only_beside});
    }
  }

  void ReadFileName(Position at) {
    if (const std::optional<Slot> slot = SlotAt(at)) return Add(at, *slot, UseStrength::kKey);
    const std::vector<Slot> slots = SlotsThroughIds(at);
    for (const Slot& slot : slots) Add(at, slot, UseStrength::kKey);
    if (!slots.empty()) return;
    for (const std::string_view text : {at.node->key(), at.node->parent->key()}) {
      const SlotKey& key = KeyOf(text);
      if (!key.is_all_known) return;
      if (key.says_texture || ToLower(text) == "material") return Add(at, {text, {}}, UseStrength::kDefault);
    }
  }

  // It means the image whose sidecar has that UUID.
  void ReadUuid(Position at, std::string uuid) {
    if (const std::optional<Slot> slot = SlotAt(at))
      images_.push_back({.uses = {UseOf(*slot, UseStrength::kKey)}, .asset_id = std::move(uuid)});
  }

  // Many engines leave out the extension. Any value could then be a name, so the key must say more.
  void ReadBareName(Position at) {
    const std::string_view word = at.node->words[at.word];
    if (word.size() < 2 || IsListed(word, "true false null none") || word.find('#') != word.npos ||
        word.find_first_not_of("0123456789.+-eEf, ") == word.npos)
      return;
    const bool has_folder = word.find_first_of("/\\") != word.npos;
    std::optional<Slot> slot = SlotInStatement(at);
    if (!slot && has_folder && KeyOf(at.node->key()).is_all_known) slot = SlotAt(at);
    if (slot) Add(at, *slot, UseStrength::kKey, !has_folder && !slot->key.says_texture);
  }

  const KeyTree& tree_;
  GeneralSettings settings_;
  bool has_button_states_ = false;  // Then "normal" is a state too.
  bool has_certain_slot_ = false;
  std::unordered_map<std::string_view, SlotKey> keys_;
  std::unordered_map<std::string_view, std::vector<Position>> mentions_;
  std::vector<MaterialImage> images_;
  std::vector<MaterialImage> uncertain_;
};

// "rock.j3mat", "materials.cs" or "materials/rock.def": unknown engines name their materials so.
bool HasMaterialName(std::string_view name) {
  if (name.ends_with(".mtl")) return true;
  if (name.find("mat") == std::string_view::npos && name.find("texture_set") == std::string_view::npos)
    return false;
  const std::string extension = ExtensionOf(name.substr(name.rfind('/') + 1));
  constexpr std::string_view kNoMaterials =
      ".meta .import .gltf .glb .mtlx .vtf .uasset .blend .fbx .obj .bin .zip .md .html .d .h .hpp .c .cc "
      ".cpp .o .class";
  if (HasTextureExtension(name) || IsListed(extension, kNoMaterials)) return false;
  return name.find("material") != name.npos || name.find("texture_set") != name.npos ||
         extension.ends_with("mat");
}

std::vector<MaterialImage> ParseGeneral(const MaterialSource& source) {
  const std::string_view raw = AsText(source.bytes);
  const bool is_utf16 = raw.substr(0, 4).find('\0') != std::string_view::npos;
  // Most JSON and XML files name no image, and are not worth parsing.
  if (!is_utf16 && !HasMaterialName(ToLower(source.name)) && !MentionsTextureFile(raw)) return {};
  const KeyTree tree(source.bytes);
  // A report of lintex's own would feed its guesses back to it.
  if (!tree.Find("schema").empty() && (!tree.Find("confidence").empty() || !tree.Find("status").empty()))
    return {};
  return GeneralReader(tree).Read();
}

bool IsText(std::string_view start) { return start.find('\0') == std::string_view::npos; }

}  // namespace

extern const MaterialReader kGeneralReader = {
    .kind = MaterialKind::kEngine,
    .extensions =
        ".xml .json .json5 .yaml .yml .ini .cfg .ron .mtl .mat .material .model .scene .j3m .j3md .dae .x3d "
        ".x3dv .wrl .pbrt .sdtex .xktex .taml .tscript .sdf .world .wbt .proto .eff .sbc .babylon",
    .max_bytes = 4 << 20,
    .parse = ParseGeneral,
    .recognizes = IsText,
    .takes_name =
        [](std::string_view name) { return HasMaterialName(name) && !name.ends_with("lintex.toml"); },
    .is_general = true};

}  // namespace lintex
