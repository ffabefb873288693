#include "batch/state.h"

#include <charconv>

#include "os/file.h"

namespace lintex {
namespace {

constexpr std::string_view kSpecial = "%\t\n";

// The fields of a line after its checksum: the one place that knows their order.
template <typename AnyRecord, typename Visit>
void ForEachField(AnyRecord& record, const Visit& visit) {
  for (auto* name : {&record.place, &record.origin, &record.embedded}) visit(*name);
  for (auto* digest :
       {&record.settings, &record.source.stamp, &record.source.content, &record.paired.stamp,
        &record.paired.content, &record.output.stamp, &record.output.content, &record.output_copy})
    visit(*digest);
  visit(record.report);
}

void Print(Digest digest, std::string& line) { line += fmt::format("{:x}", digest); }

void Print(const std::string& text, std::string& line) {
  for (const char c : text) {
    if (std::find(kSpecial.begin(), kSpecial.end(), c) == kSpecial.end()) {
      line += c;
    } else {
      line += fmt::format("%{:02X}", int{c});
    }
  }
}

void Parse(std::string_view field, Digest& digest) {
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), digest, 16);
  if (error != std::errc() || end != field.data() + field.size()) Fail("a number is damaged");
}

void Parse(std::string_view field, std::string& text) {
  for (size_t at = field.find('%'); at != std::string_view::npos; at = field.find('%')) {
    Digest code = 0;
    Parse(AsText(Slice(AsBytes(field), at + 1, 2)), code);
    text.append(field.substr(0, at)).push_back(static_cast<char>(code));
    field.remove_prefix(at + 3);
  }
  text.append(field);
}

// The newline comes first, so that a line which a kill cut short does not swallow the next.
std::string ToLine(const Record& record) {
  std::string fields;
  ForEachField(record, [&](const auto& field) { Print(field, fields += '\t'); });
  return fmt::format("\n{:x}{}", DigestOf(fields), fields);
}

bool StaysInside(const std::string& place) {
  return !place.empty() && place[0] != '/' && ('/' + place + '/').find("/../") == std::string::npos;
}

Record FromLine(std::string_view line) {
  const std::vector<std::string_view> fields = Split(line, '\t');
  Digest checksum = kNoDigest;
  Parse(fields[0], checksum);
  if (checksum != DigestOf(line.substr(fields[0].size()))) Fail("the checksum is wrong");
  Record record;
  size_t next = 1;
  ForEachField(record, [&](auto& field) {
    if (next == fields.size()) Fail("a field is missing");
    Parse(fields[next++], field);
  });
  if (!StaysInside(record.place)) Fail("the output is outside the folder");
  return record;
}

struct Log {
  std::map<std::string, Record> records;
  size_t outdated_lines = 0;
  bool is_damaged = false;
};

Log ReadLog(const fs::path& path) {
  Log log;
  if (!os::IdOf(path)) return log;
  const Buffer text = os::ReadFile(path);
  for (const std::string_view line : Split(AsText(text.view()), '\n')) {
    if (line.empty()) continue;
    try {
      Record record = FromLine(line);
      const auto [entry, is_new] = log.records.try_emplace(record.place);
      entry->second = std::move(record);
      log.outdated_lines += is_new ? 0 : 1;
    } catch (const Error&) {
      log.is_damaged = true;
    }
  }
  return log;
}

}  // namespace

State::State(const fs::path& folder)
    : log_(folder / ".lintex" / "state-1"), lock_(folder / ".lintex" / "lock") {
  std::error_code ignored;
  real_folder_ = fs::weakly_canonical(fs::absolute(folder, ignored), ignored);
  try {
    Log log = ReadLog(log_);
    records_ = std::move(log.records);
    outdated_lines_ = log.outdated_lines;
    is_damaged_ = log.is_damaged;
  } catch (const Error&) {
    // Everything is then rebuilt, and Add says what is wrong.
  }
}

const Record* State::Find(const std::string& place) const {
  const auto found = records_.find(place);
  return found == records_.end() ? nullptr : &found->second;
}

std::string State::OriginOf(const fs::path& real_source) const {
  return ToUtf8(real_source.lexically_proximate(real_folder_));
}

fs::path State::SourceOf(const Record& record) const {
  return (real_folder_ / PathFromUtf8(record.origin)).lexically_normal();
}

void State::Add(const Record& record) {
  const std::string line = ToLine(record);
  const std::lock_guard guard(mutex_);
  const os::FileLock lock(lock_);
  os::AppendToFile(log_, AsBytes(line));
  outdated_lines_ += records_.count(record.place);
}

void State::Compact(const std::set<std::string>& forget) {
  if (!is_damaged_ && forget.empty() && outdated_lines_ <= records_.size() / 2) return;
  const os::FileLock lock(lock_);
  std::string text;
  for (const auto& [place, record] : ReadLog(log_).records) {
    // Another run may have made that output anew in the meantime.
    if (!forget.contains(place) || record != records_.at(place)) text += ToLine(record);
  }
  os::WriteFile(log_, AsBytes(text));
}

}  // namespace lintex
