#include "os/folder_lock.h"

#include <thread>

#include "base/text.h"
#include "os/file_parts.h"
#include "os/status.h"

namespace lintex::os {
namespace {

// Empty if there is none.
std::string HolderOf(const fs::path& lock) {
  std::string holder;
  ForEachEntry(lock, [&](std::string_view name, bool) { holder = name; });
  return holder;
}

// The folder goes only if it is empty, so one that another holder has put in its place stays.
void RemoveWithFolder(const fs::path& entry) {
  Remove(entry);
  Remove(entry.parent_path());
}

// A folder with an entry in it, under the name `lock`. Renaming fails while another such folder is there.
std::error_code TryToPlace(const fs::path& lock, const fs::path& claim) {
  const fs::path name = claim.filename();
  std::error_code error;
  fs::create_directory(SystemPath(claim), error);
  if (!error) fs::create_directory(SystemPath(claim / name), error);
  if (error) {
    Remove(claim);
    FailToWrite(lock, Describe(error));
  }
  fs::rename(SystemPath(claim), SystemPath(lock), error);
  // If NFS has to send a request again, it may report the failure of a rename that succeeded.
  if (!error || Exists(lock / name)) return {};
  RemoveWithFolder(claim / name);
  return error;
}

}  // namespace

FolderLock::FolderLock(const fs::path& path, std::chrono::milliseconds patience) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kLongestPause{50};
  const fs::path claim = TempPathFor(path);
  std::string watched;
  Clock::time_point watched_since = Clock::now();
  std::chrono::milliseconds pause{1};
  while (const std::error_code error = TryToPlace(path, claim)) {
    const std::string holder = HolderOf(path);
    if (holder != watched) {
      watched = holder;
      watched_since = Clock::now();
    } else if (Clock::now() - watched_since > patience) {
      const std::error_code lasting = holder.empty() ? error : Remove(path / PathFromUtf8(holder));
      if (lasting) FailToWrite(path, Describe(lasting));
    }
    // Windows renames nothing over an empty folder.
    if (holder.empty() && IsFolder(path)) Remove(path);
    std::this_thread::sleep_for(pause);
    pause = std::min(2 * pause, kLongestPause);
  }
  entry_ = path / claim.filename();
}

FolderLock::~FolderLock() { RemoveWithFolder(entry_); }

}  // namespace lintex::os
