#include "support/paths.h"

#include <algorithm>
#include <cstdlib>
#include <random>

#include "os/file.h"

namespace lintex::test {

fs::path SourceDir() { return LINTEX_SOURCE_DIR; }
fs::path BinaryDir() { return LINTEX_BINARY_DIR; }
fs::path SharedData(std::string_view below) {
  return SourceDir().parent_path() / "shared/data" / PathFromUtf8(below);
}

bool RequireAll() {
  const char* value = std::getenv("LINTEX_REQUIRE_ALL");
  return value != nullptr && std::string_view(value) == "1";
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
