// The [interface tokens] and <geometry tokens> that a MaterialX document gives values to.
#pragma once

#include <map>
#include <pugixml.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lintex {

class MaterialXTokens {
 public:
  explicit MaterialXTokens(std::span<const pugi::xml_node> elements);

  // The file names that `name`, the value of `input`, can take: one for each node, variant or geometry that
  // sets its tokens. A token with no value stays as it is.
  std::vector<std::string> Expand(pugi::xml_node input, const std::string& name) const;

 private:
  pugi::xml_node TokenIn(pugi::xml_node owner, std::string_view name) const;
  pugi::xml_node TokenAround(pugi::xml_node input, std::string_view name) const;
  std::string Substitute(pugi::xml_node input, std::string_view name, pugi::xml_node setter) const;

  std::map<std::pair<pugi::xml_node, std::string_view>, pugi::xml_node> by_owner_;
  std::map<std::string_view, std::vector<pugi::xml_node>> setters_;  // By the token's name.
  std::map<std::string_view, pugi::xml_node> definitions_;           // Node definitions, by their names.
};

}  // namespace lintex
