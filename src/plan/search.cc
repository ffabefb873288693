#include "plan/search.h"

#include <algorithm>

#include "base/spelling.h"
#include "findings/codes.h"
#include "os/paths.h"
#include "os/status.h"
#include "state/marks.h"
#include "state/state.h"

namespace lintex {
namespace {

// Links inside linked folders can multiply the ways to a folder without any cycle. This is far more than a
// folder that many skins or levels share would need.
constexpr int kMaxVisitsByNestedLinks = 256;

// What version control, lintex and macOS keep beside the user's files, some of it under image extensions.
bool IsBookkeeping(const std::string& name) {
  return name == ".git" || name == kStateFolder || name == "__MACOSX" || name.starts_with("._");
}

// An artist may keep files in an output folder too, so each is judged alone.
bool IsOutputOf(const State& state, const fs::path& file, const std::string& name) {
  const Record* record = state.Find(name);
  if (IsCookedFile(file)) return record != nullptr || WasWrittenByLintex(file, nullptr);
  // Without its source, such a file may be the only copy.
  return record != nullptr && os::IdOf(state.SourceOf(*record)) && WasWrittenByLintex(file, record);
}

}  // namespace

Exclusions::Exclusions(const std::vector<std::string>& globs) {
  for (const std::string& written : globs) {
    std::string glob = WithForwardSlashes(written);
    if (glob.ends_with('/')) glob.pop_back();
    if (glob.empty()) FailUsage("--exclude: the glob is empty");
    // As in .gitignore and rsync, a bare name matches at any depth, and a folder stands for all below it.
    const bool is_bare = glob.find('/') == std::string::npos;
    if (is_bare) glob.insert(0, "**/");
    try {
      for (const char* below : {"", "/**"}) (is_bare ? names_ : paths_).emplace_back(glob + below);
    } catch (const UsageError& error) {
      FailUsage("--exclude {}: {}", written, error.what());
    }
  }
}

bool Exclusions::Match(const fs::path& path, const fs::path& relative_path) const {
  if (names_.empty() && paths_.empty()) return false;
  const auto any_matches = [](const std::vector<Glob>& globs, const fs::path& subject) {
    const std::string text = ToUtf8(subject.lexically_normal().relative_path());
    return std::any_of(globs.begin(), globs.end(), [&](const Glob& glob) { return glob.Matches(text); });
  };
  return any_matches(names_, relative_path) || any_matches(paths_, relative_path) ||
         any_matches(paths_, path);
}

FolderSearch::FolderSearch(const Job& job, OutputFolders output_folders, const Exclusions& exclusions,
                           Inputs& inputs)
    : output_folders_(output_folders),
      exclusions_(exclusions),
      inputs_(inputs),
      output_id_(os::IdOfTarget(job.output)) {}

void FolderSearch::Run(const fs::path& folder, const OnFile& on_file) {
  visits_.clear();
  Enter(folder, {}, on_file);
}

bool FolderSearch::ShouldEnter(const fs::path& folder, bool is_link) {
  const os::FileId id = os::IdOf(folder).value_or(os::FileId{});
  if (id == output_id_) return false;
  if (const auto above = std::find(ancestors_.begin(), ancestors_.end(), id); above != ancestors_.end()) {
    std::for_each(above + 1, ancestors_.end(),
                  [&](os::FileId between) { visits_[between].is_in_cycle = true; });
    return false;
  }
  Visits& visits = visits_[id];
  // The ways through folders that link to each other grow as the factorial of their number.
  if (is_link && (visits.is_in_cycle || (links_above_ > 0 && visits.count >= kMaxVisitsByNestedLinks))) {
    if (std::exchange(visits.was_reported, true)) return false;
    inputs_.others.push_back(
        {.input = folder,
         .status = Status::kInspected,
         .findings = {MakeWarning(FindingCode::kPassedOver,
                                  "its folder was searched already, and links lead there again and again",
                                  "remove the links, or leave them out with --exclude")}});
    return false;
  }
  return true;
}

void FolderSearch::EnterSubfolder(const fs::path& folder, const fs::path& relative_path,
                                  const OnFile& on_file) {
  if (output_folders_ != OutputFolders::kPassOver || !os::IdOf(folder / kStateFolder))
    return Enter(folder, relative_path, on_file);
  const State state(folder);
  Enter(folder, relative_path, [&](const fs::path& file, const fs::path& below) {
    if (!IsOutputOf(state, file, ToUtf8(below.lexically_relative(relative_path)))) on_file(file, below);
  });
}

void FolderSearch::Enter(const fs::path& folder, const fs::path& relative_path, const OnFile& on_file) {
  std::vector<std::pair<std::string, fs::directory_entry>> entries;
  std::error_code error;
  for (fs::directory_iterator it(os::SystemPath(folder), error), end; !error && it != end;
       it.increment(error))
    entries.emplace_back(NaturalSortKey(ToUtf8(it->path().filename())), *it);
  if (error)
    inputs_.others.push_back(
        {.input = folder, .error = "cannot list the folder: " + ToLower(error.message())});
  std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) { return a.first < b.first; });

  inputs_.searched.push_back(folder);
  ancestors_.push_back(os::IdOf(folder).value_or(os::FileId{}));
  ++visits_[ancestors_.back()].count;
  for (const auto& [key, entry] : entries) {
    const fs::path name = entry.path().filename();
    if (IsBookkeeping(ToUtf8(name))) continue;
    if (!entry.is_directory(error)) {
      on_file(folder / name, relative_path / name);
      continue;
    }
    const bool is_link = entry.is_symlink(error);
    if (exclusions_.Match(folder / name, relative_path / name) || !ShouldEnter(folder / name, is_link))
      continue;
    links_above_ += is_link ? 1 : 0;
    EnterSubfolder(folder / name, relative_path / name, on_file);
    links_above_ -= is_link ? 1 : 0;
  }
  ancestors_.pop_back();
}

}  // namespace lintex
