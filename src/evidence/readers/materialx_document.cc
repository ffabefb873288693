#include "evidence/readers/materialx_document.h"

#include "base/spelling.h"
#include "base/text.h"

namespace lintex::materialx {
namespace {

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

}  // namespace

Node ScopeWith(Node node, const char* attribute) {
  while (node && !node.attribute(attribute)) node = node.parent();
  return node;
}

std::string FromFolderOf(Node element, const std::string& path) {
  const std::string_view folder = Attribute(ScopeWith(element, kFolderAttribute), kFolderAttribute);
  const bool is_relative =
      !path.starts_with('/') && !path.starts_with('\\') && path.find(':') == std::string::npos;
  return is_relative ? std::string(folder) + path : path;
}

std::vector<Node> LoadDocument(const MaterialSource& source, pugi::xml_document& document) {
  ParseDocument(source.bytes, document);
  ExpandIncludes(document.child("materialx"), source);
  return ListElements(document);
}

}  // namespace lintex::materialx
