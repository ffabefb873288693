#include "store/state.h"

#include "os/file.h"
#include "os/paths.h"

namespace lintex {
namespace {

// About a million outputs, whose lines take 600 bytes or so. A larger file counts as damaged.
constexpr uint64_t kMaxStateBytes = uint64_t{1} << 30;
constexpr size_t kMaxLineBytes = 1 << 20;

fs::path LogPath(const fs::path& folder, StateLayout layout = StateLayout::k2) {
  return folder / kStateFolder / fmt::format("state-{}", static_cast<int>(layout));
}

fs::path LockPath(const fs::path& folder) { return folder / kStateFolder / "lock"; }

struct Log {
  std::map<std::string, Record> records;
  size_t outdated_lines = 0;
  bool needs_rewrite = false;

  void AddLine(std::string_view line, StateLayout layout) {
    if (line.empty()) return;
    try {
      Record record = FromLine(line, layout);
      const auto [entry, is_new] = records.try_emplace(record.output_name);
      entry->second = std::move(record);
      outdated_lines += is_new ? 0 : 1;
    } catch (const Error&) {
      needs_rewrite = true;
    }
  }

  void AddFile(const fs::path& path, StateLayout layout) {
    const std::optional<os::FileStamp> stamp = os::StampOf(path);
    if (!stamp) return;
    needs_rewrite |= layout != StateLayout::k2 || stamp->size > kMaxStateBytes;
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
  }
};

// Migrating removes layout 1. So where both are there, release 0.1.0 has run since, and its records are
// newer.
Log ReadLog(const fs::path& folder) {
  Log log;
  for (const StateLayout layout : {StateLayout::k2, StateLayout::k1})
    log.AddFile(LogPath(folder, layout), layout);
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
  outdated_lines_ += records_.count(record.output_name);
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
    std::error_code ignored;
    fs::remove(LogPath(folder_, StateLayout::k1), ignored);
    needs_rewrite_ = false;
    outdated_lines_ = 0;
  } catch (const Error&) {
    // The log holds the same records as before, only in more lines.
  }
}

}  // namespace lintex
