#include "store/cache_size.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <vector>

#include "base/spelling.h"
#include "os/file.h"
#include "os/status.h"

namespace lintex {
namespace {

constexpr std::string_view kEntryExtension = ".entry";
constexpr size_t kShelfLetters = 2;
constexpr std::string_view kTallyName = "usage";
constexpr std::string_view kTallySignature = "lintex cache usage";

bool IsLowerHex(std::string_view text, size_t length) {
  return text.size() == length &&
         std::ranges::all_of(text, [](char c) { return IsDigit(c) || (c >= 'a' && c <= 'f'); });
}

bool IsEntryName(std::string_view name, std::string_view shelf) {
  return name.starts_with(shelf) && name.ends_with(kEntryExtension) &&
         IsLowerHex(name.substr(0, name.size() - kEntryExtension.size()), 2 * sizeof(WideDigest));
}

struct ListedEntry {
  std::chrono::nanoseconds used;
  fs::path path;
  uint64_t size;
};

// It enters no linked folder.
std::vector<ListedEntry> ListEntries(const fs::path& folder) {
  std::vector<ListedEntry> entries;
  os::ForEachEntry(folder, [&](std::string_view shelf, bool is_folder) {
    if (!is_folder || !IsLowerHex(shelf, kShelfLetters)) return;
    bool has_others = false;
    os::ForEachEntry(folder / shelf, [&](std::string_view name, bool is_subfolder) {
      if (is_subfolder || !IsEntryName(name, shelf)) {
        has_others = true;
      } else if (const auto stamp = os::StampOf(folder / shelf / name)) {
        entries.push_back({stamp->modified, folder / shelf / name, stamp->size});
      }
    });
    if (has_others) os::RemoveTempFiles(folder / shelf, std::chrono::hours(24));
  });
  return entries;
}

// Returns the size that is left. It frees up to a tenth more than it must, so that the next runs need not.
uint64_t DropOldest(std::vector<ListedEntry> entries, uint64_t limit) {
  uint64_t total = 0;
  for (const ListedEntry& entry : entries) total += entry.size;
  if (total <= limit) return total;
  std::ranges::sort(entries, {}, &ListedEntry::used);
  for (const ListedEntry& entry : entries) {
    if (total <= limit && total - entry.size < limit - limit / 10) break;
    if (!os::Remove(entry.path)) total -= entry.size;
  }
  return total;
}

int64_t SecondsSinceEpoch() {
  return std::chrono::duration_cast<std::chrono::seconds>(std::chrono::system_clock::now().time_since_epoch())
      .count();
}

// Its lines are the signature, the time of the listing, and sizes to add up. Empty unless it can be trusted.
std::optional<uint64_t> ReadTally(const fs::path& path) {
  constexpr uint64_t kMostBytes = 64 << 10;
  // A network disk may lose one of two lines that are added at once.
  constexpr int64_t kSecondsTrusted = 600;
  Buffer bytes;
  try {
    bytes = os::ReadFile(path, kMostBytes);
  } catch (const Error&) {
    return std::nullopt;
  }
  const std::vector<std::string_view> lines = Split(Trim(AsText(bytes.view())), '\n');
  if (lines.size() < 3 || lines[0] != kTallySignature) return std::nullopt;
  const int64_t now = SecondsSinceEpoch(), listed = ParseInteger(lines[1]).value_or(0);
  if (listed < now - kSecondsTrusted || listed > now + kSecondsTrusted) return std::nullopt;
  uint64_t total = 0;
  for (const std::string_view line : std::span(lines).subspan(2)) {
    const int64_t size = ParseInteger(line).value_or(-1);
    if (size < 0 || total > INT64_MAX) return std::nullopt;
    total += static_cast<uint64_t>(size);
  }
  return total;
}

}  // namespace

fs::path PathOfEntry(const fs::path& folder, const WideDigest& key) {
  const std::string name = key.ToHex();
  return folder / name.substr(0, kShelfLetters) / (name + std::string(kEntryExtension));
}

void CacheSize::NoteStored(uint64_t bytes) {
  if ((untallied_ += bytes) > limit_ / 10) Settle();
}

void CacheSize::Settle() {
  const std::lock_guard lock(mutex_);
  const uint64_t added = untallied_.exchange(0);
  const fs::path path = folder_ / kTallyName;
  try {
    // Adding comes before reading, so that of two runs that end together the later one sees both.
    if (added > 0) os::AppendToFile(path, AsBytes(fmt::format("{}\n", added)));
    if (const std::optional<uint64_t> tally = ReadTally(path); tally && *tally <= limit_) return;
  } catch (const Error&) {
    // The listing tells the size all the same.
  }
  const uint64_t total = DropOldest(ListEntries(folder_), limit_);
  try {
    if (total > 0)
      os::WriteFile(path, AsBytes(fmt::format("{}\n{}\n{}\n", kTallySignature, SecondsSinceEpoch(), total)));
  } catch (const Error&) {
    // The next run lists the entries again.
  }
}

}  // namespace lintex
