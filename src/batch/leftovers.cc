#include "batch/leftovers.h"

#include "batch/incremental.h"
#include "findings/codes.h"

namespace lintex {
namespace {

// A file that merely cannot be reached is not gone.
bool IsGone(const fs::path& path) {
  std::error_code ignored;
  return fs::status(path, ignored).type() == fs::file_type::not_found;
}

// Only KTX2 and DDS files count: an artist's editor may keep lintex's metadata in the others.
bool IsSignedByLintex(const fs::path& path) {
  using namespace std::string_view_literals;
  constexpr size_t kDdsReservedWords = 32;
  try {
    const Buffer start = os::ReadFileStart(path, 4096);
    if (HasText(start.view(), 0, "DDS ")) return HasText(start.view(), kDdsReservedWords, "LNTX");
    return HasText(start.view(), 1, "KTX 20") &&
           AsText(start.view()).find("KTXwriter\0lintex "sv) != std::string_view::npos;
  } catch (const Error&) {
    return false;
  }
}

class OrphanFinder {
 public:
  OrphanFinder(const State& state, const Plan& plan, const Job& job, Removal removal)
      : state_(state), plan_(plan), job_(job), removal_(removal) {
    FolderCache folders;
    for (const Model& model : plan.models) models_[folders.RealFile(model.path)] = &model;
  }

  Orphans Settle() {
    std::set<std::string_view> planned;
    for (const auto* tasks : {&plan_.tasks, &plan_.elsewhere}) {
      for (const Task& task : *tasks) planned.insert(task.place);
    }
    Orphans orphans;
    for (const auto& [place, record] : state_.records()) {
      if (planned.contains(place) || !HasLostItsSource(record)) continue;
      const fs::path output = job_.output / PathFromUtf8(place);
      if (IsGone(output)) {
        orphans.settled.insert(place);
        continue;
      }
      FileReport& report = orphans.reports.emplace_back(
          FileReport{.input = NameOfSource(record), .output = output, .status = Status::kInspected});
      try {
        if (SettleOne(record, report)) orphans.settled.insert(place);
      } catch (const Error& error) {
        report.status = Status::kFailed;
        report.error = fmt::format("cannot prune {}: {}", ToUtf8(output), error.what());
      }
    }
    return orphans;
  }

 private:
  bool HasLostItsSource(const Record& record) const {
    const fs::path source = state_.SourceOf(record);
    const auto model = models_.find(source);
    if (model == models_.end()) return IsGone(source);
    const std::vector<EmbeddedImage>& images = model->second->embedded;
    // A model with a warning may have lost its buffer for the moment, rather than the image.
    return model->second->findings.empty() &&
           std::none_of(images.begin(), images.end(),
                        [&](const EmbeddedImage& image) { return image.name == record.embedded; });
  }

  fs::path NameOfSource(const Record& record) const {
    fs::path path = state_.SourceOf(record);
    if (job_.output.is_relative()) path = path.lexically_proximate(fs::current_path());
    return record.embedded.empty() ? path : path.replace_extension() / PathFromUtf8(record.embedded);
  }

  // Why an orphan must stay though the job prunes, or "".
  std::string ReasonToSpare(const fs::path& output) {
    if (!inputs_) {
      inputs_.emplace();
      for (const fs::path& input : job_.inputs) {
        const std::optional<os::FileId> id = os::IdOf(input);
        if (id) inputs_->insert(*id);
        if (!id) missing_input_ = input;
      }
    }
    // With a volume that is not mounted, every source looks gone.
    if (!missing_input_.empty())
      return fmt::format("nothing is pruned while the input {} is missing", ToUtf8(missing_input_));
    const std::optional<os::FileId> id = os::IdOf(output);
    return id && inputs_->contains(*id) ? "it is kept, being an input of this run" : "";
  }

  // Returns whether the record has served its purpose.
  bool SettleOne(const Record& record, FileReport& report) {
    const std::string output = ToUtf8(report.output);
    Finding& finding = report.findings.emplace_back(MakeWarning(
        FindingCode::kOrphanedOutput, fmt::format("it is gone, but its output {} remains", output)));
    finding.fix = job_.prune ? ReasonToSpare(report.output) : "--prune removes it";
    if (!finding.fix.empty()) return false;
    // Another shard may have pruned it this very moment.
    if (!IsRecordedOutput(record, report.output) && !IsGone(report.output)) {
      finding.fix = "that is no longer the file that lintex wrote, so remove it yourself";
      return true;
    }
    if (removal_ == Removal::kPretend) {
      finding.fix = "convert would remove it";
      return false;
    }
    std::error_code error;
    fs::remove(report.output, error);
    if (error) Fail("{}", ToLower(error.message()));
    finding =
        MakeNote(FindingCode::kPrunedOutput, fmt::format("it is gone, so its output {} was removed", output));
    return true;
  }

  const State& state_;
  const Plan& plan_;
  const Job& job_;
  Removal removal_;
  std::map<fs::path, const Model*> models_;     // By real path.
  std::optional<std::set<os::FileId>> inputs_;  // Looked up on first need, with missing_input_.
  fs::path missing_input_;
};

}  // namespace

void DropOwnOutputs(const std::vector<Input>& inputs, const Job& job, std::vector<Task>& tasks) {
  const auto is_in_output = [](const Input& input) { return !input.found_in_output.empty(); };
  if (std::none_of(inputs.begin(), inputs.end(), is_in_output)) return;
  const State state(job.output);
  FolderCache folders;
  std::set<fs::path> sources;
  std::set<std::string> written;  // From another file.
  for (size_t i = 0; i < inputs.size(); ++i) {
    sources.insert(folders.RealFile(inputs[i].source.path));
    if (tasks[i].place != ToUtf8(inputs[i].found_in_output)) written.insert(tasks[i].place);
  }
  const auto is_own = [&](const Input& input) {
    const std::string place = ToUtf8(input.found_in_output);
    const Record* record = state.Find(place);
    // The signature stands in for state that is lost.
    if (record == nullptr) return written.contains(place) && IsSignedByLintex(input.source.path);
    const fs::path source = state.SourceOf(*record);
    if (!sources.contains(source) && os::IdOf(source)) return false;
    // An output that was painted over has become somebody's source.
    return IsSignedByLintex(input.source.path) || IsRecordedOutput(*record, input.source.path);
  };
  std::vector<Task> kept;
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (!is_own(inputs[i])) kept.push_back(std::move(tasks[i]));
  }
  tasks = std::move(kept);
}

Orphans SettleOrphans(const State& state, const Plan& plan, const Job& job, Removal removal) {
  return OrphanFinder(state, plan, job, removal).Settle();
}

void SweepDrafts(const Plan& plan, const Job& job) {
  std::set<std::string_view> folders = {".lintex/"};
  for (const Task& task : plan.tasks)
    folders.insert(std::string_view(task.place).substr(0, task.place.rfind('/') + 1));
  // Age is the only sign that holds on a shared folder, where the writer may be on another machine.
  for (const std::string_view folder : folders)
    os::RemoveDrafts(job.output / PathFromUtf8(folder), std::chrono::hours(24));
}

}  // namespace lintex
