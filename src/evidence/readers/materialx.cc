// MaterialX, by its specification 1.39. An image's slots are the shader inputs from which the node graph
// leads back to it.
#include <map>
#include <pugixml.hpp>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "evidence/readers/materialx_document.h"
#include "evidence/readers/materialx_tokens.h"
#include "evidence/readers/shader_words.h"
#include "evidence/slot_key.h"

namespace lintex::materialx {
namespace {

bool IsColorType(Node node) { return Attribute(node, "type").starts_with("color"); }

// What `input` takes from its images, if it belongs to a node that gives them a meaning.
std::optional<SlotKind> SlotOf(Node input) {
  const std::string_view category = input.parent().name();
  const std::string_view type = Attribute(input.parent(), "type");
  const std::string name = ToLower(Attribute(input, "name"));
  if (category == "normalmap") return name == "in" ? SlotKind::kNormal : SlotKind::kData;
  if (category == "heighttonormal" || category == "bump" || type == "displacementshader")
    return SlotKind::kData;
  if (!type.ends_with("shader") && !type.ends_with("DF")) return std::nullopt;
  if (name.ends_with("normal")) return SlotKind::kNormal;
  if (name.ends_with("opacity") || name == "alpha") return SlotKind::kCoverage;
  // Of type color, and often fed the base color, but a distance.
  if (name.find("radius") != std::string::npos) return SlotKind::kColorIfHued;
  return IsColorType(input) ? SlotKind::kColor : SlotKind::kData;
}

class MaterialXGraph {
 public:
  explicit MaterialXGraph(std::vector<Node> elements) : elements_(std::move(elements)), tokens_(elements_) {
    for (const Node element : elements_) {
      by_name_.emplace(std::pair(element.parent(), Attribute(element, "name")), element);
      if (element.name() == std::string_view("output")) first_outputs_.emplace(element.parent(), element);
    }
  }

  std::vector<MaterialImage> Read() {
    for (const Node element : elements_) {
      const std::optional<SlotKind> kind = IsPort(element) ? SlotOf(element) : std::nullopt;
      if (kind) Trace(element, *kind);
    }
    std::vector<MaterialImage> images;
    std::vector<UseInMaterial> by_shader;
    for (const Node element : elements_) {
      if (!IsPort(element) || Attribute(element, "type") != "filename") continue;
      // The inputs of a graph or a definition are read where an image node refers to them.
      const std::string_view category = element.parent().name();
      if (category == "nodegraph" || category == "nodedef") continue;
      const Node file = element.attribute("interfacename") ? Upstream(element) : element;
      if (Attribute(file, "value").empty()) continue;
      const std::vector<ImageUse> uses = UsesOf(element, file);
      for (const std::string& name : NamesOf(file)) {
        constexpr size_t kMaxImages = 1 << 18;  // Tokens multiply them.
        if (images.size() == kMaxImages) Fail("it names more than {} images", kMaxImages);
        // Moving an image leaves its uses where they are.
        ImageUse* use = images.emplace_back(MaterialImage{name, uses}).uses.data();
        for (const auto& [reading, input] : slots_[element.parent()])
          by_shader.push_back({fmt::format("{}@{}", input.parent().hash_value(), name), use++});
      }
    }
    YieldToOpacity(by_shader);
    return images;
  }

 private:
  static constexpr std::string_view kConversion =
      "_to_lin_rec709";  // Ends the nodes that convert a color space.

  // What a shader takes from a node.
  struct Reading {
    SlotKind kind;
    uint64_t channels = 0;  // The bits of those that were picked on the way, if any.
    bool is_inverted = false;

    auto operator<=>(const Reading&) const = default;
  };

  static bool IsPort(Node node) {
    const std::string_view tag = node.name();
    return tag == "input" || tag == "parameter";
  }

  Node Child(Node parent, std::string_view name) const {
    // The name of an included element may follow its file's namespace.
    auto found = by_name_.find({parent, name});
    if (found == by_name_.end()) found = by_name_.find({parent, name.substr(name.rfind(':') + 1)});
    return name.empty() || found == by_name_.end() ? Node() : found->second;
  }

  // The node, graph output or graph input that feeds a port.
  Node Upstream(Node port) const {
    const Node scope = IsPort(port) ? port.parent().parent() : port.parent();
    if (const Node graph = Child(scope, Attribute(port, "nodegraph"))) {
      if (port.attribute("output")) return Child(graph, Attribute(port, "output"));
      const auto first = first_outputs_.find(graph);
      return first == first_outputs_.end() ? Node() : first->second;
    }
    if (const Node node = Child(scope, Attribute(port, "nodename"))) return node;
    if (const Node input = Child(scope, Attribute(port, "interfacename"))) return input;
    return Child(scope, Attribute(port, "output"));
  }

