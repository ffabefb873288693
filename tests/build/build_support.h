#pragma once

#include <map>

#include "cli/cli_support.h"
#include "os/file.h"

namespace lintex::test {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

using FileNames = std::vector<std::string>;

class Build : public Cli {
 protected:
  // Runs bash in the test's folder, with the program as $lintex and the checkout as $checkout.
  RunResult Shell(std::string_view code) const {
    return RunTool(dir.path(), {"bash", "-c", fmt::format("set -eu; lintex=$1 checkout=$2\n{}", code), "bash",
                                LintexPath(), ToUtf8(SourceDir())});
  }
  // Its standard output. It must succeed.
  std::string Do(std::string_view code) const {
    const RunResult run = Shell(code);
    EXPECT_EQ(run.exit_code, 0) << code << "\n" << run.out << run.err;
    return run.out;
  }

  void Gray(std::string_view name) const { Png(name, Image8(4, 4, 3, {90, 90, 90, 140, 140, 140})); }
  void Noise(std::string_view name, int side, unsigned seed = 1) const {
    Png(name, NoiseImage(side, side, {SampleType::kU8, 3}, seed));
  }
  // Of many sizes, in several folders below "in".
  void ManyTextures(int count) const {
    for (int i = 0; i < count; ++i)
      Noise(fmt::format("in/set{}/t{}_albedo.png", i % 3, i), 4 + i * 7 % 60, i);
  }

  // The outputs below `folder` that `action` writes, as the file system tells it.
  template <typename Action>
  FileNames WrittenBy(std::string_view folder, const Action& action) const {
    const auto changed = [&](const std::string& name) { return os::StampOf(dir / folder / name)->changed; };
    std::map<std::string, std::chrono::nanoseconds> before;
    for (const std::string& name : Outputs(folder)) before[name] = changed(name);
    action();
    FileNames names = Outputs(folder);
    std::erase_if(names, [&](const std::string& name) { return before[name] == changed(name); });
    return names;
  }

  void ExpectSameOutputs(std::string_view folder, std::string_view reference) const {
    ASSERT_THAT(Outputs(reference), Not(IsEmpty()));
    ASSERT_EQ(Outputs(folder), Outputs(reference));
    for (const std::string& name : Outputs(folder))
      EXPECT_TRUE(ReadBytes(dir / folder / name) == ReadBytes(dir / reference / name)) << name;
  }

  // Installs the build below "prefix".
  void Install() const {
    const RunResult run =
        RunTool(dir.path(), {"cmake", "--install", ToUtf8(BinaryDir()), "--prefix", ToUtf8(dir / "prefix")});
    ASSERT_EQ(run.exit_code, 0) << run.err;
  }
};

}  // namespace lintex::test

// For slow tests of scripts and packaging, to which the sanitizers add nothing.
#ifdef LINTEX_SANITIZED
#define SKIP_IF_SANITIZED() GTEST_SKIP() << "runs in the build without sanitizers"
#else
#define SKIP_IF_SANITIZED() static_cast<void>(0)
#endif
