#include "store/orphans.h"

#include "findings/codes.h"
#include "os/paths.h"
#include "os/status.h"
#include "store/left_models.h"
#include "store/unwanted.h"

namespace lintex {
namespace {

// The link on the way to a file that is gone, if it leads nowhere or to an empty folder, as a link to a
// volume that is not mounted does. Else empty.
fs::path DeadLinkAbove(const fs::path& file) {
  fs::path folder = file.parent_path();
  while (folder.has_relative_path() && !fs::exists(os::LinkStatus(folder))) folder = folder.parent_path();
  return os::IsLink(folder) && (IsGone(folder) || os::IsEmpty(folder)) ? folder : fs::path();
}

// It follows the source's name.
std::string_view Describe(Unwanted why) {
  if (why == Unwanted::kSourceIsGone) return "it is gone";
  return why == Unwanted::kLeftItsModel ? "it has one file fewer now"
                                        : "the rules and flags now make other files of it";
}

class OrphanFinder {
 public:
  OrphanFinder(const Job& job, const Plan& plan, const NodeReports& nodes, const State& state,
               const SourceProtection& protection, Removal removal)
      : job_(job),
        plan_(plan),
        nodes_(nodes),
        state_(state),
        protection_(protection),
        removal_(removal),
        unwanted_(job, plan, nodes, state),
        left_models_(state) {}

  // Models come first, since one that stays keeps its files.
  Orphans Settle() && {
    for (const auto& [name, record] : state_.records()) {
      if (record.kind == OutputKind::kModel && !IsCurrent(unwanted_.NodeOf(name)) && !Goes(record))
        KeepModel(record);
    }
    for (const auto& [name, record] : state_.records()) {
      if (record.kind != OutputKind::kModel) Goes(record);
    }
    return std::move(orphans_);
  }

 private:
  bool IsCurrent(const Node* node) const {
    if (node == nullptr) return false;
    return node->is_elsewhere ? node->error.empty() : nodes_.at(node).status != Status::kFailed;
  }

  FileReport EntryFor(const Record& record) const {
    fs::path source = state_.SourceOf(record);
    if (job_.output.is_relative()) source = source.lexically_proximate(fs::current_path());
    if (!record.embedded.empty()) source = source.replace_extension() / PathFromUtf8(record.embedded);
    return {.input = source,
            .output = job_.output / PathFromUtf8(record.output_name),
            .status = Status::kInspected};
  }

  void KeepModel(const Record& record) {
    for (const auto& [image, cause] : left_models_.Add(record)) {
      if (unwanted_.NodeOf(image) == nullptr && !unwanted_.IsOwn(record)) continue;
      FileReport report = EntryFor(record);
      report.findings = {MakeWarning(
          FindingCode::kStaleModel,
          fmt::format("its output {} can no longer load {}: {}", ToUtf8(report.output), image, cause),
          "write it again with --models, or remove it")};
      return orphans_.reports.push_back(std::move(report));
    }
  }

  // Reports the output if it is an orphan. Returns whether it has gone, or would by --prune.
  bool Goes(const Record& record) {
    const std::optional<Unwanted> why = unwanted_.Judge(record);
    if (!why) return false;
    const fs::path file = state_.folder() / PathFromUtf8(record.output_name);
    // One that has become an input is a source from now on.
    if (IsGone(file) || protection_.IsInput(file) || IsPlannedUnderAnotherName(file)) {
      orphans_.settled.insert(record.output_name);
      return IsGone(file);
    }
    FileReport report = EntryFor(record);
    const bool goes = SettleOrphan(record, *why, file, report);
    if (!report.findings.empty()) orphans_.reports.push_back(std::move(report));
    return goes;
  }

  // As "Wall.ktx2" is when the job writes "wall.ktx2" where letter case does not count.
  bool IsPlannedUnderAnotherName(const fs::path& file) {
    if (!planned_files_) {
      planned_files_.emplace();
      for (const Node* node : plan_.Nodes()) {
        planned_files_->Protect(node->output.path);
        const Record* record = state_.Find(node->output.name);
        for (size_t i = 0; record != nullptr && i < record->side_files.size(); ++i)
          planned_files_->Protect(state_.folder() / PathFromUtf8(record->side_files[i]));
      }
    }
    return planned_files_->Protects(file);
  }

