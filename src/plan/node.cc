#include "plan/node.h"

#include <set>

namespace lintex {

Output Output::Beside(const std::string& file_name) const {
  return {path.empty() ? path : path.parent_path() / PathFromUtf8(file_name),
          name.empty() ? name : name.substr(0, name.rfind('/') + 1) + file_name};
}

Buffer NodeIo::Read(size_t input, const std::function<Buffer()>& read) {
  Buffer bytes;
  View(input, [&] { return (bytes = read()).view(); });
  return bytes;
}

const TextureOptions& Node::OptionsFor(std::optional<Role> role) const {
  const auto own = role ? options_by_role.find(*role) : options_by_role.end();
  return own == options_by_role.end() ? options : own->second;
}

std::vector<TextureOptions*> Node::AllOptions() {
  std::vector<TextureOptions*> all = {&options};
  for (auto& [role, own] : options_by_role) all.push_back(&own);
  return all;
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

void TakeOverReport(const Node& node, FileReport earlier, FileReport& report) {
  earlier.input = std::move(report.input);
  earlier.output = std::move(report.output);
  node.Refresh(earlier);
  report = std::move(earlier);
}

std::vector<fs::path> FilesBehindSettings(const Node& node, const Plan& plan) {
  std::vector<fs::path> files = node.SettingsFiles(plan);
  for (fs::path& file : node.SharedFiles(plan)) files.push_back(std::move(file));
  if (!node.rules.empty()) files.push_back(node.rules);
  return files;
}

}  // namespace lintex