  // The channels that a port takes of what feeds it; none if it takes them as they come.
  ChannelSet ChannelsAt(Node port) const {
    const Node node = port.parent();
    const std::string_view category = node.name();
    if (const ChannelSet named = ChannelsOfOutput(Attribute(port, "output")); named.any()) return named;
    if (port.attribute("channels")) return ChannelsOfSwizzle(Attribute(port, "channels"));
    if (Attribute(port, "name") != "in") return {};
    if (category == "swizzle") return ChannelsOfSwizzle(Attribute(Child(node, "channels"), "value"));
    if (category == "extract") {
      const int64_t index = ParseInteger(Attribute(Child(node, "index"), "value")).value_or(0);
      return index >= 0 && index <= static_cast<int>(Channel::kAlpha) ? SetOf({static_cast<Channel>(index)})
                                                                      : ChannelSet();
    }
    return category == "convert" && Attribute(node, "type").ends_with('3') &&
                   Attribute(port, "type").ends_with('4')
               ? ChannelsNamed("rgb")
               : ChannelSet();
  }

  static ChannelSet ChannelsOfSwizzle(std::string_view letters) {
    ChannelSet channels;
    for (size_t i = 0; i < letters.size(); ++i) channels |= ChannelsOfOutput(letters.substr(i, 1));
    return channels;
  }

  // Each node is visited once for each way of reading it, which bounds the work and ends cycles.
  void Trace(Node input, SlotKind slot_kind) {
    std::vector<std::pair<Node, Reading>> ports{{input, {slot_kind, 0}}};
    while (!ports.empty()) {
      auto [port, reading] = ports.back();
      auto& [kind, channels, is_inverted] = reading;
      ports.pop_back();
      const std::string_view owner = port.parent().name(), name = Attribute(port, "name");
      if ((owner == "invert" && name == "in") || (owner == "subtract" && name == "in2"))
        is_inverted = !is_inverted;
      // A scalar on the way to a color or a normal is a weight.
      if (kind != SlotKind::kCoverage && Attribute(port, "type") == "float") kind = SlotKind::kData;
      // One channel that is picked later stays picked.
      if (const ChannelSet picked = ChannelsAt(port);
          picked.count() == 1 || (picked.any() && ChannelSet(channels).count() != 1))
        channels = picked.to_ulong();
      const Node node = Upstream(port);
      if (owner.ends_with(kConversion))
        converted_from_[node] = owner.substr(0, owner.size() - kConversion.size());
      if (!node || !slots_[node].emplace(reading, input).second) continue;
      if (IsPort(node) || node.name() == std::string_view("output")) ports.emplace_back(node, reading);
      for (const Node child : node.children("input")) {
        if (!SlotOf(child))
          ports.emplace_back(child,
                             Attribute(child, "name") == "texcoord" ? Reading{SlotKind::kData, 0} : reading);
      }
    }
  }

  // An image node takes the first channels of its file, as many as its type has.
  static ChannelSet ChannelsOfImage(std::string_view type, ChannelSet picked) {
    const ChannelSet own = ChannelsNamed(type == "float"       ? "r"
                                         : type.ends_with('2') ? "rg"
                                         : type.ends_with('3') ? "rgb"
                                                               : "rgba");
    return (own & picked).any() ? own & picked : own;
  }

  std::optional<Wrap> WrapOf(Node node) const {
    const auto mode = [&](const char* standard, const char* usd) {
      const Node input = Child(node, standard) ? Child(node, standard) : Child(node, usd);
      return WrapNamed(Attribute(input, "value")).value_or(Wrap::kRepeat);
    };
    const Wrap across = mode("uaddressmode", "wrapS");
    return across == mode("vaddressmode", "wrapT") ? std::optional(across) : std::nullopt;
  }

  // glTF's shader has a mode, whose default is opaque. USD's cuts out if it has a threshold.
  AlphaSetting AlphaOfShader(Node shader) const {
    const auto number = [&](const char* name, double otherwise) {
      return ParseDouble(Attribute(Child(shader, name), "value")).value_or(otherwise);
    };
    constexpr double kMask = 1;
    if (shader.name() != std::string_view("gltf_pbr"))
      return AlphaSetting::Cutout(number("opacityThreshold", 0));
    if (number("alpha_mode", 0) == 0) return {AlphaContent::kUnread};
    return AlphaSetting::Cutout(number("alpha_mode", 0) == kMask ? number("alpha_cutoff", 0.5) : 0);
  }

  struct NamedSpace {
    std::string_view name;
    bool is_inherited = false;
  };

  // `file` has the file's name: it is `port`, or the input of a graph that feeds it.
  NamedSpace ColorSpaceOf(Node port, Node file) {
    const Node node = port.parent();
    if (const auto found = converted_from_.find(node); found != converted_from_.end()) return {found->second};
    for (const Node owner : {file, port, node}) {
      if (!Attribute(owner, "colorspace").empty()) return {Attribute(owner, "colorspace")};
    }
    const std::string_view of_usd = Attribute(Child(node, "sourceColorSpace"), "value");
    if (!NamesNothing(of_usd)) return {of_usd};
    return {Attribute(ScopeWith(node.parent(), "colorspace"), "colorspace"), true};
  }

