#include "store/protection.h"

#include "base/spelling.h"
#include "codecs/decode.h"
#include "findings/codes.h"
#include "gltf/rewrite.h"
#include "image/container.h"
#include "os/paths.h"
#include "os/status.h"
#include "state/marks.h"

namespace lintex {
namespace {

// The images, the models and their buffers, and the rules files. They are those of all shards, which may
// share the output folder.
void ProtectInputs(const Plan& plan, os::OverwriteGuard& guard) {
  for (const fs::path& file : plan.searched) guard.Protect(file);
  std::set<fs::path::string_type> rules;
  for (const Node* node : plan.Nodes()) {
    for (const NodeInput& input : node->inputs) {
      for (const fs::path& file : input.source.Files()) guard.Protect(file);
      if (input.source.piped) guard.ProtectStandardInput();
    }
    if (!node->rules.empty() && rules.insert(node->rules.native()).second) guard.Protect(node->rules);
  }
}

// By name, since the output may not exist yet.
void CheckIsNoOutput(const fs::path& file, const Plan& plan) {
  const auto key_of = [](const fs::path& path) { return NameKey(ToUtf8(path)); };
  const std::string extension = LowerExtension(file);
  const auto check = [&](const Output& output) {
    if (LowerExtension(output.path) == extension &&
        key_of(os::RealPath(output.path)) == key_of(os::RealPath(file)))
      FailUsage("will not write a report or depfile to {}, which is one of the outputs", ToUtf8(file));
  };
  for (const Node* node : plan.Nodes()) {
    if (!node->output.path.empty()) check(node->output);
    std::ranges::for_each(node->side_files, check);
  }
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
    if (IsImageExtension(extension) || IsModelExtension(extension) || extension == ".toml" ||
        (extension == ".bin" && os::IdOfTarget(file)))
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
    ProtectInputs(plan_, sources_.inputs);
    for (const fs::path& file : plan_.passed_over) sources_.passed_over.Protect(file);
    // An input such as "new/../a" is missing only until the job makes the folder "new".
    for (const auto* paths : {&plan_.searched, &plan_.scope.missing}) {
      for (const fs::path& path : *paths) folders.insert(path.native());
    }
    for (const Node* node : plan_.Nodes()) {
      for (const NodeInput& input : node->inputs) {
        const fs::path& file = input.source.path;
        folders.insert((file.parent_path() / ".").native());
        if (os::IsLink(file)) folders.insert(os::RealPath(file).parent_path().native());
      }
    }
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

bool SourceProtection::IsOwn(const Node& node, const Output& output, const Record* record) const {
  const fs::path real = os::RealPath(output.path);
  if (WasWrittenByLintex(real, record)) return true;
  if ((record != nullptr && !record->is_announcement()) || output.path == node.output.path) return false;
  // A buffer, or a picture that was only copied, bears no mark. But the model that it was written for does.
  try {
    return gltf::HasSideFile(os::ReadFile(node.output.path).view(), ToUtf8(output.path.filename()),
                             os::SizeOf(real).value_or(0));
  } catch (const Error&) {
    return false;
  }
}

Overwriting SourceProtection::Judge(const Node& node, const Output& output) const {
  const fs::path& path = output.path;
  if (path.empty() || output.memory || !os::IdOfTarget(path)) return {};
  sources().inputs.Check(path);
  if (job_.force) return {};
  // Tools make DDS and KTX2 files, and a path that the user spelled out was meant. So those are at risk only
  // among the sources.
  const bool is_cooked = IsCookedFile(path);
  const bool is_among_sources = IsAmongSources(path);
  if (!is_among_sources && (is_cooked || path == job_.output)) return {};
  // Such a file has no room for a mark, and alone it has no record.
  if (path == job_.output && ContainerOfExtension(LowerExtension(path)) == Container::kAstc) return {};
  const fs::path real = os::RealPath(path);
  if (!os::IsRegularFile(real) || os::IsEmpty(real)) return {};  // There is nothing to lose.
  const Record* record = state_ != nullptr ? state_->Find(output.name) : nullptr;
  if (IsOwn(node, output, record)) return {};
  if (is_cooked && !sources().passed_over.Protects(path)) {
    return {.warning =
                MakeWarning(FindingCode::kForeignFileReplaced,
                            fmt::format("its output replaces {}, which lintex did not write", ToUtf8(path)),
                            "choose another -o; under --strict the file is kept, and --force confirms it")};
  }
  return {fmt::format("will not write {}: it {}is not as lintex wrote it; choose another -o, or overwrite it "
                      "with --force",
                      ToUtf8(path), is_among_sources ? "lies among the sources, and " : "exists, and "),
          record != nullptr};
}

void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs) {
  CheckSideFiles(files, inputs, os::OverwriteGuard());
}

void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs, const Plan& plan) {
  os::OverwriteGuard guard;
  const auto exists = [](const fs::path& file) { return NamesFile(file) && os::IdOfTarget(file); };
  if (std::any_of(files.begin(), files.end(), exists)) {
    ProtectInputs(plan, guard);
    for (const fs::path& file : plan.passed_over) guard.Protect(file);
    for (const Node* node : plan.Nodes()) {
      for (const fs::path& file : FilesBehindSettings(*node, plan)) guard.Protect(file);
    }
  }
  CheckSideFiles(files, inputs, std::move(guard));
  for (const fs::path& file : files) {
    if (NamesFile(file)) CheckIsNoOutput(file, plan);
  }
}

}  // namespace lintex
