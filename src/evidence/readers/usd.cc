// USD in text form. An image's slots are the shader inputs that its texture node is connected to, as the
// "UsdPreviewSurface Specification" describes. References and payloads are not followed: each layer is a file
// that is read by itself.
#include <map>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "evidence/readers/shader_words.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

class UsdReader {
 public:
  std::vector<MaterialImage> Read(const KeyTree& tree) {
    prims_[tree.nodes().data()] = {};
    for (const KeyTree::Node& node : tree.nodes().subspan(1)) ReadStatement(node);
    std::vector<MaterialImage> images;
    std::vector<UseInMaterial> by_surface;
    for (const Attribute& asset : assets_) {
      MaterialImage image{std::string(asset.node->words.back())};
      std::vector<const Prim*> surfaces;
      for (const Connection& end : Trace(asset)) {
        image.uses.push_back(UseOf(end));
        surfaces.push_back(end.to.prim);
      }
      const SlotKey key = ReadSlotKey(asset.name);
      if (image.uses.empty() && key.kind)
        image.uses.push_back(UseUnderKey(asset.name, *key.kind, UseStrength::kKey));
      for (ImageUse& use : image.uses) ApplySettings(asset, use);
      // Moving the image leaves its uses where they are.
      for (size_t i = 0; i < surfaces.size(); ++i)
        by_surface.push_back({surfaces[i]->path + '@' + image.name, &image.uses[i]});
      if (!image.uses.empty()) images.push_back(std::move(image));
    }
    YieldToOpacity(by_surface);
    return images;
  }

 private:
  static constexpr std::string_view kInputs = "inputs:";
  static constexpr std::string_view kSettings =
      "sourceColorSpace wrapS wrapT uaddressmode vaddressmode filtertype opacityThreshold";

  struct Prim {
    std::string path;
    std::string_view shader_id;
    std::map<std::string_view, std::string_view> inputs;  // The values of those in kSettings.
    std::string_view color_space;                         // Of ColorSpaceAPI, which the prims below inherit.
    const Prim* parent = nullptr;
    std::array<double, 4> scale = {1, 1, 1, 1};  // Of a UsdUVTexture's channels.

    std::string_view Input(std::string_view name) const {
      const auto found = inputs.find(name);
      return found == inputs.end() ? std::string_view() : found->second;
    }
  };
  struct Attribute {
    const KeyTree::Node* node;
    const Prim* prim;
    std::string_view name;  // Such as "inputs:diffuseColor".
  };
  struct Connection {
    Attribute to;
    ChannelSet channels;  // Of the texture at its source; none if that is not known.
  };

  void ReadStatement(const KeyTree::Node& node) {
    // Variants and metadata nest statements within their prim.
    const KeyTree::Node* owner = node.parent;
    while (!prims_.contains(owner)) owner = owner->parent;
    Prim& prim = prims_[owner];
    if (node.words.size() < 2) return;
    // Each prim and connection keeps a copy of its path.
    constexpr size_t kMaxPathBytes = 64 << 20;
    path_bytes_ += prim.path.size();
    if (path_bytes_ > kMaxPathBytes) Fail("the paths of its prims are too long");
    if (IsListed(node.key(), "def over class")) {
      prims_[&node] = {.path = fmt::format("{}/{}", prim.path, node.words.back()), .parent = &prim};
      return;
    }
    if (node.words.back() == "inputs:scale") {
      const KeyTree::Node* part = node.first_child;
      for (size_t c = 0; c < prim.scale.size() && part != nullptr; ++c, part = part->next_sibling)
        prim.scale[c] = ParseDouble(part->key()).value_or(1);
    }
    // The type and qualifiers come first. A list of connections is in brackets, and so is a child.
    const bool is_list = node.words.back().ends_with(".connect") && node.first_child != nullptr;
    std::string_view name = node.words[node.words.size() - (is_list ? 1 : 2)];
    const std::string_view value = is_list ? node.first_child->key() : node.words.back();
    if (name == "info:id") prim.shader_id = value;
    if (name.starts_with(kInputs) && IsListed(name.substr(kInputs.size()), kSettings))
      prim.inputs[name.substr(kInputs.size())] = value;
    if (name == "colorSpace:name") prim.color_space = value;
    if (name.ends_with(".connect") && value.size() > 2) {
      name.remove_suffix(std::string_view(".connect").size());
      Connect(value.substr(1, value.size() - 2), {&node, &prim, name});
    } else if (name.starts_with("inputs:") && node.After("asset") == name) {
      assets_.push_back({&node, &prim, name});
    }
  }

  // A shader's outputs all stem from its inputs, so they are filed under its path. A node graph's inputs and
  // outputs only pass a value on, so each is also filed under its own.
  void Connect(std::string_view source, const Attribute& to) {
    const size_t dot = std::min(source.rfind('.'), source.size());
    const std::string prim =
        ToUtf8((PathFromUtf8(to.prim->path) / PathFromUtf8(source.substr(0, dot))).lexically_normal());
    const std::string_view attribute = source.substr(dot);
    const Connection connection = {to, ChannelsOfOutput(attribute.substr(attribute.rfind(':') + 1))};
    connections_[prim + std::string(attribute)].push_back(connection);
    if (attribute.starts_with(".outputs:")) connections_[prim].push_back(connection);
  }

