#include "run/fingerprints.h"

#include "os/file.h"
#include "os/paths.h"

namespace lintex {
namespace {

constexpr std::string_view kFingerprintStart = "lintex fingerprint ";

// By times and not by content, as a build system goes.
std::string FingerprintText(const Node& node, const Plan& plan, NodeKeys& keys) {
  std::vector<fs::path> files;
  for (const Node* each : WithAwaited(node)) {
    for (fs::path& file : FilesBehindSettings(*each, plan)) files.push_back(std::move(file));
    for (const NodeInput& input : each->inputs) {
      for (fs::path& file : input.source.Files()) files.push_back(std::move(file));
    }
  }
  std::string text = keys.SettingsOf(node).ToHex();
  for (const fs::path& file : files) {
    const os::FileStamp stamp = os::StampOf(file).value_or(os::FileStamp{});
    text += fmt::format("{} {}\n", stamp.size, stamp.modified.count());
  }
  return fmt::format("{}{}\n", kFingerprintStart, WideDigestOf(text).ToHex());
}

void WriteIfChanged(const fs::path& path, const std::string& text) {
  if (os::IdOfTarget(path)) {
    const Buffer before = os::ReadFileStart(os::RealPath(path), text.size() + 1);
    if (AsText(before.view()) == text) return;
    if (!HasText(before.view(), 0, kFingerprintStart))
      Fail("will not write over a file that is no fingerprint");
  }
  os::WriteFile(path, AsBytes(text));
}

void WriteFingerprintsOf(const Job& job, const Plan& plan) {
  if (plan.output_is_file) FailUsage("fingerprints need an output folder");
  NodeKeys keys(job, plan);
  for (const Node* node : plan.Nodes()) {
    if (node->StaysInMemory()) continue;
    const fs::path path = fs::path(node->output.path) += ".txt";
    WithErrorContext(ToUtf8(path), [&] {
      if (!node->error.empty()) Fail("{}", node->error);
      WriteIfChanged(path, FingerprintText(*node, plan, keys));
    });
  }
}

}  // namespace

InputReads WriteFingerprints(const JobPlan& whole) {
  InputReads reads;
  for (const auto& [job, plan] : whole.targets) {
    WriteFingerprintsOf(job, plan);
    reads.merge(UniformReads(plan, WideDigest()));
  }
  return reads;
}

}  // namespace lintex
