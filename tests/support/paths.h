// Where tests find things, and where they may write.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "base/text.h"

namespace lintex::test {

fs::path SourceDir();
fs::path BinaryDir();
// The public data set beside the checkout, which may be absent: see REQUIRE_SHARED_DATA.
fs::path SharedData(std::string_view below = "");

// True under LINTEX_REQUIRE_ALL=1.
bool RequireAll();

// Does what REQUIRE_PRESENT does for something absent, from any depth of calls.
[[noreturn]] void StopForWantOf(std::string_view what);

// A symbolic link. It stops the test where none can be made, as under Wine.
void MakeLink(const fs::path& target, const fs::path& link);

// A new, empty folder that goes away with this object.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  const fs::path& path() const { return path_; }
  fs::path operator/(std::string_view name) const { return path_ / PathFromUtf8(name); }

  // Creates the folders in `name` too. It stops the test where the system has no such names.
  fs::path Write(std::string_view name, ByteView bytes) const;
  fs::path Write(std::string_view name, std::string_view text) const { return Write(name, AsBytes(text)); }

 private:
  fs::path path_;
};

Bytes ReadBytes(const fs::path& path);
std::string ReadText(const fs::path& path);
// The files at any depth below `folder`, relative to it and sorted.
std::vector<std::string> FilesBelow(const fs::path& folder);

// The message of the Error that `action` throws, or "" if it throws none.
template <typename Action>
std::string ErrorOf(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace lintex::test

// Skips the test, saying why, unless `present`. Under LINTEX_REQUIRE_ALL=1 it fails instead.
#define REQUIRE_PRESENT(present, what)                                \
  do {                                                                \
    if (!(present)) {                                                 \
      if (::lintex::test::RequireAll()) FAIL() << "needs " << (what); \
      GTEST_SKIP() << "needs " << (what);                             \
    }                                                                 \
  } while (false)

#define REQUIRE_SHARED_DATA() \
  REQUIRE_PRESENT(std::filesystem::exists(::lintex::test::SharedData()), "../shared/data")
