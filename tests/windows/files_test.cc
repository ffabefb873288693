// Names and files as Windows has them.
#include <atomic>
#include <thread>

#include "cli/cli_support.h"
#include "os/file.h"
#include "os/paths.h"
#include "os/status.h"
#include "os/windows/win32.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using WindowsFiles = Cli;

TEST_F(WindowsFiles, NamesOutsideEveryCodePageWorkIncrementally) {
  Color("текстуры/壁🧱_albedo.png");
  EXPECT_EQ(Files("convert текстуры -o выход --container exr")[0]["output"], "выход/壁🧱_albedo.exr");
  EXPECT_EQ(Files("convert текстуры -o выход --container exr")[0]["status"], "unchanged");
  EXPECT_EQ(Files("convert выход/壁🧱_albedo.exr -o é.png --format srgb8")[0]["status"],
            "converted");
  EXPECT_EQ(Codes8(LoadImage(dir / "é.png").pixels), (std::array{200, 90, 40, 255}));
}

TEST_F(WindowsFiles, AMaterialCountsHoweverItAndTheCommandSpellTheImage) {
  Color("art/Wall.png");
  dir.Write("art/wall.mtl", "newmtl wall\nmap_Pr WALL.png\n");
  for (const char* input : {"art", "art/Wall.png", "ART/wall.PNG"})
    EXPECT_EQ(Files(fmt::format("inspect {}", input))[0]["role"], "data") << input;
}

TEST_F(WindowsFiles, BackslashesAndSlashesNameTheSameJob) {
  Color("art/deep/a_albedo.png");
  Files(R"(convert .\art\ -o cooked\pc)");
  EXPECT_EQ(Files("convert art -o cooked/pc")[0]["status"], "unchanged");
  EXPECT_THAT(Outputs("cooked/pc"), ElementsAre("deep/a_albedo.ktx2"));
}

TEST_F(WindowsFiles, WildcardsAreExpanded) {
  for (const char* name : {"a/one_albedo.png", "b/TWO_albedo.PNG", "b/three_diffuse.png"}) Color(name);
  Files(R"(convert ?\*_albedo.png -o out --root .)");
  EXPECT_THAT(Outputs(), ElementsAre("a/one_albedo.ktx2", "b/TWO_albedo.ktx2"));
  const RunResult run = Lintex("convert *.tga -o out");
  EXPECT_NE(run.exit_code, 0);
  EXPECT_THAT(run.err, HasSubstr("*.tga"));
}

TEST_F(WindowsFiles, APathMayPass260Letters) {
  const std::string folder = fmt::format("{0}/{0}/{0}", std::string(100, 'x'));
  Color("in/" + folder + "/a_albedo.png");
  Files("convert in -o out");
  EXPECT_THAT(Outputs(), ElementsAre(folder + "/a_albedo.ktx2"));
}

// Wine takes long paths in any spelling, so the spelling itself is tested.
TEST_F(WindowsFiles, TheSystemIsHandedWholePathsWithTheLongPrefix) {
  EXPECT_EQ(os::SystemPath("C:/art/./old/../a.png").native(), LR"(\\?\C:\art\a.png)");
  EXPECT_EQ(os::SystemPath("//server/art/a.png").native(), LR"(\\?\UNC\server\art\a.png)");
  EXPECT_EQ(os::SystemPath("a.png").native(), LR"(\\?\)" + (fs::current_path() / "a.png").native());
  for (const wchar_t* kept : {LR"(\\?\C:\a.png)", LR"(\\.\pipe\a)"})
    EXPECT_EQ(os::SystemPath(kept).native(), kept);
}

TEST_F(WindowsFiles, APathWithTheLongPrefixNamesTheSameFile) {
  Color("in/a_albedo.png");
  const std::string folder = os::FromUtf16(os::SystemPath(dir.path()).native());
  EXPECT_EQ(RunLintex(dir, {"convert", folder + R"(\in)", "-o", folder + R"(\out\deep)"}).exit_code, 0);
  EXPECT_THAT(Outputs("out/deep"), ElementsAre("a_albedo.ktx2"));
  EXPECT_EQ(Files("convert in -o out/deep")[0]["status"], "unchanged");

  // As a program that uses the library would give it.
  const fs::path file = os::SystemPath(dir / "new/a.txt");
  os::WriteFile(file, AsBytes("text"));
  EXPECT_EQ(os::AbsolutePath(file), os::AbsolutePath(dir / "new/a.txt"));
  EXPECT_EQ(ReadText(dir / "new/a.txt"), "text");
}

