#include "state/state.h"

#include <utility>

#include "os/file.h"
#include "os/paths.h"
#include "os/status.h"
#include "state/record_line.h"

namespace lintex {
namespace {

// About a million outputs, whose lines take 600 bytes or so. A larger file counts as damaged.
constexpr uint64_t kMaxStateBytes = uint64_t{1} << 30;
constexpr size_t kMaxLineBytes = 64 << 20;  // A model's line has the report of each of its textures.
constexpr StateLayout kEarlierLayouts[] = {StateLayout::k2, StateLayout::k1};

fs::path LogPath(const fs::path& folder, StateLayout layout = StateLayout::kCurrent) {
  return folder / kStateFolder / fmt::format("state-{}", static_cast<int>(layout));
}

fs::path LockPath(const fs::path& folder) { return folder / kStateFolder / "lock"; }

// Returns whether there was a record of that output already.
bool TakeIn(Record record, std::map<std::string, Record>& records) {
  const auto [entry, is_new] = records.try_emplace(record.output_name);
  if (is_new || !record.is_announcement()) {
    entry->second = std::move(record);
  } else {
    std::ranges::copy(record.announced, std::back_inserter(entry->second.announced));
  }
  return !is_new;
}

struct Log {
  std::map<std::string, Record> records;
  size_t outdated_lines = 0;
  bool needs_rewrite = false;

  void AddLine(std::string_view line, StateLayout layout) {
    if (line.empty()) return;
    try {
      outdated_lines += TakeIn(FromLine(line, layout), records) ? 1 : 0;
    } catch (const Error&) {
      needs_rewrite = true;
    }
  }

  void AddFile(const fs::path& path, StateLayout layout) {
    const std::optional<os::FileStamp> stamp = os::StampOf(path);
    if (!stamp) return;
    needs_rewrite |= layout != StateLayout::kCurrent || stamp->size > kMaxStateBytes;
    if (stamp->size > kMaxStateBytes) return;
    std::string line;
    os::ReadInBlocks(path, [&](ByteView block) {
      std::string_view text = AsText(block);
      for (size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
        AddLine(line.append(text.substr(0, end)), layout);
        line.clear();
        text.remove_prefix(end + 1);
      }
      if (line.size() < kMaxLineBytes) line.append(text);  // A line that is cut short fails its checksum.
    });
    AddLine(line, layout);
    if (layout == StateLayout::k2) ListSideFiles();
  }

  // Layout 2 did not list them. Only there does a side file have settings, which are those of its model.
  void ListSideFiles() {
    for (auto& [name, record] : records) {
      const auto main =
          record.kind == OutputKind::kSideFile ? records.find(record.main_output) : records.end();
      if (main != records.end() && record.settings.is_known() && main->second.settings == record.settings)
        main->second.side_files.push_back(name);
      if (record.kind == OutputKind::kSideFile) record.settings = {};
    }
  }
};

// Migrating removes the earlier layouts. So where one is there too, an earlier release has run since, and its
// records are newer.
Log ReadLog(const fs::path& folder) {
  Log log;
  log.AddFile(LogPath(folder), StateLayout::kCurrent);
  for (const StateLayout layout : kEarlierLayouts) log.AddFile(LogPath(folder, layout), layout);
  return log;
}

}  // namespace

State::State(const fs::path& folder) : folder_(os::RealPath(folder)) {
  try {
    Log log = ReadLog(folder_);
    records_ = std::move(log.records);
    outdated_lines_ = log.outdated_lines;
    needs_rewrite_ = log.needs_rewrite;
  } catch (const Error&) {
    // Everything is then rebuilt, and Add says what is wrong.
  }
}

const Record* State::Find(const std::string& output_name) const {
  const auto found = records_.find(output_name);
  return found == records_.end() ? nullptr : &found->second;
}

std::string State::ToRecorded(const fs::path& path) const {
  return ToUtf8(os::AbsolutePath(path).lexically_proximate(folder_));
}

fs::path State::FromRecorded(const std::string& recorded) const {
  const fs::path path = (folder_ / PathFromUtf8(recorded)).lexically_normal();
  return path.has_filename() ? path : path.parent_path();
}

void State::Add(const Record& record) {
  const std::string line = ToLine(record);
  const std::lock_guard guard(mutex_);
  const os::FileLock lock(LockPath(folder_));
  os::AppendToFile(LogPath(folder_), AsBytes(line));
  added_.push_back(record);
}

void State::TakeInAdded() {
  for (Record& record : std::exchange(added_, {}))
    outdated_lines_ += TakeIn(std::move(record), records_) ? 1 : 0;
}

void State::Compact(const std::set<std::string>& forget) {
  if (!needs_rewrite_ && forget.empty() && outdated_lines_ <= records_.size() / 2) return;
  try {
    const os::FileLock lock(LockPath(folder_));
    std::string text;
    for (const auto& [name, record] : ReadLog(folder_).records) {
      // Another run may have made that output anew in the meantime.
      if (!forget.contains(name) || record != records_.at(name)) text += ToLine(record);
    }
    os::WriteFile(LogPath(folder_), AsBytes(text));
    for (const StateLayout layout : kEarlierLayouts) os::Remove(LogPath(folder_, layout));
    needs_rewrite_ = false;
    outdated_lines_ = 0;
  } catch (const Error&) {
    // The log holds the same records as before, only in more lines.
  }
}

}  // namespace lintex
