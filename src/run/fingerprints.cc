#include "run/fingerprints.h"

#include "os/file.h"
#include "os/paths.h"

namespace lintex {
namespace {

constexpr std::string_view kFingerprintStart = "lintex fingerprint ";

// By times and not by content, as a build system goes.
std::string FingerprintText(const Task& task, const EvidenceFinder& finder) {
  std::vector<fs::path> files = task.SettingsFiles(finder);
  for (const TaskInput& input : task.inputs) {
    for (fs::path& file : input.source.Files()) files.push_back(std::move(file));
  }
  std::string text = task.Fingerprint(finder);
  for (const fs::path& file : files) {
    const os::FileStamp stamp = os::StampOf(file).value_or(os::FileStamp{});
    text += fmt::format("{} {}\n", stamp.size, stamp.modified.count());
  }
  return fmt::format("{}{:016x}\n", kFingerprintStart, DigestOf(text));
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

}  // namespace

std::vector<InputReads> WriteFingerprints(const Plan& plan) {
  if (plan.output_is_file) FailUsage("fingerprints need an output folder");
  if (!plan.model_tasks.empty()) FailUsage("fingerprints are of textures, so they cannot go with --models");
  std::vector<InputReads> reads;
  for (const Task& task : plan.tasks) {
    const fs::path path = fs::path(task.output) += ".txt";
    WithErrorContext(ToUtf8(path), [&] {
      if (!task.error.empty()) Fail("{}", task.error);
      WriteIfChanged(path, FingerprintText(task, *plan.finder));
    });
    reads.emplace_back(task.inputs.size(), kNoDigest);
  }
  return reads;
}

}  // namespace lintex
