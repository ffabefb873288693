#include "support/paths.h"

#include <algorithm>
#include <cstdlib>
#include <random>

#include "os/file.h"
#include "os/paths.h"
#include "support/system.h"

namespace lintex::test {

// Under Wine, the paths of a cross build lack only their drive.
fs::path SourceDir() { return os::AbsolutePath(PathFromUtf8(LINTEX_SOURCE_DIR)); }
fs::path BinaryDir() { return os::AbsolutePath(PathFromUtf8(LINTEX_BINARY_DIR)); }
fs::path SharedData(std::string_view below) {
  return SourceDir().parent_path() / "shared/data" / PathFromUtf8(below);
}

bool RequireAll() {
  const char* value = std::getenv("LINTEX_REQUIRE_ALL");
  return value != nullptr && std::string_view(value) == "1";
}

void StopForWantOf(std::string_view what) {
  [&] { REQUIRE_PRESENT(false, what); }();
  // GoogleTest takes this exception for a result that it has already recorded.
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
}

void MakeLink(const fs::path& target, const fs::path& link) {
  std::error_code error;
  if (fs::is_directory(link.parent_path() / target)) {
    fs::create_directory_symlink(target, link, error);
  } else {
    fs::create_symlink(target, link, error);
  }
  if (!fs::is_symlink(link)) StopForWantOf("symbolic links");
}

TempDir::TempDir() {
  std::random_device random;
  // Two levels, because lintex looks for materials in the folder above a texture.
  path_ = fs::temp_directory_path() / fmt::format("lintex-test-{:x}{:x}", random(), random()) / "work";
  fs::create_directories(path_);
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(path_.parent_path(), ignored);
}

fs::path TempDir::Write(std::string_view name, ByteView bytes) const {
  if (!AllowsName(name)) StopForWantOf("a system that allows any letter in a name");
  os::WriteFile(*this / name, bytes);
  return *this / name;
}

Bytes ReadBytes(const fs::path& path) {
  const Buffer buffer = os::ReadFile(path);
  return {buffer.data(), buffer.data() + buffer.size()};
}

std::string ReadText(const fs::path& path) { return std::string(AsText(os::ReadFile(path).view())); }

std::vector<std::string> FilesBelow(const fs::path& folder) {
  std::vector<std::string> names;
  if (!fs::exists(folder)) return names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_directory()) names.push_back(ToUtf8(entry.path().lexically_relative(folder)));
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace lintex::test
