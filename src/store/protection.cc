#include "store/protection.h"

#include "codecs/decode.h"
#include "os/paths.h"
#include "store/own_outputs.h"

namespace lintex {
namespace {

// Of all shards, since they may share the output folder.
template <typename Visit>
void ForEachTask(const Plan& plan, const Visit& visit) {
  for (const auto* tasks : {&plan.tasks, &plan.elsewhere}) std::for_each(tasks->begin(), tasks->end(), visit);
}

// The images, the models and their buffers, and the rules files.
std::vector<fs::path> InputFilesOf(const Plan& plan) {
  std::vector<fs::path> files = plan.searched;
  std::set<fs::path::string_type> rules;
  ForEachTask(plan, [&](const Task& task) {
    for (const TaskInput& input : task.inputs) {
      for (fs::path& file : input.source.Files()) files.push_back(std::move(file));
    }
    if (!task.rules.empty() && rules.insert(task.rules.native()).second) files.push_back(task.rules);
  });
  return files;
}

std::optional<os::FileId> IdOfFolderOf(const fs::path& path) {
  return os::IdOf(os::RealPath(path.parent_path()));
}

bool NamesFile(const fs::path& path) { return !path.empty() && path != "-"; }

void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs,
                    os::OverwriteGuard guard) {
  for (const fs::path& input : inputs) guard.Protect(input);
  std::set<fs::path> taken;
  for (const fs::path& file : files) {
    if (!NamesFile(file)) continue;
    // Such as `check --report *.png`, where the first picture is no input at all.
    const std::string extension = LowerExtension(file);
    if (IsImageExtension(extension) || IsModelExtension(extension) || extension == ".toml")
      FailUsage("will not write a report or depfile to {}, which is named like an input", ToUtf8(file));
    const fs::path real = os::RealPath(file);
    if (real.parent_path().filename() == kStateFolder)
      FailUsage("will not write {}, which lies in the folder of lintex's state", ToUtf8(file));
    if (!taken.insert(real).second) FailUsage("will not write two files to {}", ToUtf8(file));
    try {
      guard.Check(file);
    } catch (const Error& error) {
      throw UsageError(error.what());
    }
  }
}

}  // namespace

const SourceProtection::Sources& SourceProtection::sources() const {
  std::call_once(once_, [&] {
    std::set<fs::path::string_type> folders;
    for (const fs::path& file : InputFilesOf(plan_)) sources_.inputs.Protect(file);
    for (const fs::path& file : plan_.passed_over) sources_.passed_over.Protect(file);
    // An input such as "new/../a" is missing only until the job makes the folder "new".
    for (const auto* paths : {&plan_.searched, &plan_.scope.missing}) {
      for (const fs::path& path : *paths) folders.insert(path.native());
    }
    ForEachTask(plan_, [&](const Task& task) {
      for (const TaskInput& input : task.inputs) {
        const fs::path& file = input.source.path;
        folders.insert((file.parent_path() / ".").native());
        std::error_code ignored;
        if (fs::is_symlink(file, ignored)) folders.insert(os::RealPath(file).parent_path().native());
      }
    });
    for (const auto& folder : folders) {
      if (const std::optional<os::FileId> id = os::IdOfTarget(folder)) sources_.folders.insert(*id);
    }
  });
  return sources_;
}

bool SourceProtection::IsInput(const fs::path& path) const { return sources().inputs.Protects(path); }

bool SourceProtection::IsAmongSources(const fs::path& path) const {
  const std::optional<os::FileId> folder = IdOfFolderOf(path);
  return (folder && sources().folders.contains(*folder)) || sources().passed_over.Protects(path);
}

void SourceProtection::CheckOutput(const fs::path& output, const std::string& output_name) const {
  if (!os::IdOfTarget(output)) return;
  sources().inputs.Check(output);
  if (job_.force) return;
  const bool may_be_source =
      IsCookedFile(output) ? sources().passed_over.Protects(output) : IsAmongSources(output);
  if (!may_be_source) return;
  const fs::path real = os::RealPath(output);
  std::error_code error;
  if (!fs::is_regular_file(real, error) || fs::is_empty(real, error)) return;  // There is nothing to lose.
  if (WasWrittenByLintex(real, state_ != nullptr ? state_->Find(output_name) : nullptr)) return;
  Fail(
      "will not write {}: it lies among the sources, and is not as lintex wrote it; choose another -o, or "
      "overwrite it with --force",
      ToUtf8(output));
}

void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs) {
  CheckSideFiles(files, inputs, os::OverwriteGuard());
}

void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs, const Plan& plan) {
  os::OverwriteGuard guard;
  const auto exists = [](const fs::path& file) { return NamesFile(file) && os::IdOfTarget(file); };
  if (std::any_of(files.begin(), files.end(), exists)) {
    for (const fs::path& file : InputFilesOf(plan)) guard.Protect(file);
    for (const fs::path& file : plan.passed_over) guard.Protect(file);
    ForEachTask(plan, [&](const Task& task) {
      for (const fs::path& file : task.SettingsFiles(*plan.finder)) guard.Protect(file);
    });
  }
  CheckSideFiles(files, inputs, std::move(guard));
}

}  // namespace lintex
