#include "state/record.h"

#include "os/status.h"

namespace lintex {
namespace {

template <typename... Numbers>
Digest DigestOfNumbers(Numbers... numbers) {
  Bytes bytes;
  (AppendLittle(bytes, numbers), ...);
  return DigestOf(bytes);
}

}  // namespace

// No program can set the change time, so it shows an edit that keeps the size and the modification time.
Digest DigestOfStamp(const os::FileStamp& stamp) {
  return DigestOfNumbers(stamp.size, stamp.modified.count(), stamp.changed.count(), stamp.id.number);
}

bool IsRecordedOutput(const Record& record, const fs::path& path) {
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  if (!stamp || !fs::is_regular_file(os::LinkStatus(path))) return false;
  if (record.output.content == kNoDigest)
    return DigestOfNumbers(stamp->size, stamp->modified.count()) == record.size_and_time;
  if (DigestOfStamp(*stamp) == record.output.stamp) return true;
  const bool is_from_layout_1 = record.size_and_time != kNoDigest;
  return record.output.content == (is_from_layout_1 ? DigestOfFile(path) : PiecewiseDigest::OfFile(path));
}

bool IsRecordedOrAnnounced(const Record& record, const fs::path& path) {
  if (IsRecordedOutput(record, path)) return true;
  return !record.announced.empty() && fs::is_regular_file(os::LinkStatus(path)) &&
         std::ranges::count(record.announced, PiecewiseDigest::OfFile(path)) > 0;
}

}  // namespace lintex
