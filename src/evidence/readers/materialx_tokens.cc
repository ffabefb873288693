#include "evidence/readers/materialx_tokens.h"

#include <algorithm>
#include <set>

#include "base/text.h"
#include "evidence/material.h"

namespace lintex {
namespace {

// The first "[name]" or "<name>" in the text, with its brackets; empty if there is none.
std::string_view NextToken(std::string_view text) {
  const size_t end = text.find_first_of("]>");
  const size_t start = end == text.npos ? text.npos : text.rfind(text[end] == ']' ? '[' : '<', end);
  return start == text.npos ? std::string_view() : text.substr(start, end - start + 1);
}

std::string_view NameOfToken(std::string_view token) { return token.substr(1, token.size() - 2); }

std::string_view TextAfter(std::string_view text, std::string_view token) {
  return text.substr(static_cast<size_t>(token.data() - text.data()) + token.size());
}

}  // namespace

MaterialXTokens::MaterialXTokens(std::span<const pugi::xml_node> elements) {
  constexpr size_t kMaxSetters = 256;
  for (const pugi::xml_node element : elements) {
    const std::string_view tag = element.name();
    const std::string_view name = element.attribute("name").value();
    if (tag == "nodedef") definitions_.emplace(name, element);
    if (!IsListed(tag, "token tokendefault bindtoken") || !element.attribute("value")) continue;
    const pugi::xml_node owner = element.parent();
    by_owner_.emplace(std::pair(owner, name), element);
    if (!IsListed(owner.name(), "materialx nodegraph nodedef") && setters_[name].size() < kMaxSetters)
      setters_[name].push_back(owner);
  }
}

pugi::xml_node MaterialXTokens::TokenIn(pugi::xml_node owner, std::string_view name) const {
  const auto found = by_owner_.find({owner, name});
  return found == by_owner_.end() ? pugi::xml_node() : found->second;
}

// In the nearest scope that has one, or in the definition that its graph implements.
pugi::xml_node MaterialXTokens::TokenAround(pugi::xml_node input, std::string_view name) const {
  for (pugi::xml_node scope = input.parent(); scope; scope = scope.parent()) {
    if (const pugi::xml_node token = TokenIn(scope, name)) return token;
    const auto definition = definitions_.find(scope.attribute("nodedef").value());
    if (definition == definitions_.end()) continue;
    if (const pugi::xml_node token = TokenIn(definition->second, name)) return token;
  }
  return {};
}

std::string MaterialXTokens::Substitute(pugi::xml_node input, std::string_view name,
                                        pugi::xml_node setter) const {
  std::string result;
  for (std::string_view token = NextToken(name); !token.empty() && result.size() < kMaxReferenceBytes;
       token = NextToken(name)) {
    pugi::xml_node source = TokenIn(setter, NameOfToken(token));
    if (!source) source = TokenAround(input, NameOfToken(token));
    result.append(name.data(), token.data());
    result +=
        source ? std::string_view(source.attribute("value").value()).substr(0, kMaxReferenceBytes) : token;
    name = TextAfter(name, token);
  }
  return result.append(name);
}

std::vector<std::string> MaterialXTokens::Expand(pugi::xml_node input, const std::string& name) const {
  constexpr size_t kMaxNames = 256;
  std::set<std::string> names;
  std::set<pugi::xml_node> tried;
  for (std::string_view rest = name, token = NextToken(rest); !token.empty();
       rest = TextAfter(rest, token), token = NextToken(rest)) {
    const auto setters = setters_.find(NameOfToken(token));
    if (setters == setters_.end()) continue;
    // A value in the document's own scopes is in use. One in a definition is only a default.
    const pugi::xml_node around = TokenAround(input, NameOfToken(token));
    const bool is_set = around && around.parent().name() != std::string_view("nodedef");
    if (is_set) names.insert(Substitute(input, name, {}));
    for (const pugi::xml_node setter : setters->second) {
      const bool overrides = !is_set || IsListed(setter.name(), "variant geominfo");
      if (overrides && tried.size() < kMaxNames && tried.insert(setter).second)
        names.insert(Substitute(input, name, setter));
    }
  }
  if (names.empty()) return {Substitute(input, name, {})};
  return {names.begin(), names.end()};
}

}  // namespace lintex
