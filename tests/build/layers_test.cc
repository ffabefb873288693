// The folders of src/ depend on each other in one direction, and the core stays off the disk.
#include <regex>
#include <set>

#include "build/build_support.h"

namespace lintex::test {
namespace {

// Each uses only those before it. docs/development.md tells what they do.
constexpr std::string_view kCoreFolders =
    "base os color image kernels findings blocks codecs engines options usage pipeline";
constexpr std::string_view kOuterFolders =
    "helper gltf evidence report state plan store run check api preview init ramp cli";

// What each file of src/ includes of the others.
std::map<std::string, FileNames> IncludesOfSources() {
  std::map<std::string, FileNames> includes;
  for (const std::string& file : FilesBelow(SourceDir() / "src")) {
    if (!file.ends_with(".h") && !file.ends_with(".cc")) continue;
    FileNames& included = includes[file];
    const std::string text = ReadText(SourceDir() / "src" / file);
    for (const std::string_view line : Split(text, '\n')) {
      if (line.starts_with("#include \"") && !line.starts_with("#include \"lintex/"))
        included.emplace_back(Split(line, '"')[1]);
    }
  }
  return includes;
}

std::string TopFolderOf(const std::string& file) { return file.substr(0, file.find('/')); }

TEST(Layers, EachFolderUsesOnlyThoseBeforeIt) {
  const std::string order = fmt::format(" {} {} ", kCoreFolders, kOuterFolders);
  const auto place_of = [&](const std::string& file) { return order.find(' ' + TopFolderOf(file) + ' '); };
  for (const auto& [file, included] : IncludesOfSources()) {
    EXPECT_NE(place_of(file), std::string::npos) << file;
    for (const std::string& other : included)
      EXPECT_LE(place_of(other), place_of(file)) << file << ": " << other;
  }
}

using Uses = std::map<std::string, std::set<std::string>>;

// Takes away what uses nothing, until only cycles and their users are left.
FileNames InCycles(Uses uses) {
  const auto is_free = [&](const auto& entry) {
    return std::ranges::none_of(entry.second, [&](const std::string& used) { return uses.contains(used); });
  };
  while (std::erase_if(uses, is_free) > 0) {
  }
  FileNames left;
  for (const auto& entry : uses) left.push_back(entry.first);
  return left;
}

TEST(Layers, NoHeadersAndNoSubfoldersIncludeEachOtherInACircle) {
  Uses of_files, of_subfolders;
  const auto subfolder_of = [](const std::string& file) {
    const size_t end = file.find('/', file.find('/') + 1);
    return end == std::string::npos ? "" : file.substr(0, end);
  };
  for (const auto& [file, included] : IncludesOfSources()) {
    for (const std::string& other : included) {
      of_files[file].insert(other);
      const std::string from = subfolder_of(file), to = subfolder_of(other);
      if (!from.empty() && !to.empty() && from != to) of_subfolders[from].insert(to);
    }
  }
  EXPECT_THAT(InCycles(of_files), IsEmpty());
  EXPECT_THAT(InCycles(of_subfolders), IsEmpty());
}

TEST(Layers, TheCoreTakesOnlyMemoryFromTheSystem) {
  for (const auto& [file, included] : IncludesOfSources()) {
    if (!IsListed(TopFolderOf(file), kCoreFolders) || file.starts_with("os/")) continue;
    for (const std::string& other : included)
      EXPECT_TRUE(!other.starts_with("os/") || IsListed(other, "os/buffer.h os/memory.h"))
          << file << ": " << other;
  }
}

TEST(Layers, TheCoreCallsNothingThatOpensAFileOrStartsAProcess) {
  REQUIRE_TOOL("nm");
  const RunResult run =
      RunTool(BinaryDir(), {"nm", "--undefined-only", "--demangle", "src/liblintex_core.a"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  const std::regex forbidden(
      R"( U ((f?open(at|dir)?|f?stat|lstat|rename|unlink|mkdir|v?fork|exec\w+|posix_spawnp?|popen|system)(64)?$)"
      R"(|std::basic_(i|o|)fstream|std::basic_filebuf|std::filesystem::(\w*status|absolute|\w*canonical|file_size))"
      R"(|std::filesystem::(__cxx11::)?\w*directory_iterator))");
  std::set<std::string_view> symbols;
  for (const std::string_view line : Split(run.out, '\n')) symbols.insert(line.substr(0, 80));
  EXPECT_GT(symbols.size(), 50);
  for (const std::string_view symbol : symbols)
    EXPECT_FALSE(std::regex_search(symbol.begin(), symbol.end(), forbidden)) << symbol;
}

}  // namespace
}  // namespace lintex::test