  std::vector<std::string> NamesOf(Node file) const {
    std::vector<std::string> names = tokens_.Expand(
        file, fmt::format("{:.{}}{:.{}}", Attribute(ScopeWith(file, "fileprefix"), "fileprefix"),
                          kMaxReferenceBytes, Attribute(file, "value"), kMaxReferenceBytes));
    for (std::string& name : names) name = FromFolderOf(file, name);
    return names;
  }

  // One for each entry of slots_, in that order, if there are any.
  std::vector<ImageUse> UsesOf(Node port, Node file) {
    const Node node = port.parent();
    // MaterialX converts the color space of color types only, and does so whatever they feed. A space that is
    // named for another type is kept for a warning, since renderers differ on it.
    const std::string_view type = Attribute(node, "type");
    const bool may_be_color = IsColorType(node) || type == "multioutput";
    NamedSpace named = ColorSpaceOf(port, file);
    if (named.is_inherited && !may_be_color) named = {};
    ImageUse common;
    common.wrap = WrapOf(node);
    if (Attribute(Child(node, "filtertype"), "value") == "closest") common.sampling = Sampling::kExact;
    common.SetColorSpace(named.name);
    const bool is_encoded = may_be_color && common.color_space &&
                            common.color_space->transfer.curve != Curve::kLinear &&
                            (IsColorType(node) || !named.is_inherited);
    std::vector<ImageUse> uses;
    const auto add = [&](SlotKind kind, std::string slot, UseStrength strength) -> ImageUse& {
      if (is_encoded && kind == SlotKind::kData) kind = SlotKind::kColor;
      if (!may_be_color && (kind == SlotKind::kColor || kind == SlotKind::kColorIfHued))
        kind = SlotKind::kData;
      if (std::string_view(node.name()).ends_with("normalmap")) kind = SlotKind::kNormal;
      ImageUse& use = uses.emplace_back(common);
      use.kind = kind;
      use.slot = std::move(slot);
      use.strength = strength;
      return use;
    };
    for (const auto& [reading, input] : slots_[node]) {
      ImageUse& use = add(reading.kind,
                          fmt::format("input {} of {}", QuoteName(Attribute(input, "name")),
                                      QuoteName(Attribute(input.parent(), "name"))),
                          UseStrength::kSlot);
      use.roughness = UseUnderKey(Attribute(input, "name"), reading.kind).roughness;
      if (use.roughness && reading.is_inverted) use.roughness->is_smoothness = !use.roughness->is_smoothness;
      ReadOnlyChannels(ChannelsOfImage(type, reading.channels), use);
      if (use.alpha == AlphaContent::kOpacity) AlphaOfShader(input.parent()).ApplyTo(use);
      if (named.is_inherited && !is_encoded && use.kind != SlotKind::kColor &&
          use.kind != SlotKind::kColorIfHued)
        use.color_space.reset();
    }
    if (!uses.empty()) return uses;
    // It feeds no shader in this document, so only its type and its color space tell.
    const std::string slot = fmt::format("{:.20} image {}", type, QuoteName(Attribute(node, "name")));
    const bool has_other_primaries =
        common.color_space && common.color_space->chromaticities != ColorSpace().chromaticities;
    if (is_encoded || type == "float") {
      add(SlotKind::kData, slot, UseStrength::kSlot);
    } else if (IsColorType(node) && !NamesNothing(named.name)) {
      add(SlotKind::kColor, slot,
          has_other_primaries && !named.is_inherited ? UseStrength::kSlot : UseStrength::kDefault);
    }
    // Its type still tells whether it reads alpha.
    if (!uses.empty() && uses[0].strength == UseStrength::kSlot)
      ReadOnlyChannels(ChannelsOfImage(type, {}), uses[0]);
    return uses;
  }

  std::vector<Node> elements_;
  MaterialXTokens tokens_;
  std::map<std::pair<Node, std::string_view>, Node> by_name_;
  std::map<Node, Node> first_outputs_;  // By their graph.
  // For each node, the first shader input that reads it in each way.
  std::map<Node, std::map<Reading, Node>> slots_;
  std::map<Node, std::string_view> converted_from_;  // The space that a node downstream converts it from.
};

std::vector<MaterialImage> ParseMaterialX(const MaterialSource& source) {
  pugi::xml_document document;
  return MaterialXGraph(LoadDocument(source, document)).Read();
}

}  // namespace
}  // namespace lintex::materialx

namespace lintex {

extern const MaterialReader kMaterialXReader = {MaterialKind::kModel, ".mtlx", 32 << 20,
                                                materialx::ParseMaterialX};

}  // namespace lintex
