#include "store/orphans.h"

#include "findings/codes.h"
#include "os/folders.h"
#include "os/paths.h"

namespace lintex {
namespace {

// A file that merely cannot be reached is not gone.
bool IsGone(const fs::path& path) {
  std::error_code ignored;
  return fs::status(path, ignored).type() == fs::file_type::not_found;
}

// The link on the way to a file that is gone, if it leads nowhere or to an empty folder, as a link to a
// volume that is not mounted does. Else empty.
fs::path DeadLinkAbove(const fs::path& file) {
  std::error_code ignored;
  fs::path folder = file.parent_path();
  while (folder.has_relative_path() && !fs::exists(fs::symlink_status(folder, ignored)))
    folder = folder.parent_path();
  return fs::is_symlink(folder, ignored) && (IsGone(folder) || fs::is_empty(folder, ignored)) ? folder
                                                                                              : fs::path();
}

// Whether a search of `folder`, which is at `path`, would have given `source` this output.
bool WouldHaveMade(const InputScope::Folder& folder, const fs::path& path, const fs::path& source,
                   const Record& record) {
  if (!os::IsWithin(source, path)) return false;
  fs::path below = folder.output_prefix / source.lexically_relative(path);
  const fs::path output_folder = PathFromUtf8(record.output_name).parent_path();
  // A pack has a name of its own, a cube lies beside the folder of its faces, and a model's images are in a
  // folder.
  return output_folder == below.parent_path() ||
         (record.inputs.size() >= 6 && output_folder == below.parent_path().parent_path()) ||
         record.output_name.starts_with(ToUtf8(below.replace_extension()) + '/');
}

class OrphanFinder {
 public:
  OrphanFinder(const Job& job, const Plan& plan, const State& state, const SourceProtection& protection,
               Removal removal)
      : job_(job), plan_(plan), state_(state), protection_(protection), removal_(removal) {
    for (const Model& model : plan.models) models_[folders_.RealFile(model.path)] = &model;
  }

  Orphans Settle() {
    std::set<std::string_view> planned;
    for (const auto* tasks : {&plan_.tasks, &plan_.elsewhere}) {
      for (const Task& task : *tasks) planned.insert(task.output_name);
    }
    Orphans orphans;
    for (const auto& [name, record] : state_.records()) {
      if (planned.contains(name) || !HasLostItsSource(record)) continue;
      const fs::path file = state_.folder() / PathFromUtf8(name);
      // One that has become an input is a source from now on.
      if (IsGone(file) || protection_.IsInput(file) || IsPlannedUnderAnotherName(file)) {
        orphans.settled.insert(name);
        continue;
      }
      FileReport report = {.input = NameOfSource(record),
                           .output = job_.output / PathFromUtf8(name),
                           .status = Status::kInspected};
      if (SettleOne(record, file, report)) orphans.settled.insert(name);
      if (!report.findings.empty()) orphans.reports.push_back(std::move(report));
    }
    return orphans;
  }

 private:
  // As "Wall.ktx2" is when the job writes "wall.ktx2" where letter case does not count.
  bool IsPlannedUnderAnotherName(const fs::path& file) {
    if (!planned_files_) {
      planned_files_.emplace();
      for (const auto* tasks : {&plan_.tasks, &plan_.elsewhere}) {
        for (const Task& task : *tasks) planned_files_->Protect(task.output);
      }
    }
    return planned_files_->Protects(file);
  }

  bool HasLostItsSource(const Record& record) {
    const fs::path source = state_.SourceOf(record);
    if (IsGone(source)) return true;
    const auto model = models_.find(folders_.RealFile(source));
    if (model == models_.end()) return false;
    const std::vector<EmbeddedImage>& images = model->second->embedded;
    const std::string& name = record.inputs.front().embedded;
    if (name.empty()) return false;  // It is the model itself, written anew, or a file of that.
    // A model with a warning may have lost its buffer for the moment, rather than the image.
    return model->second->findings.empty() &&
           std::none_of(images.begin(), images.end(),
                        [&](const EmbeddedImage& image) { return image.name == name; });
  }

  fs::path NameOfSource(const Record& record) const {
    fs::path path = state_.SourceOf(record);
    if (job_.output.is_relative()) path = path.lexically_proximate(fs::current_path());
    const std::string& embedded = record.inputs.front().embedded;
    return embedded.empty() ? path : path.replace_extension() / PathFromUtf8(embedded);
  }

