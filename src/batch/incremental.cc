#include "batch/incremental.h"

#include "base/version.h"
#include "batch/report/json.h"
#include "codecs/encode.h"
#include "findings/codes.h"
#include "image/format.h"
#include "os/process.h"

namespace lintex {
namespace {

using namespace std::chrono_literals;

template <typename... Numbers>
Digest DigestOfNumbers(Numbers... numbers) {
  Bytes bytes;
  (AppendLittle(bytes, numbers), ...);
  return DigestOf(bytes);
}

// No program can set the change time, so it betrays an edit that keeps the size and the modification time.
Digest DigestOfStamp(const os::FileStamp& stamp) {
  return DigestOfNumbers(stamp.size, stamp.modified.count(), stamp.changed.count(), stamp.id.number);
}

Digest DigestOfCopy(const os::FileStamp& stamp) {
  return DigestOfNumbers(stamp.size, stamp.modified.count());
}

bool HasPairedInput(const Task& task) { return task.inputs.back().slot == InputSlot::kNormals; }

void StampOutput(const os::FileStamp& stamp, Record& record) {
  record.output.stamp = DigestOfStamp(stamp);
  record.output_copy = DigestOfCopy(stamp);
}

// Completes `now`, which has a stamp, reading the file only if that differs.
bool IsSame(const Seen& before, Seen& now, const Source& file) {
  if (before.content == kNoDigest) return before.stamp != kNoDigest && before.stamp == now.stamp;
  const bool is_untouched = now.stamp != kNoDigest && now.stamp == before.stamp;
  now.content = is_untouched ? before.content : DigestOf(file.Read().view());
  return now.content == before.content;
}

// A digest lets an output survive a copy of the folder. For large plain textures it would slow every
// conversion to save little: making one again takes about as long as reading it.
bool IsWorthADigest(const Task& task, const FileReport& report, uint64_t size) {
  constexpr uint64_t kSmall = 1 << 20;
  const Format format = report.format.value_or(Format::kSrgb8);
  return size <= kSmall || (format != Format::kSrgb8 && InfoOf(format).is_block()) ||
         !IsLaidOut({task.options.container.value_or(Container::kKtx2), task.options.zstd.value_or(false)});
}

}  // namespace

Incremental::Incremental(State& state, const Job& job, const RoleFinder& finder,
                         std::chrono::system_clock::time_point start)
    : state_(state),
      job_(job),
      finder_(finder),
      start_(start),
      shared_settings_(fmt::format("{} {:x} {} {}", Version(), DigestOf(os::ModuleBuildId()), job.limits.side,
                                   job.limits.texels)) {}

Digest Incremental::StampOfInput(const Source& source) const {
  Digest digest = kNoDigest;
  for (const fs::path& file : source.Files()) {
    const std::optional<os::FileStamp> stamp = os::StampOf(file);
    if (!stamp) return kNoDigest;
    // A file that changed within a tick of the file system's clock can change again and keep its stamp.
    const std::chrono::milliseconds tick = stamp->changed % 1s == 0s ? 2s : 20ms;
    if (stamp->changed + tick >= start_.time_since_epoch()) return kNoDigest;
    digest = DigestOfNumbers(digest, DigestOfStamp(*stamp));
  }
  return digest;
}

// All that is known without reading an image.
Record Incremental::Describe(const Task& task) {
  const Source& source = task.MainSource();
  Record record = {.place = task.place,
                   .origin = state_.OriginOf(folders_.RealFile(source.path)),
                   .embedded = source.embedded != nullptr ? source.embedded->name : "",
                   .source = {StampOfInput(source)}};
  record.settings = DigestOf(fmt::format("{}\n{}\n{}", shared_settings_, task.Describe(),
                                         finder_.DependenciesOf(task.QueryFor(source)).fingerprint));
  if (HasPairedInput(task)) record.paired.stamp = StampOfInput(task.inputs.back().source);
  return record;
}

bool Incremental::Reuse(const Task& task, FileReport& report) {
  const Record* before = job_.force ? nullptr : state_.Find(task.place);
  const std::optional<os::FileStamp> output = before != nullptr ? os::StampOf(task.output) : std::nullopt;
  if (!output) return false;
  Record now = Describe(task);
  StampOutput(*output, now);
  const bool has_read_paired = before->paired.content != kNoDigest;
  if (!has_read_paired) now.paired = {};
  FileReport kept;
  try {
    if (now.settings != before->settings || !IsSame(before->source, now.source, task.MainSource()) ||
        (HasPairedInput(task) && has_read_paired &&
         !IsSame(before->paired, now.paired, task.inputs.back().source)) ||
        !IsSame(before->output, now.output, {task.output})) {
      return false;
    }
    kept = outcomes_.Get(before->report, [&] { return OutcomeFromJson(before->report); });
  } catch (const Error&) {
    return false;  // Converting it gives the cause.
  }
  kept.input = std::move(report.input);
  kept.output = std::move(report.output);
  kept.status = Status::kUnchanged;
  if (task.forced_role) kept.reason = task.forced_role->reason;  // The rule may have moved to another line.
  report = std::move(kept);
  now.report = before->report;
  try {
    if (now != *before) state_.Add(now);
  } catch (const Error&) {
    // The new stamps would only have saved the next run some reading.
  }
  return true;
}

void Incremental::Make(const Task& task, FileReport& report,
                       const std::function<os::FileStamp(const Task&)>& convert) {
  // Stamps are taken first and digests from the very bytes that are converted, so that an edit during the
  // conversion shows in the next run.
  Record record = Describe(task);
  Task watched = task;
  watched.inputs.front().source.digest = &record.source.content;
  if (HasPairedInput(task)) watched.inputs.back().source.digest = &record.paired.content;
  const os::FileStamp written = convert(watched);
  if (record.paired.content == kNoDigest) record.paired = {};
  try {
    Keep(std::move(record), task, written, report);
  } catch (const Error& error) {
    if (has_warned_.exchange(true)) return;
    report.findings.push_back(MakeWarning(
        FindingCode::kStateNotSaved, fmt::format("the next run will convert it again: {}", error.what())));
  }
}

void Incremental::Keep(Record record, const Task& task, const os::FileStamp& written,
                       const FileReport& report) {
  std::optional<os::FileStamp> output = os::StampOf(task.output);
  if (output && IsWorthADigest(task, report, output->size)) {
    record.output.content = DigestOf(os::ReadFile(task.output).view());
    output = os::StampOf(task.output);
  }
  // Another run may have replaced it, and then records its own.
  if (!output || output->id != written.id || DigestOfCopy(*output) != DigestOfCopy(written)) return;
  StampOutput(*output, record);
  record.report = OutcomeToJson(report);
  state_.Add(record);
}

bool IsRecordedOutput(const Record& record, const fs::path& path) {
  std::error_code ignored;
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  if (!stamp || !fs::is_regular_file(fs::symlink_status(path, ignored))) return false;
  if (record.output.content == kNoDigest) return DigestOfCopy(*stamp) == record.output_copy;
  Seen now = {DigestOfStamp(*stamp)};
  try {
    return IsSame(record.output, now, {path});
  } catch (const Error&) {
    return false;
  }
}

}  // namespace lintex
