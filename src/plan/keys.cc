#include "plan/keys.h"

#include "base/version.h"

namespace lintex {

InputReads UniformReads(const Plan& plan, std::optional<WideDigest> read) {
  InputReads reads;
  for (const Node* node : plan.Nodes()) reads[node].assign(node->inputs.size(), read);
  return reads;
}

NodeKeys::NodeKeys(const Job& job, const Plan& plan)
    : plan_(plan), of_job_(fmt::format("{}\n{} {}\n", BuildIdentity(), job.limits.side, job.limits.texels)) {}

WideDigest NodeKeys::SettingsOf(const Node& node) {
  const auto work_out = [&] {
    std::string text = of_job_ + node.Settings(plan_);
    for (const fs::path& file : node.SharedFiles(plan_))
      text += shared_files_.Get(file, [&] { return WideDigestOfFile(file); }).ToHex();
    for (const Node* awaited : node.waits_for) text += SettingsOf(*awaited).ToHex();
    return WideDigestOf(text);
  };
  return node.awaited_by.empty() ? work_out() : awaited_.Get(&node, work_out);
}

}  // namespace lintex