  // Why an orphan must stay even if the job prunes, or "".
  std::string ReasonToKeep(const Record& record, const fs::path& file) const {
    if (const std::string model = left_models_.UserOf(record.output_name); !model.empty())
      return fmt::format("it is kept for as long as {} refers to it",
                         ToUtf8(job_.output / PathFromUtf8(model)));
    if (protection_.IsAmongSources(file))
      return "it lies among the sources and may be the only copy, so remove it yourself";
    // With a volume that is not mounted, every source looks gone.
    if (!plan_.scope.missing.empty())
      return fmt::format("nothing is pruned while the input {} is missing", ToUtf8(plan_.scope.missing[0]));
    const InputScope::Folder* folder = unwanted_.InputFolderOf(record);
    const fs::path empty =
        folder != nullptr && !folder->has_sources ? folder->path : DeadLinkAbove(state_.SourceOf(record));
    if (job_.force) return "";
    if (job_.inputs.empty()) return "the job names no source at all; --prune --force removes it anyway";
    if (empty.empty()) return "";
    return fmt::format(
        "{} holds no source at all, as if it were not mounted; --prune --force removes it anyway",
        ToUtf8(empty));
  }

  bool SettleOrphan(const Record& record, Unwanted why, const fs::path& file, FileReport& report) {
    const std::string output = ToUtf8(report.output);
    const auto remains = [&](Severity level, std::string fix) {
      report.findings = {MakeFinding(FindingCode::kOrphanedOutput, level,
                                     fmt::format("{}, but its output {} remains", Describe(why), output),
                                     std::move(fix))};
    };
    if (!unwanted_.IsOwn(record)) {
      if (job_.prune) remains(Severity::kNote, "it did not come from this job's inputs, so it is kept");
      return false;
    }
    const std::string reason = ReasonToKeep(record, file);
    remains(Severity::kWarning, reason.empty() ? "--prune removes it" : reason);
    if (!job_.prune || !reason.empty()) return reason.empty();
    // Another shard may have pruned it this very moment.
    if (!IsRecordedOrAnnounced(record, file) && !IsGone(file)) {
      remains(Severity::kWarning, "that is no longer the file that lintex wrote, so remove it yourself");
      // A model's record stays, so that its files are kept for it.
      if (record.kind != OutputKind::kModel) orphans_.settled.insert(record.output_name);
      return false;
    }
    if (removal_ == Removal::kPretend) {
      remains(Severity::kWarning, "convert would remove it");
      return true;
    }
    if (const std::error_code error = os::Remove(file)) {
      report.status = Status::kFailed;
      report.error = fmt::format("cannot prune {}: {}", output, ToLower(error.message()));
      return false;
    }
    report.findings = {MakeNote(FindingCode::kPrunedOutput,
                                fmt::format("{}, so its output {} was removed", Describe(why), output))};
    orphans_.settled.insert(record.output_name);
    return true;
  }

  const Job& job_;
  const Plan& plan_;
  const NodeReports& nodes_;
  const State& state_;
  const SourceProtection& protection_;
  Removal removal_;
  UnwantedOutputs unwanted_;
  LeftModels left_models_;
  std::optional<os::OverwriteGuard> planned_files_;  // Listed on first need.
  Orphans orphans_;
};

}  // namespace

Orphans SettleOrphans(const Job& job, const Plan& plan, const NodeReports& nodes, const State& state,
                      const SourceProtection& protection, Removal removal) {
  return OrphanFinder(job, plan, nodes, state, protection, removal).Settle();
}

void RemoveOldTempFiles(const Plan& plan, const Job& job) {
  std::set<std::string_view> folders = {kStateFolder};
  for (const Node* node : plan.Nodes())
    folders.insert(std::string_view(node->output.name).substr(0, node->output.name.rfind('/') + 1));
  // Age is the only sign that holds on a shared folder, where the writer may be on another machine.
  for (const std::string_view folder : folders)
    os::RemoveTempFiles(job.output / PathFromUtf8(folder), std::chrono::hours(24));
}

}  // namespace lintex
