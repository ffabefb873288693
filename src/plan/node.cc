#include "plan/node.h"

#include <set>

namespace lintex {

Output Output::Beside(const std::string& file_name) const {
  return {path.empty() ? path : path.parent_path() / PathFromUtf8(file_name),
          name.empty() ? name : name.substr(0, name.rfind('/') + 1) + file_name};
}

std::vector<const Node*> WithAwaited(const Node& node) {
  std::vector<const Node*> nodes = {&node};
  std::set<const Node*> seen;
  for (size_t next = 0; next < nodes.size(); ++next) {
    for (const Node* awaited : nodes[next]->waits_for) {
      if (seen.insert(awaited).second) nodes.push_back(awaited);
    }
  }
  return nodes;
}

std::vector<fs::path> FilesBehindSettings(const Node& node, const Plan& plan) {
  std::vector<fs::path> files = node.SettingsFiles(plan);
  for (fs::path& file : node.SharedFiles(plan)) files.push_back(std::move(file));
  if (!node.rules.empty()) files.push_back(node.rules);
  return files;
}

}  // namespace lintex
