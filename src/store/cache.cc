#include "store/cache.h"

#include <utility>

#include "os/file.h"
#include "os/status.h"

namespace lintex {
namespace {

constexpr std::string_view kCacheLayout = "lintex-1";
constexpr std::string_view kEntrySignature = "lintex cache entry\n";

// With the key in it, an entry that was given another's name counts as damaged.
std::string ChecksumOf(const WideDigest& key, std::span<const ByteView> parts) {
  std::string text = key.ToHex();
  for (const ByteView part : parts) text += WideDigestOf(part).ToHex();
  return WideDigestOf(text).ToHex();
}

// Throws if it is damaged.
std::vector<ByteView> PartsOf(ByteView entry, const WideDigest& key) {
  if (!HasText(entry, 0, kEntrySignature)) Fail("it is no entry");
  const std::string_view checksum = AsText(Slice(entry, kEntrySignature.size(), key.ToHex().size()));
  constexpr size_t kMostParts = 1 << 10;
  std::vector<ByteView> parts;
  for (uint64_t at = kEntrySignature.size() + checksum.size();
       at < entry.size() && parts.size() < kMostParts;) {
    parts.push_back(Slice(entry, at + sizeof(uint64_t), ReadLittle<uint64_t>(entry, at)));
    at += sizeof(uint64_t) + parts.back().size();
  }
  if (checksum != ChecksumOf(key, parts)) Fail("its checksum is wrong");
  return parts;
}

void WriteEntry(const fs::path& path, const WideDigest& key, std::span<const ByteView> parts, uint64_t size) {
  os::AtomicFile file(path);
  file.Reserve(size);
  uint64_t at = 0;
  const auto write = [&](ByteView bytes) { file.WriteAt(std::exchange(at, at + bytes.size()), bytes); };
  Bytes header;
  Append(header, kEntrySignature);
  Append(header, ChecksumOf(key, parts));
  for (const ByteView part : parts) {
    AppendLittle<uint64_t>(header, part.size());
    write(std::exchange(header, {}));
    write(part);
  }
  file.Commit();
}

}  // namespace

Cache::Cache(const fs::path& folder, uint64_t most_bytes)
    : folder_(folder / kCacheLayout), size_(folder_, most_bytes) {}

std::unique_lock<std::mutex> Cache::TurnFor(uint64_t bytes) {
  constexpr uint64_t kLargeBytes = 32 << 20;
  return bytes > kLargeBytes ? std::unique_lock(large_entries_) : std::unique_lock<std::mutex>();
}

std::optional<CacheEntry> Cache::Find(const WideDigest& key) {
  const fs::path path = PathOfEntry(folder_, key);
  const std::optional<uint64_t> size = os::SizeOf(path);
  if (!size) return std::nullopt;
  try {
    CacheEntry entry = {TurnFor(*size), os::ReadFile(path)};
    entry.parts = PartsOf(entry.file.view(), key);
    os::Touch(path);
    return entry;
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

void Cache::Store(const WideDigest& key, std::span<const ByteView> parts) {
  uint64_t size = kEntrySignature.size() + key.ToHex().size();
  for (const ByteView part : parts) size += sizeof(uint64_t) + part.size();
  if (!HasRoomFor(size)) return;
  try {
    WriteEntry(PathOfEntry(folder_, key), key, parts, size);
    size_.NoteStored(size);
  } catch (const Error& error) {
    std::call_once(first_problem_, [&] { problem_ = error.what(); });
  }
}

CacheUse Cache::Finish() {
  if (hits_ + misses_ > 0) size_.Settle();
  return {hits_, misses_, problem_};
}

}  // namespace lintex
