#include "store/incremental.h"

#include "findings/codes.h"
#include "os/paths.h"
#include "report/json.h"
#include "state/marks.h"

namespace lintex {
namespace {

using namespace std::chrono_literals;

// kNoDigest if the stamps cannot be trusted. One that can was not changed since `start`, before anything was
// read, so it may be taken at any time after.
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

}  // namespace

Incremental::Incremental(State& state, const Job& job, const Plan& plan, InputReads& reads)
    : state_(state),
      job_(job),
      plan_(plan),
      reads_(reads),
      keys_(job, plan),
      named_in_(state.ToRecorded(plan.scope.named_in)),
      rules_(job.rules.empty() ? "" : state.ToRecorded(job.rules)),
      flags_(DigestOfFlags(job)) {}

std::vector<Incremental::Input> Incremental::InputsOf(const Node& node) {
  std::vector<Input> inputs;
  for (const Node* each : WithAwaited(node)) {
    for (size_t index = 0; index < each->inputs.size(); ++index) inputs.push_back({each, index});
  }
  return inputs;
}

Record Incremental::RecordOfOrigin(const Node& node, const std::string& output_name) const {
  const bool is_main = output_name == node.output.name;
  return {.output_name = output_name,
          .kind = is_main ? node.kind : OutputKind::kSideFile,
          .source = state_.ToRecorded(node.origin.path),
          .embedded = node.origin.embedded != nullptr ? node.origin.embedded->name : "",
          .named_in = node.is_named ? named_in_ : "",
          .rules = rules_,
          .flags = flags_,
          .main_output = is_main ? "" : node.output.name};
}

// Reads a file only if its stamp is no longer the same.
bool Incremental::InputsStillHold(std::span<const Input> inputs, std::vector<InputRecord>& records) const {
  for (auto& [index, version] : records) {
    if (index >= inputs.size()) return false;
    const Source& source = inputs[index].source();
    const Digest before = std::exchange(version.stamp, StampOfSource(source, plan_.start));
    if (before != kNoDigest && before == version.stamp) continue;
    if (!version.content.is_known() || ContentOf(source) != version.content) return false;
  }
  return true;
}

bool Incremental::OutputStillHolds(Record& record) const {
  const fs::path file = job_.output / PathFromUtf8(record.output_name);
  const std::optional<os::FileStamp> stamp = os::StampOf(file);
  if (!stamp) return false;
  if (DigestOfStamp(*stamp) != record.output.stamp && !IsRecordedOutput(record, os::RealPath(file)))
    return false;
  record.output.stamp = DigestOfStamp(*stamp);
  return true;
}

std::vector<FileReport> Incremental::Reuse(const Node& node) {
  const Record* main = job_.force ? nullptr : state_.Find(node.output.name);
  if (main == nullptr || main->reports.size() != WithAwaited(node).size()) return {};
  std::vector<FileReport> reports;
  try {
    for (const std::string& json : main->reports)
      reports.push_back(outcomes_.Get(json, [&] { return OutcomeFromJson(json); }));
  } catch (const Error&) {
    return {};
  }
  // The role is the same for as long as the inputs and the options for all roles are.
  if (main->settings != keys_.SettingsOf(node, reports[0].role)) return {};
  std::vector<const Record*> before = {main};
  for (const std::string& name : main->side_files) {
    before.push_back(state_.Find(name));
    if (before.back() == nullptr || before.back()->main_output != main->output_name) return {};
  }
  std::vector<Record> now;
  for (const Record* earlier : before) {
    Record& record = now.emplace_back(RecordOfOrigin(node, earlier->output_name));
    record.output = earlier->output;
    if (!OutputStillHolds(record)) return {};
  }
  now[0].settings = main->settings;
  now[0].inputs = main->inputs;
  now[0].side_files = main->side_files;
  now[0].reports = main->reports;
  const std::vector<Input> inputs = InputsOf(node);
  if (!InputsStillHold(inputs, now[0].inputs)) return {};

  for (const auto& [index, version] : main->inputs) {
    const Input& input = inputs[index];
    // A node with a file of its own notes its own reads.
    const std::lock_guard lock(reads_mutex_);
    if (input.node == &node || input.node->StaysInMemory())
      reads_.at(input.node)[input.index] = version.content;
  }
  try {
    for (size_t i = 0; i < now.size(); ++i) {
      if (now[i] != *before[i]) state_.Add(now[i]);
    }
  } catch (const Error&) {
    // The new stamps would only have saved the next run some reading.
  }
  return reports;
}

fs::path Incremental::RivalSource(const Record& now) const {
  const Record* before = state_.Find(now.output_name);
  if (before == nullptr || before->source == now.source) return {};
  if (!before->inputs.empty() && !now.inputs.empty() &&
      before->inputs[0].version.content == now.inputs[0].version.content)
    return {};
  fs::path source = state_.SourceOf(*before);
  const std::optional<os::FileId> id = os::IdOf(source);
  return id && id != os::IdOf(state_.SourceOf(now)) ? source : fs::path();
}

void Incremental::Announce(const Node& node, const Output& output, Digest content) {
  if (IsKnownByItsHeader(output.path)) return;
  Record record = RecordOfOrigin(node, output.name);
  record.announced = {content};
  try {
    state_.Add(record);
  } catch (const Error&) {
    // Remember says what is wrong.
  }
}

std::vector<Finding> Incremental::Remember(const Node& node, std::span<const WrittenFile> files,
                                           std::span<const FileReport* const> reports) {
  std::vector<Record> records;
  for (const WrittenFile& file : files) {
    // Another run may have replaced the output already, and then records its own.
    const std::optional<os::FileStamp> stamp = os::StampOf(file.output.path);
    if (!stamp || stamp->id != file.stamp.id || stamp->modified != file.stamp.modified) return {};
    records.push_back(RecordOfOrigin(node, file.output.name));
    records.back().output = {DigestOfStamp(*stamp), file.content};
    if (records.size() > 1) records[0].side_files.push_back(file.output.name);
  }
  Record& main = records[0];
  main.settings = keys_.SettingsOf(node, reports[0]->role);
  for (const FileReport* report : reports) main.reports.push_back(OutcomeToJson(*report));
  // The digests are of the very bytes that were read, so an edit in the meantime shows in the next run.
  const std::vector<Input> inputs = InputsOf(node);
  for (size_t index = 0; index < inputs.size(); ++index) {
    if (const std::optional<WideDigest>& read = reads_.at(inputs[index].node)[inputs[index].index])
      main.inputs.push_back({index, {StampOfSource(inputs[index].source(), plan_.start), *read}});
  }

  std::vector<Finding> news;
  if (const fs::path rival = RivalSource(main); !rival.empty()) {
    news.push_back(MakeWarning(FindingCode::kOutputReplaced,
                               fmt::format("its output has replaced that of {}", ToUtf8(rival)),
                               "give each job an output folder of its own"));
  }
  try {
    for (const Record& record : records) state_.Add(record);
  } catch (const Error& error) {
    if (!has_warned_.exchange(true)) {
      news.push_back(MakeWarning(FindingCode::kStateNotSaved,
                                 fmt::format("the next run will convert it again: {}", error.what())));
    }
  }
  return news;
}

}  // namespace lintex
