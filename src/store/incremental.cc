#include "store/incremental.h"

#include "base/version.h"
#include "findings/codes.h"
#include "os/module.h"
#include "os/paths.h"
#include "report/json.h"

namespace lintex {
namespace {

using namespace std::chrono_literals;

// Reads the file only if its stamp is no longer the same.
bool StillHolds(const Source& file, Digest stamp, const FileVersion& before) {
  if (stamp != kNoDigest && stamp == before.stamp) return true;
  if (file.embedded != nullptr) return DigestOf(file.embedded->Read().view()) == before.content;
  return before.content != kNoDigest && DigestOfFile(file.path) == before.content;
}

}  // namespace

Digest StampOfSource(const Source& source, std::chrono::system_clock::time_point start) {
  Bytes digests;
  for (const fs::path& file : source.Files()) {
    const std::optional<os::FileStamp> stamp = os::StampOf(file);
    if (!stamp) return kNoDigest;
    // A file that changed within a tick of the file system's clock can change again and keep its stamp.
    const std::chrono::milliseconds tick = stamp->changed % 1s == 0s ? 2s : 20ms;
    if (stamp->changed + tick >= start.time_since_epoch()) return kNoDigest;
    AppendLittle(digests, DigestOfStamp(*stamp));
  }
  return DigestOf(digests);
}

std::string SettingsOfJob(const Job& job) {
  static const Digest build = DigestOf(os::ModuleBuildId());
  return fmt::format("{} {:x} {} {}", Version(), build, job.limits.side, job.limits.texels);
}

Incremental::Incremental(State& state, const Job& job, const Plan& plan)
    : state_(state),
      job_(job),
      plan_(plan),
      shared_settings_(SettingsOfJob(job)),
      named_in_(state.ToRecorded(plan.scope.named_in)) {}

Record Incremental::RecordOfSettings(const Task& task) const {
  return {.output_name = task.output_name,
          .named_in = task.is_named ? named_in_ : "",
          .settings = DigestOf(shared_settings_ + '\n' + task.Fingerprint(*plan_.finder))};
}

InputRecord Incremental::RecordOfInput(const Task& task, size_t index) const {
  const Source& source = task.inputs[index].source;
  return {index,
          state_.ToRecorded(source.path),
          source.embedded != nullptr ? source.embedded->name : "",
          {.stamp = StampOfSource(source, plan_.start)}};
}

bool Incremental::Reuse(const Task& task, FileReport& report, InputReads& reads) {
  const Record* before = job_.force ? nullptr : state_.Find(task.output_name);
  const std::optional<os::FileStamp> output = before != nullptr ? os::StampOf(task.output) : std::nullopt;
  if (!output) return false;
  Record now = RecordOfSettings(task);
  now.output = {DigestOfStamp(*output), before->output.content};
  now.report = before->report;
  if (now.settings != before->settings) return false;
  FileReport kept;
  try {
    for (const InputRecord& input : before->inputs) {
      if (input.index >= task.inputs.size()) return false;
      FileVersion& version = now.inputs.emplace_back(RecordOfInput(task, input.index)).version;
      if (!StillHolds(task.inputs[input.index].source, version.stamp, input.version)) return false;
      version.content = input.version.content;
    }
    if (now.output.stamp != before->output.stamp && !IsRecordedOutput(*before, os::RealPath(task.output)))
      return false;
    kept = outcomes_.Get(before->report, [&] { return OutcomeFromJson(before->report); });
  } catch (const Error&) {
    return false;  // Converting it gives the cause.
  }
  kept.input = std::move(report.input);
  kept.output = std::move(report.output);
  kept.status = Status::kUnchanged;
  if (task.forced_role) kept.reason = task.forced_role->reason;  // The rule may have moved to another line.
  report = std::move(kept);
  for (const InputRecord& input : now.inputs) reads[input.index] = input.version.content;
  try {
    if (now != *before) state_.Add(now);
  } catch (const Error&) {
    // The new stamps would only have saved the next run some reading.
  }
  return true;
}

fs::path Incremental::RivalSource(const Record& now) const {
  const Record* before = state_.Find(now.output_name);
  if (before == nullptr || before->inputs.front().path == now.inputs.front().path ||
      before->inputs.front().version.content == now.inputs.front().version.content)
    return {};
  fs::path source = state_.SourceOf(*before);
  const std::optional<os::FileId> id = os::IdOf(source);
  return id && id != os::IdOf(state_.SourceOf(now)) ? source : fs::path();
}

void Incremental::Make(const Task& task, FileReport& report, const InputReads& reads,
                       const std::function<WrittenFile()>& convert) {
  // Stamps are taken first and digests from the very bytes that are converted, so that an edit during the
  // conversion shows in the next run.
  Record record = RecordOfSettings(task);
  for (size_t i = 0; i < task.inputs.size(); ++i) record.inputs.push_back(RecordOfInput(task, i));
  const WrittenFile written = convert();
  for (InputRecord& input : record.inputs) input.version.content = reads[input.index].value_or(kNoDigest);
  std::erase_if(record.inputs,
                [&](const InputRecord& input) { return input.index > 0 && !reads[input.index]; });

  const fs::path rival = RivalSource(record);

  // Another run may have replaced the output already, and then records its own.
  const std::optional<os::FileStamp> output = os::StampOf(task.output);
  if (!output || output->id != written.stamp.id || output->modified != written.stamp.modified) return;
  record.output = {DigestOfStamp(*output), written.content};
  record.report = OutcomeToJson(report);
  if (!rival.empty()) {  // Outside the record, since it is news only once.
    report.findings.push_back(MakeWarning(FindingCode::kOutputReplaced,
                                          fmt::format("its output has replaced that of {}", ToUtf8(rival)),
                                          "give each job an output folder of its own"));
  }
  try {
    state_.Add(record);
  } catch (const Error& error) {
    if (has_warned_.exchange(true)) return;
    report.findings.push_back(MakeWarning(
        FindingCode::kStateNotSaved, fmt::format("the next run will convert it again: {}", error.what())));
  }
}

}  // namespace lintex