TEST_F(WindowsFiles, ReservedNamesAreRefused) {
  Color("a_albedo.png");
  for (const char* output :
       {"nul.ktx2", "out/COM1.dds", "aux/a.ktx2", "a_albedo.png:b.ktx2", "out./a.ktx2"}) {
    const RunResult run = Lintex(fmt::format("convert a_albedo.png -o {}", output));
    EXPECT_NE(run.exit_code, 0) << output;
    EXPECT_THAT(run.err, HasSubstr("Windows")) << output;
  }
  EXPECT_THAT(Outputs("."), ElementsAre("a_albedo.png"));
}

TEST_F(WindowsFiles, ASourceIsSafeUnderAnotherCase) {
  Color("art/a_albedo.png");
  const Bytes before = ReadBytes(dir / "art/a_albedo.png");
  EXPECT_NE(Lintex("convert art/a_albedo.png -o ART/A_ALBEDO.PNG --force").exit_code, 0);
  EXPECT_NE(Lintex("convert art -o ART --container png --force").exit_code, 0);
  EXPECT_EQ(ReadBytes(dir / "art/a_albedo.png"), before);
}

TEST_F(WindowsFiles, OutputsThatDifferOnlyInCaseClash) {
  Color("a/wall_albedo.png");
  Color("b/WALL_albedo.png");
  EXPECT_NE(Lintex("convert a/wall_albedo.png b/WALL_albedo.png -o out").exit_code, 0);
  EXPECT_THAT(Outputs(), IsEmpty());
}

TEST_F(WindowsFiles, PruningKeepsTheOutputOfASourceThatChangedCase) {
  Color("in/Wall_albedo.png");
  Files("convert in -o out");
  fs::remove(dir / "in/Wall_albedo.png");
  Color("in/wall_albedo.png");
  Files("convert in -o out --prune");
  EXPECT_EQ(Outputs().size(), 1);
  EXPECT_EQ(Files("convert in -o out --prune")[0]["status"], "unchanged");
}

TEST_F(WindowsFiles, AnOutputThatAnotherProgramHoldsStaysWhole) {
  Color("in/a_albedo.png");
  Color("in/b_albedo.png");
  Files("convert in -o out");
  const Bytes before = ReadBytes(dir / "out/a_albedo.ktx2");
  os::OwnedHandle held(CreateFileW((dir / "out/a_albedo.ktx2").c_str(), GENERIC_READ, FILE_SHARE_READ,
                                   nullptr, OPEN_EXISTING, 0, nullptr));
  const nlohmann::json files = Files("convert in -o out --format srgb8", 1);
  EXPECT_THAT(files[0]["error"].dump(), HasSubstr("another program has it open"));
  EXPECT_EQ(files[1]["status"], "converted");
  EXPECT_EQ(ReadBytes(dir / "out/a_albedo.ktx2"), before);
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "b_albedo.ktx2"));
  held.reset();
  EXPECT_EQ(Files("convert in -o out --format srgb8")[0]["status"], "converted");
}

TEST_F(WindowsFiles, AFileThatIsHeldForAWhileIsWaitedFor) {
  const fs::path file = dir.Write("a.txt", "old");
  os::OwnedHandle held(CreateFileW(file.c_str(), GENERIC_READ, 0, nullptr, OPEN_EXISTING, 0, nullptr));
  std::thread scanner([&] {
    Sleep(1500);
    held.reset();
  });
  EXPECT_EQ(ErrorOf([&] { os::WriteFile(file, AsBytes("new")); }), "");
  scanner.join();
  EXPECT_EQ(ReadText(file), "new");
}

TEST_F(WindowsFiles, AReadOnlyOutputStaysAsItIs) {
  const fs::path file = dir.Write("a.txt", "old");
  SetFileAttributesW(file.c_str(), FILE_ATTRIBUTE_READONLY);
  EXPECT_THAT(ErrorOf([&] { os::WriteFile(file, AsBytes("new")); }), HasSubstr("read-only"));
  SetFileAttributesW(file.c_str(), FILE_ATTRIBUTE_NORMAL);
  EXPECT_EQ(ReadText(file), "old");
  EXPECT_THAT(Outputs("."), ElementsAre("a.txt"));
}

TEST_F(WindowsFiles, ALockHasOneHolderAtATime) {
  std::atomic<int> holders = 0;
  const auto take_turns = [&] {
    for (int i = 0; i < 20; ++i) {
      const os::FileLock lock(dir / "lock");
      EXPECT_EQ(++holders, 1);
      Sleep(1);
      --holders;
    }
  };
  std::thread other(take_turns);
  take_turns();
  other.join();
}

}  // namespace
}  // namespace lintex::test
