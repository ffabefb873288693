// MaterialX, by its specification 1.39. An image's slots are the shader inputs from which the node graph
// leads back to it.
#include <map>
#include <pugixml.hpp>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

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

// The nearest element, from `node` outwards, that has this attribute.
Node ScopeWith(Node node, const char* attribute) {
  while (node && !node.attribute(attribute)) node = node.parent();
  return node;
}

void ParseDocument(ByteView bytes, pugi::xml_document& document) {
  const std::string text = DecodeText(bytes);
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    Fail("line {}: not valid XML: {}", LineAt(text, static_cast<size_t>(result.offset)),
         ToLower(result.description()));
  }
  ListElements(document);  // For its limit on nesting.
  if (!document.child("materialx")) Fail("not MaterialX: it has no <materialx> element");
}

// Our own attribute on an included element: the folder of its file, which its paths start from.
constexpr const char* kFolderAttribute = "lintex:folder";

std::string FromFolderOf(Node element, const std::string& path) {
  const std::string_view folder = Attribute(ScopeWith(element, kFolderAttribute), kFolderAttribute);
  const bool is_relative =
      !path.starts_with('/') && !path.starts_with('\\') && path.find(':') == std::string::npos;
  return is_relative ? std::string(folder) + path : path;
}

// Appends the elements of included documents to `root`, where the loop then meets their includes in turn.
void ExpandIncludes(Node root, const MaterialSource& source) {
  int count = 0;
  for (const Node element : root.children()) {
    if (!std::string_view(element.name()).ends_with(":include") || !source.include) continue;
    const std::string path = FromFolderOf(element, WithForwardSlashes(Attribute(element, "href")));
    const std::optional<Bytes> bytes = source.include(path);
    if (!bytes) continue;
    pugi::xml_document document;
    WithErrorContext(QuoteName(path), [&] { ParseDocument(*bytes, document); });
    const Node included = document.child("materialx");
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    for (const Node child : included.children()) {
      constexpr int kMaxElements = 1 << 16;  // Each gets its own copy of what it inherits.
      if (++count > kMaxElements) Fail("it includes more than {} elements", kMaxElements);
      Node copy = root.append_copy(child);
      copy.prepend_attribute(kFolderAttribute) = folder.c_str();
      for (const char* inherited : {"colorspace", "fileprefix"}) {
        const std::string value(Attribute(included, inherited).substr(0, kMaxReferenceBytes));
        if (!value.empty() && !copy.attribute(inherited)) copy.append_attribute(inherited) = value.c_str();
      }
    }
  }
}

class MaterialXGraph {
 public:
  explicit MaterialXGraph(std::vector<Node> elements) : elements_(std::move(elements)) {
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
  static constexpr std::string_view kConversion =
      "_to_lin_rec709";  // Ends the nodes that convert a color space.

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
      if (const std::string_view category = port.parent().name(); category.ends_with(kConversion))
        converted_from_[node] = category.substr(0, category.size() - kConversion.size());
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

  MaterialImage ReadImage(Node port) {
    const Node node = port.parent();
    const Node file = port.attribute("interfacename") ? Upstream(port) : port;
    if (Attribute(file, "value").empty()) return {};
    MaterialImage image{
        FromFolderOf(file, fmt::format("{:.{}}{:.{}}", Attribute(ScopeWith(file, "fileprefix"), "fileprefix"),
                                       kMaxReferenceBytes, Attribute(file, "value"), kMaxReferenceBytes))};

    // MaterialX converts the color space of color types only, and does so whatever they feed.
    const std::string_view type = Attribute(node, "type");
    const bool may_be_color = IsColorType(node) || type == "multioutput";
    const NamedSpace named = may_be_color ? ColorSpaceOf(port, file) : NamedSpace();
    ImageUse common;
    common.wrap = WrapOf(node);
    common.SetColorSpace(named.name);
    const bool is_encoded = common.color_space && common.color_space->transfer.curve != Curve::kLinear &&
                            (IsColorType(node) || !named.is_inherited);
    const auto add = [&](SlotKind kind, std::string slot, UseStrength strength) {
      if (is_encoded && kind == SlotKind::kData) kind = SlotKind::kColor;
      if (!may_be_color && (kind == SlotKind::kColor || kind == SlotKind::kColorIfHued))
        kind = SlotKind::kData;
      if (std::string_view(node.name()).ends_with("normalmap")) kind = SlotKind::kNormal;
      ImageUse& use = image.uses.emplace_back(common);
      use.kind = kind;
      use.slot = std::move(slot);
      use.strength = strength;
    };
    for (const auto& [kind, input] : slots_[node]) {
      add(kind,
          fmt::format("input {} of {}", QuoteName(Attribute(input, "name")),
                      QuoteName(Attribute(input.parent(), "name"))),
          UseStrength::kSlot);
      image.uses.back().roughness = UseUnderKey(Attribute(input, "name"), kind).roughness;
    }
    if (!image.uses.empty()) return image;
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
    return image;
  }

  std::vector<Node> elements_;
  std::map<std::pair<Node, std::string_view>, Node> by_name_;
  std::map<Node, Node> first_outputs_;  // By their graph.
  // For each node, the first input of each kind that it feeds.
  std::map<Node, std::map<SlotKind, Node>> slots_;
  std::map<Node, std::string_view> converted_from_;  // The space that a node downstream converts it from.
};

std::vector<MaterialImage> ParseMaterialX(const MaterialSource& source) {
  pugi::xml_document document;
  ParseDocument(source.bytes, document);
  ExpandIncludes(document.child("materialx"), source);
  return MaterialXGraph(ListElements(document)).Read();
}

}  // namespace

extern const MaterialReader kMaterialXReader = {MaterialKind::kModel, ".mtlx", 32 << 20, ParseMaterialX};

}  // namespace lintex
