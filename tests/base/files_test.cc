// Locks, appending and long paths, on every system. tests/windows has what only Windows does.
#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "base/path_text.h"
#include "os/file.h"
#include "os/status.h"
#include "support/paths.h"

#ifdef __linux__
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <climits>
#include <csignal>

namespace {
std::atomic<bool> locks_are_refused = false;
}

// It takes the place of the C library's in this program, to act as a disk without a lock daemon.
extern "C" int flock(int descriptor, int operation) noexcept {
  if (!locks_are_refused) return static_cast<int>(syscall(SYS_flock, descriptor, operation));
  errno = ENOLCK;
  return -1;
}
#endif

namespace lintex::test {
namespace {

using testing::ElementsAre;

TEST(PathText, TheLongPrefixOfWindowsIsTakenOff) {
  EXPECT_EQ(WithoutLongPrefix(R"(\\?\C:\art\a.png)"), R"(C:\art\a.png)");
  EXPECT_EQ(WithoutLongPrefix("//?/c:/art"), "c:/art");
  EXPECT_EQ(WithoutLongPrefix(R"(\\?\C:)"), R"(C:\)");
  EXPECT_EQ(WithoutLongPrefix(R"(\\?\UNC\server\art)"), R"(\\server\art)");
  for (const char* kept : {R"(\\?\Volume{1}\art)", R"(\\server\art)", R"(\\.\pipe\a)", R"(\\?\)", "a", ""})
    EXPECT_EQ(WithoutLongPrefix(kept), kept);
}

// Each thread adds 1 to a number in a file, several times. Without a lock, they would lose some.
template <typename Lock>
void ExpectNoUpdateIsLost(const TempDir& folder) {
  constexpr int kThreads = 4, kTurns = 10;
  const fs::path count = folder.Write("count", "0");
  {
    std::array<std::jthread, kThreads> threads;
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        for (int i = 0; i < kTurns; ++i) {
          const Lock lock(folder / "lock");
          const int before = std::stoi(ReadText(count));
          std::this_thread::sleep_for(std::chrono::milliseconds(1));
          os::WriteFile(count, AsBytes(std::to_string(before + 1)));
        }
      });
    }
  }
  EXPECT_EQ(ReadText(count), std::to_string(kThreads * kTurns));
}

TEST(FolderLock, HasOneHolderAtATimeAndLeavesNothing) {
  const TempDir folder;
  ExpectNoUpdateIsLost<os::FolderLock>(folder);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(FolderLock, OutlivesAHolderThatWasKilled) {
  for (const char* left_behind : {"lock/dead", "lock"}) {
    const TempDir folder;
    fs::create_directories(folder / left_behind);
    {
      const os::FolderLock lock(folder / "lock", std::chrono::milliseconds(20));
      EXPECT_FALSE(os::Exists(folder / "lock/dead"));
    }
    EXPECT_TRUE(os::IsEmpty(folder.path()));
  }
}

TEST(FolderLock, FailsWhereItCannotBeTaken) {
  const TempDir folder;
  EXPECT_THAT(ErrorOf([&] { const os::FolderLock lock(folder / "missing/lock"); }),
              testing::HasSubstr("cannot write"));
}

#ifdef __linux__

TEST(FileLock, KeepsOthersOutWhereTheDiskRefusesLocks) {
  const TempDir folder;
  locks_are_refused = true;
  ExpectNoUpdateIsLost<os::FileLock>(folder);
  locks_are_refused = false;
  EXPECT_THAT(FilesBelow(folder.path()), ElementsAre("count", "lock"));
}

TEST(AppendToFile, AddsNothingUnlessAllFits) {
  const TempDir folder;
  const fs::path log = folder.Write("log", "one\n");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{6, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);  // NOLINT(performance-no-int-to-ptr)
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string error = ErrorOf([&] { os::AppendToFile(log, AsBytes("two\n")); });
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(error, testing::HasSubstr("file too large"));
  EXPECT_EQ(ReadText(log), "one\n");
}

TEST(AtomicFile, ReplacesAFileAtTheLongestPath) {
  const TempDir folder;
  std::string path = folder.path().string();
  constexpr size_t kFolderLength = PATH_MAX - sizeof("/a");
  while (path.size() + NAME_MAX < kFolderLength) path += '/' + std::string(NAME_MAX / 2, 'x');
  path += '/' + std::string(kFolderLength - path.size() - 1, 'y') + "/a";
  os::WriteFile(path, AsBytes("old"));
  os::WriteFile(path, AsBytes("new"));
  EXPECT_EQ(ReadText(path), "new");
}

#endif

}  // namespace
}  // namespace lintex::test