  // The job's input folder that the record came from, or null.
  const InputScope::Folder* InputFolderOf(const Record& record) const {
    const fs::path source = state_.SourceOf(record);
    const fs::path real_source = os::RealPath(source);
    for (const InputScope::Folder& folder : plan_.scope.folders) {
      if (WouldHaveMade(folder, folder.path, source, record) ||
          WouldHaveMade(folder, os::RealPath(folder.path), real_source, record)) {
        return &folder;
      }
    }
    return nullptr;
  }

  // A job that names its files, by a shell's glob or a list, no longer names one that is gone. That was its
  // own if it lay beside those that are still named, or if they lie in the same tree as they did then.
  bool WasNamedByThisJob(const Record& record) const {
    const InputScope& scope = plan_.scope;
    if (record.named_in.empty()) return false;
    // An empty list tells nothing of where its files were.
    if (job_.inputs.empty())
      return job_.root.empty() || os::IsWithin(state_.SourceOf(record), os::AbsolutePath(job_.root));
    return scope.folders_of_named.contains(state_.SourceOf(record).parent_path()) ||
           state_.FromRecorded(record.named_in) == scope.named_in;
  }

  // Why an orphan must stay even if the job prunes, or "".
  std::string ReasonToKeep(const Record& record, const fs::path& file,
                           const InputScope::Folder* folder) const {
    if (protection_.IsAmongSources(file))
      return "it lies among the sources and may be the only copy, so remove it yourself";
    // With a volume that is not mounted, every source looks gone.
    if (!plan_.scope.missing.empty())
      return fmt::format("nothing is pruned while the input {} is missing", ToUtf8(plan_.scope.missing[0]));
    const fs::path empty =
        folder != nullptr && !folder->has_sources ? folder->path : DeadLinkAbove(state_.SourceOf(record));
    if (job_.force) return "";
    if (job_.inputs.empty()) return "the job names no source at all; --prune --force removes it anyway";
    if (empty.empty()) return "";
    return fmt::format(
        "{} holds no source at all, as if it were not mounted; --prune --force removes it anyway",
        ToUtf8(empty));
  }

  // Returns whether the record has served its purpose.
  bool SettleOne(const Record& record, const fs::path& file, FileReport& report) {
    const std::string output = ToUtf8(report.output);
    const auto remains = [&](Severity level, std::string fix) {
      report.findings = {MakeFinding(FindingCode::kOrphanedOutput, level,
                                     fmt::format("it is gone, but its output {} remains", output),
                                     std::move(fix))};
    };
    const InputScope::Folder* folder = InputFolderOf(record);
    if (folder == nullptr && !WasNamedByThisJob(record)) {
      if (job_.prune) remains(Severity::kNote, "it did not come from this job's inputs, so it is kept");
      return false;
    }
    const std::string reason = ReasonToKeep(record, file, folder);
    remains(Severity::kWarning, reason.empty() ? "--prune removes it" : reason);
    if (!job_.prune || !reason.empty()) return false;
    // Another shard may have pruned it this very moment.
    if (!IsRecordedOutput(record, file) && !IsGone(file)) {
      remains(Severity::kWarning, "that is no longer the file that lintex wrote, so remove it yourself");
      return true;
    }
    if (removal_ == Removal::kPretend) {
      remains(Severity::kWarning, "convert would remove it");
      return false;
    }
    std::error_code error;
    fs::remove(file, error);
    if (error) {
      report.status = Status::kFailed;
      report.error = fmt::format("cannot prune {}: {}", output, ToLower(error.message()));
      return false;
    }
    report.findings = {MakeNote(FindingCode::kPrunedOutput,
                                fmt::format("it is gone, so its output {} was removed", output))};
    return true;
  }

  const Job& job_;
  const Plan& plan_;
  const State& state_;
  const SourceProtection& protection_;
  Removal removal_;
  FolderCache folders_;
  std::optional<os::OverwriteGuard> planned_files_;  // Listed on first need.
  std::map<fs::path, const Model*> models_;          // By real path.
};

}  // namespace

Orphans SettleOrphans(const Job& job, const Plan& plan, const State& state,
                      const SourceProtection& protection, Removal removal) {
  return OrphanFinder(job, plan, state, protection, removal).Settle();
}

void RemoveOldTempFiles(const Plan& plan, const Job& job) {
  std::set<std::string_view> folders = {kStateFolder};
  for (const Task& task : plan.tasks)
    folders.insert(std::string_view(task.output_name).substr(0, task.output_name.rfind('/') + 1));
  // Age is the only sign that holds on a shared folder, where the writer may be on another machine.
  for (const std::string_view folder : folders)
    os::RemoveTempFiles(job.output / PathFromUtf8(folder), std::chrono::hours(24));
}

}  // namespace lintex
