// MaterialX. An image's slots are the shader inputs from which the node graph leads back to it.
#include <map>
#include <pugixml.hpp>

#include "base/spelling.h"
#include "base/text.h"
#include "materials/material.h"

namespace lintex {
namespace {

using Node = pugi::xml_node;

std::string_view Attribute(Node node, const char* name) { return node.attribute(name).value(); }
bool IsColorType(Node node) { return Attribute(node, "type").starts_with("color"); }

// All elements, in the order of the document.
std::vector<Node> ListElements(pugi::xml_document& document) {
  struct Walker : pugi::xml_tree_walker {
    bool for_each(Node& node) override {
      if (node.type() == pugi::node_element) elements.push_back(node);
      return node.type() != pugi::node_element || depth() < kMaxNesting;
    }
    std::vector<Node> elements;
  } walker;
  if (!document.traverse(walker)) Fail("XML is nested more than {} levels deep", kMaxNesting);
  return std::move(walker.elements);
}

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

std::optional<Transfer> TransferOf(std::string_view colorspace) {
  if (colorspace.starts_with("srgb_tex") || colorspace.starts_with("srgb_rec709"))
    return Transfer{Curve::kSrgb};
  if (colorspace.starts_with("lin_rec709") || colorspace == "lin_srgb") return Transfer{Curve::kLinear};
  if (colorspace.starts_with("g22_rec709") || colorspace == "gamma22") return Transfer{Curve::kGamma, 2.2};
  if (colorspace.starts_with("g18_rec709") || colorspace == "gamma18") return Transfer{Curve::kGamma, 1.8};
  return std::nullopt;
}

class GraphReader {
 public:
  explicit GraphReader(std::vector<Node> elements) : elements_(std::move(elements)) {
    for (const Node element : elements_)
      by_name_.emplace(std::pair(element.parent(), Attribute(element, "name")), element);
  }

  std::vector<MaterialImage> Read() {
    for (const Node element : elements_) {
      const std::optional<SlotKind> kind = IsPort(element) ? SlotOf(element) : std::nullopt;
      if (kind) Trace(element, *kind);
    }
    std::vector<MaterialImage> images;
    for (const Node element : elements_) {
      if (!IsPort(element) || Attribute(element, "type") != "filename") continue;
      // The inputs of a graph or a definition are read where an image node refers to them.
      const std::string_view category = element.parent().name();
      if (category == "nodegraph" || category == "nodedef") continue;
      MaterialImage image = ReadImage(element);
      if (!image.name.empty()) images.push_back(std::move(image));
    }
    return images;
  }

 private:
  static bool IsPort(Node node) {
    const std::string_view tag = node.name();
    return tag == "input" || tag == "parameter";
  }

  Node Child(Node parent, std::string_view name) const {
    const auto found = by_name_.find({parent, name});
    return name.empty() || found == by_name_.end() ? Node() : found->second;
  }

  // The node, graph output or graph input that feeds a port.
  Node Upstream(Node port) const {
    const Node scope = IsPort(port) ? port.parent().parent() : port.parent();
    if (const Node graph = Child(scope, Attribute(port, "nodegraph"))) {
      return port.attribute("output") ? Child(graph, Attribute(port, "output")) : graph.child("output");
    }
    if (const Node node = Child(scope, Attribute(port, "nodename"))) return node;
    if (const Node input = Child(scope, Attribute(port, "interfacename"))) return input;
    return Child(scope, Attribute(port, "output"));
  }

  bool ReadsAlpha(Node port) const {
    const std::string_view output = Attribute(port, "output");
    const Node index = Child(port.parent(), "index");
    return output == "outa" || output == "a" || Attribute(port, "channels") == "a" ||
           Attribute(index, "value") == "3";
  }

