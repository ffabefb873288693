// The XML of a MaterialX document, with the documents that it includes.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "evidence/material.h"

namespace lintex::materialx {

using Node = pugi::xml_node;

// Fills `document`, and returns all its elements in order. Throws Error on bad content.
std::vector<Node> LoadDocument(const MaterialSource& source, pugi::xml_document& document);

inline std::string_view Attribute(Node node, const char* name) { return node.attribute(name).value(); }

// The nearest element, from `node` outwards, that has this attribute.
Node ScopeWith(Node node, const char* attribute);

// A path that an element gives, as seen from the folder of the outermost document.
std::string FromFolderOf(Node element, const std::string& path);

}  // namespace lintex::materialx
