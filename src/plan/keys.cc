#include "plan/keys.h"

#include "base/version.h"
#include "base/words.h"
#include "options/option_table.h"

namespace lintex {

InputReads UniformReads(const Plan& plan, std::optional<WideDigest> read) {
  InputReads reads;
  for (const Node* node : plan.Nodes()) reads[node].assign(node->inputs.size(), read);
  return reads;
}

WideDigest ContentOf(const Source& source) {
  if (source.IsFile()) return WideDigestOfFile(source.path);
  if (source.piped != nullptr) return WideDigestOf(*source.piped);
  try {
    return WideDigestOf(source.embedded->Read().view());
  } catch (const Error&) {
    return {};
  }
}

std::string DescribeForKey(TextureOptions options) {
  options.ignore.clear();
  for (const auto& [slot, path] : kInputOptions) {
    if (options.*path) options.*path = (options.*path)->filename();
  }
  options.ocio.reset();
  return DescribeOptions(options);
}

Digest DigestOfFlags(const Job& job) {
  return DigestOf(
      fmt::format("{}{} {} {}", DescribeForKey(job.options), job.models, job.keep_fallback, job.envmap));
}

NodeKeys::NodeKeys(const Job& job, const Plan& plan)
    : plan_(plan), of_job_(fmt::format("{}\n{} {}\n", BuildIdentity(), job.limits.side, job.limits.texels)) {}

WideDigest NodeKeys::SettingsOf(const Node& node, std::optional<Role> role) {
  const auto work_out = [&] {
    std::string text = of_job_ + node.Settings(plan_);
    for (const auto& [its_role, options] : node.options_by_role) {
      if (role.value_or(its_role) == its_role)
        text += fmt::format("as {}\n{}", Name(its_role), DescribeForKey(options));
    }
    for (const fs::path& file : node.SharedFiles(plan_))
      text += shared_files_.Get(file, [&] { return WideDigestOfFile(file); }).ToHex();
    for (const Node* awaited : node.waits_for) text += SettingsOf(*awaited).ToHex();
    return WideDigestOf(text);
  };
  return node.awaited_by.empty() || (role && !node.options_by_role.empty()) ? work_out()
                                                                            : awaited_.Get(&node, work_out);
}

}  // namespace lintex