  // Each node is visited once for each kind of slot, which bounds the work and ends cycles.
  void Trace(Node input, SlotKind slot_kind) {
    std::vector<std::pair<Node, SlotKind>> ports{{input, slot_kind}};
    while (!ports.empty()) {
      auto [port, kind] = ports.back();
      ports.pop_back();
      if (kind != SlotKind::kCoverage && kind != SlotKind::kAlphaData) {
        // A scalar on the way to a color or a normal is a weight.
        if (Attribute(port, "type") == "float") kind = SlotKind::kData;
        if (ReadsAlpha(port)) kind = SlotKind::kAlphaData;
      }
      const Node node = Upstream(port);
      if (!node || !slots_[node].emplace(kind, input).second) continue;
      if (IsPort(node) || node.name() == std::string_view("output")) ports.emplace_back(node, kind);
      for (const Node child : node.children("input")) {
        if (!SlotOf(child))
          ports.emplace_back(child, Attribute(child, "name") == "texcoord" ? SlotKind::kData : kind);
      }
    }
  }

  std::optional<Wrap> WrapOf(Node node) const {
    const auto mode = [&](const char* standard, const char* usd) {
      const Node input = Child(node, standard) ? Child(node, standard) : Child(node, usd);
      const std::string_view value = Attribute(input, "value");
      if (value == "mirror") return Wrap::kMirror;
      return value == "clamp" || value == "constant" || value == "black" ? Wrap::kClamp : Wrap::kRepeat;
    };
    const Wrap across = mode("uaddressmode", "wrapS");
    return across == mode("vaddressmode", "wrapT") ? std::optional(across) : std::nullopt;
  }

  MaterialImage ReadImage(Node port) {
    const Node node = port.parent();
    const Node file = port.attribute("interfacename") ? Upstream(port) : port;
    if (Attribute(file, "value").empty()) return {};
    Node prefixed = file;
    while (prefixed && !prefixed.attribute("fileprefix")) prefixed = prefixed.parent();
    MaterialImage image{fmt::format("{:.{}}{:.{}}", Attribute(prefixed, "fileprefix"), kMaxReferenceBytes,
                                    Attribute(file, "value"), kMaxReferenceBytes)};

    // MaterialX converts the color space of color types only, and does so whatever they feed.
    const std::string_view type = Attribute(node, "type");
    const bool may_be_color = IsColorType(node) || type == "multioutput";
    const std::optional<Transfer> transfer =
        TransferOf(Attribute(file.attribute("colorspace") ? file : node, "colorspace"));
    const bool encoded = may_be_color && transfer && transfer->curve != Curve::kLinear;
    const auto add = [&](SlotKind kind, std::string slot) {
      if (encoded && kind == SlotKind::kData) kind = SlotKind::kColor;
      if (!may_be_color && (kind == SlotKind::kColor || kind == SlotKind::kColorIfHued))
        kind = SlotKind::kData;
      if (std::string_view(node.name()).ends_with("normalmap")) kind = SlotKind::kNormal;
      ImageUse use{kind, std::move(slot)};
      use.wrap = WrapOf(node);
      use.transfer = transfer;
      image.uses.push_back(std::move(use));
    };
    for (const auto& [kind, input] : slots_[node]) {
      add(kind, fmt::format("input {} of {}", QuoteName(Attribute(input, "name")),
                            QuoteName(Attribute(input.parent(), "name"))));
    }
    if (image.uses.empty() && (encoded || type == "float")) {
      add(SlotKind::kData, fmt::format("{} image {}", type, QuoteName(Attribute(node, "name"))));
    }
    return image;
  }

  std::vector<Node> elements_;
  std::map<std::pair<Node, std::string_view>, Node> by_name_;
  std::map<Node, std::map<SlotKind, Node>>
      slots_;  // For each node, the first input of each kind that it feeds.
};

}  // namespace

std::vector<MaterialImage> ParseMaterialX(ByteView bytes) {
  const std::string text = DecodeText(bytes);
  pugi::xml_document document;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    Fail("line {}: not valid XML: {}", LineAt(text, static_cast<size_t>(result.offset)),
         ToLower(result.description()));
  }
  std::vector<Node> elements = ListElements(document);
  if (!document.child("materialx")) Fail("not MaterialX: it has no <materialx> element");
  return GraphReader(std::move(elements)).Read();
}

}  // namespace lintex