  static std::optional<SlotKind> KindOfInput(const Attribute& input) {
    if (!input.name.starts_with("inputs:")) return std::nullopt;
    if (input.prim->shader_id.find("normalmap") != std::string_view::npos)
      return input.name == "inputs:in" ? SlotKind::kNormal : SlotKind::kData;
    const std::optional<SlotKind> kind = ReadSlotKey(input.name).kind;
    if (!kind || kind == SlotKind::kCoverage || !input.node->After("asset").empty()) return kind;
    if (!input.node->After("float").empty()) return SlotKind::kData;
    return kind == SlotKind::kColorIfHued ? SlotKind::kColor : kind;
  }

  // What MaterialX's image nodes give, by the type at the end of their IDs.
  static ChannelSet ChannelsOfShader(std::string_view id) {
    if (!id.starts_with("ND_") || id.find("image_") == std::string_view::npos) return {};
    return ChannelsNamed(id.ends_with("_float") ? "r"
                         : id.ends_with('2')    ? "rg"
                         : id.ends_with('3')    ? "rgb"
                                                : "");
  }

  // The shader inputs that take the image.
  std::vector<Connection> Trace(const Attribute& asset) const {
    constexpr int kMaxSteps = 64;  // Far more than a material has between a texture and its surface.
    std::vector<Connection> ends;
    std::vector<Connection> open = {{asset, {}}};
    for (int step = 0; step < kMaxSteps && !open.empty(); ++step) {
      auto [input, channels] = open.back();
      open.pop_back();
      if (step > 0 && KindOfInput(input)) {
        ends.push_back({input, channels});
        continue;
      }
      if (channels.none()) channels = ChannelsOfShader(input.prim->shader_id);
      auto found = connections_.find(fmt::format("{}.{}", input.prim->path, input.name));
      if (found == connections_.end() && !input.prim->shader_id.empty())
        found = connections_.find(input.prim->path);
      if (found == connections_.end()) continue;
      for (const Connection& next :
           std::span(found->second).first(std::min<size_t>(found->second.size(), kMaxSteps))) {
        const bool picks = channels.none() || (next.channels.any() && channels.count() > 1);
        open.push_back({next.to, picks ? next.channels : channels});
      }
    }
    return ends;
  }

  static ImageUse UseOf(const Connection& end) {
    const Prim& shader = *end.to.prim;
    const bool is_standard = shader.shader_id == "UsdPreviewSurface" || shader.shader_id.starts_with("ND_");
    ImageUse use = UseUnderKey(end.to.name, KindOfInput(end.to).value_or(SlotKind::kData),
                               is_standard ? UseStrength::kSlot : UseStrength::kKey);
    ReadOnlyChannels(end.channels, use);
    if (use.alpha == AlphaContent::kOpacity)
      AlphaSetting::Cutout(ParseDouble(shader.Input("opacityThreshold")).value_or(0)).ApplyTo(use);
    return use;
  }

  static void ApplySettings(const Attribute& asset, ImageUse& use) {
    const Prim& texture = *asset.prim;
    use.SetColorSpace(ColorSpaceOf(asset));
    if (texture.Input("filtertype") == "closest") use.sampling = Sampling::kExact;
    if (use.roughness &&
        texture.scale[static_cast<size_t>(use.roughness->channel.value_or(Channel::kRed))] < 0)
      use.roughness->is_smoothness = !use.roughness->is_smoothness;
    if (use.alpha_cutoff) AlphaSetting::Cutout(*use.alpha_cutoff, texture.scale.back()).ApplyTo(use);
    // UsdUVTexture leaves the mode to the image's metadata, and MaterialX repeats.
    const auto wrap = [&](std::string_view usd, std::string_view materialx) {
      if (!texture.shader_id.starts_with("ND_") || !texture.Input(usd).empty())
        return WrapNamed(texture.Input(usd));
      return std::optional(WrapNamed(texture.Input(materialx)).value_or(Wrap::kRepeat));
    };
    const std::optional<Wrap> across = wrap("wrapS", "uaddressmode");
    if (across == wrap("wrapT", "vaddressmode")) use.wrap = across;
  }

  static std::string_view ColorSpaceOf(const Attribute& asset) {
    std::string_view name = asset.node->ValueOf("colorSpace");
    if (NamesNothing(name)) name = asset.prim->Input("sourceColorSpace");
    for (const Prim* prim = asset.prim; prim != nullptr && NamesNothing(name); prim = prim->parent)
      name = prim->color_space;
    return name;
  }

  std::map<const KeyTree::Node*, Prim> prims_;
  size_t path_bytes_ = 0;
  std::vector<Attribute> assets_;
  std::map<std::string, std::vector<Connection>> connections_;  // By their source.
};

std::vector<MaterialImage> ParseUsd(const MaterialSource& source) {
  return UsdReader().Read(KeyTree(source.bytes, KeyTree::LongLines::kSkip));
}

bool IsUsdText(std::string_view start) { return Trim(start).starts_with("#usda"); }

}  // namespace

extern const MaterialReader kUsdReader = {MaterialKind::kEngine, ".usda .usd", 16 << 20, ParseUsd, IsUsdText};

}  // namespace lintex
